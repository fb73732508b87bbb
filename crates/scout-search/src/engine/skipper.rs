//! When the word filter or the skip filter is cheaper than the scouts, and when to give it up.
//!
//! Both rule out stretches of windows, and *stop* at one that they cannot, for the scouts to test.

use super::task::Task;
use crate::kernel::{Needle, Width, Words};

/// Setting either up costs about as much as scouts do over this many windows. So it takes this many
/// ahead to start, and twice as many pass before the next try (`sweep`, 4 to 40 kB).
const SET_UP_WINDOWS: usize = 8 << 10;
/// The windows ahead that repay the skip filter's table, against two scouts. Fewer slows `sweep` at
/// 40 and 100 kB, and more slows `streams` in chunks of 64 KiB.
const TABLE_WINDOWS: usize = 48 << 10;
/// From this length a needle skips so far that its scouts hardly matter (`long`).
pub const SKIPPING_NEEDLE: usize = 128;
/// Such a needle repays the table where this many vectors are ahead (`release`, 20 kB).
const LONG_TABLE_VECTORS: usize = 384;
/// A longer section passes more windows with each look, but crowds the table (`long`, 4,096 bytes).
const MAX_SECTION: usize = 1024;
/// A stop costs as much as one scout does over this many windows. Less lingers in logs and tables
/// (`sweep`, csv), and more gives up on prose (`first`, 32 and 64 bytes).
const STOP_WINDOWS: usize = 6 << 10;
/// Stops that may come in a burst. Fewer gives up on prose (`long`), and more lingers in repetitive
/// text (`hostile`).
const BURST_STOPS: usize = 4;

pub enum Skip {
    Words,
    /// The skip filter, with grams of this many words from this many bytes at the needle's start.
    Grams {
        section_len: usize,
        words: usize,
    },
}

#[derive(Clone, Debug, Default)]
pub struct Skipper {
    /// The window before which neither is tried.
    resume_at: usize,
    /// Tries in a row that soon gave up or found a match. Each makes the next pause four times as long.
    failed_tries: u32,
    /// The window by which this try will have paid for its stops.
    paid_at: usize,
}

impl Skipper {
    /// The filter that is likely to be faster from `window` on than this many scouts, if any.
    #[inline(always)]
    pub fn choose(&mut self, task: &Task, window: usize, scouts: usize) -> Option<Skip> {
        // Two scouts are as fast as the word filter, and as looks that are less than a vector apart.
        let shortest = if scouts > 2 {
            Words::SECTION_LEN
        } else {
            task.cpu.vector_bytes().max(Words::SECTION_LEN)
        };
        let ahead = task.windows - window;
        if task.needle.len() < shortest || window < self.resume_at || ahead < SET_UP_WINDOWS {
            return None;
        }
        self.paid_at = window;
        let filter = cheapest(task, ahead, scouts);
        if filter.is_none() {
            self.pause(window);
        }
        filter
    }

    /// Notes that the scouts had to test the windows up to `window`. Says whether to go on.
    #[inline(always)]
    pub fn note_stop(&mut self, window: usize, scouts: usize) -> bool {
        let cost = STOP_WINDOWS / (scouts - 1).max(1);
        if self.paid_at + SET_UP_WINDOWS < window {
            self.failed_tries = 0;
        }
        self.paid_at = self.paid_at.max(window) + cost;
        self.paid_at - window <= BURST_STOPS * cost
    }

    /// Leaves the windows after `window` to the scouts for a while.
    pub fn pause(&mut self, window: usize) {
        self.resume_at = window.saturating_add(SET_UP_WINDOWS << (2 * self.failed_tries + 1));
        self.failed_tries = 4.min(self.failed_tries + 1);
    }

    #[cfg(feature = "alloc")]
    pub fn forget_first(&mut self, bytes: usize) {
        self.resume_at = self.resume_at.saturating_sub(bytes);
    }
}

#[inline(never)]
fn cheapest(task: &Task, ahead: usize, scouts: usize) -> Option<Skip> {
    let (words, unit) = (gram_words(task.needle), task.needle.width.bytes());
    let has_words = task.cpu.looks_up_words() && words == 1;
    // The cost to beat, in scouts. The word filter costs two, and three scouts often become two.
    let rival = if has_words || scouts == 3 { scouts.min(2) } else { scouts };
    // A gram costs as much to enter as to look up, so the best section is about √ahead.
    let section_len = task.needle.len().min(MAX_SECTION).min(rough_root(ahead) * 3 / 2);
    let stride = (section_len + unit).saturating_sub(8 * words);
    // In prose, each word of a look costs as much as two and a half scouts do for a vector.
    let is_faster = stride >= unit && 2 * stride * rival >= 5 * words * task.cpu.vector_bytes();
    let is_long = task.needle.len() >= SKIPPING_NEEDLE;
    let table_windows =
        if is_long { LONG_TABLE_VECTORS * task.cpu.vector_bytes() } else { TABLE_WINDOWS };
    if is_faster && ahead >= table_windows / (rival.max(2) - 1) {
        Some(Skip::Grams { section_len, words })
    } else {
        (has_words && scouts > 2).then_some(Skip::Words)
    }
}

/// One step of Newton's method from a power of two. `isqrt` would add a kilobyte to every program.
fn rough_root(number: usize) -> usize {
    let half_log = number.ilog2() / 2;
    ((1 << half_log) + (number >> half_log)) / 2
}

/// The words in a gram of eight units. In text of two letters every such gram is common, so a needle
/// that starts like one takes sixteen (`first` and `long`, random2).
fn gram_words(needle: Needle) -> usize {
    let alphabet = needle.bytes.iter().take(24).fold(0u64, |set, byte| set | 1 << (byte % 64));
    let letters = alphabet.count_ones() - u32::from(needle.width != Width::One);
    (needle.width.bytes() << usize::from(letters <= 2)).min(4)
}
