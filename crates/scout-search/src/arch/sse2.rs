//! SSE2, which every x86-64 CPU has. A hit is a lane of ones.

use core::arch::x86_64::*;

use super::simd::{CASE_BIT, Simd, intrinsics, read, read_short};

#[derive(Clone, Copy, Debug)]
pub struct Sse2;

// SAFETY: each load reads only what its caller vouches for, and each mask has one bit a lane.
unsafe impl Simd for Sse2 {
    type Vector = __m128i;
    type Narrow = Self;
    const BYTES: usize = 16;
    const IS_FALLBACK: bool = cfg!(any(feature = "std", target_feature = "avx2"));

    #[inline(always)]
    fn narrow(self) -> Self {
        self
    }

    #[inline(always)]
    unsafe fn load(self, start: *const u8) -> __m128i {
        // SAFETY: the caller vouches for the bytes.
        unsafe { read(start) }
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn load_partial(self, start: *const u8, len: usize) -> __m128i {
        // SAFETY: the target has SSE2, and the caller vouches for these 1 to 16 bytes.
        unsafe {
            let [low, high] = read_short(start, len);
            _mm_set_epi64x(high as i64, low as i64)
        }
    }

    intrinsics! {
        fn splat(self, byte: u8) -> __m128i = _mm_set1_epi8(byte as i8);
        fn or(self, a: __m128i, b: __m128i) -> __m128i = _mm_or_si128(a, b);
        fn and(self, a: __m128i, b: __m128i) -> __m128i = _mm_and_si128(a, b);
        fn xor(self, a: __m128i, b: __m128i) -> __m128i = _mm_xor_si128(a, b);
        fn high_nibbles(self, bytes: __m128i) -> __m128i =
            self.and(_mm_srli_epi16::<4>(bytes), self.splat(0xF));
        fn case_bits(self, bytes: __m128i) -> __m128i = {
            // The comparison is signed, so the letters are moved to the lowest values.
            let ranks = _mm_add_epi8(self.or(bytes, self.splat(CASE_BIT)), self.splat(0x80 - b'a'));
            _mm_and_si128(_mm_cmpgt_epi8(self.splat(0x80 + 26), ranks), self.splat(CASE_BIT))
        };
        fn hits(self, a: __m128i, b: __m128i) -> __m128i = _mm_cmpeq_epi8(a, b);
        fn both(self, a: __m128i, b: __m128i) -> __m128i = _mm_and_si128(a, b);
        fn either(self, a: __m128i, b: __m128i) -> __m128i = _mm_or_si128(a, b);
        fn add_hits(self, counts: __m128i, hits: __m128i) -> __m128i = _mm_sub_epi8(counts, hits);
        fn sum(self, counts: __m128i) -> usize = {
            let halves = _mm_sad_epu8(counts, self.splat(0));
            (_mm_cvtsi128_si32(halves) + _mm_extract_epi16::<4>(halves)) as usize
        };
        fn mask(self, hits: __m128i) -> u64 = _mm_movemask_epi8(hits) as u32 as u64;
    }
}
