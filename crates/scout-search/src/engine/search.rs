//! The search loop: filter a stretch of windows, verify the candidates, and learn from them.

use core::ops::Range;

use super::learner::{Learner, Proof};
use super::plan::Plan;
use super::scouting;
use super::skipper::{Skip, Skipper};
use super::task::{Overlap, Task, Verdict};
use super::verifier::Verifier;
use crate::arch::match_cpu;
use crate::kernel::{Batch, Block, Direction, Forward, GramTable, Reverse, Width, Words};

/// The first window from `from` on that matches.
#[inline(always)]
pub fn first_window<D: Direction>(
    haystack: &[u8],
    needle: &[u8],
    plan: Plan,
    from: usize,
) -> Option<usize> {
    (if D::IS_REVERSE { first_in_reverse } else { first_forward })(haystack, needle, plan, from)
}

#[inline(never)]
fn first_forward(haystack: &[u8], needle: &[u8], plan: Plan, from: usize) -> Option<usize> {
    run::<Forward>(haystack, needle, plan, from)
}

#[inline(never)]
fn first_in_reverse(haystack: &[u8], needle: &[u8], plan: Plan, from: usize) -> Option<usize> {
    run::<Reverse>(haystack, needle, plan, from)
}

#[inline(always)]
fn run<D: Direction>(haystack: &[u8], needle: &[u8], plan: Plan, from: usize) -> Option<usize> {
    if needle.is_empty() {
        return Some(0);
    }
    let (task, mut search) = (Task::new(haystack, needle, plan, Overlap::Forbidden), Search::new());
    search.start::<D>(&task, plan, from);
    search.next_block::<D>(&task)?.pop::<D>()
}

/// The state of a search for a needle that is not empty. It borrows nothing, so it can go on in a
/// haystack that has grown.
#[derive(Clone, Debug)]
pub struct Search {
    /// Every window before this is decided.
    pub at: usize,
    /// The matches of the last step that are yet to be taken.
    pub batch: Batch,
    /// In a search that only counts, the matches so far. They are then not kept.
    pub count: Option<usize>,
    pub learner: Learner,
    pub(super) verifier: Verifier,
    skipper: Skipper,
}

