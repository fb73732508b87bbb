//! Searching for any of a set of bytes, with the engine's block loop and batches.

mod byte_set;
mod cursor;
mod iter;
mod members;
mod search;

pub use byte_set::ByteSet;
pub use iter::{ByteSetFindIter, ByteSetRFindIter};
