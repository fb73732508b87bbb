//! `--passthru --replace` where lines play no part: the library's replacer, from input to output.

use std::io;
use std::ops::ControlFlow;

use scout_search::multi::{Replacer, Stream};

use super::outcome::{Failure, Outcome, stop_if};
use crate::plan::Plan;
use crate::print::Printer;

pub struct Filter {
    /// Absent once it has finished, or if there was no memory for it.
    replacer: Option<Replacer>,
    /// Looks for one match, on which the exit status depends.
    until_match: Option<Stream>,
    replaced: Vec<u8>,
}

impl Filter {
    pub fn new(plan: &Plan) -> Self {
        let finder = plan.matcher.usual.exact_finder();
        let replacer = finder.and_then(|it| it.replacer(plan.format.replacement.as_slice()).ok());
        Self { replacer, until_match: finder.map(|it| it.stream()), replaced: Vec::new() }
    }

    pub fn take(
        &mut self,
        text: &[u8],
        printer: &mut Printer,
        outcome: &mut Outcome,
    ) -> ControlFlow<()> {
        if self.until_match.take_if(|stream| stream.push(text).next().is_some()).is_some() {
            (outcome.selected, outcome.has_match) = (1, true);
        }
        let replacer = self.replacer.as_mut();
        let had_memory = replacer.is_some_and(|it| it.push(text, &mut self.replaced).is_ok());
        self.print(had_memory, printer, outcome)
    }

    pub fn finish(&mut self, printer: &mut Printer, outcome: &mut Outcome) {
        if self.until_match.take().is_some_and(|stream| stream.finish().next().is_some()) {
            (outcome.selected, outcome.has_match) = (1, true);
        }
        let had_memory =
            self.replacer.take().is_some_and(|it| it.finish(&mut self.replaced).is_ok());
        let _ = self.print(had_memory, printer, outcome);
    }

    fn print(
        &mut self,
        had_memory: bool,
        printer: &mut Printer,
        outcome: &mut Outcome,
    ) -> ControlFlow<()> {
        printer.bytes(&self.replaced);
        self.replaced.clear();
        if !had_memory {
            outcome.failure = Some(Failure::Unreadable(io::ErrorKind::OutOfMemory.into()));
        }
        stop_if(!had_memory)
    }
}
