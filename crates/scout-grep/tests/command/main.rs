//! The `scout` command, run as its users run it.

mod compressed;
mod differential;
mod encodings;
mod errors;
mod extras;
mod limits;
mod lists;
mod misses;
mod reports;
mod streams;
mod support;
mod trees;
