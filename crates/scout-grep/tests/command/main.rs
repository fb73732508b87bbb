//! The `scout` command, run as its users run it.

mod archives;
mod compressed;
mod conditions;
// It needs GNU grep.
#[cfg(unix)]
mod differential;
mod encodings;
mod errors;
mod extras;
mod limits;
mod lists;
// Only Unix has `ulimit`, which sets the limits.
#[cfg(unix)]
mod memory;
mod misses;
// It needs grep.
#[cfg(unix)]
mod mixed_files;
#[path = "../oracle/pack.rs"]
mod pack;
mod replacing;
mod reports;
mod streams;
mod support;
mod trees;
#[cfg(windows)]
mod windows;
