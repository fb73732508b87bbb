//! Finding the longest needle at each start, by whichever method the text shows to be cheapest.
//!
//! | method | how | suits |
//! |---|---|---|
//! | [`walker`] | filters a block of starts, and verifies them one by one as they are asked for | short texts, early matches, [`runs`], and matches that cover many starts |
//! | [`filters`] | filters a span of starts, and verifies all that remain | long texts with few matches |
//! | [`automaton`] | reads each byte of a span | dense matches, and whatever else defeats the filters |
//!
//! A [`Cursor`] chooses among them. The [`ledger`] decides when an automaton is worth building.
//! Costs are rough counts of processor cycles.

mod automaton;
mod class;
mod cursor;
mod filters;
mod found;
mod group;
mod ledger;
mod plan;
mod runs;
mod searcher;
mod short;
#[cfg(test)]
mod tests;
mod walker;

pub use cursor::Cursor;
pub use searcher::{GaveUp, Method, Searcher};
pub use short::Short;
