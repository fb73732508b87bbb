//! The march: on to the next block of windows in which every scout finds its unit.

use core::hint::select_unpredictable;

use super::squad::Squad;
use super::{Case, Direction};
use crate::arch::{Simd, lane::Lane};

/// With less text than this, aligning a walk's loads costs more than it saves.
const ALIGN_BYTES: usize = 384;

/// The candidates among the windows `start..end`, of which there are at most 64.
#[derive(Clone, Copy)]
pub struct Block {
    pub start: usize,
    pub end: usize,
    pub candidates: u64,
}

impl Block {
    /// The window of the first candidate.
    #[inline(always)]
    pub fn first<D: Direction>(self) -> Option<usize> {
        if self.candidates == 0 { None } else { Some(self.start + D::first(self.candidates)) }
    }
}

impl<S: Simd, U: Lane, D: Direction, C: Case, const N: usize> Squad<'_, S, U, D, C, N> {
    /// The first block with a candidate at or after `from`, or else an empty one at the end.
    #[inline(always)]
    pub fn march(&self, from: usize) -> Block {
        let windows = self.windows();
        if windows.saturating_sub(from) <= Self::ROUND {
            return self.walk(from);
        }
        // SAFETY: more than a round of windows is left.
        let candidates = unsafe { self.vector(from) };
        if candidates != 0 {
            return Block { start: from, end: from + Self::LANES, candidates };
        }
        let (mut at, last) = (self.next_aligned(from), windows - Self::ROUND);
        let round = loop {
            if at > last {
                if at == windows {
                    return Block { start: windows, end: windows, candidates: 0 };
                }
                // The windows that this steps back over have no candidates.
                at = last;
            }
            // SAFETY: this round ends no later than the last window.
            let round = unsafe { self.round::<false>(at) };
            if self.any(round) {
                break round;
            }
            at += Self::ROUND;
        };
        // Which block holds the first candidate is random, so a branch would often be mispredicted.
        let (mut start, mut candidates) = (at, 0);
        for (index, &mask) in
            self.masks(round)[..Self::ROUND / Self::BLOCK].iter().enumerate().rev()
        {
            start = select_unpredictable(mask != 0, at + index * Self::BLOCK, start);
            candidates = select_unpredictable(mask != 0, mask, candidates);
        }
        Block { start, end: start + Self::BLOCK, candidates }
    }

    /// [`Self::march`], a vector at a time. It starts and stops faster, and from three scouts on
    /// their loads hide its branches.
    #[inline(always)]
    pub fn walk(&self, from: usize) -> Block {
        let windows = self.windows();
        let Some(last) = windows.checked_sub(Self::LANES) else {
            if from >= windows {
                return Block { start: windows, end: windows, candidates: 0 };
            }
            // SAFETY: these are the last windows, and there is less than a vector of them in all.
            let candidates = unsafe { self.partial(from, windows - from) };
            return Block { start: from, end: windows, candidates };
        };
        if from < last {
            // SAFETY: this vector starts before the last one.
            let candidates = unsafe { self.vector(from) };
            if candidates != 0 {
                return Block { start: from, end: from + Self::LANES, candidates };
            }
            let is_far = last - from >= ALIGN_BYTES / U::BYTES;
            let mut at = if is_far { self.next_aligned(from) } else { from + Self::LANES };
            while at < last {
                // SAFETY: this vector starts before the last one.
                let candidates = unsafe { self.vector(at) };
                if candidates != 0 {
                    return Block { start: at, end: at + Self::LANES, candidates };
                }
                at += Self::LANES;
            }
        }
        // SAFETY: this vector ends at the last window.
        let candidates = unsafe { self.vector(last) };
        let candidates =
            if from > last { D::starting_at(candidates, from - last) } else { candidates };
        Block { start: last, end: windows, candidates }
    }
}
