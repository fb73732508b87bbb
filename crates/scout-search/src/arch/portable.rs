//! A 64-bit word as a vector, for every other CPU. A hit is a zero lane.

use super::simd::{CASE_BIT, Simd, read, read_short};

#[derive(Clone, Copy, Debug)]
pub struct Portable;

const ONES: u64 = 0x0101_0101_0101_0101;
const TOPS: u64 = ONES << 7;

/// Sets the top bit of each lane that is at least `floor`, which must be 1 to 127.
#[inline]
fn at_least(word: u64, floor: u8) -> u64 {
    (((word & !TOPS) + (TOPS - ONES * u64::from(floor))) | word) & TOPS
}

// SAFETY: each load reads only what its caller vouches for, and each mask has one bit a lane.
unsafe impl Simd for Portable {
    type Vector = u64;
    type Narrow = Self;
    const BYTES: usize = 8;
    const IS_FALLBACK: bool =
        cfg!(any(target_feature = "sse2", target_feature = "neon", target_feature = "simd128"));

    #[inline(always)]
    fn narrow(self) -> Self {
        self
    }

    #[inline]
    unsafe fn load(self, start: *const u8) -> u64 {
        // SAFETY: the caller vouches for the bytes.
        u64::from_le(unsafe { read(start) })
    }

    #[inline]
    unsafe fn load_partial(self, start: *const u8, len: usize) -> u64 {
        // SAFETY: the caller vouches for these 1 to 8 bytes.
        unsafe { read_short(start, len)[0] }
    }

    #[inline]
    fn splat(self, byte: u8) -> u64 {
        ONES * u64::from(byte)
    }

    #[inline]
    fn or(self, a: u64, b: u64) -> u64 {
        a | b
    }

    #[inline]
    fn and(self, a: u64, b: u64) -> u64 {
        a & b
    }

    #[inline]
    fn xor(self, a: u64, b: u64) -> u64 {
        a ^ b
    }

    #[inline]
    fn high_nibbles(self, bytes: u64) -> u64 {
        bytes >> 4 & self.splat(0xF)
    }

    #[inline]
    fn case_bits(self, bytes: u64) -> u64 {
        let lower = bytes | self.splat(CASE_BIT);
        (at_least(lower, b'a') & !at_least(lower, b'z' + 1)) >> 2
    }

    #[inline]
    fn hits(self, a: u64, b: u64) -> u64 {
        a ^ b
    }

    #[inline]
    fn both(self, a: u64, b: u64) -> u64 {
        a | b
    }

    #[inline]
    fn either(self, a: u64, b: u64) -> u64 {
        at_least(a, 1) & at_least(b, 1)
    }

    #[inline]
    fn add_hits(self, counts: u64, hits: u64) -> u64 {
        counts + ((at_least(hits, 1) ^ TOPS) >> 7)
    }

    #[inline]
    fn sum(self, counts: u64) -> usize {
        counts.to_le_bytes().into_iter().map(usize::from).sum()
    }

    #[inline]
    fn mask(self, hits: u64) -> u64 {
        // The product lines up the lanes' bits at the top of the word.
        ((at_least(hits, 1) ^ TOPS) >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56
    }

    #[inline]
    fn any(self, hits: u64) -> bool {
        at_least(hits, 1) != TOPS
    }
}
