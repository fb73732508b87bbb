//! A needle as bytes, with the rule by which they compare.

use super::unit::Width;
use crate::arch::CASE_BIT;

#[derive(Clone, Copy, Debug)]
pub struct Needle<'a> {
    pub bytes: &'a [u8],
    pub width: Width,
    /// Whether `A` to `Z` equal `a` to `z`.
    pub ignores_case: bool,
}

/// One byte of the needle, sent ahead to be tested against many windows at once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scout {
    /// From the needle's lowest address, in either direction.
    pub offset: u32,
    /// What a window must hold there, once `loose_bits` are set in it.
    pub byte: u8,
    pub loose_bits: u8,
}

impl Scout {
    #[inline(always)]
    pub fn admits(self, window: &[u8]) -> bool {
        window[self.offset as usize] | self.loose_bits == self.byte
    }
}

impl Needle<'_> {
    #[inline(always)]
    pub fn len(self) -> usize {
        self.bytes.len()
    }

    #[inline(always)]
    pub fn scout(self, offset: u32) -> Scout {
        let (at, byte) = (offset as usize, self.bytes[offset as usize]);
        let is_letter = self.ignores_case
            && byte.is_ascii_alphabetic() & (self.width == Width::One || self.is_whole_unit(at));
        let loose_bits = CASE_BIT * is_letter as u8;
        Scout { offset, byte: byte | loose_bits, loose_bits }
    }

    /// Whether the byte at `offset` is the whole value of its unit.
    #[inline(never)]
    fn is_whole_unit(self, offset: usize) -> bool {
        self.width.unit(self.bytes, self.width.round_down(offset)) == self.bytes[offset].into()
    }

    /// The unit that starts at `offset` of `text`, in lower case if the needle ignores case.
    #[inline]
    pub fn folded_unit(self, text: &[u8], offset: usize) -> u32 {
        let unit = self.width.unit(text, offset);
        let is_upper = self.ignores_case & (unit.wrapping_sub(b'A'.into()) < 26);
        unit | u32::from(CASE_BIT * is_upper as u8)
    }
}
