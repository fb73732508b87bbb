//! Where a match may start and end.

use super::kind::{Kind, kind_of};
use crate::caseless::symbol::{INVALID, code_at, symbol_start};

/// Which characters make up words. The text is read as UTF-8, and invalid bytes are in no word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WordRule {
    /// The [word characters](crate::multi::is_word_char) of Unicode. A combining mark or a joiner
    /// belongs to the character before it, so it is in a word only if that is.
    #[default]
    Unicode,
    /// Only ASCII letters, digits and `_`.
    Ascii,
    /// As `Unicode`, but each character of Han, kana, Hangul, Thai, Lao, Khmer or Myanmar, with its
    /// marks, has a boundary on both sides. These scripts do not set each word apart by spaces.
    Unspaced,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Boundary {
    /// `None` if a match need not be a whole word.
    pub rule: Option<WordRule>,
    /// A bit for each ASCII character that joins the word characters on its two sides.
    pub mid_word: u128,
    /// Whether a match must be checked for starting or ending inside a character.
    pub whole_chars: bool,
}

impl Boundary {
    /// Whether a match may lie anywhere.
    #[inline(always)]
    pub fn is_free(&self) -> bool {
        self.rule.is_none() && !self.whole_chars
    }

    #[inline(always)]
    pub fn allows_start(&self, text: &[u8], at: usize) -> bool {
        !(self.whole_chars && splits_char(text, at))
            && (self.rule.is_none() || !self.word_ends_at(text, at))
    }

    #[inline(always)]
    pub fn allows_end(&self, text: &[u8], at: usize) -> bool {
        !(self.whole_chars && splits_char(text, at))
            && (self.rule.is_none() || !self.word_goes_on(text, at))
    }

    #[inline(always)]
    pub fn is_mid_word(&self, byte: u8) -> bool {
        self.mid_word != 0 && byte < 0x80 && self.mid_word >> byte & 1 == 1
    }

    /// Whether what stands just before `at` keeps a word from starting there.
    #[inline(always)]
    pub fn word_ends_at(&self, text: &[u8], at: usize) -> bool {
        let (Some(&before), Some(&after)) = (text.get(at.wrapping_sub(1)), text.get(at)) else {
            return false;
        };
        // No character before U+0300 is a mark or unspaced, and nor is a Cyrillic letter.
        if before.is_ascii() && matches!(after, ..0xCC | 0xD0 | 0xD1) && self.mid_word == 0 {
            return kind_of(before.into(), false) == Kind::Word;
        }
        self.word_ends_by_kinds(text, at)
    }

    #[inline]
    fn word_ends_by_kinds(&self, text: &[u8], at: usize) -> bool {
        match self.kind_at(text, at) {
            Kind::Unspaced => false,
            Kind::Mark => self.parts_marks(text, at),
            _ => self.base_kind(text, at) == Kind::Word || self.joins(text, at - 1),
        }
    }

    /// Whether what stands at `at` keeps a word from ending there.
    #[inline(always)]
    pub fn word_goes_on(&self, text: &[u8], at: usize) -> bool {
        match text.get(at) {
            Some(&byte @ ..0x80) if self.mid_word == 0 && self.rule != Some(WordRule::Unspaced) => {
                kind_of(byte.into(), false) == Kind::Word
            }
            _ => self.word_goes_on_by_kinds(text, at),
        }
    }

    #[inline]
    fn word_goes_on_by_kinds(&self, text: &[u8], at: usize) -> bool {
        match self.kind_at(text, at) {
            Kind::Word => {
                self.rule != Some(WordRule::Unspaced) || self.base_kind(text, at) != Kind::Unspaced
            }
            Kind::Other => self.joins(text, at),
            Kind::Mark => self.parts_marks(text, at),
            Kind::Unspaced => false,
        }
    }

    /// Whether a cut before the mark at `at` parts it from a word, or from another mark.
    #[cold]
    fn parts_marks(&self, text: &[u8], at: usize) -> bool {
        at > 0 && self.kind_before(text, at).0 != Kind::Other
    }

    /// Whether the byte at `at` is one of `mid_word`, between word characters.
    #[inline(always)]
    fn joins(&self, text: &[u8], at: usize) -> bool {
        text.get(at).is_some_and(|&byte| self.is_mid_word(byte))
            && self.kind_at(text, at + 1) == Kind::Word
            && self.base_kind(text, at) == Kind::Word
    }

    #[inline(always)]
    fn kind(&self, code: u32) -> Kind {
        match self.rule {
            Some(WordRule::Ascii) if code >= 0x80 => Kind::Other,
            rule => kind_of(code, rule == Some(WordRule::Unspaced)),
        }
    }

