//! Searching for many needles at once. Start with [`MultiFinder`].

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
mod sort;
mod stream;
#[cfg(test)]
pub(crate) mod tests;

pub use boundary::is_word_char;
pub use builder::{BuildError, Builder};
pub use column::Rows;
pub use finder::{Match, MultiFinder};
pub use iter::Matches;
pub use stream::{Stream, StreamMatches};
