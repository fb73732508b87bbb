//! What may stand on either side of a match.

mod boundary;
mod kind;
mod tables;

pub use boundary::{
    Boundary, WordRule, is_inside_word, keep_context, splits_char, starts_inside_word,
};
pub use kind::is_word_char;
