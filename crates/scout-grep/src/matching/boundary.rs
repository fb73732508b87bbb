//! What must stand on either side of a match.

use std::ops::Range;

use scout_search::multi::is_word_char;
use unicode_normalization::char::compose;

use super::{Next, Terminator, utf8};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Any,
    Word,
    Line,
}

#[derive(Clone, Copy)]
pub struct Boundary {
    pub extent: Extent,
    pub terminator: Terminator,
    /// Whether a carriage return before the terminator is no part of the line, and nor is a
    /// byte-order mark after it, which is what joining two files leaves.
    pub crlf: bool,
    /// Whether a combining accent belongs to the letter before it, as it does once composed.
    pub keep_accents: bool,
    /// Whether a match must be checked for starting or ending inside a character.
    pub keep_chars: bool,
}

impl Boundary {
    /// How many bytes on either side of a match are looked at.
    #[inline]
    pub fn reach(self) -> usize {
        let is_free = self.extent == Extent::Any && !self.keep_accents && !self.keep_chars;
        if is_free { 0 } else { utf8::LONGEST_CHAR }
    }

    /// Accepts `found`, or says where the next candidate may be.
    #[inline]
    pub fn check(self, text: &[u8], found: Range<usize>) -> Result<(), Next> {
        let (before, after) = (&text[..found.start], &text[found.end..]);
        let ends_well = match self.extent {
            Extent::Any => true,
            Extent::Word if ends_in_word(before) => {
                let rest = text[found.start..].iter();
                let word = rest.take_while(|&&byte| is_word_byte(byte)).count();
                return Err(Next::From(found.start + word + 1));
            }
            Extent::Word => !starts_with_word(after) || self.takes_terminator(text, &found),
            Extent::Line if !self.is_line_start(before) => {
                return Err(Next::From(self.terminator.line_end(text, found.start)));
            }
            Extent::Line => self.is_line_end(after) || self.takes_terminator(text, &found),
        };
        let is_split = || {
            (self.keep_chars && splits_char(text, &found))
                || (self.keep_accents && splits_accent(&text[found.clone()], after))
        };
        if ends_well && !is_split() { Ok(()) } else { Err(Next::Overlapping) }
    }

    /// The first of `places` at which the empty pattern matches.
    pub fn first_empty_match(self, text: &[u8], mut places: Range<usize>) -> Option<usize> {
        places.find(|&at| {
            let (before, after) = text.split_at(at);
            match self.extent {
                Extent::Any => true,
                Extent::Line => self.is_line_start(before) && self.is_line_end(after),
                Extent::Word => {
                    !ends_in_word(before)
                        && !starts_with_word(after)
                        && !utf8::is_inside_char(text, at)
                }
            }
        })
    }

    fn takes_terminator(self, text: &[u8], found: &Range<usize>) -> bool {
        self.terminator.ends(&text[..found.end])
    }

    fn is_line_start(self, before: &[u8]) -> bool {
        let before = before.strip_suffix(utf8::MARK).filter(|_| self.crlf).unwrap_or(before);
        before.is_empty() || self.terminator.ends(before)
    }

    fn is_line_end(self, after: &[u8]) -> bool {
        let after = match after {
            [b'\r', rest @ ..] if self.crlf => rest,
            _ => after,
        };
        after.first().is_none_or(|&byte| byte == self.terminator.byte())
    }
}

#[inline]
fn ends_in_word(before: &[u8]) -> bool {
    match before.last() {
        Some(&byte) if byte.is_ascii() => is_word_byte(byte),
        _ => utf8::last_char(before).is_some_and(is_word_char),
    }
}

#[inline]
fn starts_with_word(after: &[u8]) -> bool {
    match after.first() {
        Some(&byte) if byte.is_ascii() => is_word_byte(byte),
        _ => utf8::first_char(after).is_some_and(is_word_char),
    }
}

#[inline]
fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii() && is_word_char(byte.into())
}

fn splits_char(text: &[u8], found: &Range<usize>) -> bool {
    utf8::is_inside_char(text, found.start) || utf8::is_inside_char(text, found.end)
}

/// Whether the character after a match would compose with the match's last letter.
fn splits_accent(matched: &[u8], after: &[u8]) -> bool {
    let Some(next) = utf8::first_char(after).filter(|c| !c.is_ascii()) else {
        return false;
    };
    composed_end(matched, MOST_PARTS).is_some_and(|last| compose(last, next).is_some())
}

/// The most characters that compose into one (a Greek vowel with three marks).
const MOST_PARTS: usize = 4;

/// The last character of `text`, once up to `parts` of its last characters are composed.
fn composed_end(text: &[u8], parts: usize) -> Option<char> {
    let last = utf8::last_char(text).filter(|_| parts > 0)?;
    let base = composed_end(&text[..text.len() - last.len_utf8()], parts - 1);
    Some(base.and_then(|base| compose(base, last)).unwrap_or(last))
}
