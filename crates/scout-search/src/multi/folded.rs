//! A copy of part of a text with its case folded, and the way between offsets in the two.

use alloc::vec::Vec;
use core::ops::Range;

use crate::caseless::symbol::{character, symbol_at};

/// The most bytes of text that fold to one byte: the Kelvin sign folds to `k`.
pub const MAX_SHRINK: usize = 3;

/// Appends `text` with the characters beyond ASCII folded. After each one whose length changes,
/// `resized` is told how far `text` and `out` have come.
pub fn append(out: &mut Vec<u8>, text: &[u8], mut resized: impl FnMut(usize, usize)) {
    // Most characters stay as they are, and are copied in runs.
    let (mut at, mut copied) = (0, 0);
    while at < text.len() {
        if text[at].is_ascii() {
            at += ascii_len(&text[at..]).max(1);
            continue;
        }
        let (symbol, len) = symbol_at(text, at);
        if let Ok(folded) = character(symbol) {
            let mut buffer = [0; 4];
            let bytes = folded.encode_utf8(&mut buffer).as_bytes();
            if !bytes.iter().eq(&text[at..at + len]) {
                out.extend_from_slice(&text[copied..at]);
                out.extend_from_slice(bytes);
                copied = at + len;
                if bytes.len() != len {
                    resized(copied, out.len());
                }
            }
        }
        at += len;
    }
    out.extend_from_slice(&text[copied..]);
}

/// The length of the ASCII that `text` starts with, in whole words.
#[inline]
fn ascii_len(text: &[u8]) -> usize {
    8 * text.chunks_exact(8).take_while(|word| word.is_ascii()).count()
}

/// An offset in the original, and the one in the copy that answers to it.
#[derive(Clone, Copy)]
struct Anchor {
    original: usize,
    folded: usize,
}

#[derive(Clone, Default)]
pub struct Folded {
    pub text: Vec<u8>,
    /// Where the copy starts in the original.
    origin: usize,
    /// One after each character whose length changed.
    anchors: Vec<Anchor>,
}

impl Folded {
    /// Becomes a copy of `part` of `text`.
    pub fn fill(&mut self, text: &[u8], part: Range<usize>) {
        self.text.clear();
        self.anchors.clear();
        self.origin = part.start;
        append(&mut self.text, &text[part], |read, folded| {
            self.anchors.push(Anchor { original: self.origin + read, folded });
        });
    }

    /// The original offset of a boundary between characters of the copy.
    #[inline]
    pub fn original_offset(&self, folded: usize) -> usize {
        let anchor = self.anchor(self.anchors.partition_point(|it| it.folded <= folded));
        anchor.original + (folded - anchor.folded)
    }

    /// The offset in the copy that has the same characters starting before it as `original` has.
    pub fn folded_offset(&self, original: usize) -> usize {
        let passed = self.anchors.partition_point(|it| it.original <= original);
        let anchor = self.anchor(passed);
        let limit = self.anchors.get(passed).map_or(usize::MAX, |next| next.folded);
        limit.min(anchor.folded + original.saturating_sub(anchor.original))
    }

    /// The last of the first `passed` anchors, or else the start.
    #[inline]
    fn anchor(&self, passed: usize) -> Anchor {
        let start = Anchor { original: self.origin, folded: 0 };
        self.anchors[..passed].last().copied().unwrap_or(start)
    }
}
