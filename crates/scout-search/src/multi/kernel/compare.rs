//! Comparing a needle with the text, and gathering comparisons in a mask.

use crate::arch::{BASELINE, Simd};

/// How many of the first `len` bytes of `needle` the text starts with. `needle` must go on for a
/// vector after those. With `ignores_case`, it must be in lower case.
#[inline(always)]
pub fn shared_len(needle: &[u8], len: usize, text: &[u8], ignores_case: bool) -> usize {
    compare(BASELINE, needle, len, text, ignores_case)
}

#[inline(always)]
fn compare<S: Simd>(simd: S, needle: &[u8], len: usize, text: &[u8], ignores_case: bool) -> usize {
    let (len, mut at) = (len.min(text.len()), 0);
    assert!(len + S::BYTES <= needle.len());
    while at < len {
        // SAFETY: the needle has a vector from any offset before `len`, and the text has `rest`.
        let (ours, theirs) = unsafe {
            let (start, rest) = (text.as_ptr().add(at), text.len() - at);
            let theirs =
                if rest >= S::BYTES { simd.load(start) } else { simd.load_partial(start, rest) };
            (simd.load(needle.as_ptr().add(at)), theirs)
        };
        let theirs = if ignores_case { simd.or(theirs, simd.case_bits(theirs)) } else { theirs };
        let equal = simd.mask(simd.hits(ours, theirs)).trailing_ones() as usize;
        if equal < S::BYTES {
            return len.min(at + equal);
        }
        at += S::BYTES;
    }
    len
}

/// A bit for each of 32 indices, set where `test` holds. A test without branches is vectorised.
#[inline(always)]
pub fn mask_of(test: impl Fn(usize) -> bool) -> u64 {
    let mut flags = [0u8; 32];
    for (index, flag) in flags.iter_mut().enumerate() {
        *flag = u8::from(test(index)).wrapping_neg();
    }
    gather(BASELINE, &flags)
}

#[inline(always)]
fn gather<S: Simd>(simd: S, flags: &[u8; 32]) -> u64 {
    flags.chunks_exact(S::BYTES).rfold(0, |mask, flags| {
        // SAFETY: the chunk is a vector.
        let flags = unsafe { simd.load(flags.as_ptr()) };
        mask << S::BYTES | simd.mask(simd.hits(flags, simd.splat(u8::MAX)))
    })
}
