//! The questions that can be put to a haystack, each generic over the width and the searcher.

use scout_search::Unit;

use crate::gil::GLANCE_UNITS;
use crate::memory::{NoMemory, try_collect};
use crate::searcher::Searcher;

pub trait Query: Copy + Send + Sync {
    /// The default is the answer where there is no match.
    type Answer: Default + Send;

    /// Searches `part`, which starts `base` units into the haystack.
    fn ask<T: Unit>(self, searcher: &impl Searcher<T>, part: &[T], base: usize) -> Self::Answer;

    /// The answer, if a short search settles it. This keeps a loop over matches from giving up the
    /// GIL at each one.
    fn glance<T: Unit>(self, _: &impl Searcher<T>, _: &[T], _base: usize) -> Option<Self::Answer> {
        None
    }
}

#[derive(Clone, Copy)]
pub struct First;

impl Query for First {
    type Answer = Option<usize>;

    #[inline(always)]
    fn ask<T: Unit>(self, searcher: &impl Searcher<T>, part: &[T], base: usize) -> Option<usize> {
        Some(base + searcher.find(part)?)
    }

    fn glance<T: Unit>(
        self,
        searcher: &impl Searcher<T>,
        part: &[T],
        base: usize,
    ) -> Option<Self::Answer> {
        self.ask(searcher, part.get(..GLANCE_UNITS)?, base).map(Some)
    }
}

#[derive(Clone, Copy)]
pub struct Last;

impl Query for Last {
    type Answer = Option<usize>;

    #[inline(always)]
    fn ask<T: Unit>(self, searcher: &impl Searcher<T>, part: &[T], base: usize) -> Option<usize> {
        Some(base + searcher.rfind(part)?)
    }

    fn glance<T: Unit>(
        self,
        searcher: &impl Searcher<T>,
        part: &[T],
        base: usize,
    ) -> Option<Self::Answer> {
        let skipped = part.len().checked_sub(GLANCE_UNITS)?;
        self.ask(searcher, &part[skipped..], base + skipped).map(Some)
    }
}

#[derive(Clone, Copy)]
pub struct Count;

impl Query for Count {
    type Answer = usize;

    #[inline(always)]
    fn ask<T: Unit>(self, searcher: &impl Searcher<T>, part: &[T], _base: usize) -> usize {
        searcher.count(part)
    }
}

#[derive(Clone, Copy)]
pub struct All {
    pub overlapping: bool,
}

/// Dense matches take many times the haystack's memory, so running out is an error, not an abort.
pub struct Offsets(pub Result<Vec<usize>, NoMemory>);

impl Default for Offsets {
    fn default() -> Self {
        Self(Ok(Vec::new()))
    }
}

impl Query for All {
    type Answer = Offsets;

    fn ask<T: Unit>(self, searcher: &impl Searcher<T>, part: &[T], base: usize) -> Offsets {
        let shift = |offset| base + offset;
        Offsets(if self.overlapping {
            try_collect(searcher.find_overlapping_iter(part).map(shift))
        } else {
            try_collect(searcher.find_iter(part).map(shift))
        })
    }
}
