//! Writing to standard output and standard error.

use std::io::{self, Write};

use anyhow::{Context, Result};

use super::sheet::printable;

pub fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Tells the user something on standard error. If that is closed, there is nobody to tell.
pub fn note(message: &str) {
    let _ = writeln!(io::stderr(), "scout-lab: {}", printable(message));
}
