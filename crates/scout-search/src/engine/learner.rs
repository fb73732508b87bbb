//! Learning which scouts to send, from the candidates that they admit.
//!
//! This is the paper's idea: where candidates often prove false, the byte that mismatched joins the
//! scouts. Where they have long been rare, the oldest scouts leave, since each costs time.

use super::plan::Plan;
use super::rarity::commonness;
use super::task::Task;
use crate::kernel::{Forward, Scouts};
use crate::meter::{self, Stage};

/// A shorter haystack does not repay ranking the needle's bytes (`sweep`, 4 to 40 kB).
pub const SHORT_HAYSTACK: usize = 16 << 10;
/// Candidates are *frequent* if fewer vectors than this lie between them. A mispredicted branch
/// then costs more than one more scout would. Less slows DNA, and more slows prose (`first`, 8 bytes).
const FREQUENT_VECTORS: usize = 32;
/// How many candidates it takes to judge their spacing. Fewer mistakes a burst in prose for a
/// trend (`first`), and more is slow to learn DNA (`sweep`, 4 kB).
const SAMPLE: usize = 6;
/// Scouts leave after this many windows without a candidate. The wait doubles each time, so that a
/// scout that is needed after all is seldom missed. Less slows DNA, and more slows prose (`scan`).
const FIRST_PATIENCE: usize = 8 << 10;
/// Verifying a match costs as much as one scout does over this many vectors (`count`, 4 and 8 bytes).
const VERIFY_VECTORS: usize = 16;
/// How far from the first mismatch a rarer one is sought. Further gains nothing (`first`, 64 bytes).
const CHOICE_BYTES: usize = 32;

/// What the scouts prove about a candidate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    /// It must be verified.
    Nothing,
    /// They cover the needle, so it matches, but it may overlap the match before.
    Match,
    /// It matches, and no other match is in its way.
    Answer,
}

#[derive(Clone, Debug)]
pub struct Learner {
    pub scouts: Scouts,
    pub proof: Proof,
    /// Whether candidates, true or false, are frequent.
    pub is_dense: bool,
    /// The window from which `matches` and `failures` count. In a stream it may lie before the
    /// haystack's start, so it wraps.
    since: usize,
    pub matches: usize,
    failures: usize,
    patience: usize,
}

impl Learner {
    /// Starts at `window`. The needle must not be empty.
    #[inline(always)]
    pub fn new(task: &Task, mut plan: Plan, window: usize) -> Self {
        let (needle, is_long) = (task.needle, task.windows >= SHORT_HAYSTACK);
        if is_long && !plan.is_prepared() {
            plan = plan.prepared(needle.bytes);
        }
        // The best comes last, so that it is the last to leave.
        let [best, second, third] = plan.first_offsets(needle.bytes);
        let mut scouts =
            Scouts::new(needle.len(), needle.scout(if is_long { second } else { third }));
        scouts.push(needle.scout(second));
        scouts.push(needle.scout(best));
        let mut learner = Self {
            scouts,
            proof: Proof::Nothing,
            is_dense: false,
            since: window,
            matches: 0,
            failures: 0,
            patience: FIRST_PATIENCE,
        };
        learner.update_proof(task);
        learner
    }

    /// The window by which [`Self::review`] should be called.
    #[inline(always)]
    pub fn next_review(&self, window: usize) -> usize {
        window.saturating_add(if self.is_dense { FIRST_PATIENCE } else { self.patience })
    }

    /// Notes the false candidate at `window`, which holds `text`. Says whether the scouts changed.
    #[inline(always)]
    pub fn note_failure(&mut self, task: &Task, window: usize, text: &[u8]) -> bool {
        self.failures += 1;
        if self.failures < SAMPLE {
            return false;
        }
        let spacing = window.wrapping_sub(self.since) / SAMPLE;
        self.restart(window);
        spacing < frequent_spacing(task) && self.add_scouts(task, text, spacing)
    }

    /// Adds bytes that mismatch in `text`, rarest first: enough to make rare the false candidates
    /// that now come every `spacing` windows. Says whether it added any.
    #[inline(never)]
    pub fn add_scouts(&mut self, task: &Task, text: &[u8], spacing: usize) -> bool {
        // Each scout is taken to divide the candidates by as much as the present ones do.
        let (count, bits) = (self.scouts.as_slice().len(), (spacing + 4).ilog2() as usize);
        let wanted = (count * frequent_spacing(task).ilog2() as usize / bits).saturating_sub(count);
        let needle = task.needle;
        let Some(first) = task.mismatch::<Forward>(text, 0) else { return false };
        let end = needle.len().min(first + CHOICE_BYTES).min(u32::MAX as usize);
        // A commonness in the high byte and a distance in the low one, so that a minimum gives both.
        let mut ranks = [u16::MAX; CHOICE_BYTES];
        for (rank, offset) in ranks.iter_mut().zip(first..end) {
            let scout = needle.scout(offset as u32);
            let known = u16::from_be_bytes([commonness(scout.byte), (offset - first) as u8]);
            *rank = known | u16::from(scout.admits(text)).wrapping_neg();
        }
        for _ in 0..wanted.clamp(1, Scouts::CAPACITY / 2) {
            let best = ranks.iter().copied().fold(u16::MAX, u16::min);
            let Some(rank) = ranks.get_mut(usize::from(best as u8)) else { break };
            meter::record(Stage::Learn, 1);
            *rank = u16::MAX;
            self.scouts.push(needle.scout((first + usize::from(best as u8)) as u32));
        }
        self.update_proof(task);
        first < end
    }

    /// Judges the candidates up to `window`, if there are enough of them or it is time.
    #[inline(always)]
    pub fn review(&mut self, task: &Task, window: usize) {
        let (distance, candidates) =
            (window.wrapping_sub(self.since), self.matches + self.failures);
        if self.matches < SAMPLE && distance < self.patience {
            return;
        }
        self.is_dense = candidates * frequent_spacing(task) > distance;
        let (count, len) = (self.scouts.as_slice().len(), task.needle.len());
        let verifying = self.matches * VERIFY_VECTORS * task.cpu.vector_bytes();
        if count < len
            && len <= Scouts::CAPACITY
            && verifying > distance.saturating_mul(len - count)
        {
            self.cover(task);
        } else if distance >= self.patience {
            if count > 2 && candidates == 0 {
                self.scouts.keep_newest(1 + count / 2);
                self.proof = Proof::Nothing;
            }
            self.patience = self.patience.saturating_mul(2);
        }
        self.restart(window);
    }

    /// Makes every byte of a short needle a scout, so that nothing need be verified.
    #[inline(never)]
    pub fn cover(&mut self, task: &Task) {
        (0..task.needle.len() as u32)
            .for_each(|offset| self.scouts.push(task.needle.scout(offset)));
        self.update_proof(task);
    }

    #[inline(always)]
    fn update_proof(&mut self, task: &Task) {
        if self.scouts.as_slice().len() == task.needle.len() {
            self.proof = if task.matches_can_collide() { Proof::Match } else { Proof::Answer };
        }
    }

    #[inline(always)]
    fn restart(&mut self, window: usize) {
        (self.since, self.matches, self.failures) = (window, 0, 0);
    }

    /// Numbers the windows afresh, for a haystack that has lost its first `bytes`.
    pub fn forget_first(&mut self, bytes: usize) {
        self.since = self.since.wrapping_sub(bytes);
    }
}

#[inline(always)]
fn frequent_spacing(task: &Task) -> usize {
    FREQUENT_VECTORS * task.cpu.vector_bytes()
}
