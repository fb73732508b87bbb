//! Crochemore and Perrin's Two-Way check of a window, which makes verification linear.

use core::cmp::Ordering;

use super::Task;
use crate::arch::lane::Lane;
use crate::kernel::{Case, Direction};
use crate::meter::{self, Stage};

/// What checking one window showed.
pub struct Verdict {
    /// An offset at which the window differs from the needle. `None` is a match.
    pub mismatch: Option<usize>,
    /// The distance to the next window that could match.
    pub shift: usize,
    /// How many leading units of that window are known to match.
    pub known: usize,
}

/// A critical factorisation of the needle.
#[derive(Clone, Copy, Debug)]
pub struct TwoWay {
    /// Where the right part starts.
    split: usize,
    /// The shift after the right part has matched: the needle's period, or a bound under it.
    shift: usize,
    /// How much of the needle matches itself at that shift.
    overlap: usize,
}

impl TwoWay {
    #[inline(never)]
    pub fn new<U: Lane, D: Direction, C: Case>(task: &Task<U, D, C>) -> Self {
        let (needle, len) = (task.needle, task.needle.len());
        let [ascending, descending] =
            [Ordering::Less, Ordering::Greater].map(|lesser| maximal_suffix(task, lesser));
        let (split, period) = if ascending.0 > descending.0 { ascending } else { descending };
        if task
            .cpu
            .mismatch(needle.slice(0, split), needle.slice(period, split), task.case)
            .is_none()
        {
            Self { split, shift: period, overlap: len - period }
        } else {
            Self { split, shift: split.max(len - split) + 1, overlap: 0 }
        }
    }

    /// Checks `window`, whose first `known` units match.
    #[inline]
    pub fn check<U: Lane, D: Direction, C: Case>(
        &self,
        task: &Task<U, D, C>,
        window: usize,
        known: usize,
    ) -> Verdict {
        match task.mismatch(window, self.split.max(known), task.needle.len()) {
            Some(offset) => {
                Verdict { mismatch: Some(offset), shift: offset - self.split + 1, known: 0 }
            }
            None => Verdict {
                mismatch: task.mismatch(window, known, self.split),
                shift: self.shift,
                known: self.overlap,
            },
        }
    }
}

/// The start and period of the needle's greatest suffix, where `lesser` says what counts as less.
fn maximal_suffix<U: Lane, D: Direction, C: Case>(
    task: &Task<U, D, C>,
    lesser: Ordering,
) -> (usize, usize) {
    let unit = |offset| task.case.fold(task.needle.get(offset));
    let (mut best, mut rival, mut matched, mut period) = (0, 1, 0, 1);
    while rival + matched < task.needle.len() {
        meter::record(Stage::Factorise, 1);
        match unit(rival + matched).cmp(&unit(best + matched)) {
            Ordering::Equal if matched + 1 < period => matched += 1,
            Ordering::Equal => (rival, matched) = (rival + period, 0),
            order if order == lesser => {
                (rival, matched) = (rival + matched + 1, 0);
                period = rival - best;
            }
            _ => (best, rival, matched, period) = (rival, rival + 1, 0, 1),
        }
    }
    (best, period)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Overlap, Plan};
    use crate::kernel::{Exact, Forward};
    use crate::tests::texts::every_word;

    fn period(word: &[u8]) -> usize {
        (1..).find(|&shift| word.starts_with(&word[shift..])).unwrap()
    }

    /// The shortest shift at which the word repeats itself across `split`.
    fn local_period(word: &[u8], split: usize) -> usize {
        let repeats = |&shift: &usize| {
            (split.saturating_sub(shift)..split)
                .all(|at| word.get(at + shift).is_none_or(|&unit| unit == word[at]))
        };
        (1..).find(repeats).unwrap()
    }

    #[test]
    fn every_small_needle_is_split_at_a_critical_point_in_linear_time() {
        for needle in [every_word(b"ab", 1..=13), every_word(b"abc", 1..=9)].concat() {
            let task =
                Task::<u8, Forward, _>::new(&[], &needle, &Plan::quick(), Exact, Overlap::Allowed);
            let TwoWay { split, shift, overlap } = TwoWay::new(&task);
            let (len, period) = (needle.len(), period(&needle));
            assert!(meter::take()[Stage::Factorise as usize] <= 4 * len, "{needle:?}");
            assert!(split < period && local_period(&needle, split) == period, "{needle:?}");
            let is_periodic = split + period <= len;
            let expected =
                if is_periodic { (period, len - period) } else { (split.max(len - split) + 1, 0) };
            assert!((shift, overlap) == expected && shift <= period, "{needle:?}");
        }
    }
}
