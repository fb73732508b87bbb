//! Arrow's C interfaces: columns come in as checked slices, and results leave as arrays.

mod abi;
mod chunk;
mod export;
mod import;
mod layout;

pub use abi::{Array, malformed};
pub use chunk::{Chunk, Identity, LONGEST_INLINE, Rows, Validity, View};
pub use export::{Buffer, Capsules, Export};
pub use import::{for_each_chunk, is_column};
