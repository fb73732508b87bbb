//! A needle as bytes, with the rule by which they compare.

use super::unit::Width;
use crate::arch::CASE_BIT;

/// 2⁶⁴ divided by the golden ratio, which spreads a word's bits to the top of a product.
pub const HASH_MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

#[derive(Clone, Copy, Debug)]
pub struct Needle<'a> {
    pub bytes: &'a [u8],
    pub width: Width,
    /// Whether `A` to `Z` equal `a` to `z`.
    pub ignores_case: bool,
}

/// One byte of the needle, sent ahead to be tested against many windows at once. It is packed, since
/// every iterator holds a list of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, packed(2))]
pub struct Scout {
    /// From the needle's lowest address, in either direction.
    pub offset: usize,
    /// What a window must hold there, once `loose_bits` are set in it.
    pub byte: u8,
    pub loose_bits: u8,
}

impl Scout {
    #[inline(always)]
    pub fn admits(self, window: &[u8]) -> bool {
        window[self.offset] | self.loose_bits == self.byte
    }
}

impl Needle<'_> {
    #[inline(always)]
    pub fn len(self) -> usize {
        self.bytes.len()
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn scout(self, offset: usize) -> Scout {
        let byte = self.bytes[offset];
        let loose_bits = CASE_BIT * (self.ignores_case && byte.is_ascii_alphabetic()) as u8;
        Scout { offset, byte: byte | loose_bits, loose_bits }
    }

    /// The low bytes of `N` units that lie evenly from the first to the last. A needle of up to `N`
    /// units has all of its units among them.
    #[cfg_attr(optimised, inline(always))]
    pub fn spread<const N: usize>(self) -> [usize; N] {
        let last = self.len().saturating_sub(self.width.bytes());
        let (mut offsets, mut index) = ([self.width.low_byte(last); N], 0);
        while index < N - 1 {
            // A product that wraps gives a poorer offset, but still one in the needle.
            (offsets[index], index) =
                (self.width.low_byte(last.wrapping_mul(index) / (N - 1)), index + 1);
        }
        offsets
    }

    /// Whether a scout admits only what matches. A byte of a wide unit may just look like a letter.
    #[inline(always)]
    pub fn scouts_are_precise(self) -> bool {
        !self.ignores_case || self.width == Width::One
    }

    /// The bits to set in a word of eight bytes, so that its hash does not depend on case.
    #[inline]
    pub fn blur(self) -> u64 {
        u64::from_ne_bytes([CASE_BIT * self.ignores_case as u8; 8])
    }

    /// The unit that starts at `offset` of `text`, in lower case if the needle ignores case.
    #[inline(never)]
    pub fn folded_unit(self, text: &[u8], offset: usize) -> u32 {
        let unit = self.width.unit(text, offset);
        let is_upper = self.ignores_case & (unit.wrapping_sub(b'A'.into()) < 26);
        unit | u32::from(CASE_BIT * is_upper as u8)
    }
}
