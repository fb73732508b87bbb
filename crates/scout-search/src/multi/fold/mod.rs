//! Folding: spelling a text so that whatever the options call equal has the same bytes.
//!
//! The needles are folded when the finder is built, and the haystack one *piece* at a time.

mod normal;
mod piece;
mod rule;
mod tables;

pub use piece::{Hint, Piece};
pub use rule::{Case, Fold, Marks};
