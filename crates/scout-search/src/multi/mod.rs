//! Searching for many needles at once. Start with [`MultiFinder`].

mod automaton;
mod boundary;
mod builder;
mod class;
mod column;
mod cursor;
mod group;
#[allow(unsafe_code)]
mod kernel;
mod plan;
mod searcher;
mod stream;
mod finder;
mod folded;
mod iter;
mod needles;
mod search;
mod sort;
#[cfg(test)]
mod tests;

pub use boundary::is_word_char;
pub use builder::{BuildError, Builder};
pub use finder::{Match, MultiFinder};
pub use column::Rows;
pub use iter::Matches;
pub use stream::{Stream, StreamMatches};
