//! Skipping for long needles: one look at the haystack rules out a needle's length of windows.
//!
//! A match holds every gram of the needle's *section*, its first units. So if a haystack gram is
//! not among them, no window whose section covers that gram can match.

use core::ops::Range;

use super::{Case, Direction, View};
use crate::arch::{lane::Lane, prefetch};
use crate::meter::{self, Stage};

/// The table lives on the stack and shares the L1 cache. A byte a slot needs no masking.
const TABLE_BITS: u32 = 13;
/// Grams to try in one window before leaving it to the scouts.
const LOOKS: usize = 6;
/// Windows looked at for each check of the haystack's end.
const UNROLL: usize = 4;
/// From this stride a look waits on the cache, and a second one beside it is nearly free. Two known
/// grams are much rarer than one, which saves mispredicted branches.
const FAR_STRIDE: usize = 128;
/// Looks to prefetch ahead. The hardware does not follow long strides from page to page.
const PREFETCH_LOOKS: usize = 24;
/// 2⁶⁴ divided by the golden ratio, which spreads a word's bits to the top of a product.
const HASH_MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

/// The length of a gram, in units.
#[derive(Clone, Copy, Debug)]
pub enum Gram {
    /// Rare enough even in DNA.
    Short = 8,
    /// For a text of two or three letters.
    Long = 16,
}

const SHORT: usize = Gram::Short as usize;
const LONG: usize = Gram::Long as usize;

/// The grams of a section, as a set that may hold a few more.
#[derive(Clone, Debug)]
pub struct GramTable {
    slots: [bool; 1 << TABLE_BITS],
    gram: Gram,
    /// The number of grams.
    stride: usize,
}

impl GramTable {
    #[inline(always)]
    pub fn empty(gram: Gram) -> Self {
        Self { slots: [false; 1 << TABLE_BITS], gram, stride: 0 }
    }

    pub fn fill<U: Lane, D: Direction>(&mut self, section: View<U, D>, case: impl Case) {
        self.stride = (section.len() + 1).saturating_sub(self.gram as usize);
        meter::record(Stage::Sample, section.len());
        for offset in 0..self.stride {
            // SAFETY: the last gram ends at the section's end.
            let slot = unsafe {
                match self.gram {
                    Gram::Short => slot::<U, D, SHORT>(section, offset, case),
                    Gram::Long => slot::<U, D, LONG>(section, offset, case),
                }
            };
            self.slots[slot] = true;
        }
    }

    /// The next windows from `from` on that the grams cannot rule out. They may run past the last.
    #[inline]
    pub fn skip<U: Lane, D: Direction>(
        &self,
        haystack: View<U, D>,
        from: usize,
        case: impl Case,
    ) -> Range<usize> {
        match self.gram {
            Gram::Short if self.stride < FAR_STRIDE => {
                self.skip_by::<U, D, SHORT, false>(haystack, from, case)
            }
            Gram::Short => self.skip_by::<U, D, SHORT, true>(haystack, from, case),
            Gram::Long => self.skip_by::<U, D, LONG, false>(haystack, from, case),
        }
    }

    #[inline(never)]
    fn skip_by<U: Lane, D: Direction, const GRAM: usize, const FAR: bool>(
        &self,
        haystack: View<U, D>,
        from: usize,
        case: impl Case,
    ) -> Range<usize> {
        let stride = self.stride;
        assert!(stride > if FAR { SHORT } else { 0 } && from <= haystack.len());
        // `gram` is the last gram in the section of the first window that is still possible.
        let mut gram = from + stride - 1;
        let grams = (haystack.len() + 1).saturating_sub(GRAM);
        let step = if FAR { stride - SHORT } else { stride };
        let unrolled_end = grams.saturating_sub((UNROLL - 1) * step);
        let is_known = |offset: usize| {
            meter::record(Stage::Sample, GRAM);
            // SAFETY: every caller below passes an offset under `grams`.
            self.slots[unsafe { slot::<U, D, GRAM>(haystack, offset, case) }]
        };
        loop {
            'unknown: while gram < unrolled_end {
                let ahead = (gram + PREFETCH_LOOKS * step).min(unrolled_end - 1);
                for look in 0..UNROLL {
                    if FAR {
                        // SAFETY: `unrolled_end` leaves room for this many more grams.
                        prefetch(unsafe { haystack.address(ahead + look * step, 1) });
                    }
                    if is_known(gram) & (!FAR || is_known(gram - SHORT)) {
                        break 'unknown;
                    }
                    gram += step;
                }
            }
            if gram >= grams {
                return gram + 1 - stride..gram + 1;
            }
            // Looking back at most half a section keeps each step worth its looks.
            let mut looks =
                (0..LOOKS).map(|look| look * SHORT).take_while(|back| 2 * back < stride);
            match looks.find(|back| !is_known(gram - back)) {
                Some(back) => gram += stride - back,
                None => return gram + 1 - stride..gram + 1,
            }
        }
    }
}

/// # Safety
/// A gram from `offset` must lie inside `units`.
#[inline(always)]
unsafe fn slot<U: Lane, D: Direction, const GRAM: usize>(
    units: View<U, D>,
    offset: usize,
    case: impl Case,
) -> usize {
    let mut mixed = 0u64;
    for index in 0..GRAM * U::BYTES / 8 {
        // SAFETY: the gram is this many words long.
        let word = u64::from_ne_bytes(unsafe { units.bytes(offset + index * 8 / U::BYTES) });
        // Units vary mostly in their lowest bits, so the words are laid a byte or half a byte apart.
        mixed = mixed.rotate_left((u64::BITS as usize / GRAM) as u32) ^ (word | case.blur::<U>());
    }
    (mixed.wrapping_mul(HASH_MULTIPLIER) >> (64 - TABLE_BITS)) as usize
}
