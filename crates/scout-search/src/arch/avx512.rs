//! AVX-512 F and BW. A hit is a zero lane: XOR, ternary logic and minimum run on more ports than
//! comparisons into mask registers do.

use core::arch::x86_64::*;

use super::avx2::Avx2;
use super::simd::{CASE_BIT, Simd, enter_with, intrinsics, read, x86_has};

#[derive(Clone, Copy, Debug)]
pub struct Avx512(());

impl Avx512 {
    /// Checks every feature that `enter` switches on, or that one of those implies.
    #[inline]
    pub fn detect() -> Option<Self> {
        Avx2::detect()?;
        x86_has!("avx512f", "avx512bw", "fma", "f16c").then_some(Self(()))
    }
}

// SAFETY: each load reads only what its caller vouches for, and each mask has one bit a lane.
unsafe impl Simd for Avx512 {
    type Vector = __m512i;
    const BYTES: usize = 64;

    enter_with!(Avx512, "avx512f,avx512bw,bmi1,bmi2,lzcnt,popcnt");

    #[inline(always)]
    unsafe fn load(self, start: *const u8) -> __m512i {
        // SAFETY: the caller vouches for the bytes.
        unsafe { read(start) }
    }

    #[inline(always)]
    unsafe fn load_partial(self, start: *const u8, len: usize) -> __m512i {
        // SAFETY: `self` proves the instruction set, and the mask admits only the caller's bytes.
        unsafe { _mm512_maskz_loadu_epi8(_bzhi_u64(!0, len as u32), start.cast()) }
    }

    intrinsics! {
        fn splat(self, byte: u8) -> __m512i = _mm512_set1_epi8(byte as i8);
        fn or(self, a: __m512i, b: __m512i) -> __m512i = _mm512_or_si512(a, b);
        fn case_bits(self, bytes: __m512i) -> __m512i = {
            let ranks = _mm512_sub_epi8(self.or(bytes, self.splat(CASE_BIT)), self.splat(b'a'));
            _mm512_maskz_mov_epi8(_mm512_cmplt_epu8_mask(ranks, self.splat(26)), self.splat(CASE_BIT))
        };
        fn hits(self, a: __m512i, b: __m512i) -> __m512i = _mm512_xor_si512(a, b);
        fn both(self, a: __m512i, b: __m512i) -> __m512i = _mm512_or_si512(a, b);
        fn either(self, a: __m512i, b: __m512i) -> __m512i = _mm512_min_epu8(a, b);
        fn mask(self, hits: __m512i) -> u64 = _mm512_testn_epi8_mask(hits, hits);
    }
}
