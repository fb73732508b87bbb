//! AVX2. A hit is a lane of ones.

use core::arch::x86_64::*;

use super::simd::{CASE_BIT, Simd, enter_by_compiled, enter_with, intrinsics, read, x86_has};
use super::sse2::Sse2;

#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

impl Avx2 {
    /// Checks every feature that `enter` switches on, or that one of those implies.
    #[cfg_attr(not(feature = "std"), inline)]
    pub fn detect() -> Option<Self> {
        x86_has!(
            "sse3", "ssse3", "sse4.1", "sse4.2", "avx", "avx2", "bmi1", "bmi2", "lzcnt", "popcnt"
        )
        .then_some(Self(()))
    }
}

/// The 16 bytes from `n` are the shuffle that moves a vector down by `n` lanes.
static SHIFTS: [i8; 32] = {
    let (mut shifts, mut lane) = ([-1; 32], 0);
    while lane < 16 {
        shifts[lane] = lane as i8;
        lane += 1;
    }
    shifts
};

enter_with!(Avx2, "avx2,bmi1,bmi2,lzcnt,popcnt");

// SAFETY: each load reads only what its caller vouches for, and each mask has one bit a lane.
unsafe impl Simd for Avx2 {
    type Vector = __m256i;
    type Narrow = Self;
    const BYTES: usize = 32;
    const HAS_SHUFFLE: bool = true;

    enter_by_compiled!();

    #[inline(always)]
    fn narrow(self) -> Self {
        self
    }

    #[inline(always)]
    unsafe fn load(self, start: *const u8) -> __m256i {
        // SAFETY: the caller vouches for the bytes.
        unsafe { read(start) }
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn load_partial(self, start: *const u8, len: usize) -> __m256i {
        // SAFETY: `self` proves the instruction set. The halves are the first and the last 16 of
        // the caller's bytes, and a shift by at most 15 lanes is inside `SHIFTS`.
        unsafe {
            if len > 16 {
                let shift = read(SHIFTS.as_ptr().add(32 - len).cast());
                _mm256_set_m128i(_mm_shuffle_epi8(read(start.add(len - 16)), shift), read(start))
            } else {
                _mm256_zextsi128_si256(Sse2.load_partial(start, len))
            }
        }
    }

    /// The shuffle ignores the bits in between.
    #[inline(always)]
    fn look_up_ascii(self, table: &[u8; 16], bytes: __m256i) -> __m256i {
        self.look_up(table, bytes)
    }

    intrinsics! {
        fn splat(self, byte: u8) -> __m256i = _mm256_set1_epi8(byte as i8);
        fn or(self, a: __m256i, b: __m256i) -> __m256i = _mm256_or_si256(a, b);
        fn and(self, a: __m256i, b: __m256i) -> __m256i = _mm256_and_si256(a, b);
        fn xor(self, a: __m256i, b: __m256i) -> __m256i = _mm256_xor_si256(a, b);
        fn high_nibbles(self, bytes: __m256i) -> __m256i =
            self.and(_mm256_srli_epi16::<4>(bytes), self.splat(0xF));
        fn look_up(self, table: &[u8; 16], indices: __m256i) -> __m256i =
            _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(read(table.as_ptr())), indices);
        fn case_bits(self, bytes: __m256i) -> __m256i = {
            // The comparison is signed, so the letters are moved to the lowest values.
            let ranks = _mm256_add_epi8(self.or(bytes, self.splat(CASE_BIT)), self.splat(0x80 - b'a'));
            _mm256_and_si256(_mm256_cmpgt_epi8(self.splat(0x80 + 26), ranks), self.splat(CASE_BIT))
        };
        fn hits(self, a: __m256i, b: __m256i) -> __m256i = _mm256_cmpeq_epi8(a, b);
        fn both(self, a: __m256i, b: __m256i) -> __m256i = _mm256_and_si256(a, b);
        fn either(self, a: __m256i, b: __m256i) -> __m256i = _mm256_or_si256(a, b);
        fn add_hits(self, counts: __m256i, hits: __m256i) -> __m256i = _mm256_sub_epi8(counts, hits);
        fn sum(self, counts: __m256i) -> usize =
            Sse2.sum(_mm256_castsi256_si128(counts)) + Sse2.sum(_mm256_extracti128_si256::<1>(counts));
        fn mask(self, hits: __m256i) -> u64 = _mm256_movemask_epi8(hits) as u32 as u64;
    }
}
