//! A search that gives out its matches one at a time, and can go on in a haystack that has grown.

use super::fixed;
use super::learner::SHORT_HAYSTACK;
use super::plan::Plan;
use super::search::Search;
use super::task::{Overlap, Task, part};
use crate::kernel::{Block, Direction, Forward, Plain, Reverse, Width, as_bytes};

/// Starting a [`Search`] costs as much as sending the fixed scouts this many times. Fewer slows rare
/// needles, and more slows common ones (`sweep`, 100 B to 4 kB).
const SET_UP_TRIPS: usize = 10;

/// It borrows nothing, so every call must bring the needle and the direction of the first.
#[derive(Clone, Debug)]
pub struct Cursor {
    /// The matches that are next to be given.
    block: Block,
    plan: Plan,
    overlap: Overlap,
    /// No match that is yet to be found starts before this window.
    at: usize,
    /// How often the fixed scouts have been sent in this haystack, or the most possible once the
    /// `search` has taken over.
    trips: usize,
    /// Made only when it is likely to repay its set-up.
    search: Option<Search>,
}

impl Cursor {
    #[inline(always)]
    pub fn new(plan: Plan, overlap: Overlap) -> Self {
        Self { block: Block::default(), plan, overlap, at: 0, trips: 0, search: None }
    }

    /// The offset in units of the next match. After `None`, a forward cursor can go on in a longer
    /// haystack that starts with this one, and the work stays linear however little it grows.
    #[inline(always)]
    pub fn next<D: Direction, T: Plain>(&mut self, haystack: &[T], needle: &[T]) -> Option<usize> {
        let (haystack, needle) = (as_bytes(haystack), as_bytes(needle));
        let mut block = self.block;
        let window = block.pop_or::<D>(
            #[inline(always)]
            || self.next_block::<D>(haystack, needle),
        );
        self.block = block;
        Some(D::mirror(window?, needle.len(), haystack.len()) / size_of::<T>())
    }

    /// Takes the next few matches of a forward cursor, if any start before the byte `end`.
    #[inline]
    pub fn take_before(&mut self, haystack: &[u8], needle: &[u8], end: usize) -> Option<Block> {
        if self.block.mask == 0 {
            self.block = self.next_block::<Forward>(haystack, needle);
        }
        let all = self.block;
        self.block.drop_before::<Forward>(end);
        (all.mask != self.block.mask).then_some(Block { mask: all.mask ^ self.block.mask, ..all })
    }

    /// The matches after those in `self.block`. An empty block is the end.
    #[inline(always)]
    pub fn next_block<D: Direction>(&mut self, haystack: &[u8], needle: &[u8]) -> Block {
        match self.search.as_mut().and_then(|search| search.batch.pop()) {
            Some(block) => block,
            None if self.at + needle.len() > haystack.len() => Block::default(),
            None if D::IS_REVERSE => self.refill_reverse(haystack, needle),
            None => self.refill_forward(haystack, needle),
        }
    }

    #[inline(never)]
    fn refill_forward(&mut self, haystack: &[u8], needle: &[u8]) -> Block {
        self.refill::<Forward>(haystack, needle)
    }

    #[inline(never)]
    fn refill_reverse(&mut self, haystack: &[u8], needle: &[u8]) -> Block {
        self.refill::<Reverse>(haystack, needle)
    }

    /// The haystack must have a window at `self.at`.
    #[inline(always)]
    fn refill<D: Direction>(&mut self, haystack: &[u8], needle: &[u8]) -> Block {
        if !self.prefers_fixed_scouts(haystack, needle) {
            return self.search_on::<D>(haystack, needle);
        }
        self.trips = self.trips.saturating_add(1);
        let rest = part::<D>(haystack, self.at, haystack.len() - self.at);
        let found = fixed::send::<D>(rest, needle, self.plan);
        let end = haystack.len() - needle.len() + self.plan.width.bytes();
        if found.start == fixed::END {
            self.at = end;
            return Block::default();
        }
        let block = Block { start: self.at + found.start, mask: found.mask };
        if !block.mask.is_power_of_two() || self.plan.width != Width::One {
            return self.keep_matches::<D>(haystack, needle, block);
        }
        let gap = self.overlap.gap(needle.len(), Width::One);
        self.at = end.min(block.start + 64).max(block.start + D::first(block.mask) + gap);
        block
    }

    /// Whether the next matches are best left to the fixed scouts. That is so in a short haystack where
    /// few more trips are likely, judging by those so far. Each trip reads the needle again, and the
    /// same rule keeps that linear.
    #[inline(always)]
    fn prefers_fixed_scouts(&self, haystack: &[u8], needle: &[u8]) -> bool {
        let left = haystack.len() - self.at;
        let are_few_likely =
            || left.saturating_mul(self.trips) / SET_UP_TRIPS < self.at.max(needle.len());
        let limit = if self.search.is_some() { 2 * needle.len() + 64 } else { SHORT_HAYSTACK };
        left < limit && (self.trips < 2 || are_few_likely())
    }

