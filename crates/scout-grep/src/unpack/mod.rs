//! `--decompress` and `--archives`: from an input to the files that are packed in it.

mod ahead;
mod buffered;
mod codecs;
mod decoder;
mod format;
mod member;
mod open;
mod tar;
mod zip;
mod zip_directory;
mod zip_stream;

pub use format::Unopened;
pub use open::{Unpacked, Unpacker, Unpacking};
