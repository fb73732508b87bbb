//! The loops that read the haystack for many needles. They return data, and are safe to call.

mod buffer;
mod compare;
mod double_array;
mod grams;
mod lanes;
mod nibbles;
mod pairs;
mod span;
mod table;

pub use buffer::Buffer;
pub use compare::{mask_of, shared_len};
pub use double_array::{DoubleArray, Slot};
pub use grams::{Gram, GramSet};
pub use lanes::{ROOT, State, scan};
pub use nibbles::{Nibbles, Shape};
pub use pairs::{PairSet, Pairs};
pub use span::{BLOCK, Offsets, Span};
pub use table::Table;
