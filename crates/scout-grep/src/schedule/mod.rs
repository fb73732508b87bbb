//! Sharing the inputs among threads, with their results in input order.

mod ledger;
mod queue;

use std::io::{self, IsTerminal, Read};
use std::ops::Range;
use std::sync::Mutex;

use ledger::{Finished, Ledger, Searched};
use queue::Queue;

use crate::plan::{Plan, Report};
use crate::print::{Console, Name, Outlet, Progress};
use crate::read::{Entry, FileSource, Input, Kind, Sharing, Sizes, Source};
use crate::search::{self, Failure, Outcome, Results, Scratch};
use crate::system::Identity;
use crate::turn::{Turn, lock};

/// A smaller file is done before more threads would have started.
const SMALLEST_SHARED_FILE: u64 = 4 << 20;
/// Among other inputs, a smaller file is not worth making the threads wait for each other.
const SMALLEST_SHARED_OF_SEVERAL: u64 = 32 << 20;
/// How many inputs may be finished and waiting behind a slow one.
const MOST_INPUTS_AHEAD: u64 = 4096;
/// With this much to report, an archive waits until it is due.
const MOST_HELD_OF_ARCHIVE: usize = 1 << 20;

struct Run<'a> {
    plan: &'a Plan,
    console: &'a Mutex<Console>,
    ledger: Mutex<Ledger<'a>>,
    /// The number of the input whose output is due.
    turn: Turn,
    progress: Option<Progress>,
    /// The file that output goes to, if searching it too would never end.
    output_file: Option<Identity>,
    smallest_shared: u64,
}

/// Searches every input, and returns the exit status.
pub fn search_all(plan: &Plan, console: Console) -> u8 {
    if plan.is_futile() {
        return Ledger::new(plan, &Mutex::new(console)).close();
    }
    let prints_matches = matches!(
        plan.report,
        Report::Lines | Report::Offsets | Report::Around(_) | Report::Filtered
    );
    let output_file = console.file.filter(|_| prints_matches && plan.max_count > 1);
    let (console, are_several) = (Mutex::new(console), plan.inputs.are_several());
    let run = Run {
        plan,
        console: &console,
        ledger: Mutex::new(Ledger::new(plan, &console)),
        turn: Turn::default(),
        progress: (plan.progress && io::stderr().is_terminal()).then(Progress::default),
        output_file,
        smallest_shared: if are_several {
            SMALLEST_SHARED_OF_SEVERAL
        } else {
            SMALLEST_SHARED_FILE
        },
    };
    let queue = Queue::new(plan.inputs.entries());
    let threads = if are_several { plan.threads() } else { 1 };
    let work = || run.turn.run_on_threads(threads, || run.work_through(&queue));
    // Progress counts decompressed bytes, whose total nothing tells.
    let total = || plan.inputs.total_size().filter(|_| !plan.unpacking.decompress);
    match &run.progress {
        Some(progress) => progress.show_during(&console, total, work),
        None => work(),
    }
    let status = lock(&run.ledger).close();
    lock(&console).close(status)
}

