//! Comparing a needle with the text.

use crate::arch::{BASELINE, Simd};

/// How many of the first `len` bytes of `needle` the text starts with. It is fastest if both slices
/// go on for a vector after those. With `ignores_case`, the needle must be in lower case.
#[inline(always)]
pub fn shared_len(needle: &[u8], len: usize, text: &[u8], ignores_case: bool) -> usize {
    compare(BASELINE, needle, len, text, ignores_case)
}

#[inline(always)]
fn compare<S: Simd>(simd: S, needle: &[u8], len: usize, text: &[u8], ignores_case: bool) -> usize {
    let (readable, mut at) = (needle.len().min(text.len()), 0);
    while at + S::BYTES <= readable {
        // SAFETY: both slices have a vector from `at`.
        let (ours, theirs) =
            unsafe { (simd.load(needle.as_ptr().add(at)), simd.load(text.as_ptr().add(at))) };
        let theirs = if ignores_case { simd.or(theirs, simd.case_bits(theirs)) } else { theirs };
        let equal = simd.mask(simd.hits(ours, theirs)).trailing_ones() as usize;
        if equal < S::BYTES || at + S::BYTES >= len {
            return len.min(at + equal);
        }
        at += S::BYTES;
    }
    let fold = |byte: u8| if ignores_case { byte.to_ascii_lowercase() } else { byte };
    at + (at..len.min(readable)).take_while(|&at| needle[at] == fold(text[at])).count()
}
