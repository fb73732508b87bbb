//! Keeping a busy pipe flowing, on Unix.
//!
//! A pipe holds so little that its two ends take turns to sleep, and to wake costs more than to
//! search what it holds. A wider pipe would help, but all the pipes of a user share one budget, past
//! which other programs get tiny ones. So this end stays awake for a moment.

use std::fs::File;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};

/// Enough for a writer that only copies, as `cat` does, to fill a pipe.
const PATIENCE: Duration = Duration::from_micros(50);

/// Returns once a read would not sleep, or after a moment.
pub fn await_input(file: &File) {
    let started = Instant::now();
    let is_blocked =
        || poll(&mut [PollFd::new(file, PollFlags::IN)], Some(&Timespec::default())) == Ok(0);
    while is_blocked() && started.elapsed() < PATIENCE {
        // The writer may need this very core.
        std::thread::yield_now();
    }
}
