//! AVX2. A hit is a lane of ones.

use core::arch::x86_64::*;

use super::{Lane, Simd, by_width, define_enter};

#[derive(Clone, Copy)]
pub struct Avx2(());

define_enter!(Avx2, "avx2,bmi1,bmi2,lzcnt,popcnt");

// SAFETY: each load reads only what its caller vouches for, and each mask has one bit a lane.
unsafe impl Simd for Avx2 {
    type Vector = __m256i;
    const BYTES: usize = 32;
    const PREFETCHES: bool = true;

    #[inline(always)]
    fn splat<U: Lane>(self, unit: U) -> __m256i {
        let unit: u32 = unit.into();
        // SAFETY: `self` proves the instruction set.
        unsafe {
            by_width!(
                U,
                _mm256_set1_epi8(unit as i8),
                _mm256_set1_epi16(unit as i16),
                _mm256_set1_epi32(unit as i32)
            )
        }
    }

    #[inline(always)]
    unsafe fn load<U: Lane>(self, start: *const U) -> __m256i {
        // SAFETY: `self` proves the instruction set, and the caller the bytes.
        unsafe { _mm256_loadu_si256(start.cast()) }
    }

    #[inline(always)]
    unsafe fn load_partial<U: Lane>(self, start: *const U, len: usize) -> __m256i {
        let (start, bytes) = (start.cast::<u8>(), len * U::BYTES);
        // SAFETY: `self` proves the instruction set, and the halves add up to the caller's bytes.
        unsafe {
            if bytes > 16 {
                let high = super::sse2::load_short(start.add(16), bytes - 16);
                _mm256_set_m128i(high, _mm_loadu_si128(start.cast()))
            } else {
                _mm256_zextsi128_si256(super::sse2::load_short(start, bytes))
            }
        }
    }

    #[inline(always)]
    fn or(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm256_or_si256(a, b) }
    }

    #[inline(always)]
    fn lowercase<U: Lane>(self, units: __m256i) -> __m256i {
        let [before, last, bit] = [b'A' - 1, b'Z', 0x20].map(|byte| U::truncate(byte.into()));
        // SAFETY: `self` proves the instruction set.
        unsafe {
            let greater = by_width!(U, _mm256_cmpgt_epi8, _mm256_cmpgt_epi16, _mm256_cmpgt_epi32);
            let upper = _mm256_andnot_si256(
                greater(units, self.splat(last)),
                greater(units, self.splat(before)),
            );
            self.or(units, self.both(upper, self.splat(bit)))
        }
    }

    #[inline(always)]
    fn hits<U: Lane>(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves the instruction set.
        unsafe {
            by_width!(
                U,
                _mm256_cmpeq_epi8(a, b),
                _mm256_cmpeq_epi16(a, b),
                _mm256_cmpeq_epi32(a, b)
            )
        }
    }

    #[inline(always)]
    fn both(self, a: __m256i, b: __m256i) -> __m256i {
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm256_and_si256(a, b) }
    }

    #[inline(always)]
    fn either<U: Lane>(self, a: __m256i, b: __m256i) -> __m256i {
        self.or(a, b)
    }

    #[inline(always)]
    fn mask<U: Lane>(self, hits: __m256i) -> u64 {
        // SAFETY: `self` proves the instruction set.
        let bits = unsafe {
            by_width!(
                U,
                _mm256_movemask_epi8(hits),
                _mm_movemask_epi8(_mm_packs_epi16(
                    _mm256_castsi256_si128(hits),
                    _mm256_extracti128_si256::<1>(hits)
                )),
                _mm256_movemask_ps(_mm256_castsi256_ps(hits)),
            )
        };
        (bits as u32).into()
    }
}
