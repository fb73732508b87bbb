//! NEON on little-endian aarch64. A hit is a lane of ones.

use core::arch::aarch64::*;

use super::{Lane, Simd, by_width, define_enter, load_short};

#[derive(Clone, Copy)]
pub struct Neon(());

define_enter!(Neon);

/// Applies to byte vectors the one of three instructions that suits the lane.
macro_rules! lanewise {
    ($lane:ty, [$one:ident, $two:ident, $four:ident], $($vector:expr),*) => {
        by_width!(
            $lane,
            $one($($vector),*),
            vreinterpretq_u8_u16($two($(vreinterpretq_u16_u8($vector)),*)),
            vreinterpretq_u8_u32($four($(vreinterpretq_u32_u8($vector)),*)),
        )
    };
}

// SAFETY: each load reads only what its caller vouches for, and each mask has one bit a lane.
unsafe impl Simd for Neon {
    type Vector = uint8x16_t;
    const BYTES: usize = 16;

    #[inline(always)]
    fn splat<U: Lane>(self, unit: U) -> uint8x16_t {
        let unit: u32 = unit.into();
        // SAFETY: `self` proves the instruction set.
        unsafe {
            by_width!(
                U,
                vdupq_n_u8(unit as u8),
                vreinterpretq_u8_u16(vdupq_n_u16(unit as u16)),
                vreinterpretq_u8_u32(vdupq_n_u32(unit)),
            )
        }
    }

    #[inline(always)]
    unsafe fn load<U: Lane>(self, start: *const U) -> uint8x16_t {
        // SAFETY: `self` proves the instruction set, and the caller the bytes.
        unsafe { vld1q_u8(start.cast()) }
    }

    #[inline(always)]
    unsafe fn load_partial<U: Lane>(self, start: *const U, len: usize) -> uint8x16_t {
        // SAFETY: `self` proves the instruction set, and the caller these 1 to 16 bytes.
        unsafe {
            let [low, high] = load_short(start.cast(), len * U::BYTES);
            vcombine_u8(vcreate_u8(low), vcreate_u8(high))
        }
    }

    #[inline(always)]
    fn or(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: `self` proves the instruction set.
        unsafe { vorrq_u8(a, b) }
    }

    #[inline(always)]
    fn lowercase<U: Lane>(self, units: uint8x16_t) -> uint8x16_t {
        let [first, letters, bit] =
            [b'A', 26, 0x20].map(|byte| self.splat(U::truncate(byte.into())));
        // SAFETY: `self` proves the instruction set.
        let upper = unsafe {
            let rank = lanewise!(U, [vsubq_u8, vsubq_u16, vsubq_u32], units, first);
            lanewise!(U, [vcltq_u8, vcltq_u16, vcltq_u32], rank, letters)
        };
        self.or(units, self.both(upper, bit))
    }

    #[inline(always)]
    fn hits<U: Lane>(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: `self` proves the instruction set.
        unsafe { lanewise!(U, [vceqq_u8, vceqq_u16, vceqq_u32], a, b) }
    }

    #[inline(always)]
    fn both(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        // SAFETY: `self` proves the instruction set.
        unsafe { vandq_u8(a, b) }
    }

    #[inline(always)]
    fn either<U: Lane>(self, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
        self.or(a, b)
    }

    /// NEON has no movemask: each lane keeps one bit of its own, and the lanes are summed.
    #[inline(always)]
    fn mask<U: Lane>(self, hits: uint8x16_t) -> u64 {
        let weights: [u64; 2] = by_width!(
            U,
            [0x8040_2010_0804_0201; 2],
            [0x0008_0004_0002_0001, 0x0080_0040_0020_0010],
            [0x0000_0002_0000_0001, 0x0000_0008_0000_0004],
        );
        // SAFETY: `self` proves the instruction set.
        unsafe {
            let bits = vandq_u8(hits, vcombine_u8(vcreate_u8(weights[0]), vcreate_u8(weights[1])));
            if U::BYTES == 1 {
                u64::from(vaddv_u8(vget_low_u8(bits)))
                    | u64::from(vaddv_u8(vget_high_u8(bits))) << 8
            } else {
                vaddvq_u8(bits).into()
            }
        }
    }

    #[inline(always)]
    fn any<U: Lane>(self, hits: uint8x16_t) -> bool {
        // SAFETY: `self` proves the instruction set.
        unsafe { vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpmaxq_u8(hits, hits))) != 0 }
    }
}
