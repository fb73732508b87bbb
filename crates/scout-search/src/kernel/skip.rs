//! The skip filter, for long needles: one look at the haystack rules out a needle's length.
//!
//! A *gram* is a run of 8, 16 or 32 bytes. A match holds every gram of the needle. So if a gram of
//! the haystack is not among them, no window that covers that gram can match.

use core::ops::Range;

use super::block::Direction;
use super::needle::Needle;
use super::unit::Width;
use crate::arch::{CASE_BIT, prefetch, read};
use crate::meter::{self, Stage};

/// The table has 8 KiB, on the stack. A smaller one stops more often for grams that it only seems
/// to hold (`first`, 32 and 64 bytes), and a larger one takes longer to clear (`long`).
const SLOT_BITS: u32 = 13;
/// 2⁶⁴ divided by the golden ratio, which spreads a word's bits to the top of a product.
const HASH_MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
/// Looks for each branch.
const LOOKS: usize = 8;

/// The grams at the start of a needle, as a set that may hold a few more.
pub struct GramTable {
    /// A gram's hash picks a slot, and one of its bits.
    slots: [u8; 1 << SLOT_BITS],
    /// Words of eight bytes in a gram: 1, 2 or 4.
    words: usize,
    /// Set in every word before it is hashed, so that case makes no difference.
    blur: u64,
    width: Width,
    /// The windows that one look covers. The last gram starts a unit before this.
    stride: usize,
    needle_len: usize,
}

impl GramTable {
    /// An empty table. It is filled apart, so that it need not be moved.
    #[inline(always)]
    pub fn new() -> Self {
        let slots = [0; 1 << SLOT_BITS];
        Self { slots, words: 1, blur: 0, width: Width::One, stride: 1, needle_len: usize::MAX }
    }

    /// Enters the grams of `gram_len` bytes in the needle's first `section_len`.
    pub fn fill(&mut self, needle: Needle, section_len: usize, gram_len: usize) {
        let (section, width) = (&needle.bytes[..section_len], needle.width);
        assert!(matches!(gram_len, 8 | 16 | 32) && gram_len <= section_len);
        meter::record(Stage::Skip, section_len);
        self.blur = u64::from_ne_bytes([CASE_BIT * u8::from(needle.ignores_case); 8]);
        self.stride = width.round_down(section_len - gram_len) + width.bytes();
        (self.words, self.width, self.needle_len) = (gram_len / 8, width, needle.len());
        match self.words {
            1 => self.enter_grams::<1>(section),
            2 => self.enter_grams::<2>(section),
            _ => self.enter_grams::<4>(section),
        }
    }

    fn enter_grams<const WORDS: usize>(&mut self, section: &[u8]) {
        let mut offset = 0;
        while let Some(gram) = section.get(offset..offset + 8 * WORDS) {
            // SAFETY: the slice is a gram long.
            let (slot, bit) = unsafe { self.hash::<WORDS>(gram.as_ptr()) };
            self.slots[slot] |= 1 << bit;
            offset += self.width.bytes();
        }
    }

    /// The next windows from `from` on that a look cannot rule out. They may lie past the last.
    pub fn skip<D: Direction>(&self, haystack: &[u8], from: usize) -> Range<usize> {
        let from = self.width.round_up(from);
        let Some(last) = haystack.len().checked_sub(self.needle_len).filter(|&last| from <= last)
        else {
            return from..from + self.stride;
        };
        // The look lies at the far end of the first window's section, so that the next windows'
        // sections cover it too.
        let (offset, step) = match D::IS_REVERSE {
            false => (from + self.stride - self.width.bytes(), self.stride as isize),
            true => (last - from, -(self.stride as isize)),
        };
        let (first, room) = (haystack.as_ptr().wrapping_add(offset), last - from + 1);
        // SAFETY: each look is a gram of the section of a window from `from` to `last`.
        let passed = unsafe {
            match self.words {
                1 => self.pass_unknown::<1>(first, step, room),
                2 => self.pass_unknown::<2>(first, step, room),
                _ => self.pass_unknown::<4>(first, step, room),
            }
        };
        from + passed..from + passed + self.stride
    }

    /// Looks at `gram`, and on in steps until one is in the table. Returns how many windows that
    /// passes, which is at least `room` if none is.
    ///
    /// # Safety
    /// Every gram that is under `room` bytes from the first, in whole steps, must be readable.
    #[inline(never)]
    unsafe fn pass_unknown<const WORDS: usize>(
        &self,
        mut gram: *const u8,
        step: isize,
        room: usize,
    ) -> usize {
        let (mut passed, leap) = (0, LOOKS * self.stride);
        while passed < room {
            while passed + leap <= room {
                meter::record(Stage::Skip, LOOKS);
                let (mut seen, mut look, mut index) = (0, gram, 0);
                while index < LOOKS {
                    // SAFETY: these looks stay within `room`.
                    let (slot, bit) = unsafe { self.hash::<WORDS>(look) };
                    // Short grams come with few windows a look, and few entries. For them the
                    // slot alone is the better test.
                    seen |= if WORDS == 1 { self.slots[slot] } else { self.slots[slot] >> bit & 1 };
                    if WORDS > 1 {
                        prefetch(look.wrapping_offset(3 * LOOKS as isize * step));
                    }
                    (look, index) = (look.wrapping_offset(step), index + 1);
                }
                if seen != 0 {
                    break;
                }
                (gram, passed) = (look, passed + leap);
            }
            let end = room.min(passed + leap);
            while passed < end {
                meter::record(Stage::Skip, 1);
                // SAFETY: this look is within `room`.
                let (slot, bit) = unsafe { self.hash::<WORDS>(gram) };
                if self.slots[slot] >> bit & 1 != 0 {
                    return passed;
                }
                (gram, passed) = (gram.wrapping_offset(step), passed + self.stride);
            }
        }
        passed
    }

    /// A gram's slot and bit.
    ///
    /// # Safety
    /// `WORDS` words from `gram` must be readable.
    #[inline(always)]
    unsafe fn hash<const WORDS: usize>(&self, gram: *const u8) -> (usize, u32) {
        let (mut mixed, mut index) = (0u64, 0);
        while index < WORDS {
            // SAFETY: this is the caller's promise.
            let word: u64 = unsafe { read(gram.wrapping_add(8 * index)) };
            // Bytes vary mostly in their low bits, so the words are laid some bits apart.
            (mixed, index) = (mixed.rotate_left(11) ^ (word | self.blur), index + 1);
        }
        let hash = mixed.wrapping_mul(HASH_MULTIPLIER);
        ((hash >> (64 - SLOT_BITS)) as usize, (hash >> (61 - SLOT_BITS)) as u32 % 8)
    }
}
