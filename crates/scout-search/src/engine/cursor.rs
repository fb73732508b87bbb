//! A search that gives out its matches one at a time, and can go on in a haystack that has grown.

use super::first::first;
use super::learner::SHORT_HAYSTACK;
use super::plan::Plan;
use super::search::Search;
use super::task::{Overlap, Task, part};
use crate::kernel::{Block, Direction, Forward, Plain, Reverse, as_bytes};

/// Starting a [`Search`] costs as much as this many searches for one match. Fewer slows rare needles,
/// and more slows common ones (`sweep`, 100 B to 4 kB).
const SET_UP_SEARCHES: usize = 10;

/// With so little left, a needle of four bytes or more has too few matches to repay a [`Search`]. More
/// slows dense matches (`sweep`, 100 B and 1 kB).
const TINY_BYTES: usize = 128;

/// It borrows nothing, so every call must bring the needle and the direction of the first.
#[derive(Clone, Debug)]
pub struct Cursor {
    /// The matches that are next to be given.
    block: Block,
    plan: Plan,
    overlap: Overlap,
    /// No match that is yet to be found starts before this window.
    at: usize,
    /// How many searches for one match there have been in this haystack, or the most
    /// possible once the `search` has taken over.
    single_searches: usize,
    /// Made only when it is likely to repay its set-up.
    search: Option<Search>,
}

impl Cursor {
    #[inline(always)]
    pub fn new(plan: Plan, overlap: Overlap) -> Self {
        Self { block: Block::default(), plan, overlap, at: 0, single_searches: 0, search: None }
    }

    /// The offset in units of the next match. After `None`, a forward cursor can go on in a longer
    /// haystack that starts with this one, and the work stays linear however little it grows.
    #[inline(always)]
    pub fn next<D: Direction, T: Plain>(&mut self, haystack: &[T], needle: &[T]) -> Option<usize> {
        let (haystack, needle) = (as_bytes(haystack), as_bytes(needle));
        let mut block = self.block;
        let window = block.pop_or::<D>(|| self.next_block::<D>(haystack, needle));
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
            None if D::IS_REVERSE => self.refill_reverse(haystack, needle),
            None => self.refill_forward(haystack, needle),
        }
    }

    #[inline(never)]
    fn refill_forward(&mut self, haystack: &[u8], needle: &[u8]) -> Block {
        self.refill::<Forward>(haystack, needle).unwrap_or_default()
    }

    #[inline(never)]
    fn refill_reverse(&mut self, haystack: &[u8], needle: &[u8]) -> Block {
        self.refill::<Reverse>(haystack, needle).unwrap_or_default()
    }

    #[inline(always)]
    fn refill<D: Direction>(&mut self, haystack: &[u8], needle: &[u8]) -> Option<Block> {
        let (windows, width) = ((haystack.len() + 1).saturating_sub(needle.len()), self.plan.width);
        if self.at >= windows {
            return None;
        }
        if !is_worth_one_search(haystack, needle, self.at, self.single_searches) {
            return self.search_on::<D>(haystack, needle);
        }
        self.single_searches = self.single_searches.saturating_add(1);
        let found = search_once::<D>(haystack, needle, self.plan, self.at);
        self.at =
            found.map_or(width.round_up(windows), |at| at + self.overlap.gap(needle.len(), width));
        found.map(Block::single::<D>)
    }

    /// Apart, so that a search for one match does not pay for its frame.
    #[inline(never)]
    fn search_on<D: Direction>(&mut self, haystack: &[u8], needle: &[u8]) -> Option<Block> {
        let task = Task::new(haystack, needle, self.plan, self.overlap);
        let search = match &mut self.search {
            Some(search) => search,
            None => start::<D>(&mut self.search, &task, self.plan, self.at),
        };
        (search.at, self.single_searches) = (search.at.max(self.at), usize::MAX);
        let block = search.next_block::<D>(&task);
        self.at = task.needle.width.round_up(search.at);
        block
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
    /// `None`, on a haystack with at least that many windows.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn forget_first(&mut self, units: usize) {
        let bytes = units * self.plan.width.bytes();
        self.at -= bytes;
        if units > 0 {
            self.single_searches = 0;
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

/// Whether the next match from the window `at` is best found by a search for just one, which has no
/// set-up. That is so in a short haystack where few more are likely, judging by those `taken`. Each
/// such search reads the needle again, and the same rule keeps that linear.
#[inline(always)]
pub fn is_worth_one_search(haystack: &[u8], needle: &[u8], at: usize, taken: usize) -> bool {
    let left = haystack.len() - at;
    let are_few_likely =
        taken < 2 || left.saturating_mul(taken) / SET_UP_SEARCHES < at.max(needle.len());
    (left < SHORT_HAYSTACK && are_few_likely)
        || (left < TINY_BYTES && needle.len() >= 4)
        || needle.is_empty()
}

/// The window of the first match from the window `at` on, which must be one.
#[inline(always)]
pub fn search_once<D: Direction>(
    haystack: &[u8],
    needle: &[u8],
    plan: Plan,
    at: usize,
) -> Option<usize> {
    let rest = part::<D>(haystack, at, haystack.len() - at);
    // In runs and padding one match follows another, which is quicker to see than to search for
    // (`sweep`, 100 B).
    let next = part::<D>(rest, 0, needle.len());
    if at > 0 && next.first() == needle.first() && next == needle {
        return Some(at);
    }
    Some(at + D::mirror(first::<D>(rest, needle, plan)?, needle.len(), rest.len()))
}
