//! What the reader of an archive gives its caller.

use std::io::{self, Read};
use std::ops::ControlFlow;

/// Takes a member's name, and its bytes or the reason that it has none. A member that proves to be
/// damaged once it has been read comes again, with the error.
pub type VisitMember<'a> = &'a mut dyn FnMut(&[u8], io::Result<&mut dyn Read>) -> ControlFlow<()>;

/// Whether the visitor wants more, or else why the rest of the archive cannot be read.
pub type Walked = io::Result<ControlFlow<()>>;

pub fn truncated(format: &str) -> io::Error {
    io::Error::new(io::ErrorKind::UnexpectedEof, format!("the {format} archive is truncated"))
}

pub fn damaged_header(format: &str) -> io::Error {
    io::Error::other(format!("its header in the {format} archive is damaged"))
}
