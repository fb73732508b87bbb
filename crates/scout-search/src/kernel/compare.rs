//! Comparing a window with the needle.

use super::block::{Direction, Forward};
use super::needle::Needle;
use super::unit::Width;
use crate::arch::{Simd, read};
use crate::meter::{self, Stage};

/// Whether `haystack` has the needle at `start`.
#[cfg_attr(optimised, inline(always))]
pub fn is_at<S: Simd, const CASELESS: bool>(
    simd: S,
    haystack: &[u8],
    start: usize,
    bytes: &[u8],
) -> bool {
    let (len, needle) = (bytes.len(), Needle { bytes, width: Width::One, ignores_case: CASELESS });
    if haystack.len().checked_sub(len).is_none_or(|last| start > last) {
        return false;
    }
    // SAFETY: the needle fits from `start`.
    let text = unsafe { haystack.get_unchecked(start..start + len) };
    /// Compares the first and the last word, which overlap.
    macro_rules! ends_agree {
        ($word:ty) => {{
            let difference = |at: usize| {
                // SAFETY: each use below has at least a word, and reads the first and the last.
                unsafe {
                    read::<$word>(text.as_ptr().add(at))
                        ^ read::<$word>(needle.bytes.as_ptr().add(at))
                }
            };
            difference(0) | difference(len - size_of::<$word>()) == 0
        }};
    }
    match len {
        _ if const { CASELESS || S::BYTES == 64 } => {
            mismatch::<S, Forward, CASELESS>(simd, text, needle).is_none()
        }
        4..8 => ends_agree!(u32),
        8..=16 => ends_agree!(u64),
        17..=32 => ends_agree!(u128),
        _ => mismatch::<S, Forward, false>(simd, text, needle).is_none(),
    }
}

/// How many bytes of `text` and `needle`, which are equally long, agree before the first that
/// differs, counted in direction `D`. `None` if all agree. `CASELESS` is for bytes alone.
#[cfg_attr(optimised, inline(always))]
pub fn mismatch<S: Simd, D: Direction, const CASELESS: bool>(
    simd: S,
    text: &[u8],
    needle: Needle,
) -> Option<usize> {
    let len = needle.len().min(text.len());
    let (text, needle) = (text.as_ptr(), needle.bytes.as_ptr());
    if len <= S::BYTES {
        meter::record(Stage::Compare, len);
        // AVX-512 has a masked load. Below that, words are faster.
        if const { !CASELESS && S::BYTES <= 32 } {
            // SAFETY: both slices have `len` bytes.
            return unsafe { mismatch_by_words::<D>(text, needle, len) };
        } else if len == 0 {
            return None;
        }
        // SAFETY: both slices have `len` bytes, from one to a vector.
        let pair = unsafe { (simd.load_partial(text, len), simd.load_partial(needle, len)) };
        let differing = differing::<S, CASELESS>(simd, pair);
        return if differing == 0 { None } else { Some(D::first(D::of_lanes(differing, len))) };
    }
    let (mut at, last) = (0, len - S::BYTES);
    loop {
        meter::record(Stage::Compare, S::BYTES);
        let offset = D::mirror(at, S::BYTES, len);
        // SAFETY: `at` is at most `last`, so a vector from `offset` is inside both slices.
        let pair = unsafe {
            (simd.load(text.wrapping_add(offset)), simd.load(needle.wrapping_add(offset)))
        };
        let differing = differing::<S, CASELESS>(simd, pair);
        if differing != 0 {
            return Some(at + D::first(D::of_lanes(differing, S::BYTES)));
        } else if at == last {
            return None;
        }
        at = last.min(at + S::BYTES);
    }
}

/// The mask of the lanes in which a vector of the text and one of the needle differ.
#[inline(always)]
fn differing<S: Simd, const CASELESS: bool>(
    simd: S,
    (mut text, mut needle): (S::Vector, S::Vector),
) -> u64 {
    if const { CASELESS } {
        let case_bits = simd.case_bits(needle);
        (text, needle) = (simd.or(text, case_bits), simd.or(needle, case_bits));
    }
    simd.mask(simd.hits(text, needle)) ^ (u64::MAX >> (64 - S::BYTES))
}

/// [`mismatch`] for a few bytes, by words that overlap. That beats putting a vector together.
///
/// # Safety
/// `len` bytes must be readable from both addresses.
#[cfg_attr(optimised, inline(always))]
unsafe fn mismatch_by_words<D: Direction>(a: *const u8, b: *const u8, len: usize) -> Option<usize> {
    macro_rules! compare {
        ($word:ty, $at:expr) => {{
            let offset = D::mirror($at, size_of::<$word>(), len);
            // SAFETY: each use below has a word from `$at` within `len`.
            let differing = unsafe {
                read::<$word>(a.wrapping_add(offset)) ^ read::<$word>(b.wrapping_add(offset))
            };
            if differing != 0 {
                let bits = D::of_lanes(<$word>::from_le(differing).into(), 8 * size_of::<$word>());
                return Some($at + D::first(bits) / 8);
            }
        }};
    }
    if len >= 8 {
        let mut at = 0;
        loop {
            compare!(u64, at);
            if at == len - 8 {
                return None;
            }
            at = (len - 8).min(at + 8);
        }
    } else if len >= 4 {
        compare!(u32, 0);
        compare!(u32, len - 4);
    } else if len > 0 {
        compare!(u8, 0);
        compare!(u8, len / 2);
        compare!(u8, len - 1);
    }
    None
}
