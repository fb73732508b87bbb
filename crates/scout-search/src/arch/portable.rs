//! A 64-bit word as a vector, for every other CPU. A hit is a zero lane.

use super::{Lane, Simd, define_enter, lanes};

#[derive(Clone, Copy)]
pub struct Portable(());

define_enter!(Portable);

/// The top bit of every lane.
const fn tops<U: Lane>() -> u64 {
    U::ONES << (8 * U::BYTES - 1)
}

/// Sets the top bit of each lane that is at least `floor`, which must be 1 to 127.
#[inline(always)]
fn at_least<U: Lane>(word: u64, floor: u8) -> u64 {
    let carried = (word & !tops::<U>()) + (tops::<U>() - U::ONES * u64::from(floor));
    (carried | word) & tops::<U>()
}

// SAFETY: each load reads only what its caller vouches for, and each mask has one bit a lane.
unsafe impl Simd for Portable {
    type Vector = u64;
    const BYTES: usize = 8;

    #[inline(always)]
    fn splat<U: Lane>(self, unit: U) -> u64 {
        U::ONES * u64::from(unit.into())
    }

    #[inline(always)]
    unsafe fn load<U: Lane>(self, start: *const U) -> u64 {
        // SAFETY: the caller vouches for one vector, which is all that either branch reads.
        unsafe {
            if cfg!(target_endian = "little") {
                start.cast::<u64>().read_unaligned()
            } else {
                self.load_partial(start, lanes::<Self, U>())
            }
        }
    }

    #[inline(always)]
    unsafe fn load_partial<U: Lane>(self, start: *const U, len: usize) -> u64 {
        // SAFETY: the caller vouches for `len` units.
        let units = unsafe { core::slice::from_raw_parts(start, len) };
        units.iter().rfold(0, |word, &unit| word << (8 * U::BYTES) | u64::from(unit.into()))
    }

    #[inline(always)]
    fn or(self, a: u64, b: u64) -> u64 {
        a | b
    }

    #[inline(always)]
    fn lowercase<U: Lane>(self, units: u64) -> u64 {
        let upper = at_least::<U>(units, b'A') & !at_least::<U>(units, b'Z' + 1);
        units | ((upper >> (8 * U::BYTES - 1)) * 0x20)
    }

    #[inline(always)]
    fn hits<U: Lane>(self, a: u64, b: u64) -> u64 {
        a ^ b
    }

    #[inline(always)]
    fn both(self, a: u64, b: u64) -> u64 {
        a | b
    }

    #[inline(always)]
    fn either<U: Lane>(self, a: u64, b: u64) -> u64 {
        at_least::<U>(a, 1) & at_least::<U>(b, 1)
    }

    #[inline(always)]
    fn mask<U: Lane>(self, hits: u64) -> u64 {
        let (lanes, bits) = (lanes::<Self, U>(), 8 * U::BYTES);
        let zeros = (at_least::<U>(hits, 1) ^ tops::<U>()) >> (bits - 1);
        // The product lines up the lanes' bits at the top of the word.
        let gather =
            (0..lanes).fold(0u64, |sum, lane| sum | 1 << (64 - lanes + lane - lane * bits));
        zeros.wrapping_mul(gather) >> (64 - lanes)
    }

    #[inline(always)]
    fn any<U: Lane>(self, hits: u64) -> bool {
        at_least::<U>(hits, 1) != tops::<U>()
    }
}
