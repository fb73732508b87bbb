//! Crochemore and Perrin's Two-Way check of a window, which makes verification linear.
//!
//! The needle is split at a *critical* point. A mismatch to the right of it allows a shift as long
//! as the comparison, and anything else a shift of the needle's period. Offsets count bytes in the
//! direction of the search, and are whole units.

use core::cmp::Ordering;

use super::task::{Task, Verdict, part};
use crate::kernel::{Direction, Needle};
use crate::meter::{self, Stage};

#[derive(Clone, Debug)]
pub struct TwoWay {
    /// Where the right part starts.
    pub(super) split: usize,
    /// The shift after the right part has matched: the needle's period, or a bound under it.
    pub(super) shift: usize,
    /// How much of the needle matches itself at that shift.
    pub(super) overlap: usize,
    /// A window whose first `overlap` bytes are known to match.
    remembered: Option<usize>,
    /// A bit for each unit of the needle, modulo 64.
    alphabet: u64,
}

impl TwoWay {
    pub fn new<D: Direction>(task: &Task) -> Self {
        let (needle, len, width) = (task.needle, task.needle.len(), task.needle.width.bytes());
        let [ascending, descending] =
            [Ordering::Less, Ordering::Greater].map(|lesser| maximal_suffix::<D>(needle, lesser));
        let (split, period) = if ascending.0 > descending.0 { ascending } else { descending };
        let (shift, overlap) =
            match task.mismatch_in::<D>(part::<D>(needle.bytes, period, split), 0, split) {
                None => (period, len - period),
                Some(_) => (split.max(len - split) + width, 0),
            };
        // A periodic needle has all its units in one period.
        let alphabet = (0..len - overlap)
            .step_by(width)
            .fold(0, |set, offset| set | 1 << (unit::<D>(needle, needle.bytes, offset) % 64));
        Self { split, shift, overlap, remembered: None, alphabet }
    }

    #[inline(never)]
    pub fn check<D: Direction>(&mut self, task: &Task, window: usize) -> Verdict {
        let (text, len, width) = (task.text::<D>(window), task.needle.len(), task.needle.width);
        let known = if self.remembered == Some(window) { self.overlap } else { 0 };
        if let Some(offset) = task.mismatch_in::<D>(text, self.split.max(known), len) {
            let shift = width.round_down(offset) - self.split + width.bytes();
            return Verdict { mismatch: Some(offset), next: self.leap::<D>(task, window + shift) };
        }
        self.remembered = Some(window + self.shift);
        let mismatch = task.mismatch_in::<D>(text, known.min(self.split), self.split);
        let shift = if mismatch.is_none() { self.shift.max(task.gap) } else { self.shift };
        Verdict { mismatch, next: window + shift }
    }

    /// Passes a needle's length of windows each time that one ends in a unit which the needle
    /// lacks. Without this, runs that fall just short of the needle are read whole (`hostile`,
    /// broken run).
    #[inline(always)]
    fn leap<D: Direction>(&self, task: &Task, mut window: usize) -> usize {
        let (needle, last) = (task.needle, task.needle.len() - task.needle.width.bytes());
        while window < task.windows
            && self.alphabet >> (unit::<D>(needle, task.haystack, window + last) % 64) & 1 == 0
        {
            meter::record(Stage::Leap, 1);
            window += needle.len();
        }
        window
    }

    pub fn forget_first(&mut self, bytes: usize) {
        self.remembered = self.remembered.and_then(|window| window.checked_sub(bytes));
    }
}

#[inline(always)]
fn unit<D: Direction>(needle: Needle, text: &[u8], offset: usize) -> u32 {
    needle.folded_unit(text, D::mirror(offset, needle.width.bytes(), text.len()))
}

/// The start and period of the needle's greatest suffix, where `lesser` says what counts as less.
#[inline(never)]
fn maximal_suffix<D: Direction>(needle: Needle, lesser: Ordering) -> (usize, usize) {
    let (unit, one) = (|offset| unit::<D>(needle, needle.bytes, offset), needle.width.bytes());
    let (mut best, mut rival, mut matched, mut period) = (0, one, 0, one);
    while rival + matched < needle.len() {
        meter::record(Stage::Factorise, one);
        match unit(rival + matched).cmp(&unit(best + matched)) {
            Ordering::Equal if matched + one < period => matched += one,
            Ordering::Equal => (rival, matched) = (rival + period, 0),
            order if order == lesser => {
                (rival, matched) = (rival + matched + one, 0);
                period = rival - best;
            }
            _ => (best, rival, matched, period) = (rival, rival + one, 0, one),
        }
    }
    (best, period)
}
