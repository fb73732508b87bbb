//! Checks candidates: plainly while a budget lasts, and by Two-Way after that.

use super::Task;
use super::tab::Tab;
use super::two_way::{TwoWay, Verdict};
use crate::arch::lane::Lane;
use crate::kernel::{Case, Direction};
use crate::meter::{self, Stage};

/// The budget: units that plain verification may compare for each window passed.
const COMPARISONS_PER_WINDOW: usize = 4;
/// False candidates closer than this gain from Two-Way's shifts, however early they fail.
const FALSE_CANDIDATE_WINDOWS: usize = 32;
/// The overdraft, besides a needle's length: enough to recruit a full team first.
const OVERDRAFT_WINDOWS: usize = 768;

/// The units of a needle, as a set that may hold a few more.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Alphabet(u64);

impl Alphabet {
    pub const EVERYTHING: Self = Self(u64::MAX);

    pub fn of<U: Lane>(units: impl Iterator<Item = U>) -> Self {
        Self(units.fold(0, |set, unit| set | Self::bit(unit)))
    }

    #[inline(always)]
    fn bit<U: Lane>(unit: U) -> u64 {
        1 << (unit.into() % u64::BITS)
    }
}

#[derive(Clone, Debug)]
pub struct Verifier {
    spent: Tab,
    two_way: Option<TwoWay>,
    alphabet: Alphabet,
}

impl Verifier {
    #[inline]
    pub fn new(alphabet: Alphabet) -> Self {
        Self { spent: Tab::default(), two_way: None, alphabet }
    }

    /// Checks `window`, whose first `known` units match.
    #[inline(always)]
    pub fn check<U: Lane, D: Direction, C: Case>(
        &mut self,
        task: &Task<U, D, C>,
        window: usize,
        known: usize,
    ) -> Verdict {
        if let Some(two_way) = &self.two_way {
            return two_way.check(task, window, known);
        }
        let len = task.needle.len();
        let mismatch = task.mismatch(window, 0, len);
        let cost = match mismatch {
            Some(offset) => offset / COMPARISONS_PER_WINDOW + FALSE_CANDIDATE_WINDOWS,
            None => len / COMPARISONS_PER_WINDOW,
        };
        if self.spent.charge(window, cost) > len + OVERDRAFT_WINDOWS {
            self.escalate(task);
        }
        Verdict { mismatch, shift: 1, known: 0 }
    }

    #[cold]
    pub fn escalate<U: Lane, D: Direction, C: Case>(&mut self, task: &Task<U, D, C>) {
        self.two_way = Some(TwoWay::new(task));
        self.alphabet = Alphabet::of((0..task.needle.len()).map(|offset| task.scout(offset).unit));
    }

    /// Passes a needle's length of windows each time that one ends in a unit which the needle
    /// lacks. Returns the window reached, which may be past the last.
    #[inline(always)]
    pub fn leap<U: Lane, D: Direction, C: Case>(
        &self,
        task: &Task<U, D, C>,
        mut window: usize,
    ) -> usize {
        if self.alphabet != Alphabet::EVERYTHING {
            let len = task.needle.len();
            let is_foreign = |offset| {
                self.alphabet.0 & Alphabet::bit(task.case.fold(task.haystack.get(offset))) == 0
            };
            while window < task.windows() && is_foreign(window + len - 1) {
                meter::record(Stage::Leap, 1);
                window += len;
            }
        }
        window
    }

    pub fn forget_first(&mut self, units: usize) {
        self.spent.forget_first(units);
    }
}
