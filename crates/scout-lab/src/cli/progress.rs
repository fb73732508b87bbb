//! A progress line on standard error, for runs long enough to need one.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

use super::output::note;

/// A run that ends sooner than this prints nothing.
const QUIET_START: Duration = Duration::from_secs(1);
const TERMINAL_PERIOD: Duration = Duration::from_millis(200);
/// A log keeps every line, so it gets few.
const LOG_PERIOD: Duration = Duration::from_secs(5);

pub struct Progress {
    task: String,
    done: usize,
    total: usize,
    next_line: Instant,
    /// The width of the line that stands on the terminal.
    shown: usize,
}

impl Progress {
    pub fn new(task: String, total: usize) -> Self {
        Self { task, done: 0, total, next_line: Instant::now() + QUIET_START, shown: 0 }
    }

    /// Announces the step that is about to start.
    pub fn step(&mut self, name: &str) {
        let percent = 100 * self.done / self.total;
        self.done += 1;
        if Instant::now() < self.next_line {
            return;
        }
        let line = format!("{}: {percent}% ({name})", self.task);
        if io::stderr().is_terminal() {
            let _ = write!(io::stderr(), "\r{line:<0$}", self.shown);
            self.shown = self.shown.max(line.len());
            self.next_line = Instant::now() + TERMINAL_PERIOD;
        } else {
            note(&line);
            self.next_line = Instant::now() + LOG_PERIOD;
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if self.shown > 0 {
            let _ = write!(io::stderr(), "\r{}\r", " ".repeat(self.shown));
        }
    }
}
