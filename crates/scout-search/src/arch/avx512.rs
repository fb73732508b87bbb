//! AVX-512 F and BW. A hit is a zero lane: XOR, ternary logic and minimum run on more ports than
//! comparisons into mask registers do.

use core::arch::{asm, x86_64::*};

use super::{Lane, Simd, WordHash, WordList, by_width, define_enter};

#[derive(Clone, Copy)]
pub struct Avx512(());

define_enter!(Avx512, "avx512f,avx512bw,bmi1,bmi2,lzcnt,popcnt");

// SAFETY: each load reads only what its caller vouches for, and each mask has one bit a lane.
unsafe impl Simd for Avx512 {
    type Vector = __m512i;
    const BYTES: usize = 64;
    const HAS_WORD_LOOKUP: bool = true;

    #[inline(always)]
    fn splat<U: Lane>(self, unit: U) -> __m512i {
        let unit: u32 = unit.into();
        // SAFETY: `self` proves the instruction set.
        unsafe {
            by_width!(
                U,
                _mm512_set1_epi8(unit as i8),
                _mm512_set1_epi16(unit as i16),
                _mm512_set1_epi32(unit as i32)
            )
        }
    }

    #[inline(always)]
    unsafe fn load<U: Lane>(self, start: *const U) -> __m512i {
        // SAFETY: `self` proves the instruction set, and the caller the bytes.
        unsafe { _mm512_loadu_si512(start.cast()) }
    }

    #[inline(always)]
    unsafe fn load_partial<U: Lane>(self, start: *const U, len: usize) -> __m512i {
        // SAFETY: `self` proves the instruction set, and the mask admits only the caller's bytes.
        unsafe { _mm512_maskz_loadu_epi8(_bzhi_u64(!0, (len * U::BYTES) as u32), start.cast()) }
    }

    #[inline(always)]
    fn or(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm512_or_si512(a, b) }
    }

    #[inline(always)]
    fn lowercase<U: Lane>(self, units: __m512i) -> __m512i {
        let [first, letters, bit] = [b'A', 26, 0x20].map(|byte| U::truncate(byte.into()));
        let (first, letters) = (self.splat(first), self.splat(letters));
        let lower = self.or(units, self.splat(bit));
        // SAFETY: `self` proves the instruction set.
        unsafe {
            by_width!(
                U,
                _mm512_mask_mov_epi8(
                    units,
                    _mm512_cmplt_epu8_mask(_mm512_sub_epi8(units, first), letters),
                    lower
                ),
                _mm512_mask_mov_epi16(
                    units,
                    _mm512_cmplt_epu16_mask(_mm512_sub_epi16(units, first), letters),
                    lower
                ),
                _mm512_mask_mov_epi32(
                    units,
                    _mm512_cmplt_epu32_mask(_mm512_sub_epi32(units, first), letters),
                    lower
                ),
            )
        }
    }

    #[inline(always)]
    fn hits<U: Lane>(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the instruction set.
        unsafe { _mm512_xor_si512(a, b) }
    }

    #[inline(always)]
    fn both(self, a: __m512i, b: __m512i) -> __m512i {
        self.or(a, b)
    }

    #[inline(always)]
    fn either<U: Lane>(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves the instruction set.
        unsafe {
            by_width!(U, _mm512_min_epu8(a, b), _mm512_min_epu16(a, b), _mm512_min_epu32(a, b))
        }
    }

    #[inline(always)]
    fn mask<U: Lane>(self, hits: __m512i) -> u64 {
        // SAFETY: `self` proves the instruction set.
        unsafe {
            by_width!(
                U,
                _mm512_testn_epi8_mask(hits, hits),
                _mm512_testn_epi16_mask(hits, hits).into(),
                _mm512_testn_epi32_mask(hits, hits).into(),
            )
        }
    }

    #[inline(always)]
    fn equal<U: Lane>(self, a: __m512i, b: __m512i) -> u64 {
        // SAFETY: `self` proves the instruction set.
        unsafe {
            by_width!(
                U,
                _mm512_cmpeq_epi8_mask(a, b),
                _mm512_cmpeq_epi16_mask(a, b).into(),
                _mm512_cmpeq_epi32_mask(a, b).into()
            )
        }
    }

    #[inline(always)]
    fn holds_listed_word<const WORD: usize>(self, vectors: [__m512i; 4], list: &WordList) -> bool {
        // SAFETY: `self` proves the instruction set, and each load takes 8 of the 16 slots.
        unsafe {
            let low = _mm512_loadu_si512(list.slots.as_ptr().cast());
            let high = _mm512_loadu_si512(list.slots[8..].as_ptr().cast());
            let [first, second] = list.hash.multipliers.map(|half| i32::from(half as u16));
            let multipliers = _mm512_set1_epi32(first | second << 16);
            let shift = _mm512_set1_epi64((list.hash.start + WordHash::SLOT_SHIFT).into());
            let all = if WORD == 8 { 0xFF } else { 0xFFFF };
            let mut unlisted = all;
            for (index, words) in vectors.into_iter().enumerate() {
                let sums = _mm512_madd_epi16(words, multipliers);
                let listed = if WORD == 8 {
                    _mm512_permutex2var_epi64(low, _mm512_srlv_epi64(sums, shift), high)
                } else {
                    _mm512_permutex2var_epi32(
                        low,
                        _mm512_srli_epi32::<{ WordHash::SLOT_SHIFT - 1 }>(sums),
                        high,
                    )
                };
                unlisted = match (index, WORD) {
                    (0, 8) => _mm512_cmpneq_epi64_mask(words, listed).into(),
                    (0, _) => _mm512_cmpneq_epi32_mask(words, listed),
                    _ => differing::<WORD>(unlisted, words, listed),
                };
            }
            unlisted != all
        }
    }
}

/// Those `lanes` of `WORD` bytes in which `a` and `b` differ. From the intrinsic, the compiler makes
/// a second instruction to combine the masks, which slows the sieve by a fifth.
#[inline]
#[target_feature(enable = "avx512f")]
fn differing<const WORD: usize>(mut lanes: __mmask16, a: __m512i, b: __m512i) -> __mmask16 {
    macro_rules! compare {
        ($instruction:literal) => {
            // SAFETY: the instruction is in AVX-512 F, and touches only these registers.
            unsafe {
                asm!(
                    concat!($instruction, " {0} {{{0}}}, {1}, {2}"),
                    inout(kreg) lanes, in(zmm_reg) a, in(zmm_reg) b,
                    options(pure, nomem, nostack, preserves_flags),
                )
            }
        };
    }
    if WORD == 8 {
        compare!("vpcmpneqq");
    } else {
        compare!("vpcmpneqd");
    }
    lanes
}