    #[inline(always)]
    fn kind_at(&self, text: &[u8], at: usize) -> Kind {
        if at < text.len() { self.kind(code_at(text, at).0) } else { Kind::Other }
    }

    /// The kind and the start of the character that ends at `at`, which must not be 0.
    #[inline(always)]
    fn kind_before(&self, text: &[u8], at: usize) -> (Kind, usize) {
        let (code, start) = code_before(text, at);
        (self.kind(code), start)
    }

    /// The kind of the last character before `at` that is no mark.
    #[inline]
    fn base_kind(&self, text: &[u8], mut at: usize) -> Kind {
        while at > 0 {
            match self.kind_before(text, at) {
                (Kind::Mark, start) => at = start,
                (kind, _) => return kind,
            }
        }
        Kind::Other
    }

    /// False only if no match can end `len` bytes into an occurrence of `needle`, whatever stands
    /// around that. `is_folded` says that the text may be spelt otherwise than the needle.
    pub fn may_end(&self, needle: &[u8], len: usize, is_folded: bool) -> bool {
        let next = code_at(needle, len).0;
        // Folding can turn a mark into ι, and other signs into ASCII's.
        let may_differ = self.rule == Some(WordRule::Ascii) || matches!(next, 0x3B9 | 0x3B | 0x60);
        // An unspaced character before the needle may own the marks or bytes that it starts with.
        let lacks_base = self.rule == Some(WordRule::Unspaced)
            && self.base_kind(needle, len) == Kind::Other
            && !needle[len - 1].is_ascii();
        // Folding also splits letters into marks, and no match ends inside a letter anyway.
        (is_folded && (may_differ || self.kind(next) == Kind::Mark))
            || lacks_base
            || !(self.rule.is_some() && self.word_goes_on(needle, len))
    }
}

/// Whether `at` is inside a valid character.
#[inline]
pub fn splits_char(text: &[u8], at: usize) -> bool {
    at < text.len() && symbol_start(text, at) != at
}

/// The code and the start of the character that ends at `at`, which must not be 0.
#[inline(always)]
fn code_before(text: &[u8], at: usize) -> (u32, usize) {
    match text[..at] {
        [.., byte @ ..0x80] => (byte.into(), at - 1),
        [.., 0xC2..0xE0, 0x80..0xC0] => (code_at(text, at - 2).0, at - 2),
        _ => {
            let start = symbol_start(&text[..at], at - 1);
            let (code, len) = code_at(&text[..at], start);
            if start + len == at { (code, start) } else { (INVALID, at - 1) }
        }
    }
}

/// Moves to the start of `text` all of it that later boundaries depend on, and returns its length. That
/// is the last few characters that are no marks, each with the last of its marks.
pub fn keep_context(text: &mut [u8]) -> usize {
    /// A word may be joined over two, and `text` may end with three bytes of another.
    const BASES: usize = 6;
    let (mut kept, mut bases, mut is_before_mark) = ([0; 8 * BASES], 0, false);
    let (mut end, mut first) = (text.len(), kept.len());
    while end > 0 && bases < BASES {
        let (code, start) = code_before(text, end);
        let is_mark = kind_of(code, false) == Kind::Mark;
        if !(is_mark && is_before_mark) {
            first -= end - start;
            kept[first..][..end - start].copy_from_slice(&text[start..end]);
        }
        (end, bases, is_before_mark) = (start, bases + usize::from(!is_mark), is_mark);
    }
    text[..kept.len() - first].copy_from_slice(&kept[first..]);
    kept.len() - first
}

/// A quick test of the start at the last of three bytes. It is true for most starts inside a word of
/// Latin or Cyrillic letters, and only after a word character. It has no branch, so that it can be
/// vectorised.
#[inline(always)]
pub fn is_inside_word([first, before, byte]: [u8; 3]) -> bool {
    let is_ascii_word =
        ((before | 0x20).wrapping_sub(b'a') < 26) | (before.wrapping_sub(b'0') < 10);
    let is_cyrillic = (first & 0xFE == 0xD0) & (before & 0xC0 == 0x80);
    // An unspaced character, which has three bytes or more, starts a word anywhere.
    (is_ascii_word | is_cyrillic) & (byte < 0xE0)
}

/// The same for the start `at` in `text`.
#[inline(always)]
pub fn starts_inside_word(text: &[u8], at: usize) -> bool {
    text[..=at].last_chunk().is_some_and(|&bytes| is_inside_word(bytes))
}
