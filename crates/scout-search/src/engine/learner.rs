//! Learning which scouts to send, from the candidates that they admit.
//!
//! This is the paper's idea: where false candidates are dense, the byte that mismatched joins the
//! scouts. Where there have long been none, a scout that adds little leaves, since each costs time.

use super::plan::Plan;
use super::skipper::SKIPPING_NEEDLE;
use super::task::Task;
use super::{rarity, scouting};
use crate::kernel::{Batch, Direction, Forward, Scouts, Width};
use crate::meter::{self, Stage};

/// A shorter haystack does not repay ranking the needle's bytes (`sweep`, 4 to 40 kB).
pub const SHORT_HAYSTACK: usize = 16 << 10;
/// Candidates are *dense* if fewer vectors than this lie between them. A mispredicted branch
/// then costs more than one more scout would. Less slows DNA, and more slows prose (`first`, 8 bytes).
const DENSE_VECTORS: usize = 32;
/// How many dense candidates make a trend. Fewer mistakes a burst in prose for one (`first`),
/// and more is slow to learn DNA (`sweep`, 4 kB).
const TREND: usize = 4;
/// A scout may leave after this many windows without a candidate. The wait grows each time, and fastest
/// when none can leave. Less slows DNA, and more slows prose (`scan`).
const FIRST_PATIENCE: usize = 8 << 10;
/// Verifying a match costs as much as one scout does over this many vectors (`count`, 4 and 8 bytes).
const VERIFY_VECTORS: usize = 16;

/// What the scouts prove about a candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    /// It must be verified.
    Candidate,
    /// They cover the needle, so it matches, but it may overlap the match before.
    MayOverlap,
    /// It matches, and no other match is in its way.
    Final,
}

#[derive(Clone, Debug)]
pub struct Learner {
    pub scouts: Scouts,
    pub proof: Proof,
    /// Whether candidates, true or false, are dense.
    pub is_dense: bool,
    /// The window from which `matches` and `false_candidates` count. In a stream it may lie before the
    /// haystack's start, so it wraps.
    since: usize,
    pub matches: usize,
    false_candidates: usize,
    /// Each false candidate moves this window on, by the spacing at which they are dense. So it
    /// runs ahead of the search only while they are.
    paid_at: usize,
    patience: usize,
    /// How many of the newest scouts have joined only to cover the needle.
    covering: u8,
}

