//! The public types and functions. They are thin: each turns units into bytes and calls the engine.

pub mod column;
pub mod finder;
pub mod iter;
pub mod offsets;
pub mod paper;
#[cfg(feature = "rayon")]
mod parallel;
#[cfg(feature = "std")]
pub mod reader;
pub mod rows;
pub mod slice;
pub mod split;
pub mod str;
#[cfg(feature = "alloc")]
pub mod stream;
pub mod unit;
