//! The search loop: filter a stretch of windows, verify the candidates, and learn from them.

use core::ops::Range;

use super::learner::{Learner, Proof};
use super::plan::Plan;
use super::skipper::Skipper;
use super::task::Task;
use super::verifier::Verifier;
use crate::arch::with_simd;
use crate::kernel::{self, Batch, Block, Direction, GramTable, Width};

/// The state of a search for a needle that is not empty. It borrows nothing, so it can go on in a
/// haystack that has grown.
#[derive(Clone, Debug)]
pub struct Search {
    /// Every window before this is decided.
    pub at: usize,
    /// The matches of the last step that are yet to be taken.
    pub batch: Batch,
    pub learner: Learner,
    pub(super) verifier: Verifier,
    skipper: Skipper,
}

impl Search {
    /// Starts at the window `from`.
    #[inline(never)]
    pub fn new(task: &Task, plan: Plan, from: usize) -> Self {
        Self {
            at: from,
            batch: Batch::new(),
            learner: Learner::new(task, plan, from),
            verifier: Verifier::default(),
            skipper: Skipper::default(),
        }
    }

    /// The offset of the next match, from the haystack's lowest address.
    #[inline(always)]
    pub fn first<D: Direction>(&mut self, task: &Task) -> Option<usize> {
        let window = self.next_block::<D>(task)?.pop::<D>()?;
        Some(D::mirror(window, 1, task.windows))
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
            let scouts = self.learner.scouts.as_slice().len();
            match self.skipper.choose_grams(task, self.at, scouts) {
                Some(grams) => self.skip::<D>(task, grams),
                None => self.step::<D>(task, task.windows),
            }
        }
    }

    /// Leaves to the scouts only the windows that the skip filter cannot rule out, until there is a
    /// match or that stops paying. Not inlined, so that only this has the table on its stack.
    #[inline(never)]
    pub(super) fn skip<D: Direction>(
        &mut self,
        task: &Task,
        (section_len, gram_len): (usize, usize),
    ) {
        let mut table = GramTable::new();
        table.fill(task.needle, section_len, gram_len);
        self.skipper.begin(self.at);
        while self.at < task.windows && self.batch.blocks().is_empty() {
            let Range { start, end } = table.skip::<D>(task.haystack, self.at);
            self.at = start.min(task.windows);
            while self.at < end.min(task.windows) && self.batch.blocks().is_empty() {
                self.step::<D>(task, end);
            }
            if !self.skipper.note_stop(self.at, self.learner.scouts.as_slice().len()) {
                break;
            }
        }
        self.skipper.pause(self.at);
    }

    /// Sends the scouts towards `end` until they find candidates, and leaves the matches among
    /// those in the batch.
    #[inline(never)]
    pub(super) fn step<D: Direction>(&mut self, task: &Task, end: usize) {
        let range = self.at..end.min(self.learner.next_review(self.at));
        let mut scanned = match task.needle.ignores_case {
            false => self.send_scouts::<D, false>(task, range),
            true => self.send_scouts::<D, true>(task, range),
        };
        if self.learner.proof == Proof::Answer && task.needle.width == Width::One {
            self.learner.matches += self.batch.blocks().len();
        } else if !self.keep_matches::<D>(task) {
            scanned = 0;
        }
        self.at = self.at.max(scanned);
        self.learner.review(task, self.at);
    }

    /// Fills the batch with candidates, and returns the first window that was not tested.
    #[inline(always)]
    fn send_scouts<D: Direction, const CASELESS: bool>(
        &mut self,
        task: &Task,
        range: Range<usize>,
    ) -> usize {
        let (search, haystack) = (self, task.haystack);
        with_simd!(task.cpu, |simd, search, haystack, range| {
            let filter = search.learner.scouts.filter::<_, CASELESS>(simd);
            let mut batch = search.batch.refill(search.learner.is_dense);
            kernel::scan::<_, D, _, _>(simd, &filter, haystack, range, &mut batch)
        })
    }

    /// Verifies the batch's candidates in order, and keeps the matches. If the scouts change on the
    /// way, it drops the other candidates for the new scouts to find again, and returns false.
    #[inline(always)]
    fn keep_matches<D: Direction>(&mut self, task: &Task) -> bool {
        let Self { batch, learner, verifier, .. } = self;
        let (blocks, must_verify) = (batch.blocks(), learner.proof == Proof::Nothing);
        let (mut at, mut kept, mut index, mut is_whole) = (self.at, 0, 0, true);
        while index < blocks.len() && is_whole {
            let (mut block, mut matches) = (blocks[index], 0);
            block.keep_whole_units::<D>(task.needle.width);
            block.drop_before::<D>(at);
            while block.mask != 0 && is_whole {
                let window = block.start + D::first(block.mask);
                let is_match;
                (is_match, at) = match must_verify {
                    true => verifier.check::<D>(task, window),
                    false => (true, window + task.gap),
                };
                if is_match {
                    matches |= D::bit(window - block.start);
                    learner.matches += 1;
                } else {
                    is_whole = !learner.note_failure(task, window, task.text::<D>(window));
                }
                block.drop_before::<D>(at);
            }
            blocks[kept] = Block { start: block.start, mask: matches };
            (kept, index) = (kept + usize::from(matches != 0), index + 1);
        }
        batch.truncate(kept);
        self.at = at;
        is_whole
    }

    /// Numbers the windows afresh, for a haystack that has lost its first `bytes`. The batch must
    /// be empty.
    pub fn forget_first(&mut self, bytes: usize) {
        self.at = self.at.saturating_sub(bytes);
        self.learner.forget_first(bytes);
        self.verifier.forget_first(bytes);
        self.skipper.forget_first(bytes);
    }
}
