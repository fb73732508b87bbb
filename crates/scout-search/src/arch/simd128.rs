//! WebAssembly's 128-bit vectors. A hit is a lane of ones.
//!
//! A module that uses them does not load where they are missing, so there is nothing to detect:
//! the target feature `simd128` decides.

use core::arch::wasm32::*;

use super::simd::{CASE_BIT, Simd, intrinsics, read, read_short};

#[derive(Clone, Copy, Debug)]
pub struct Simd128;

#[allow(unused_unsafe, reason = "WebAssembly's intrinsics are safe")]
// SAFETY: each load reads only what its caller vouches for, and each mask has one bit a lane.
unsafe impl Simd for Simd128 {
    type Vector = v128;
    type Narrow = Self;
    const BYTES: usize = 16;
    const HAS_SHUFFLE: bool = true;

    #[inline(always)]
    fn narrow(self) -> Self {
        self
    }

    #[inline(always)]
    unsafe fn load(self, start: *const u8) -> v128 {
        // SAFETY: the caller vouches for the bytes.
        unsafe { read(start) }
    }

    #[inline(always)]
    unsafe fn load_partial(self, start: *const u8, len: usize) -> v128 {
        // SAFETY: the caller vouches for these 1 to 16 bytes.
        let [low, high] = unsafe { read_short(start, len) };
        u64x2(low, high)
    }

    intrinsics! {
        fn splat(self, byte: u8) -> v128 = u8x16_splat(byte);
        fn or(self, a: v128, b: v128) -> v128 = v128_or(a, b);
        fn and(self, a: v128, b: v128) -> v128 = v128_and(a, b);
        fn xor(self, a: v128, b: v128) -> v128 = v128_xor(a, b);
        fn high_nibbles(self, bytes: v128) -> v128 = u8x16_shr(bytes, 4);
        fn look_up(self, table: &[u8; 16], indices: v128) -> v128 =
            u8x16_swizzle(read(table.as_ptr()), indices);
        fn case_bits(self, bytes: v128) -> v128 = {
            let ranks = u8x16_sub(self.or(bytes, self.splat(CASE_BIT)), self.splat(b'a'));
            v128_and(u8x16_lt(ranks, self.splat(26)), self.splat(CASE_BIT))
        };
        fn hits(self, a: v128, b: v128) -> v128 = u8x16_eq(a, b);
        fn both(self, a: v128, b: v128) -> v128 = v128_and(a, b);
        fn either(self, a: v128, b: v128) -> v128 = v128_or(a, b);
        fn add_hits(self, counts: v128, hits: v128) -> v128 = u8x16_sub(counts, hits);
        fn sum(self, counts: v128) -> usize = {
            let fours = u32x4_extadd_pairwise_u16x8(u16x8_extadd_pairwise_u8x16(counts));
            let halves = u64x2_extract_lane::<0>(fours) + u64x2_extract_lane::<1>(fours);
            (halves as u32 + (halves >> 32) as u32) as usize
        };
        fn mask(self, hits: v128) -> u64 = u8x16_bitmask(hits).into();
    }
}
