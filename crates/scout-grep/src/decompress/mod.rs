//! `--decompress`: reading a compressed input as the bytes that it stands for.

mod codecs;
mod format;
mod stream;

pub use format::Compression;
pub use stream::Decompressed;
