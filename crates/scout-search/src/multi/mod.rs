//! Searching for many needles at once. Start with [`MultiFinder`].

// The needles are cut into groups by length (`plan`). For each block of the haystack, a group's
// filter (`kernel`) rules out most starts, and its classes verify the rest (`searcher`). That gives
// the longest needle at each start (`cursor`), from which `search` picks the matches. Where
// verification costs too much, the `automaton` gives the same answers in linear time.

mod automaton;
mod boundary;
mod builder;
mod class;
mod column;
mod cursor;
mod finder;
mod folded;
mod group;
mod iter;
#[allow(unsafe_code)]
mod kernel;
mod needles;
mod plan;
mod search;
mod searcher;
mod settled;
mod sort;
mod stream;
#[cfg(test)]
pub(crate) mod tests;
mod word_table;

pub use boundary::is_word_char;
pub use builder::{BuildError, Builder};
pub use column::Rows;
pub use finder::{Match, MultiFinder};
pub use iter::Matches;
pub use stream::{Stream, StreamMatches};
