//! The loops that read the haystack. They work on bytes, return data, and are safe to call.
//!
//! Each is written once, generic over the instruction set and the direction. Bounds come from
//! lengths alone, so memory safety never rests on two reads of a haystack agreeing.

mod block;
mod bytes;
mod compare;
mod needle;
mod scan;
mod scouts;
mod skip;
mod unit;
mod visitors;
#[cfg(feature = "alloc")]
mod watch;
mod words;

pub use block::{Block, Direction, Forward, Reverse};
pub use bytes::{ByteFilter, ByteTest, first_byte};
pub use compare::{mismatch, mismatch_at};
pub use needle::Needle;
#[cfg(feature = "alloc")]
pub use needle::Scout;
#[cfg(feature = "multi")]
pub use scan::{Filter, load};
pub use scan::{Visitor, only_block, scan, scan_vectors};
pub use scouts::{ScoutFilter, Scouts};
pub use skip::GramTable;
pub use unit::{Plain, Width, as_bytes};
pub use visitors::{Batch, FirstBlock, Tally};
#[cfg(feature = "alloc")]
pub use watch::WatchFilter;
pub use words::Words;
