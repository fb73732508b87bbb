//! The strategy: which filter runs when, and what is learnt from it. It is all safe code.
//!
//! A *filter* marks the windows that may match, its *candidates*, and each is *verified* against
//! the needle. `docs/architecture.md` defines the terms and follows one search through.
//! A tag such as (`sweep`, 40 kB) names the benchmark suite and the cells that set a constant.
//!
//! All of it works on bytes. Apart from a probe, [`first`], [`count`] and a [`Cursor`] only call functions
//! that are not generic, so the engine is compiled here, once, and not in the user's crate.

mod bytes;
mod count;
mod cursor;
mod first;
mod fixed;
mod learner;
mod plan;
mod rarity;
mod scouting;
mod search;
mod skipper;
mod task;
#[cfg(test)]
mod tests;
mod trip;
mod two_way;
mod verifier;

pub use bytes::{Found, NONE, PROBED_BYTES, count_byte, count_bytes, find_byte, first_of};
pub use count::{count, count_rest};
pub use cursor::Cursor;
pub use first::first;
pub use plan::Plan;
pub use task::Overlap;
