//! NEON on little-endian aarch64. A hit is a lane of ones.

use core::arch::aarch64::*;

use super::simd::{CASE_BIT, Simd, intrinsics, read, read_short};

#[derive(Clone, Copy, Debug)]
pub struct Neon;

// SAFETY: each load reads only what its caller vouches for, and each mask has one bit a lane.
unsafe impl Simd for Neon {
    type Vector = uint8x16_t;
    type Narrow = Self;
    const BYTES: usize = 16;
    const HAS_SHUFFLE: bool = true;

    #[inline(always)]
    fn narrow(self) -> Self {
        self
    }

    #[inline(always)]
    unsafe fn load(self, start: *const u8) -> uint8x16_t {
        // SAFETY: the caller vouches for the bytes.
        unsafe { read(start) }
    }

    #[inline(always)]
    unsafe fn load_partial(self, start: *const u8, len: usize) -> uint8x16_t {
        // SAFETY: the target has NEON, and the caller vouches for these 1 to 16 bytes.
        unsafe {
            let [low, high] = read_short(start, len);
            vcombine_u8(vcreate_u8(low), vcreate_u8(high))
        }
    }

    intrinsics! {
        fn splat(self, byte: u8) -> uint8x16_t = vdupq_n_u8(byte);
        fn or(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = vorrq_u8(a, b);
        fn and(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = vandq_u8(a, b);
        fn xor(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = veorq_u8(a, b);
        fn high_nibbles(self, bytes: uint8x16_t) -> uint8x16_t =
            vshrq_n_u8::<4>(bytes);
        fn look_up(self, table: &[u8; 16], indices: uint8x16_t) -> uint8x16_t =
            vqtbl1q_u8(read(table.as_ptr()), indices);
        fn case_bits(self, bytes: uint8x16_t) -> uint8x16_t = {
            let ranks = vsubq_u8(self.or(bytes, self.splat(CASE_BIT)), self.splat(b'a'));
            vandq_u8(vcltq_u8(ranks, self.splat(26)), self.splat(CASE_BIT))
        };
        fn hits(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = vceqq_u8(a, b);
        fn both(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = vandq_u8(a, b);
        fn either(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t = vorrq_u8(a, b);
        fn add_hits(self, counts: uint8x16_t, hits: uint8x16_t) -> uint8x16_t = vsubq_u8(counts, hits);
        fn sum(self, counts: uint8x16_t) -> usize = vaddlvq_u8(counts).into();
        fn mask(self, hits: uint8x16_t) -> u64 = {
            // NEON has no such instruction: each lane keeps a bit of its own, and pairs are summed.
            let bits = vandq_u8(hits, vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201)));
            let pairs = vpaddq_u8(bits, bits);
            let fours = vpaddq_u8(pairs, pairs);
            vgetq_lane_u16::<0>(vreinterpretq_u16_u8(vpaddq_u8(fours, fours))).into()
        };
        fn any(self, hits: uint8x16_t) -> bool =
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpmaxq_u8(hits, hits))) != 0;
    }
}
