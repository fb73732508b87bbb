//! A search that gives out its matches one at a time, and can go on in a haystack that has grown.

use super::bytes::first_of;
use super::fixed;
use super::learner::SHORT_HAYSTACK;
use super::plan::Plan;
use super::search::Search;
use super::task::{Overlap, Task, part};
use super::trip::{self, Outcome};
use crate::kernel::{Block, Direction, Forward, Plain, Reverse, Width, as_bytes};

/// Starting a [`Search`] costs as much as sending the fixed scouts this many times. Fewer slows rare
/// needles, and more slows common ones (`sweep`, 100 B to 4 kB).
const SET_UP_TRIPS: usize = 10;

/// With this much text left, one byte is found sooner by its own search than by the fixed scouts
/// (`sweep`, iterate, 1 byte).
const FAR_BYTES: usize = 256;

/// It borrows nothing, so every call must bring the needle and the direction of the first.
#[derive(Clone, Debug)]
pub struct Cursor {
    /// The matches that are next to be given.
    pub(super) block: Block,
    pub(super) plan: Plan,
    pub(super) overlap: Overlap,
    /// No match that is yet to be found starts before this window.
    pub(super) at: usize,
    /// How often the fixed scouts have been sent in this haystack, or the most possible once the
    /// `search` has taken over.
    trips: usize,
    /// Made only when it is likely to repay its set-up.
    pub(super) search: Option<Search>,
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
        if self.plan.width != Width::One {
            self.plan = self.plan.with_wide_offsets(needle);
        } else if let (&[byte], false, FAR_BYTES..) = (needle, self.plan.ignores_case, rest.len()) {
            let found = first_of::<D, 1>(rest, [byte], Some(self.plan.cpu));
            let window = found.map(|offset| self.at + D::mirror(offset, 1, rest.len()));
            self.at = window.map_or(haystack.len(), |window| window + 1);
            return window.map(Block::single::<D>).unwrap_or_default();
        }
        let outcome = fixed::send::<D>(rest, needle, self.plan);
        let end = haystack.len() - needle.len() + self.plan.width.bytes();
        let block = match outcome {
            Outcome::Found(block) => Block { start: self.at + block.start, ..block },
            Outcome::NoMatch => {
                self.at = end;
                return Block::default();
            }
            Outcome::GaveUp { at } => Block { start: self.at + at, mask: 0 },
        };
        if !block.mask.is_power_of_two() || self.plan.width != Width::One {
            return self.after_trip::<D>(haystack, needle, block);
        }
        // The block's one candidate is a match, which is by far the commonest case.
        let gap = self.overlap.gap(needle.len(), Width::One);
        self.at = end.min(block.start + 64).max(block.start + D::first(block.mask) + gap);
        block
    }

    /// Whether the next matches are best left to the fixed scouts. That is so in a short haystack where
    /// few more trips are likely, judging by those so far. Each trip reads the needle again, and the
    /// same rule keeps that linear.
    #[inline(always)]
    pub(super) fn prefers_fixed_scouts(&self, haystack: &[u8], needle: &[u8]) -> bool {
        let left = haystack.len() - self.at;
        let are_few_likely =
            || left.saturating_mul(self.trips) / SET_UP_TRIPS < self.at.max(needle.len());
        // Once there is a search, only the seams of a stream are too short for it.
        let limit = if self.search.is_some() { 2 * needle.len() + 64 } else { SHORT_HAYSTACK };
        left < limit && (self.trips < 2 || are_few_likely())
    }

    /// Goes on from a block that the fixed scouts have `found`, or an empty one where they gave up.
    #[inline(never)]
    pub(super) fn after_trip<D: Direction>(
        &mut self,
        haystack: &[u8],
        needle: &[u8],
        found: Block,
    ) -> Block {
        let (mask, next) = match found.mask {
            0 => (0, found.start),
            _ => trip::keep_matches::<D>(&self.task(haystack, needle), found),
        };
        self.at = self.plan.width.round_up(next);
        // Several matches in one block foretell many more, so they count as a second trip.
        self.trips = self.trips.max(1).saturating_add((mask & mask.wrapping_sub(1) != 0).into());
        if mask == 0 { self.search_on::<D>(haystack, needle) } else { Block { mask, ..found } }
    }

    #[inline(always)]
    pub(super) fn task<'a>(&self, haystack: &'a [u8], needle: &'a [u8]) -> Task<'a> {
        Task::new(haystack, needle, self.plan, self.overlap)
    }

    /// Apart, so that a short search does not pay for its frame.
    #[inline(never)]
    fn search_on<D: Direction>(&mut self, haystack: &[u8], needle: &[u8]) -> Block {
        if needle.is_empty() {
            let window = self.at;
            self.at += self.plan.width.bytes();
            return Block::single::<D>(window);
        }
        let task = self.task(haystack, needle);
        let search = self.started::<D>(&task);
        let block = search.next_block::<D>(&task);
        self.at = task.needle.width.round_up(search.at);
        block.unwrap_or_default()
    }

    /// The search, brought to where the cursor is.
    #[inline(always)]
    pub(super) fn started<D: Direction>(&mut self, task: &Task) -> &mut Search {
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
