//! Exact substring search: vectorised, linear at worst, and for any width of character.
//!
//! ```
//! use scout_search::{Finder, count, find, rfind};
//!
//! let text = b"To be, or not to be";
//! assert_eq!(find(text, b"be"), Some(3));
//! assert_eq!(rfind(text, b"be"), Some(17));
//! assert_eq!(count(text, b"o"), 4);
//! assert!(Finder::new(b"to").ignore_ascii_case().find_iter(text).eq([0, 14]));
//! ```
//!
//! The functions take slices of any [`Unit`]: `u8`, `u16`, `u32` or `char`. The [`str`](mod@str)
//! module has the same for `&str`. The haystack comes first, and offsets count units. An empty
//! needle matches at every offset from 0 to the haystack's length.
//!
//! Every search takes O(n + m) time and none panics. These functions, and the same methods of a
//! [`Finder`], take constant space and do not allocate.
//!
//! | to | use |
//! |---|---|
//! | search for one needle many times | [`Finder`] |
//! | ignore case | [`Finder::ignore_ascii_case`], or [`CaselessFinder`] for Unicode |
//! | search chunks, files and sockets | [`Finder::stream`], [`Stream::read_from`] |
//! | search an Arrow string column | [`Finder::rows_containing`] |
//! | cut or rewrite | [`split()`], [`split_once`], [`rsplit_once`], [`replace`] |
//! | use all cores | `Finder::par_find`, `par_count` and `par_find_all`, with the `rayon` feature |
//!
//! # Features
//!
//! | feature | adds |
//! |---|---|
//! | `std` (default) | the choice of [`Backend`] at run time, and readers; implies `alloc` |
//! | `alloc` | finders that own their needle, Unicode case, streams and `replace` |
//! | `rayon` | searches on many threads; implies `std` |
#![cfg_attr(not(test), no_std)]
#![deny(unsafe_code)]

#[cfg(any(feature = "alloc", test))]
extern crate alloc;
#[cfg(test)]
extern crate self as scout_search;
#[cfg(all(feature = "std", not(test)))]
extern crate std;

#[allow(unsafe_code)]
mod arch;
mod backend;
mod caseless;
mod column;
mod engine;
mod finder;
mod iter;
#[allow(unsafe_code)]
mod kernel;
mod meter;
mod offsets;
pub mod paper;
#[cfg(feature = "rayon")]
mod parallel;
#[cfg(feature = "std")]
mod reader;
mod slice;
mod split;
pub mod str;
#[cfg(feature = "alloc")]
mod stream;
#[cfg(test)]
mod tests;
mod unit;

pub use backend::{Backend, UnsupportedBackend};
pub use caseless::fold_case;
#[cfg(feature = "alloc")]
pub use caseless::{CaselessFindIter, CaselessFinder, CodePointFinder};
pub use column::RowsContaining;
pub use finder::Finder;
pub use iter::{FindIter, RFindIter};
pub use offsets::{Offset, OffsetsError};
#[cfg(feature = "std")]
pub use reader::ReaderMatches;
pub use slice::{contains, count, find, find_iter, find_overlapping_iter, rfind, rfind_iter};
#[cfg(feature = "alloc")]
pub use split::replace;
pub use split::{Split, rsplit_once, split, split_once};
#[cfg(feature = "alloc")]
pub use stream::{ChunkMatches, Stream};
pub use unit::Unit;

/// Runs the examples of the README and the guide, which use every feature.
#[cfg(all(doctest, feature = "rayon"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../GUIDE.md")]
struct Manual;
