//! The loops that read the haystack for many needles. They return data, and are safe to call.

mod block;
mod compare;
mod grams;
mod nibbles;

pub use block::{Block, Offsets};
pub use compare::shared_len;
pub use grams::{Gram, GramSet};
pub use nibbles::{Nibbles, Shape};