    /// Keeps the matches in a block from the fixed scouts, and moves on past all that it decides.
    #[inline(never)]
    fn keep_matches<D: Direction>(
        &mut self,
        haystack: &[u8],
        needle: &[u8],
        found: Block,
    ) -> Block {
        let task = Task::new(haystack, needle, self.plan, self.overlap);
        let (mut candidates, mut matches) = (found, Block { mask: 0, ..found });
        let mut next =
            if found.mask == 0 { found.start } else { task.windows.min(found.start + 64) };
        let is_covered = needle.len() <= fixed::COVERED_BYTES && self.plan.width == Width::One;
        let may_overlap =
            |mask: u64| task.gap > 1 && mask & (mask << 1 | mask << (task.gap - 1)) != 0;
        if is_covered && found.mask != 0 && !may_overlap(found.mask) {
            self.at = next.max(found.start + D::last(found.mask) + task.gap);
            return found;
        }
        candidates.keep_whole_units::<D>(self.plan.width);
        while let Some(window) = candidates.pop::<D>() {
            let is_first = window == found.start + D::first(found.mask);
            if is_first || is_covered || task.mismatch::<D>(task.text::<D>(window), 0).is_none() {
                matches.mask |= D::bit(window - found.start);
                // To verify a long needle at every window of each block would not be linear.
                if needle.len() > 64 {
                    next = window + task.gap;
                    break;
                }
                next = next.max(window + task.gap);
                candidates.drop_before::<D>(window + task.gap);
            }
        }
        self.at = self.plan.width.round_up(next);
        if matches.mask == 0 { self.search_on::<D>(haystack, needle) } else { matches }
    }

    /// Apart, so that a short search does not pay for its frame.
    #[inline(never)]
    fn search_on<D: Direction>(&mut self, haystack: &[u8], needle: &[u8]) -> Block {
        if needle.is_empty() {
            let window = self.at;
            self.at += self.plan.width.bytes();
            return Block::single::<D>(window);
        }
        let task = Task::new(haystack, needle, self.plan, self.overlap);
        let search = self.started::<D>(&task);
        let block = search.next_block::<D>(&task);
        self.at = task.needle.width.round_up(search.at);
        block.unwrap_or_default()
    }

    /// The search, brought to where the cursor is.
    #[inline(always)]
    fn started<D: Direction>(&mut self, task: &Task) -> &mut Search {
        self.trips = usize::MAX;
        let search = match self.search {
            Some(ref mut search) => search,
            None => start::<D>(&mut self.search, task, self.plan, self.at),
        };
        search.at = search.at.max(self.at);
        search
    }

    /// The most matches that can be left.
    #[inline]
    pub fn most_left<D: Direction>(&self, haystack: &[u8], needle: &[u8]) -> usize {
        let found = match &self.search {
            Some(search) => search.batch.first_window::<D>(self.block),
            None => { self.block }.pop::<D>(),
        };
        let windows = (haystack.len() + 1).saturating_sub(found.unwrap_or(self.at) + needle.len());
        windows.div_ceil(self.overlap.gap(needle.len(), self.plan.width))
    }

    /// What is left of the haystack and how to search it, if no match in it has been found ahead and
    /// matches do not overlap. It then has as many from either end.
    #[inline]
    pub fn rest<'h, D: Direction>(&self, haystack: &'h [u8]) -> Option<(&'h [u8], Plan)> {
        let is_fresh = self.block.mask == 0 && self.search.is_none() && self.at <= haystack.len();
        (is_fresh && self.overlap == Overlap::Forbidden)
            .then(|| (part::<D>(haystack, self.at, haystack.len() - self.at), self.plan))
    }

    /// How many matches are yet to be given. The cursor is of no use after this.
    #[inline(always)]
    pub fn count<D: Direction>(&mut self, haystack: &[u8], needle: &[u8]) -> usize {
        let mut count = core::mem::take(&mut self.block).mask.count_ones() as usize;
        loop {
            if self.search.is_none() && self.at + needle.len() > haystack.len() {
                return count;
            }
            let takes_search =
                self.search.is_some() || !self.prefers_fixed_scouts(haystack, needle);
            if takes_search && !D::IS_REVERSE && !needle.is_empty() {
                return count + self.count_by_search(haystack, needle);
            }
            match self.next_block::<D>(haystack, needle).mask {
                0 => return count,
                // Few CPUs of a target's baseline count bits in one instruction.
                mask if mask.is_power_of_two() => count += 1,
                mask => count += mask.count_ones() as usize,
            }
        }
    }

    /// The same, by a search that keeps no match.
    #[inline(never)]
    fn count_by_search(&mut self, haystack: &[u8], needle: &[u8]) -> usize {
        let task = Task::new(haystack, needle, self.plan, self.overlap);
        let search = self.started::<Forward>(&task);
        let mut count = 0;
        search.count = Some(0);
        while let Some(block) = search.next_block::<Forward>(&task) {
            count += block.mask.count_ones() as usize;
        }
        count + search.count.unwrap_or(0)
    }

    /// Passes over the matches of a forward cursor that start before this unit. The rest are the
    /// same as a new search's from there if the cursor is new, or with [`Overlap::Allowed`].
    #[inline]
    pub fn skip_to(&mut self, unit: usize) {
        let window = unit * self.plan.width.bytes();
        self.at = self.at.max(window);
        self.block.drop_before::<Forward>(window);
        if let (0, Some(search)) = (self.block.mask, &mut self.search) {
            self.block = search.batch.pop_from(window).unwrap_or_default();
        }
    }

    /// Goes on in a haystack that lacks the first `units`. The last call of `next` must have given
    /// `None`, and no match that it has not given may start in those units.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn forget_first(&mut self, units: usize) {
        let bytes = units * self.plan.width.bytes();
        self.at = self.at.saturating_sub(bytes);
        if units > 0 {
            self.trips = 0;
        }
        if let Some(search) = &mut self.search {
            search.forget_first(bytes);
        }
    }
}

/// Apart, so that a short search does not pay for its large frame.
#[inline(never)]
fn start<'s, D: Direction>(
    slot: &'s mut Option<Search>,
    task: &Task,
    plan: Plan,
    at: usize,
) -> &'s mut Search {
    let search = slot.insert(Search::new());
    search.start::<D>(task, plan, at);
    search
}
