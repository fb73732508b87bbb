//! The skip filter, for long needles: one look at the haystack rules out a needle's length.
//!
//! A *gram* is a run of 8, 16 or 32 bytes. A match holds every gram of the needle. So if a gram of
//! the haystack is not among them, no window that covers that gram can match.

use core::ops::Range;

use super::block::Direction;
use super::needle::{HASH_MULTIPLIER, Needle};
use super::unit::Width;
use crate::arch::{prefetch, read};
use crate::meter::{self, Stage};

/// The table has 8 KiB, on the stack. A smaller one stops more often for grams that it only seems
/// to hold (`first`, 32 and 64 bytes), and a larger one takes longer to clear (`long`).
const SLOT_BITS: u32 = 13;
/// From this stride the table is crowded and a look waits on the cache, so a second look beside it
/// is nearly free, and saves most stops (`long`, 256 bytes).
const PAIRED_STRIDE: usize = 128;
/// Looks to prefetch ahead. The hardware does not follow long strides from page to page (`memory`).
const PREFETCH_LOOKS: isize = 24;

/// The grams at the start of a needle, as a set that may hold a few more.
pub struct GramTable {
    slots: [bool; 1 << SLOT_BITS],
    /// Words of eight bytes in a gram: 1, 2 or 4.
    words: usize,
    blur: u64,
    width: Width,
    /// The windows that one look covers. The last gram starts a unit before this.
    stride: usize,
    needle_len: usize,
}

impl GramTable {
    /// A table that rules nothing out. It is filled apart, so that it need not be moved.
    #[inline(always)]
    pub fn new() -> Self {
        let slots = [false; 1 << SLOT_BITS];
        Self { slots, words: 1, blur: 0, width: Width::One, stride: 1, needle_len: usize::MAX }
    }

    /// Enters the grams of `words` words in the needle's first `section_len` bytes.
    pub fn fill(&mut self, needle: Needle, section_len: usize, words: usize) {
        let (section, width) = (&needle.bytes[..section_len], needle.width);
        assert!(matches!(words, 1 | 2 | 4) && 8 * words <= section_len);
        meter::record(Stage::Skip, section_len);
        self.stride = width.round_down(section_len - 8 * words) + width.bytes();
        (self.words, self.blur, self.width) = (words, needle.blur(), width);
        self.needle_len = needle.len();
        let (stride, blur) = (self.stride, self.blur);
        let mut enter = |offset: usize, words: usize| {
            // SAFETY: each offset is under the stride, so its gram ends at or before the section's end.
            self.slots[unsafe { slot(section.as_ptr().wrapping_add(offset), words, blur) }] = true;
        };
        // The usual case gets a loop of its own, which the compiler unrolls.
        if words == 1 && width == Width::One {
            (0..stride).for_each(|offset| enter(offset, 1));
        } else {
            (0..stride).step_by(width.bytes()).for_each(|offset| enter(offset, words));
        }
    }

    /// Rules out windows from `from` on, up to a stop. Returns those there that the grams cannot rule
    /// out, which may be none, or lie past the last.
    pub fn skip<D: Direction>(&self, haystack: &[u8], from: usize) -> Range<usize> {
        let from = self.width.round_up(from);
        let Some(last) = haystack.len().checked_sub(self.needle_len).filter(|&last| from <= last)
        else {
            return from..from + self.stride;
        };
        // The look lies at the far end of the first window's section, so that the next windows'
        // sections cover it too.
        let (offset, sign) = match D::IS_REVERSE {
            false => (from + self.stride - self.width.bytes(), 1),
            true => (last - from, -1),
        };
        let pass = match (self.words, self.stride >= PAIRED_STRIDE) {
            (1, false) => Self::pass_unknown::<1, false>,
            (1, true) => Self::pass_unknown::<1, true>,
            (2, false) => Self::pass_unknown::<2, false>,
            (2, true) => Self::pass_unknown::<2, true>,
            _ => Self::pass_unknown::<4, false>,
        };
        // SAFETY: these are the sections of the windows from `from` to `last`.
        let open =
            unsafe { pass(self, haystack.as_ptr().wrapping_add(offset), sign, last - from + 1) };
        from + open.start..from + open.end
    }

    /// Passes windows until a look finds a known gram. Returns the windows after those that closer
    /// looks cannot rule out, if any, counted from the first.
    ///
    /// # Safety
    /// `first` must be the far end of a window's section, in the direction of `sign`. The sections
    /// of that many `windows` from there must be readable. `sign` must be 1 or -1, `WORDS` must be
    /// `self.words`, and `PAIRED` needs a stride of at least `PAIRED_STRIDE`.
    unsafe fn pass_unknown<const WORDS: usize, const PAIRED: bool>(
        &self,
        first: *const u8,
        sign: isize,
        windows: usize,
    ) -> Range<usize> {
        let (stride, gram_len) = (self.stride, 8 * WORDS);
        let is_known = |gram: *const u8| {
            meter::record(Stage::Skip, 1);
            // SAFETY: each look below is at one of the `windows`, and at most a stride less a unit back.
            self.slots[unsafe { slot(gram, WORDS, self.blur) }]
        };
        let look = |passed: usize, back: usize| {
            first.wrapping_offset(sign * (passed as isize - back as isize))
        };
        // The second look of a pair lies a gram further back, so it rules out that many fewer windows.
        let (step, looks) = if PAIRED { (stride - gram_len, 2) } else { (stride, 8 / WORDS) };
        let lower_look = if PAIRED && sign > 0 { gram_len } else { 0 };
        let (mut passed, mut gram, signed_step) = (0, look(0, lower_look), sign * step as isize);
        let unrolled_end = (windows + 1).saturating_sub(looks * step);
        while passed < unrolled_end {
            let (mut is_any_known, mut index) = (false, 0);
            while index < looks {
                if PAIRED {
                    prefetch(gram.wrapping_offset(PREFETCH_LOOKS * signed_step));
                }
                is_any_known |= is_known(gram) & (!PAIRED || is_known(gram.wrapping_add(gram_len)));
                (gram, index) = (gram.wrapping_offset(signed_step), index + 1);
            }
            if is_any_known {
                break;
            }
            passed += looks * step;
        }
        // Look closer. Going back at most half a section keeps each step worth its looks.
        let end = windows.min(passed + looks * step);
        while passed < end {
            let mut back = 0;
            while is_known(look(passed, back)) {
                back += gram_len;
                if 2 * back > stride {
                    return passed..passed + stride;
                }
            }
            passed += stride - back;
        }
        passed..passed
    }
}

/// # Safety
/// `words` must be 1, 2 or 4, and that many words from `gram` must be readable.
#[inline(always)]
unsafe fn slot(gram: *const u8, words: usize, blur: u64) -> usize {
    // SAFETY: this is the caller's promise.
    let word = |index: usize| unsafe { read::<u64>(gram.wrapping_add(8 * index)) } | blur;
    // Bytes vary mostly in their low bits, so the words are laid some bits apart.
    let mut mixed = word(0);
    if words > 1 {
        mixed ^= word(1).rotate_left(11);
    }
    if words > 2 {
        mixed ^= word(2).rotate_left(22) ^ word(3).rotate_left(37);
    }
    (mixed.wrapping_mul(HASH_MULTIPLIER) >> (64 - SLOT_BITS)) as usize
}