impl Run<'_> {
    fn work_through(&self, queue: &Queue<Entry>) {
        let mut scratch = Scratch::default();
        while let Some((number, entry)) = queue.next() {
            if !self.turn.wait_for(number.saturating_sub(MOST_INPUTS_AHEAD)) {
                return;
            }
            let finished = match entry {
                Entry::PassedOver => Finished::PassedOver,
                Entry::Loop(name) => Finished::Loop(name),
                Entry::Failure(name, error) => Finished::unreadable(name, error),
                Entry::Input(input) => {
                    // Opening a pipe may block, and reading one takes what a later operand might.
                    if input.kind != Kind::Regular && !self.wait_for_flushed_turn(number) {
                        return;
                    }
                    match self.search(number, &input, &mut scratch) {
                        Ok(files) => Finished::Searched(files),
                        Err(error) => Finished::unreadable(input.name, error),
                    }
                }
            };
            self.hand_in(number, finished);
        }
    }

    fn wait_for_flushed_turn(&self, number: u64) -> bool {
        let has_come = self.turn.wait_for(number);
        self.flush();
        has_come && !self.turn.is_closed()
    }

    fn flush(&self) {
        let mut console = lock(self.console);
        console.flush();
        if console.has_failed() {
            self.turn.close();
        }
    }

    /// Returns the files of the input that are still to be reported.
    fn search(
        &self,
        number: u64,
        input: &Input,
        scratch: &mut Scratch,
    ) -> io::Result<Vec<Searched>> {
        let file = FileSource::open(input)?;
        if self.output_file.is_some_and(|output| file.is(output)) {
            let error = io::Error::other("input file is also the output");
            return if input.is_wanted { Err(error) } else { Ok(Vec::new()) };
        }
        let source = Opened { file: &file, run: self, number };
        let mut slot = Slot { run: self, number, held: Vec::new(), held_bytes: 0 };
        search::search(self.plan, &source, &input.name, input.is_wanted, scratch, &mut slot);
        let outcome = slot.held.last().map(|file| &file.outcome);
        let is_unreadable = |it: &Outcome| matches!(it.failure, Some(Failure::Unreadable(_)));
        if input.kind == Kind::Stdin && !outcome.is_some_and(is_unreadable) {
            file.leave_at(outcome.and_then(|outcome| outcome.resume_at));
        }
        Ok(slot.held)
    }

    fn hand_in(&self, number: u64, finished: Finished) {
        let mut ledger = lock(&self.ledger);
        if ledger.is_crowded() {
            drop(ledger);
            self.turn.wait_for(number);
            ledger = lock(&self.ledger);
        }
        if !self.turn.is_closed() {
            match ledger.enter(number, finished) {
                Some(due) => self.turn.advance_to(due),
                None => self.turn.close(),
            }
        }
    }
}

/// An input's place in the order of output.
struct Slot<'a, 'p> {
    run: &'a Run<'p>,
    number: u64,
    /// Its files that have been searched and not reported.
    held: Vec<Searched>,
    held_bytes: usize,
}

impl Results for Slot<'_, '_> {
    fn finish_file(&mut self, name: Name, output: &[u8], outcome: Outcome) {
        if output.is_empty() && outcome.is_blank() {
            return;
        }
        let file = Searched { name: name.shown().into(), output: output.to_vec(), outcome };
        self.held_bytes += file.size();
        self.held.push(file);
        let is_due = || self.run.turn.has_come(self.number);
        if name.member.is_some() && (is_due() || self.held_bytes > MOST_HELD_OF_ARCHIVE) {
            self.send(&[]);
        }
    }
}

impl Outlet for Slot<'_, '_> {
    fn send(&mut self, bytes: &[u8]) {
        if self.run.turn.wait_for(self.number) {
            let mut ledger = lock(&self.run.ledger);
            ledger.report_all(std::mem::take(&mut self.held));
            self.held_bytes = 0;
            ledger.write(bytes);
            if ledger.is_over() {
                self.run.turn.close();
            }
        }
    }

    fn is_closed(&self) -> bool {
        self.run.turn.is_closed()
    }

    fn flush(&mut self) {
        self.run.flush();
    }

    fn note_read(&mut self, bytes: usize) {
        if let Some(progress) = &self.run.progress {
            progress.add(bytes);
        }
    }
}

struct Opened<'a, 'p> {
    file: &'a FileSource,
    run: &'a Run<'p>,
    number: u64,
}

impl Source for Opened<'_, '_> {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        self.file.read_at(buffer, offset)
    }

    fn is_live(&self) -> bool {
        self.file.is_live()
    }

    fn size(&self) -> Option<u64> {
        self.file.size()
    }

    fn rest(&self, offset: u64) -> io::Result<Box<dyn Read + Send>> {
        Ok(Box::new(self.file.rest(offset)?))
    }

    fn peek(&self, place: Range<u64>, look: &mut dyn FnMut(&[u8])) -> bool {
        self.file.peek(place, look)
    }

    fn release(&self, place: Range<u64>) {
        self.file.release(place);
    }

    /// Only the input whose output is due gets more threads, so that they do not multiply.
    fn claim_threads(&self) -> Option<Sharing> {
        let Self { run, number, .. } = *self;
        let is_shared = self.file.size()? >= run.smallest_shared && run.turn.wait_for(number);
        is_shared.then(|| Sharing { threads: run.plan.threads(), sizes: Sizes::USUAL })
    }
}
