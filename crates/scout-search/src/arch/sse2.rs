//! SSE2, which every x86-64 CPU has. A hit is a lane of ones.

use core::arch::x86_64::*;

use super::{Lane, Simd, by_width, define_enter};

#[derive(Clone, Copy)]
pub struct Sse2(());

define_enter!(Sse2);

// SAFETY: each load reads only what its caller vouches for, and each mask has one bit a lane.
unsafe impl Simd for Sse2 {
    type Vector = __m128i;
    const BYTES: usize = 16;
    const PREFETCHES: bool = true;

    #[inline(always)]
    fn splat<U: Lane>(self, unit: U) -> __m128i {
        let unit: u32 = unit.into();
        // SAFETY: `self` proves the instruction set.
        unsafe {
            by_width!(
                U,
                _mm_set1_epi8(unit as i8),
                _mm_set1_epi16(unit as i16),
                _mm_set1_epi32(unit as i32)
            )
        }
    }

    #[inline(always)]
    unsafe fn load<U: Lane>(self, start: *const U) -> __m128i {
        // SAFETY: `self` proves the instruction set, and the caller the bytes.
        unsafe { _mm_loadu_si128(start.cast()) }
    }

    #[inline(always)]
    unsafe fn load_partial<U: Lane>(self, start: *const U, len: usize) -> __m128i {
        // SAFETY: the caller vouches for these 1 to 16 bytes.
        unsafe { load_short(start.cast(), len * U::BYTES) }
    }

    #[inline(always)]
    fn or(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm_or_si128(a, b) }
    }

    #[inline(always)]
    fn lowercase<U: Lane>(self, units: __m128i) -> __m128i {
        let [before, last, bit] = [b'A' - 1, b'Z', 0x20].map(|byte| U::truncate(byte.into()));
        // SAFETY: `self` proves the instruction set.
        unsafe {
            let greater = by_width!(U, _mm_cmpgt_epi8, _mm_cmpgt_epi16, _mm_cmpgt_epi32);
            let upper = _mm_andnot_si128(
                greater(units, self.splat(last)),
                greater(units, self.splat(before)),
            );
            self.or(units, self.both(upper, self.splat(bit)))
        }
    }

    #[inline(always)]
    fn hits<U: Lane>(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves the instruction set.
        unsafe { by_width!(U, _mm_cmpeq_epi8(a, b), _mm_cmpeq_epi16(a, b), _mm_cmpeq_epi32(a, b)) }
    }

    #[inline(always)]
    fn both(self, a: __m128i, b: __m128i) -> __m128i {
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm_and_si128(a, b) }
    }

    #[inline(always)]
    fn either<U: Lane>(self, a: __m128i, b: __m128i) -> __m128i {
        self.or(a, b)
    }

    #[inline(always)]
    fn mask<U: Lane>(self, hits: __m128i) -> u64 {
        // SAFETY: `self` proves the instruction set.
        let bits = unsafe {
            by_width!(
                U,
                _mm_movemask_epi8(hits),
                _mm_movemask_epi8(_mm_packs_epi16(hits, _mm_setzero_si128())),
                _mm_movemask_ps(_mm_castsi128_ps(hits)),
            )
        };
        (bits as u32).into()
    }
}

/// # Safety
/// `len` bytes from `start` must be readable, and `len` must be 1 to 16.
#[inline(always)]
pub(super) unsafe fn load_short(start: *const u8, len: usize) -> __m128i {
    // SAFETY: the contracts are the same, and this module is compiled only where SSE2 is on.
    unsafe {
        let [low, high] = super::load_short(start, len);
        _mm_set_epi64x(high as i64, low as i64)
    }
}
