//! A copy of part of a text with its case folded, and the way between offsets in the two.

use alloc::vec::Vec;
use core::ops::Range;

use crate::caseless::fold::fold;
use crate::caseless::symbol::{character, symbol_at};

/// The most bytes of text that fold to one byte: the Kelvin sign folds to `k`.
pub const MAX_SHRINK: usize = 3;
/// Bytes that are looked through at once, with a bit for each.
const BATCH: usize = 64;

/// Appends `text` with the characters beyond ASCII folded. After each one whose length changes,
/// `resized` is told how far `text` and `out` have come.
pub fn append(out: &mut Vec<u8>, text: &[u8], mut resized: impl FnMut(usize, usize)) {
    // Most characters stay as they are, and are copied in runs.
    let mut copied = 0;
    for (index, batch) in text.chunks(BATCH).enumerate().filter(|(_, batch)| !batch.is_ascii()) {
        let mut leads = leads(batch);
        while leads != 0 {
            let at = BATCH * index + leads.trailing_zeros() as usize;
            leads &= leads - 1;
            // A text that changes under the search could put a lead inside the last character.
            if !may_change(&text[at..]) || at < copied {
                continue;
            }
            let (symbol, len) = symbol_at(text, at);
            if let Ok(folded) = character(symbol) {
                out.extend_from_slice(&text[copied..at]);
                out.extend_from_slice(folded.encode_utf8(&mut [0; 4]).as_bytes());
                copied = at + len;
                if folded.len_utf8() != len {
                    resized(copied, out.len());
                }
            }
        }
    }
    out.extend_from_slice(&text[copied..]);
}

/// A bit for each of up to 64 bytes that could be the first of a longer character.
#[inline(always)]
fn leads(batch: &[u8]) -> u64 {
    let mut bytes = [0; BATCH];
    bytes[..batch.len()].copy_from_slice(batch);
    bytes.chunks_exact(8).rfold(0, |leads, word| {
        let word = u64::from_le_bytes(word.try_into().unwrap_or_default());
        let tops = word & word << 1 & 0x8080_8080_8080_8080;
        // The product lines up the bytes' top bits in its own top byte.
        leads << 8 | tops.wrapping_mul(0x0002_0408_1020_4081) >> 56
    })
}

/// A quick test that is false for most characters that folding leaves as they are.
#[inline(always)]
fn may_change(text: &[u8]) -> bool {
    match *text {
        [lead @ ..0xE0, next, ..] => {
            let code = u32::from(lead & 0x1F) << 6 | u32::from(next & 0x3F);
            fold(code) != code
        }
        // The scripts of India, China, Japan and Korea have no case.
        [0xE0 | 0xE3..=0xE9 | 0xEB..=0xED, ..] => false,
        _ => true,
    }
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
