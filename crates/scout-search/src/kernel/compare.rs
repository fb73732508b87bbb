//! Comparing a window with the needle.

use super::block::{Direction, Forward};
use super::needle::Needle;
use crate::arch::Simd;
use crate::meter::{self, Stage};

/// The lowest offset at which the needle differs from `haystack` at `start`. `None` if it is there.
#[inline(always)]
pub fn mismatch_at<S: Simd, const CASELESS: bool>(
    simd: S,
    haystack: &[u8],
    start: usize,
    needle: Needle,
) -> Option<usize> {
    match haystack.get(start..start.wrapping_add(needle.len())) {
        Some(text) => mismatch::<S, Forward, CASELESS>(simd, text, needle),
        None => Some(0),
    }
}

/// How many bytes of `text` and `needle`, which are equally long, agree before the first that
/// differs, counted in direction `D`. `None` if all agree. `CASELESS` is for bytes alone.
#[inline(always)]
pub fn mismatch<S: Simd, D: Direction, const CASELESS: bool>(
    simd: S,
    text: &[u8],
    needle: Needle,
) -> Option<usize> {
    let len = needle.len().min(text.len());
    let (text, needle) = (text.as_ptr(), needle.bytes.as_ptr());
    if len <= S::BYTES {
        if len == 0 {
            return None;
        }
        meter::record(Stage::Compare, len);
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
