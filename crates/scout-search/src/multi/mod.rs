//! Searching for many needles at once. Start with [`MultiFinder`].

// Every search goes one way, and `docs/architecture.md` defines the terms:
//
// 1. `fold` spells a piece of the text as the needles are spelt, if an option needs that.
// 2. `find` gives the longest needle at each start, by filters or by an automaton.
// 3. `search` chooses the matches among those, by `words` and the match kind.
// 4. `iter`, `replace`, `stream`, `replacer`, `by_row` and `tally` use them.

mod builder;
mod by_row;
mod feed;
mod find;
mod finder;
mod fold;
mod iter;
#[allow(unsafe_code)]
mod kernel;
mod list;
mod matched;
mod memory;
mod needles;
mod occurrences;
mod open;
mod replace;
mod replacer;
mod search;
mod sort;
mod stream;
mod strings;
mod tally;
#[cfg(test)]
pub(crate) mod tests;
mod words;

pub use builder::{BuildError, Builder};
pub use by_row::{ByRow, Rows};
pub use finder::MultiFinder;
pub use iter::Matches;
pub use matched::{Match, MatchKind};
pub use memory::OutOfMemory;
pub use replace::ReplaceError;
pub use replacer::{Replacer, ReplacingWriter};
pub use stream::{ReaderMatches, Stream, StreamMatches};
pub use tally::Tally;
pub use words::{WordRule, is_word_char};
