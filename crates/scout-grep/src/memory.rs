//! The command run on bytes in memory, with blocks as small as a test likes.

use std::cell::RefCell;
use std::ffi::OsString;
use std::io;
use std::ops::Range;

use crate::cli::{self, Request};
use crate::print::{self, Name, Outlet};
use crate::read::{Sharing, Sizes, Source};
use crate::search::{self, Outcome, Results, Scratch, Totals};

/// Searches `input` as `scout ARGUMENTS` would search its standard input, in blocks of
/// `block_size` bytes, and as it would a large file if `is_large`. Returns the output and the exit
/// status, or else the error message.
pub fn search_memory(
    arguments: impl IntoIterator<Item = OsString>,
    input: &[u8],
    block_size: usize,
    is_large: bool,
) -> Result<(Vec<u8>, u8), String> {
    thread_local! {
        // To describe the flags takes far longer than a tiny search.
        static COMMAND: RefCell<clap::Command> = RefCell::new(cli::command());
    }
    let arguments = std::iter::once("scout".into()).chain(arguments);
    let mut plan = match COMMAND.with_borrow_mut(|command| cli::parse(command, arguments))? {
        Request::Search(plan) => plan,
        Request::Show(text) => return Ok((text, print::FOUND)),
    };
    if plan.is_futile() {
        return Ok((Vec::new(), print::NOT_FOUND));
    }
    let block = block_size.max(1);
    plan.block_size = block;
    let sizes = Sizes { block, stretch: 2 * block };
    let source =
        Memory { input, sharing: is_large.then(|| Sharing { threads: plan.threads(), sizes }) };
    let (output, totals) = (Vec::new(), Totals::new(&plan));
    let mut results = Gathered { output, totals, has_selected: false, failure: None };
    search::search(&plan, &source, &plan.inputs.label, true, &mut Scratch::default(), &mut results);
    let Gathered { mut output, totals, has_selected, failure } = results;
    totals.print(&mut output);
    let status = if has_selected { print::FOUND } else { print::NOT_FOUND };
    failure.map_or_else(|| Ok((plan.format.without_first_separator(&output).to_vec(), status)), Err)
}

struct Gathered<'p> {
    output: Vec<u8>,
    totals: Totals<'p>,
    has_selected: bool,
    /// The first.
    failure: Option<String>,
}

impl Results for Gathered<'_> {
    fn finish_file(&mut self, _: Name, output: &[u8], outcome: Outcome) {
        self.output.extend_from_slice(output);
        self.totals.add(&outcome);
        self.has_selected |= outcome.selected > 0;
        self.failure = self.failure.take().or(outcome.failure.map(|it| it.to_string()));
    }
}

impl Outlet for Gathered<'_> {
    fn send(&mut self, bytes: &[u8]) {
        self.output.send(bytes);
    }

    fn is_closed(&self) -> bool {
        false
    }
}

struct Memory<'a> {
    input: &'a [u8],
    sharing: Option<Sharing>,
}

impl Source for Memory<'_> {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        let mut rest = self.input.get(offset as usize..).unwrap_or_default();
        io::Read::read(&mut rest, buffer)
    }

    fn is_live(&self) -> bool {
        false
    }

    /// Without a size, a zip is read as from a pipe.
    fn size(&self) -> Option<u64> {
        self.sharing.map(|_| self.input.len() as u64)
    }

    fn rest(&self, offset: u64) -> io::Result<Box<dyn io::Read + Send>> {
        Ok(Box::new(io::Cursor::new(self.input[offset as usize..].to_vec())))
    }

    /// Every third look is void, as if the file had shrunk under it and grown back.
    fn peek(&self, place: Range<u64>, look: &mut dyn FnMut(&[u8])) -> bool {
        let Some(bytes) = self.input.get(place.start as usize..place.end as usize) else {
            return false;
        };
        let is_void = place.start as usize / bytes.len() % 3 == 2;
        let zeros = vec![0; bytes.len()];
        look(if is_void { &zeros } else { bytes });
        !is_void
    }

    fn claim_threads(&self) -> Option<Sharing> {
        self.sharing
    }
}

impl Outlet for Vec<u8> {
    fn send(&mut self, bytes: &[u8]) {
        self.extend_from_slice(bytes);
    }

    fn is_closed(&self) -> bool {
        false
    }
}
