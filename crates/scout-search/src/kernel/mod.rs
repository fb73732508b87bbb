//! The loops that read the haystack. They work on bytes, return data, and are safe to call.
//!
//! Each is written once, generic over the instruction set and the direction. Bounds come from
//! lengths alone, so memory safety never rests on two reads of a haystack agreeing.

mod block;
mod bytes;
mod compare;
mod count;
mod needle;
mod scan;
mod scouts;
mod skip;
mod unit;
mod visitors;
#[cfg(feature = "alloc")]
mod watch;
mod windows;
mod words;

pub use block::{Block, Direction, Forward, Reverse};
pub use bytes::{ByteFilter, ByteTest, first_byte, probe};
pub use compare::{is_at, mismatch};
pub use count::count;
pub use needle::Needle;
#[cfg(feature = "alloc")]
pub use needle::Scout;
#[cfg(feature = "alloc")]
pub use scan::scan;
#[cfg(feature = "multi")]
pub use scan::{Filter, Visitor, load};
pub use scouts::{ScoutFilter, Scouts};
pub use skip::GramTable;
pub use unit::{Plain, Width, as_bytes};
pub use visitors::Batch;
#[cfg(feature = "alloc")]
pub use visitors::FirstBlock;
#[cfg(feature = "alloc")]
pub use watch::WatchFilter;
pub use windows::Windows;
pub use words::Words;
