//! Searching for many needles at once. Start with [`MultiFinder`].

mod automaton;
mod boundary;
mod builder;
mod cursor;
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
pub use iter::Matches;
