//! The filters for a set. Each byte of the haystack is a window, and they admit just the members.

use super::members::BitTable;
use crate::arch::Simd;
use crate::kernel::{Filter, load};

/// What a filter tests a vector of bytes for.
pub trait Test {
    fn hits<S: Simd>(&self, simd: S, bytes: S::Vector) -> S::Vector;
}

/// A few members are compared one by one.
impl<const N: usize> Test for [u8; N] {
    #[cfg_attr(optimised, inline(always))]
    fn hits<S: Simd>(&self, simd: S, bytes: S::Vector) -> S::Vector {
        let (mut hits, mut index) = (simd.hits(bytes, simd.splat(self[0])), 1);
        while index < N {
            (hits, index) =
                (simd.either(hits, simd.hits(bytes, simd.splat(self[index]))), index + 1);
        }
        hits
    }
}

impl Test for &BitTable {
    #[cfg_attr(optimised, inline(always))]
    fn hits<S: Simd>(&self, simd: S, bytes: S::Vector) -> S::Vector {
        if const { !S::HAS_SHUFFLE } {
            return simd.hits(simd.map_lanes(bytes, |byte| self.has(byte).into()), simd.splat(1));
        }
        let [low, high] = &self.0;
        let flipped = simd.xor(bytes, simd.splat(0x80));
        let entries = simd.or(simd.look_up_ascii(low, bytes), simd.look_up_ascii(high, flipped));
        let bits = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        let bits = simd.look_up(&bits, simd.high_nibbles(bytes));
        simd.hits(simd.and(entries, bits), bits)
    }
}

pub struct SetFilter<T>(pub T);

// SAFETY: it loads each window's one byte, and no other.
unsafe impl<S: Simd, T: Test> Filter<S> for SetFilter<T> {
    #[inline(always)]
    fn window_len(&self) -> usize {
        1
    }

    #[inline(always)]
    fn aligned_offset(&self) -> usize {
        0
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn hits<const PARTIAL: bool>(
        &self,
        simd: S,
        start: *const u8,
        count: usize,
    ) -> S::Vector {
        // SAFETY: the caller vouches for these windows.
        self.0.hits(simd, unsafe { load::<S, PARTIAL>(simd, start, count) })
    }
}
