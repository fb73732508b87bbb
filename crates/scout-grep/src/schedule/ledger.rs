//! Reporting finished inputs in order, and working out the exit status.

use std::collections::VecDeque;
use std::io;
use std::sync::Mutex;

use crate::hints::Cause;
use crate::plan::{Plan, Report};
use crate::print::{Console, FOUND, NOT_FOUND, TROUBLE};
use crate::search::{Failure, Outcome, Totals};
use crate::turn::lock;

/// How much output may wait in memory behind a slow input.
const MOST_WAITING_BYTES: usize = 8 << 20;

/// The result of a file that has something to report.
pub struct Searched {
    pub name: Vec<u8>,
    /// The end of its output, which has not been written.
    pub output: Vec<u8>,
    pub outcome: Outcome,
}

impl Searched {
    pub fn size(&self) -> usize {
        let Self { name, output, outcome } = self;
        size_of::<Self>() + name.len() + output.len() + size_of_val(&outcome.per_pattern[..])
    }
}

pub enum Finished {
    PassedOver,
    Loop(Vec<u8>),
    /// The input's files that are still to be reported. Only an archive has several.
    Searched(Vec<Searched>),
}

impl Finished {
    pub fn unreadable(name: Vec<u8>, error: io::Error) -> Self {
        let outcome = Outcome::unreadable(error);
        Self::Searched(vec![Searched { name, output: Vec::new(), outcome }])
    }

    fn size(&self) -> usize {
        match self {
            Self::PassedOver => 0,
            Self::Loop(name) => name.len(),
            Self::Searched(files) => files.iter().map(Searched::size).sum(),
        }
    }
}

/// The first input that a cause was seen in, and how many others it was seen in.
struct Hint {
    cause: Cause,
    name: Vec<u8>,
    others: u64,
}

pub struct Ledger<'a> {
    plan: &'a Plan,
    console: &'a Mutex<Console>,
    /// From the input that is due on.
    waiting: VecDeque<Option<Finished>>,
    waiting_bytes: usize,
    due: u64,
    /// Whether a group of context would be the first, and so have no separator before it.
    is_blank: bool,
    has_selected: bool,
    has_failed: bool,
    passed_over: u64,
    hints: Vec<Hint>,
    totals: Totals<'a>,
}

impl<'a> Ledger<'a> {
    pub fn new(plan: &'a Plan, console: &'a Mutex<Console>) -> Self {
        let mut ledger = Self {
            plan,
            console,
            waiting: VecDeque::new(),
            waiting_bytes: 0,
            due: 0,
            is_blank: true,
            has_selected: false,
            has_failed: false,
            passed_over: 0,
            hints: Vec::new(),
            totals: Totals::new(plan),
        };
        for (cause, name) in &plan.list_causes {
            ledger.add_hint(cause, name);
        }
        // A bad list leaves secrets unmasked, and a live log has no end at which to say so.
        if plan.format.replacement.is_some() && !plan.no_messages {
            ledger.give_notes();
            ledger.hints.clear();
        }
        ledger
    }

    pub fn is_crowded(&self) -> bool {
        self.waiting_bytes > MOST_WAITING_BYTES
    }

    /// Writes output of the input that is due.
    pub fn write(&mut self, mut bytes: &[u8]) {
        if bytes.is_empty() {
            return;
        }
        if std::mem::take(&mut self.is_blank) {
            bytes = self.plan.format.without_first_separator(bytes);
        }
        let mut console = lock(self.console);
        console.write(bytes);
        if self.plan.line_buffered {
            console.flush();
        }
    }

    /// Reports input `number` once all before it are reported. Returns the number of the input that
    /// is due next, unless the run is over.
    pub fn enter(&mut self, number: u64, finished: Finished) -> Option<u64> {
        self.waiting_bytes += finished.size();
        let place = (number - self.due) as usize;
        self.waiting.resize_with(self.waiting.len().max(place + 1), || None);
        self.waiting[place] = Some(finished);
        while let Some(finished) = self.waiting.front_mut().and_then(Option::take) {
            self.waiting.pop_front();
            self.waiting_bytes -= finished.size();
            self.due += 1;
            match finished {
                Finished::Searched(files) if files.is_empty() => continue,
                Finished::PassedOver => self.passed_over += 1,
                Finished::Loop(_) if self.plan.no_messages => {}
                Finished::Loop(name) => self.tell(&name, "warning: recursive directory loop"),
                Finished::Searched(files) => self.report_all(files),
            }
            if self.is_over() {
                return None;
            }
        }
        Some(self.due)
    }

    /// Prints the totals, gives the closing notes, and returns the exit status.
    pub fn close(&self) -> u8 {
        self.totals.print(&mut *lock(self.console));
        if !self.plan.no_messages {
            self.give_notes();
        }
        match (self.has_failed && !self.is_settled(), self.has_selected) {
            (true, _) => TROUBLE,
            (false, true) => FOUND,
            (false, false) => NOT_FOUND,
        }
    }

    fn is_settled(&self) -> bool {
        self.has_selected && self.plan.report == Report::Nothing
    }

    /// Whether nothing more can change the result.
    pub fn is_over(&self) -> bool {
        self.is_settled() || lock(self.console).has_failed()
    }

    /// Reports files of the input that is due.
    pub fn report_all(&mut self, files: Vec<Searched>) {
        for file in files {
            if !self.is_settled() {
                self.report(&file);
            }
        }
    }

    fn report(&mut self, Searched { name, output, outcome }: &Searched) {
        self.write(output);
        self.totals.add(outcome);
        self.has_selected |= outcome.selected > 0;
        self.is_blank &= outcome.selected == 0;
        if outcome.withheld {
            self.tell(name, "binary file matches");
        }
        if let Some(failure) = &outcome.failure {
            self.has_failed = true;
            if !(self.plan.no_messages && matches!(failure, Failure::Unreadable(_))) {
                self.tell(name, &failure.to_string());
            }
        }
        for cause in &outcome.hints {
            self.add_hint(cause, name);
        }
    }

    fn add_hint(&mut self, cause: &Cause, name: &[u8]) {
        match self.hints.iter_mut().find(|hint| hint.cause.is_like(cause)) {
            Some(hint) => hint.others += 1,
            None => self.hints.push(Hint { cause: cause.clone(), name: name.to_vec(), others: 0 }),
        }
    }

    fn give_notes(&self) {
        let is_quiet = self.plan.report == Report::Nothing;
        for hint in self.hints.iter().filter(|it| it.cause.is_told(is_quiet, self.has_selected)) {
            let others = match hint.others {
                0 => String::new(),
                count => format!(" (and {count} more)"),
            };
            let subject = [b"note: ", hint.name.as_slice(), others.as_bytes()].concat();
            self.tell(&subject, &hint.cause.advice());
        }
        if self.passed_over > 0 && !is_quiet {
            let note = format!(
                "symbolic links and special files not searched: {}; -R searches them",
                self.passed_over
            );
            self.tell(b"note", &note);
        }
    }

    fn tell(&self, subject: &[u8], message: &str) {
        let mut console = lock(self.console);
        console.flush();
        // After a closed pipe, nothing more is said.
        if !console.has_failed() {
            console.tell(&[subject, b": ", message.as_bytes()].concat());
        }
    }
}
