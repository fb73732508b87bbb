//! AVX-512 F, BW and DQ. A hit is a zero lane: XOR, ternary logic and minimum run on more ports than
//! comparisons into mask registers do.

use core::arch::x86_64::*;

use super::avx2::Avx2;
use super::simd::{
    CASE_BIT, Simd, WordTable, enter_by_compiled, enter_with, intrinsics, read, x86_has,
};

#[derive(Clone, Copy, Debug)]
pub struct Avx512(Avx2);

impl Avx512 {
    /// Checks every feature that `enter` switches on, or that one of those implies.
    #[inline]
    pub fn detect() -> Option<Self> {
        let avx2 = Avx2::detect()?;
        x86_has!("avx512f", "avx512bw", "avx512dq", "fma", "f16c").then_some(Self(avx2))
    }
}

enter_with!(Avx512, "avx512f,avx512bw,avx512dq,bmi1,bmi2,lzcnt,popcnt");

// SAFETY: each load reads only what its caller vouches for, and each mask has one bit a lane.
unsafe impl Simd for Avx512 {
    type Vector = __m512i;
    type Narrow = Avx2;
    const BYTES: usize = 64;
    const HAS_SHUFFLE: bool = true;
    const LOOKS_UP_WORDS: bool = true;

    enter_by_compiled!();

    #[inline(always)]
    fn narrow(self) -> Avx2 {
        self.0
    }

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

    #[inline(always)]
    unsafe fn has_listed_word(self, start: *const u8, table: &WordTable) -> bool {
        // SAFETY: `self` proves the instruction set, the caller the vectors, and the table has two.
        unsafe {
            let [low, high]: [__m512i; 2] = read(table.slots.as_ptr().cast());
            let (mut least, mut index) = (_mm512_set1_epi64(-1), 0);
            while index < 4 {
                let words =
                    self.or(read(start.add(64 * index)), _mm512_set1_epi64(table.blur as i64));
                let hashes = _mm512_mullo_epi64(words, _mm512_set1_epi64(table.multiplier as i64));
                let listed = _mm512_permutex2var_epi64(low, _mm512_srli_epi64::<60>(hashes), high);
                (least, index) = (_mm512_min_epu64(least, self.hits(words, listed)), index + 1);
            }
            _mm512_testn_epi64_mask(least, least) != 0
        }
    }

    /// The shuffle ignores the bits in between.
    #[inline(always)]
    fn look_up_ascii(self, table: &[u8; 16], bytes: __m512i) -> __m512i {
        self.look_up(table, bytes)
    }

    intrinsics! {
        fn splat(self, byte: u8) -> __m512i = _mm512_set1_epi8(byte as i8);
        fn or(self, a: __m512i, b: __m512i) -> __m512i = _mm512_or_si512(a, b);
        fn and(self, a: __m512i, b: __m512i) -> __m512i = _mm512_and_si512(a, b);
        fn xor(self, a: __m512i, b: __m512i) -> __m512i = _mm512_xor_si512(a, b);
        fn high_nibbles(self, bytes: __m512i) -> __m512i =
            self.and(_mm512_srli_epi16::<4>(bytes), self.splat(0xF));
        fn look_up(self, table: &[u8; 16], indices: __m512i) -> __m512i =
            _mm512_shuffle_epi8(_mm512_broadcast_i32x4(read(table.as_ptr())), indices);
        fn case_bits(self, bytes: __m512i) -> __m512i = {
            let ranks = _mm512_sub_epi8(self.or(bytes, self.splat(CASE_BIT)), self.splat(b'a'));
            _mm512_maskz_mov_epi8(_mm512_cmplt_epu8_mask(ranks, self.splat(26)), self.splat(CASE_BIT))
        };
        fn hits(self, a: __m512i, b: __m512i) -> __m512i = _mm512_xor_si512(a, b);
        fn both(self, a: __m512i, b: __m512i) -> __m512i = _mm512_or_si512(a, b);
        fn either(self, a: __m512i, b: __m512i) -> __m512i = _mm512_min_epu8(a, b);
        fn add_hits(self, counts: __m512i, hits: __m512i) -> __m512i =
            _mm512_mask_add_epi8(counts, self.mask(hits), counts, self.splat(1));
        fn sum(self, counts: __m512i) -> usize =
            _mm512_reduce_add_epi64(_mm512_sad_epu8(counts, self.splat(0))) as usize;
        fn mask(self, hits: __m512i) -> u64 = _mm512_testn_epi8_mask(hits, hits);
    }
}
