//! The flags that say what a match is, which hold for every pattern alike.

use scout_search::multi::Builder;

use super::{Terminator, utf8};

/// Folding case or accents pairs one byte with three at most, as `k` with U+212A.
const MOST_FOLDING_GROWTH: usize = 3;
/// Where accents are ignored, this leaves room for three on every letter.
const MOST_ACCENTED_GROWTH: usize = 9;
/// How far a run of combining marks is followed across the seam of two blocks. It holds the 30
/// marks that Unicode's stream-safe text allows.
const LONGEST_MARK_RUN: usize = 128;

/// How much of its surroundings a match must fill.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Any,
    Word,
    Line,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Accents {
    AsStored,
    Normalized,
    Ignored,
}

#[derive(Clone, Copy)]
pub struct Rules {
    /// The library's options that the other fields leave open: the word rule and the match kind.
    pub options: Builder,
    pub ignore_case: bool,
    pub accents: Accents,
    pub extent: Extent,
    pub overlapping: bool,
    pub terminator: Terminator,
    /// Whether a carriage return before the terminator is no part of the line, and nor is a
    /// byte-order mark after it, which is what joining two files leaves.
    pub crlf: bool,
}

/// The same bytes match, wherever they stand.
impl Default for Rules {
    fn default() -> Self {
        Self {
            options: Builder::default(),
            ignore_case: false,
            accents: Accents::AsStored,
            extent: Extent::Any,
            overlapping: false,
            terminator: Terminator::NEWLINE,
            crlf: false,
        }
    }
}

impl Rules {
    pub(super) fn builder(self) -> Builder {
        (self.options.ignore_case(self.ignore_case))
            .normalize(self.accents == Accents::Normalized)
            .ignore_accents(self.accents == Accents::Ignored)
            .whole_words(self.extent == Extent::Word)
    }

    /// The most text that a pattern of `length` bytes can match.
    pub(super) fn longest_match(self, length: usize) -> usize {
        length.saturating_mul(match self.accents {
            Accents::Ignored => MOST_ACCENTED_GROWTH,
            Accents::AsStored if !self.ignore_case => 1,
            _ => MOST_FOLDING_GROWTH,
        })
    }

    /// How many bytes on either side of a match can decide it.
    pub fn context(self) -> usize {
        let reads_marks = self.extent == Extent::Word || self.accents != Accents::AsStored;
        let reads_a_char = self.extent == Extent::Line || self.ignore_case;
        if reads_marks { LONGEST_MARK_RUN } else { usize::from(reads_a_char) * utf8::LONGEST_CHAR }
    }

    pub(super) fn is_line_start(self, before: &[u8]) -> bool {
        let before = before.strip_suffix(utf8::MARK).filter(|_| self.crlf).unwrap_or(before);
        before.is_empty() || self.terminator.ends(before)
    }

    pub(super) fn is_line_end(self, after: &[u8]) -> bool {
        let after = after.strip_prefix(b"\r").filter(|_| self.crlf).unwrap_or(after);
        after.first().is_none_or(|&byte| byte == self.terminator.byte())
    }
}