impl Learner {
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            scouts: Scouts::new(),
            proof: Proof::Candidate,
            is_dense: false,
            since: 0,
            matches: 0,
            false_candidates: 0,
            paid_at: 0,
            patience: FIRST_PATIENCE,
            covering: 0,
        }
    }

    /// Chooses the first scouts, for a search from `window`, which is at `offset` in the haystack.
    /// The needle must not be empty.
    #[inline(never)]
    pub fn start(&mut self, task: &Task, mut plan: Plan, window: usize, offset: usize) {
        let repays_choosing = task.windows > SHORT_HAYSTACK && task.needle.len() < SKIPPING_NEEDLE;
        if repays_choosing && !plan.is_prepared() {
            plan = plan.prepared(task.needle.bytes);
        }
        // A short haystack comes here midway only with many candidates.
        (self.since, self.is_dense) = (window, window > 0 && task.windows <= SHORT_HAYSTACK);
        if plan.width != Width::One {
            plan = plan.with_wide_offsets(task.needle.bytes);
        }
        for offset in plan.offsets().unwrap_or_else(|| rarity::quick_offsets(task.needle.bytes)) {
            self.add_scout(task, offset);
        }
        if repays_choosing {
            self.drop_idle_scout(task, offset);
        }
    }

    /// Leaves out of the next review windows that the scouts did not see.
    #[inline(always)]
    pub fn note_skipped(&mut self, windows: usize) {
        self.since = self.since.wrapping_add(windows);
    }

    /// Notes that the candidate `window` differs from the needle at `offset`. Says whether a byte
    /// that differs has joined the scouts.
    #[inline(always)]
    pub fn note_false_candidate<D: Direction>(
        &mut self,
        task: &Task,
        window: usize,
        offset: usize,
    ) -> bool {
        self.false_candidates += 1;
        self.paid_at =
            self.paid_at.clamp(window, window + TREND * dense_spacing(task)) + dense_spacing(task);
        if self.paid_at - window <= (TREND - 1) * dense_spacing(task)
            || self.scouts.len() == Scouts::CAPACITY
        {
            return false;
        }
        meter::record(Stage::Learn, 1);
        // Another false candidate within half a spacing adds the next, without waiting for a trend.
        self.paid_at = window + (TREND - 2) * dense_spacing(task) + dense_spacing(task) / 2;
        (self.since, self.matches, self.false_candidates) = (window, 0, 0);
        let count = self.scouts.len();
        self.add_scout(task, rarity::rarest_mismatch(task.needle, task.text::<D>(window), offset));
        self.scouts.len() > count
    }

    #[inline(never)]
    fn add_scout(&mut self, task: &Task, offset: usize) {
        self.scouts.push(task.needle.len(), task.needle.scout(offset));
        if self.scouts.len() == task.needle.len() && task.needle.scouts_are_precise() {
            self.proof = if task.matches_can_collide() { Proof::MayOverlap } else { Proof::Final };
        }
    }

    /// The window by which [`Self::review`] should next be called.
    #[inline(always)]
    pub fn next_review(&self, window: usize) -> usize {
        window.saturating_add(if self.is_dense { FIRST_PATIENCE } else { self.patience })
    }

    /// Judges the candidates up to `window`, if there are enough of them or it is time.
    #[inline(always)]
    pub fn review<D: Direction>(&mut self, task: &Task, window: usize) {
        let distance = window.wrapping_sub(self.since);
        let is_due = distance >= if self.is_dense { FIRST_PATIENCE } else { self.patience };
        if is_due || self.matches >= TREND {
            self.judge(task, task.offset::<D>(window), distance);
            (self.since, self.matches, self.false_candidates) = (window, 0, 0);
        }
    }

    #[inline(never)]
    fn judge(&mut self, task: &Task, offset: usize, distance: usize) {
        let (candidates, uncovered) =
            (self.matches + self.false_candidates, task.needle.len() - self.scouts.len());
        self.is_dense = candidates > distance / dense_spacing(task);
        let verifying = self.matches * VERIFY_VECTORS * task.cpu.vector_bytes();
        if self.covering > 0 {
            // The margin keeps them from coming and going at every review.
            if 2 * verifying / usize::from(self.covering) < distance {
                self.uncover();
            }
        } else if candidates == 0 && distance >= self.patience {
            self.drop_idle_scout(task, offset);
        } else if task.needle.len() <= Scouts::CAPACITY
            && uncovered > 0
            && verifying / uncovered > distance
        {
            self.cover(task);
        }
    }

    /// Makes every byte of a short needle a scout, so that nothing need be verified.
    pub fn cover(&mut self, task: &Task) {
        self.covering = (task.needle.len() - self.scouts.len()) as u8;
        (0..task.needle.len()).for_each(|offset| self.add_scout(task, offset));
    }

    /// Undoes [`Self::cover`]. Otherwise one burst of matches would slow the rest of the search
    /// (`words`, code).
    fn uncover(&mut self) {
        (0..self.covering).for_each(|_| self.scouts.remove(self.scouts.len() - 1));
        (self.covering, self.proof) = (0, Proof::Candidate);
    }

    /// Tries the scouts without each of the first three, on a sample of text next to `offset`. If the others
    /// admit nothing there, that one leaves.
    #[inline(never)]
    fn drop_idle_scout(&mut self, task: &Task, offset: usize) {
        let (sample, mut batch) = (2 * dense_spacing(task), Batch::new());
        let start = offset.saturating_sub(sample);
        let tried = if self.scouts.len() > 1 { self.scouts.len().min(3) } else { 0 };
        for index in (0..tried).rev() {
            let mut others = self.scouts.clone();
            others.remove(index);
            scouting::gather::<Forward>(task, &others, start..start + sample, &mut batch);
            if batch.is_empty() {
                (self.scouts, self.proof) = (others, Proof::Candidate);
                return self.patience = self.patience.saturating_add(FIRST_PATIENCE / 2);
            }
        }
        self.patience = self.patience.saturating_mul(4);
    }

    /// Numbers the windows afresh, for a haystack that has lost its first `bytes`.
    #[cfg(feature = "alloc")]
    pub fn forget_first(&mut self, bytes: usize) {
        self.since = self.since.wrapping_sub(bytes);
        self.paid_at = self.paid_at.saturating_sub(bytes);
    }
}

#[inline(always)]
fn dense_spacing(task: &Task) -> usize {
    DENSE_VECTORS * task.cpu.vector_bytes()
}