impl Search {
    /// A search that is yet to be started. That is done apart, so that it need not be moved.
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            at: 0,
            batch: Batch::new(),
            count: None,
            learner: Learner::new(),
            verifier: Verifier::default(),
            skipper: Skipper::default(),
        }
    }

    /// Starts at the window `from`.
    #[inline(always)]
    pub fn start<D: Direction>(&mut self, task: &Task, plan: Plan, from: usize) {
        self.at = from;
        self.learner.start(task, plan, from, task.offset::<D>(from));
    }

    /// The next block that has matches.
    #[inline(never)]
    pub fn next_block<D: Direction>(&mut self, task: &Task) -> Option<Block> {
        loop {
            if let Some(block) = self.batch.pop() {
                return Some(block);
            } else if self.at >= task.windows {
                return None;
            }
            match self.skipper.choose(task, self.at, self.learner.scouts.len()) {
                Some(Skip::Words) => self.skip_by_words::<D>(task),
                Some(Skip::Grams { section_len, words }) => {
                    self.skip_by_grams::<D>(task, section_len, words)
                }
                None => self.step::<D>(task, task.windows),
            }
        }
    }

    /// Runs the word filter on the section around the newest scout, the latest mismatch if there was one.
    #[inline(never)]
    pub(super) fn skip_by_words<D: Direction>(&mut self, task: &Task) {
        let centre = self.learner.scouts.as_slice().last().map_or(0, |scout| scout.offset);
        let Some(words) = &Words::new(task.needle, centre) else {
            return self.skipper.pause(self.at);
        };
        self.skip_with::<D>(task, &|at| {
            match_cpu!(task.cpu, |simd| words.skip::<_, D>(simd, task.haystack, at))
        });
    }

    /// Runs the skip filter. Not inlined, so that only this has the table on its stack.
    #[inline(never)]
    pub(super) fn skip_by_grams<D: Direction>(
        &mut self,
        task: &Task,
        section_len: usize,
        words: usize,
    ) {
        let mut table = GramTable::new();
        table.fill(task.needle, section_len, words);
        self.skip_with::<D>(task, &|at| table.skip::<D>(task.haystack, at));
    }

    /// Leaves to the scouts only the windows that `skip` cannot rule out, until there is a match or
    /// that stops paying.
    #[inline(never)]
    fn skip_with<D: Direction>(&mut self, task: &Task, skip: &dyn Fn(usize) -> Range<usize>) {
        while self.at < task.windows && self.batch.is_empty() {
            let Range { start, end } = skip(self.at);
            self.learner.note_skipped(start.min(task.windows) - self.at);
            self.at = start.min(task.windows);
            while self.at < end.min(task.windows) && self.batch.is_empty() {
                self.step::<D>(task, end);
            }
            if !self.skipper.note_stop(self.at, self.learner.scouts.len()) {
                break;
            }
        }
        if self.at < task.windows {
            self.skipper.pause(self.at);
        }
    }

    /// Sends the scouts towards `end` until they find candidates, and leaves the matches among
    /// those in the batch.
    #[inline(never)]
    pub(super) fn step<D: Direction>(&mut self, task: &Task, end: usize) {
        let range = self.at..end.min(task.windows).min(self.learner.next_review(self.at));
        let Learner { ref scouts, is_dense, proof, .. } = self.learner;
        if let (Some(count), Proof::Final) = (&mut self.count, proof) {
            // The candidates need only be counted.
            self.at = range.end;
            let found = scouting::tally(task, scouts, range);
            *count += found;
            self.learner.matches += found;
        } else {
            self.batch.is_dense = is_dense;
            let scanned = scouting::gather::<D>(task, scouts, range, &mut self.batch);
            if let (None, Proof::Final, Width::One) = (self.count, proof, task.needle.width) {
                // The batch is right as it is. Its blocks are a fair guess at its matches.
                self.learner.matches += self.batch.len();
                self.at = scanned;
            } else if self.keep_matches::<D>(task) {
                self.at = self.at.max(scanned);
            }
        }
        self.learner.review::<D>(task, self.at);
    }

    /// Verifies the batch's candidates in order, and keeps the matches. If the scouts change on the
    /// way, it drops the other candidates for the new scouts to find again, and returns false.
    #[inline(always)]
    fn keep_matches<D: Direction>(&mut self, task: &Task) -> bool {
        let Self { batch, learner, verifier, .. } = self;
        let (must_verify, keeps) = (learner.proof == Proof::Candidate, self.count.is_none());
        let (mut at, mut found, mut has_learnt) = (self.at, 0, false);
        batch.retain(
            #[inline(always)]
            |mut block| {
                let mut matches = 0;
                block.keep_whole_units::<D>(task.needle.width);
                block.drop_before::<D>(at);
                while block.mask != 0 && !has_learnt {
                    let window = block.start + D::first(block.mask);
                    let verdict = match must_verify {
                        true => verifier.check::<D>(task, window),
                        false => Verdict { mismatch: None, next: window + task.gap },
                    };
                    if let Some(offset) = verdict.mismatch {
                        has_learnt = learner.note_false_candidate::<D>(
                            task,
                            window,
                            D::mirror(offset, 1, task.needle.len()),
                        );
                    } else {
                        matches |= D::bit(window - block.start);
                        found += 1;
                    }
                    at = verdict.next;
                    block.drop_before::<D>(at);
                }
                if keeps { matches } else { 0 }
            },
        );
        if let Some(count) = &mut self.count {
            *count += found;
        }
        (self.at, learner.matches) = (at, learner.matches + found);
        !has_learnt
    }

    /// Numbers the windows afresh, for a haystack that has lost its first `bytes`. The batch must
    /// be empty.
    #[cfg(feature = "alloc")]
    pub fn forget_first(&mut self, bytes: usize) {
        self.at = self.at.saturating_sub(bytes);
        self.learner.forget_first(bytes);
        self.verifier.forget_first(bytes);
        self.skipper.forget_first(bytes);
    }
}
