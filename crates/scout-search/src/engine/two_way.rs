//! Crochemore and Perrin's Two-Way check of a window, which makes verification linear.
//!
//! The needle is split at a *critical* point. A mismatch to the right of it allows a shift as long
//! as the comparison, and anything else a shift of the needle's period. Offsets count bytes in the
//! direction of the search, and are whole units.

use core::cmp::Ordering;

use super::task::{Task, Verdict, part};
use crate::arch::CASE_BIT;
use crate::kernel::Direction;
use crate::meter::{self, Stage};

#[derive(Clone, Debug)]
pub struct TwoWay {
    /// Where the right part starts.
    pub(super) split: usize,
    /// The shift after the right part has matched: the needle's period, or a bound under it.
    pub(super) shift: usize,
    /// How much of the needle matches itself at that shift.
    pub(super) known_len: usize,
    /// A window whose first `known_len` bytes are known to match.
    remembered: Option<usize>,
    /// A bit for each byte that a low byte of the needle equals, modulo 64.
    alphabet: u64,
}

impl TwoWay {
    pub fn new<D: Direction>(task: &Task) -> Self {
        let (needle, len, width) = (task.needle, task.needle.len(), task.needle.width.bytes());
        let [ascending, descending] =
            [Ordering::Less, Ordering::Greater].map(|lesser| maximal_suffix::<D>(task, lesser));
        let (split, period) = if ascending.0 > descending.0 { ascending } else { descending };
        let (shift, known_len) =
            match task.mismatch_out_of_line::<D>(part::<D>(needle.bytes, period, split), 0) {
                None => (period, len - period),
                Some(_) => (split.max(len - split) + width, 0),
            };
        // A periodic needle has all its units in one period.
        let mut alphabet = 0;
        for &byte in needle.bytes[needle.width.low_byte(0)..len - known_len].iter().step_by(width) {
            alphabet |=
                1 << (byte % 64) | u64::from(needle.ignores_case) << ((byte ^ CASE_BIT) % 64);
        }
        Self { split, shift, known_len, remembered: None, alphabet }
    }

    #[inline(never)]
    pub fn check<D: Direction>(&mut self, task: &Task, window: usize) -> Verdict {
        let (text, len, width) = (task.text::<D>(window), task.needle.len(), task.needle.width);
        let mismatch =
            |start, end| task.mismatch_out_of_line::<D>(part::<D>(text, start, end - start), start);
        let known = if self.remembered == Some(window) { self.known_len } else { 0 };
        if let Some(offset) = mismatch(self.split.max(known), len) {
            let shift = width.round_down(offset) - self.split + width.bytes();
            return Verdict { mismatch: Some(offset), next: self.leap::<D>(task, window + shift) };
        }
        self.remembered = Some(window + self.shift);
        let mismatch = mismatch(known.min(self.split), self.split);
        let shift = if mismatch.is_none() { self.shift.max(task.gap) } else { self.shift };
        Verdict { mismatch, next: window + shift }
    }

    /// Passes a needle's length of windows each time that one ends in a unit which the needle
    /// lacks. Without this, runs that fall just short of the needle are read whole (`hostile`,
    /// broken run).
    #[inline(always)]
    fn leap<D: Direction>(&self, task: &Task, mut window: usize) -> usize {
        let (len, width) = (task.needle.len(), task.needle.width);
        let track = &task.haystack[width.low_byte(D::mirror(len - 1, 1, len))..][..task.windows];
        while window < track.len()
            && self.alphabet >> (track[D::mirror(window, 1, track.len())] % 64) & 1 == 0
        {
            meter::record(Stage::Leap, 1);
            window += len;
        }
        window
    }

    #[cfg(feature = "alloc")]
    pub fn forget_first(&mut self, bytes: usize) {
        self.remembered = self.remembered.and_then(|window| window.checked_sub(bytes));
    }
}

/// The start and period of the needle's greatest suffix, where `lesser` says what counts as less.
#[inline(never)]
fn maximal_suffix<D: Direction>(task: &Task, lesser: Ordering) -> (usize, usize) {
    let (needle, len, width) = (task.needle, task.needle.len(), task.needle.width);
    let unit = |offset| needle.folded_unit(needle.bytes, D::mirror(offset, width.bytes(), len));
    // From `start` to `end`, the needle repeats with `period`.
    let (mut start, mut end, mut period) = (0, width.bytes(), width.bytes());
    while end < len {
        meter::record(Stage::Factorise, width.bytes());
        match unit(end).cmp(&unit(end - period)) {
            Ordering::Equal => {
                let earlier = part::<D>(needle.bytes, end - period, len - end);
                end = task
                    .mismatch_out_of_line::<D>(earlier, end)
                    .map_or(len, |at| width.round_down(at));
            }
            order if order == lesser => {
                end += width.bytes();
                period = end - start;
            }
            _ => {
                start = end - (end - start) % period;
                (end, period) = (start + width.bytes(), width.bytes());
            }
        }
    }
    (start, period)
}
