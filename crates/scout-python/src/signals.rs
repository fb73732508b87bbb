//! Hearing Ctrl-C during a long search.

use std::time::{Duration, Instant};

use pyo3::prelude::*;

/// The clock is read after this much work, counted in bytes, rows or matches.
const WORK_BETWEEN_LOOKS: usize = 1 << 16;
/// Taking the GIL from a busy thread takes milliseconds, so it is done no more often than this.
const INTERVAL: Duration = Duration::from_millis(100);

/// Runs Python's signal handlers now and then, whether or not this thread holds the GIL.
#[derive(Default)]
pub struct Signals {
    work: usize,
    last_check: Option<Instant>,
}

impl Signals {
    /// Notes that `work` was done. Fails with what a handler raises, such as `KeyboardInterrupt`.
    #[inline(always)]
    pub fn after(&mut self, work: usize) -> PyResult<()> {
        self.work += work;
        if self.work < WORK_BETWEEN_LOOKS { Ok(()) } else { self.check_if_due() }
    }

    #[cold]
    fn check_if_due(&mut self) -> PyResult<()> {
        let now = Instant::now();
        self.work = 0;
        if now - *self.last_check.get_or_insert(now) < INTERVAL {
            return Ok(());
        }
        self.last_check = Some(now);
        Python::attach(|py| py.check_signals())
    }
}
