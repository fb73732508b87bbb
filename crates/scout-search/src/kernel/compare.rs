//! Comparing a window with the needle.

use super::block::Direction;
use super::needle::Needle;
use super::unit::Width;
use crate::arch::Simd;
use crate::meter::{self, Stage};

/// How many bytes of `text` and `needle`, which are equally long, agree before the first that
/// differs, counted in direction `D`. `None` if all agree.
#[inline(always)]
pub fn mismatch<S: Simd, D: Direction, const CASELESS: bool>(
    simd: S,
    text: &[u8],
    needle: Needle,
) -> Option<usize> {
    let len = needle.len();
    assert!(text.len() == len);
    if CASELESS && needle.width != Width::One {
        return mismatch_by_units::<D>(text, needle.bytes, needle.width);
    }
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
        let pair = unsafe { (simd.load(text.add(offset)), simd.load(needle.add(offset))) };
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
    if CASELESS {
        let loose_bits = simd.case_bits(needle);
        (text, needle) = (simd.or(text, loose_bits), simd.or(needle, loose_bits));
    }
    simd.mask(simd.hits(text, needle)) ^ (u64::MAX >> (64 - S::BYTES))
}

/// For wide units that ignore case, in which a byte that looks like a letter need not be one.
#[inline(never)]
fn mismatch_by_units<D: Direction>(text: &[u8], bytes: &[u8], width: Width) -> Option<usize> {
    let needle = Needle { bytes, width, ignores_case: true };
    let mut at = 0;
    while at < needle.len() {
        meter::record(Stage::Compare, width.bytes());
        let offset = D::mirror(at, width.bytes(), needle.len());
        if needle.folded_unit(text, offset) != needle.folded_unit(bytes, offset) {
            return Some(at);
        }
        at += width.bytes();
    }
    None
}
