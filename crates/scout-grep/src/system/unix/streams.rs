//! The standard streams, pipes and terminals.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::AsFd;
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};

/// Enough for a writer that only copies, as `cat` does, to fill a pipe.
const PATIENCE: Duration = Duration::from_micros(50);

/// Standard output, which takes any bytes.
pub type Output = File;

/// An unbuffered handle on one of the standard streams.
pub fn duplicate(stream: impl AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

/// Writes any bytes on standard error.
pub fn write_message(message: &[u8]) -> io::Result<()> {
    io::stderr().write_all(message)
}

/// Returns whether standard output, if it is a terminal, shows colours.
pub fn enable_colors() -> bool {
    std::env::var_os("TERM").is_some_and(|term| term != "dumb")
}

/// Reads a pipe, a terminal or a device. `is_busy` says that more is likely to come at once.
///
/// A pipe holds so little that its two ends take turns to sleep, and to wake costs more than to
/// search what it holds. A wider pipe would help, but all the pipes of a user share one budget, past
/// which other programs get tiny ones. So this end stays awake for a moment.
pub fn read_live(mut file: &File, buffer: &mut [u8], is_busy: bool) -> io::Result<usize> {
    if is_busy {
        await_input(file);
    }
    file.read(buffer)
}

/// Returns once a read would not sleep, or after a moment.
fn await_input(file: &File) {
    let started = Instant::now();
    let is_blocked =
        || poll(&mut [PollFd::new(file, PollFlags::IN)], Some(&Timespec::default())) == Ok(0);
    while is_blocked() && started.elapsed() < PATIENCE {
        // The writer may need this very core.
        std::thread::yield_now();
    }
}
