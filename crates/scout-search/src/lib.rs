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
//! These functions, and the same methods of a [`Finder`], take O(n + m) time and constant space. They
//! neither panic nor allocate. What does allocate, such as [`replace`], aborts if memory runs out,
//! unless it returns an error for that.
//!
//! | to | use |
//! |---|---|
//! | search for one needle many times | [`Finder`] |
//! | find or replace many needles at once | `MultiFinder`, with the `multi` feature |
//! | find any of several bytes | [`ByteSet`] |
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
//! | `multi` | `MultiFinder`; implies `std` |
//! | `rayon` | searches on many threads; implies `std` |
#![cfg_attr(not(test), no_std)]
#![deny(unsafe_code)]

#[cfg(any(feature = "alloc", test))]
extern crate alloc;
#[cfg(test)]
extern crate self as scout_search;
#[cfg(all(feature = "std", not(test)))]
extern crate std;

mod api;
#[allow(unsafe_code)]
mod arch;
mod caseless;
mod engine;
#[allow(unsafe_code)]
mod kernel;
mod meter;
#[cfg(feature = "multi")]
pub mod multi;
mod set;
#[cfg(test)]
mod tests;

pub use api::column::RowsContaining;
pub use api::finder::Finder;
pub use api::iter::{FindIter, RFindIter};
#[cfg(feature = "alloc")]
pub use api::iter::{OwnedFindIter, OwnedRFindIter};
pub use api::offsets::{Offset, OffsetsError};
#[cfg(feature = "std")]
pub use api::reader::ReaderMatches;
#[doc(hidden)]
pub use api::slice::find_ignoring_ascii_case;
pub use api::slice::{contains, count, find, find_iter, find_overlapping_iter, rfind, rfind_iter};
#[cfg(feature = "alloc")]
pub use api::split::replace;
pub use api::split::{Split, rsplit_once, split, split_once};
#[cfg(feature = "alloc")]
pub use api::stream::{ChunkMatches, Stream};
pub use api::unit::Unit;
pub use api::{paper, str};
pub use arch::{Backend, UnsupportedBackend};
pub use caseless::fold_case;
#[cfg(feature = "alloc")]
pub use caseless::{CaselessFindIter, CaselessFinder, CodePointFinder};
#[cfg(feature = "multi")]
#[doc(inline)]
pub use multi::{Match, MultiFinder};
pub use set::{ByteSet, ByteSetFindIter, ByteSetRFindIter};

/// Runs the examples of the README and the guide, which use every feature.
#[cfg(all(doctest, feature = "rayon"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../GUIDE.md")]
struct Manual;

/// Runs the examples of the pages on many needles.
#[cfg(all(doctest, feature = "multi"))]
#[doc = include_str!("../MANY-NEEDLES.md")]
#[doc = include_str!("../FROM-AHO-CORASICK.md")]
struct ManyNeedles;
