//! What may stand on either side of a match.

use super::word_table::WORD_RANGES;
use crate::caseless::symbol::{character, symbol_at, symbol_start};

/// The most bytes on either side of a match that are looked at: one character.
pub const CONTEXT: usize = 4;

/// Whether `character` is part of a word: a letter, a combining mark, a decimal digit, a connector
/// such as `_`, or a joiner. This is `\w` of Unicode's Technical Standard 18, in the version of
/// Unicode that [`fold_case`](crate::fold_case) has.
///
/// ```
/// use scout_search::multi::is_word_char;
///
/// assert!("é_9\u{301}".chars().all(is_word_char));
/// assert!(!"- ’".chars().any(is_word_char));
/// ```
#[inline]
pub fn is_word_char(character: char) -> bool {
    if character.is_ascii() {
        character.is_ascii_alphanumeric() || character == '_'
    } else {
        is_in_word_ranges(character.into())
    }
}

fn is_in_word_ranges(code: u32) -> bool {
    let index = WORD_RANGES.partition_point(|&(_, last)| last < code);
    WORD_RANGES.get(index).is_some_and(|&(first, _)| first <= code)
}

#[derive(Clone, Copy)]
pub struct Boundary {
    pub whole_words: bool,
    /// Whether a match must be checked for starting or ending inside a character.
    pub whole_chars: bool,
}

impl Boundary {
    pub const NONE: Self = Self { whole_words: false, whole_chars: false };

    #[inline(always)]
    pub fn allows_start(self, text: &[u8], at: usize) -> bool {
        !(self.whole_words && ends_in_word(&text[..at]) || self.splits_char(text, at))
    }

    #[inline(always)]
    pub fn allows_end(self, text: &[u8], at: usize) -> bool {
        !(self.whole_words && starts_in_word(&text[at..]) || self.splits_char(text, at))
    }

    #[inline(always)]
    fn splits_char(self, text: &[u8], at: usize) -> bool {
        self.whole_chars && at < text.len() && symbol_start(text, at) != at
    }
}

#[inline]
fn starts_in_word(text: &[u8]) -> bool {
    match text.first() {
        None => false,
        Some(&byte @ ..0x80) => is_word_char(byte.into()),
        Some(_) => is_word_symbol(text, 0),
    }
}

#[inline]
fn ends_in_word(text: &[u8]) -> bool {
    match text.last() {
        None => false,
        Some(&byte @ ..0x80) => is_word_char(byte.into()),
        Some(_) => is_word_symbol(text, symbol_start(text, text.len() - 1)),
    }
}

/// A symbol is folded, which does not change whether it is part of a word.
fn is_word_symbol(text: &[u8], at: usize) -> bool {
    character(symbol_at(text, at).0).is_ok_and(is_word_char)
}
