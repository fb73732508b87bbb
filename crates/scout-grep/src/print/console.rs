//! Standard output and standard error, and what becomes of a run when they fail.

use std::io::{self, BufWriter, IsTerminal, Write};

use indicatif::ProgressBar;

use super::Outlet;
use crate::system::{Identity, Output, describe, duplicate, is_regular, write_message};

pub const FOUND: u8 = 0;
pub const NOT_FOUND: u8 = 1;
pub const TROUBLE: u8 = 2;

/// Gathers the output of many small files, and lets a printer's full buffer pass straight through.
const BUFFER_SIZE: usize = 32 * 1024;

/// Writes a message on standard error.
pub fn tell(message: &[u8]) {
    // If this fails too there is nobody left to tell, and the exit status must speak.
    let _ = write_message(&[b"scout: ", message, b"\n"].concat());
}

pub struct Console {
    stdout: BufWriter<Output>,
    /// The regular file that output goes to, if it goes to one.
    pub file: Option<Identity>,
    is_terminal: bool,
    is_mid_line: bool,
    failure: Option<io::Error>,
    /// The progress bar, while it is on the screen.
    pub(super) bar: Option<ProgressBar>,
}

impl Console {
    pub fn open() -> io::Result<Self> {
        let stdout = duplicate(io::stdout())?;
        Ok(Self {
            file: is_regular(&stdout)
                .unwrap_or(false)
                .then(|| Identity::of(&stdout).ok())
                .flatten(),
            is_terminal: stdout.is_terminal(),
            stdout: BufWriter::with_capacity(BUFFER_SIZE, Output::from(stdout)),
            is_mid_line: false,
            failure: None,
            bar: None,
        })
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    pub fn write(&mut self, bytes: &[u8]) {
        if self.has_failed() || bytes.is_empty() {
            return;
        }
        if self.is_terminal {
            self.clear_bar();
            self.is_mid_line = !bytes.ends_with(b"\n");
        }
        self.failure = self.stdout.write_all(bytes).err();
        if self.is_terminal {
            self.flush();
        }
    }

    pub fn flush(&mut self) {
        if !self.has_failed() {
            self.failure = self.stdout.flush().err();
        }
    }

    /// Writes a message on standard error, after all the output that came before it.
    pub fn tell(&mut self, message: &[u8]) {
        self.flush();
        self.clear_bar();
        tell(message);
    }

    /// Whether the screen ends in part of a line of output, which a bar would overwrite.
    pub(super) fn is_mid_line(&self) -> bool {
        self.is_mid_line
    }

    fn clear_bar(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }

    /// Returns the exit status, which is `status` unless output was lost.
    pub fn close(&mut self, status: u8) -> u8 {
        self.flush();
        self.clear_bar();
        match &self.failure {
            None => status,
            // The reader has all that it wants.
            Some(error) if error.kind() == io::ErrorKind::BrokenPipe => FOUND,
            Some(error) => {
                tell(format!("write error: {}", describe(error)).as_bytes());
                TROUBLE
            }
        }
    }
}

impl Outlet for Console {
    fn send(&mut self, bytes: &[u8]) {
        self.write(bytes);
    }

    fn is_closed(&self) -> bool {
        self.has_failed()
    }
}
