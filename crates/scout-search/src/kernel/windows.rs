//! The loops that set nothing up, and so suit short searches. They test 64 windows at a step on every
//! instruction set, which leaves few branches to mispredict.

use core::ops::Range;

use super::block::{Block, Direction};
use super::scan::{Filter, ROUND, any_in_round};
use crate::arch::{Simd, prefetch};
use crate::meter::{self, Stage};

/// A haystack that has at least a vector of windows, and a filter to run over it.
pub struct Windows<'a, S, F> {
    simd: S,
    filter: &'a F,
    haystack: &'a [u8],
    /// The first window of the last whole vector.
    last: usize,
}

impl<'a, S: Simd, F: Filter<S>> Windows<'a, S, F> {
    /// Fails if the haystack has less than a vector of windows.
    #[inline(always)]
    pub fn new(simd: S, filter: &'a F, haystack: &'a [u8]) -> Option<Self> {
        let last = haystack.len().checked_sub(filter.window_len() + (S::BYTES - 1))?;
        Some(Self { simd, filter, haystack, last })
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.last + S::BYTES
    }

    /// The lowest address of `count` windows from `start`.
    #[inline(always)]
    fn address<D: Direction>(&self, start: usize, count: usize) -> *const u8 {
        self.haystack.as_ptr().wrapping_add(D::mirror(start, count, self.len()))
    }

    /// # Safety
    /// `start` must be at most `last`.
    #[inline(always)]
    unsafe fn hits<D: Direction>(&self, start: usize) -> S::Vector {
        meter::record(Stage::Scan, S::BYTES);
        // SAFETY: a vector of windows that starts at or before `last` is in the haystack.
        unsafe {
            self.filter.hits::<false>(self.simd, self.address::<D>(start, S::BYTES), S::BYTES)
        }
    }

    /// The candidates in the vector of windows from `start`, or in the last if that would pass the end.
    #[inline(always)]
    pub fn vector<D: Direction>(&self, start: usize) -> Block {
        let start = start.min(self.last);
        // SAFETY: it is at most `last`.
        let hits = unsafe { self.hits::<D>(start) };
        Block { start, mask: D::of_lanes(self.simd.mask(hits), S::BYTES) }
    }

    /// The mask of the first `vectors` of windows, which must fit in it. Where there are fewer, the
    /// vectors overlap.
    #[inline(always)]
    pub fn first_vectors<D: Direction>(&self, vectors: usize) -> u64 {
        let (mut mask, mut index) = (self.vector::<D>(0).mask, 1);
        while index < vectors {
            let block = self.vector::<D>(index * S::BYTES);
            (mask, index) = (mask | D::later(block.mask, block.start), index + 1);
        }
        mask
    }

    /// The mask of the 64 windows from `start`, if any is a candidate.
    ///
    /// # Safety
    /// They must all be windows.
    #[inline(always)]
    unsafe fn block<D: Direction>(&self, start: usize) -> Option<u64> {
        // SAFETY: each vector is among the 64 windows.
        let (simd, mut hits) = (self.simd, [unsafe { self.hits::<D>(start) }; 8]);
        let (mut any, mut index) = (hits[0], 1);
        while index < 64 / S::BYTES {
            // SAFETY: as above.
            hits[index] = unsafe { self.hits::<D>(start + index * S::BYTES) };
            (any, index) = (simd.either(any, hits[index]), index + 1);
        }
        // Where a block is one or two vectors, their masks are as quick to test.
        if const { S::BYTES < 32 } && !simd.any(any) {
            return None;
        }
        let (mut mask, mut index) = (0, 0);
        while index < 64 / S::BYTES {
            let lanes = D::of_lanes(simd.mask(hits[index]), S::BYTES);
            (mask, index) = (mask | D::later(lanes, index * S::BYTES), index + 1);
        }
        (mask != 0).then_some(mask)
    }

    /// The first block from the start of `range` that has candidates, with all of them. If there is
    /// none in the range, it is an empty block at the first window that was not tested, or beyond the
    /// last. Where there are fewer than 64 windows in all, it tests nothing.
    #[inline(always)]
    pub fn first_block<D: Direction>(&self, range: Range<usize>) -> Block {
        let mut start = range.start;
        let Some(last) = self.len().checked_sub(64) else { return Block { start, mask: 0 } };
        let stop = last.min(range.end);
        while start < stop {
            // SAFETY: there are more than 64 windows from `start`.
            if let Some(mask) = unsafe { self.block::<D>(start) } {
                return Block { start, mask };
            }
            start += 64;
        }
        // A window before `last` wraps around.
        let done = start.wrapping_sub(last);
        if done >= 64 {
            return Block { start, mask: 0 };
        }
        // The last block reaches back over windows that are done, so as not to pass the end.
        // SAFETY: there are 64 windows from `last`.
        let mask = D::earlier(unsafe { self.block::<D>(last) }.unwrap_or(0), done);
        Block { start: if mask == 0 { self.len() } else { start }, mask }
    }

    /// # Safety
    /// A round from `start` must all be windows.
    #[inline(always)]
    pub(super) unsafe fn round<D: Direction>(&self, start: usize) -> [S::Vector; ROUND] {
        meter::record(Stage::Scan, ROUND * S::BYTES);
        // SAFETY: this is the caller's promise.
        unsafe { self.filter.round_hits(self.simd, self.address::<D>(start, ROUND * S::BYTES)) }
    }

    /// Passes whole rounds of `range` while they have no candidate, and returns the window that it
    /// has come to. To align its loads, it first goes back by up to a vector, so that window may
    /// lie before `range`.
    #[inline(always)]
    pub fn pass_empty_rounds<D: Direction, const PREFETCHES: bool>(
        &self,
        range: Range<usize>,
    ) -> usize {
        let (mut at, round) = (range.start, ROUND * S::BYTES);
        let end = range.end.min((self.len() + 1).saturating_sub(round));
        if at < end {
            at = at.saturating_sub(self.misalignment::<D>(at));
        }
        // SAFETY: the round ends at or before the last window.
        while at < end && !any_in_round(self.simd, unsafe { self.round::<D>(at) }) {
            let mut line = 0;
            while PREFETCHES && line < round {
                prefetch(self.address::<D>(at, round).wrapping_add(D::AHEAD).wrapping_add(line));
                line += 64;
            }
            at += round;
        }
        at
    }

    /// How far the vector of windows from `start` has passed one whose main load is aligned.
    #[inline(always)]
    pub(super) fn misalignment<D: Direction>(&self, start: usize) -> usize {
        let address = self.address::<D>(start, S::BYTES);
        D::misalignment(address.wrapping_add(self.filter.aligned_offset()), S::BYTES)
    }
}
