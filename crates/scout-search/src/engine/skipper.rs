//! When the word filter or the skip filter is cheaper than the scouts, and when to give it up.

use super::task::Task;
use crate::kernel::{Width, Words};

/// Filling the table costs as much as scouts do over this many windows. So it takes this many
/// ahead to start, and this many pass before it is filled again (`sweep`, 4 to 40 kB).
const SET_UP_WINDOWS: usize = 8 << 10;
/// The skip filter's table costs more (`sweep`, 40 and 100 kB).
const GRAM_SET_UP_WINDOWS: usize = 48 << 10;
/// A longer section crowds the table (`long`, 4,096 bytes).
const MAX_SECTION: usize = 1024;
/// A needle that starts with so few different bytes is from an alphabet in which all short grams are
/// common, so it takes longer ones (`first` and `long`, random2).
const TINY_ALPHABET: u32 = 3;
/// A stop costs as much as one scout does over this many windows (`first`, 32 and 64 bytes).
const STOP_WINDOWS: usize = 4 << 10;
/// Stops that may come in a burst. Fewer gives up on prose (`long`), and more lingers in repetitive
/// text (`hostile`).
const BURST_STOPS: usize = 4;

/// A filter that rules out stretches of windows, and leaves the rest to the scouts.
pub enum Skip {
    Words,
    /// Grams of this many words, from this many bytes at the needle's start.
    Grams {
        section_len: usize,
        words: usize,
    },
}

#[derive(Clone, Debug, Default)]
pub struct Skipper {
    /// The window before which it is not tried.
    resume_at: usize,
    /// Tries in a row that did not pay. Each makes the next pause four times as long.
    failed_tries: u32,
    /// The window by which skipping will have paid for its stops.
    paid_at: usize,
}

impl Skipper {
    /// The filter that is likely to be faster from `window` on than this many scouts, if any.
    #[inline(always)]
    pub fn choose(&mut self, task: &Task, window: usize, scouts: usize) -> Option<Skip> {
        let is_due = task.needle.len() >= Words::SECTION_LEN && window >= self.resume_at;
        if !is_due || task.windows - window < SET_UP_WINDOWS {
            return None;
        }
        let filter = Self::cheapest(task, task.windows - window, scouts);
        if filter.is_none() {
            self.resume_at = window + SET_UP_WINDOWS;
        }
        filter
    }

    #[inline(never)]
    fn cheapest(task: &Task, ahead: usize, scouts: usize) -> Option<Skip> {
        let (len, width) = (task.needle.len(), task.needle.width);
        // A gram costs as much to enter as to look up, so the best section is the root of the text.
        let section_len = len.min(MAX_SECTION).min(2 << ahead.ilog2().div_ceil(2));
        let alphabet =
            task.needle.bytes.iter().take(32).fold(0u64, |set, byte| set | 1 << (byte % 64));
        let words = (width.bytes()
            << usize::from(alphabet.count_ones() < TINY_ALPHABET + u32::from(width != Width::One)))
        .min(4);
        let stride = (section_len + width.bytes()).saturating_sub(8 * words);
        // The word filter costs a little less than two scouts, but needs eight units to a word.
        let has_words = task.cpu.looks_up_words() && words == 1 && width == Width::One;
        let rival = if has_words { scouts.min(2) } else { scouts };
        // Each word of a look costs about as much as two and a half scouts do for a vector, in prose.
        if 2 * stride * rival >= 5 * words * task.cpu.vector_bytes()
            && stride >= width.bytes()
            && ahead.saturating_mul(rival.max(2) - 1) >= GRAM_SET_UP_WINDOWS
        {
            Some(Skip::Grams { section_len, words })
        } else {
            (has_words && scouts > 2).then_some(Skip::Words)
        }
    }

    pub fn begin(&mut self, window: usize) {
        self.paid_at = window;
    }

    /// Notes that the scouts had to check the windows up to `window`. Says whether to go on.
    #[inline(always)]
    pub fn note_stop(&mut self, window: usize, scouts: usize) -> bool {
        let cost = STOP_WINDOWS / (scouts - 1).max(1);
        if self.paid_at + SET_UP_WINDOWS < window {
            self.failed_tries = 0;
        }
        self.paid_at = self.paid_at.max(window) + cost;
        self.paid_at - window <= BURST_STOPS * cost
    }

    pub fn pause(&mut self, window: usize) {
        self.resume_at = window.saturating_add(SET_UP_WINDOWS << (2 * self.failed_tries));
        self.failed_tries = 4.min(self.failed_tries + 1);
    }

    pub fn forget_first(&mut self, bytes: usize) {
        self.resume_at = self.resume_at.saturating_sub(bytes);
    }
}
