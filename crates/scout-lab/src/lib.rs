//! Thirty-one exact substring search algorithms behind one interface: those of Natrajan and Anand,
//! *Scout Algorithm For Fast Substring Matching* (2020), and all that the paper compares them with.
//!
//! Each searches bytes, UTF-16 and UTF-32, and can count its own work. They are here to be studied
//! and compared; to search fast, use the `scout-search` crate.
//!
//! ```
//! use scout_lab::Algorithm;
//!
//! let horspool = Algorithm::named("horspool").unwrap();
//! assert_eq!(horspool.find(b"to be or not to be", b"not"), Some(9));
//!
//! for algorithm in Algorithm::all() {
//!     let (found, counts) = algorithm.find_counted(b"to be or not to be", b"not");
//!     assert_eq!(found, Some(9));
//!     println!("{}: {} comparisons", algorithm.name(), counts.comparisons);
//! }
//! ```
//!
//! The default feature `cli` builds the `scout-lab` command. The library needs none of it.
#![forbid(unsafe_code)]

mod algorithm;
mod algorithms;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod entry;
mod meter;
mod metered;
mod parts;
mod unit;
mod watch;

pub use algorithm::Algorithm;
pub use meter::Counts;
pub use unit::Unit;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
