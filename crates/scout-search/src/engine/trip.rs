//! What one trip of the fixed scouts brings back, and the matches among that.

use super::task::Task;
use crate::kernel::{Block, Direction, Width};

/// A needle of up to this many bytes has a fixed scout for each, so all its candidates match.
const COVERED_BYTES: usize = 3;
/// Of a longer needle only the first match is taken. To verify it at every window of each block would
/// not be linear.
const LONGEST_VERIFIED: usize = 64;

/// How a trip ends.
#[derive(Clone, Copy)]
pub enum Outcome {
    /// The block's first window is the first match. Its other windows are all the candidates that
    /// follow among its 64, unless the plan is for one match.
    Found(Block),
    NoMatch,
    /// No match starts before the window `at`, and the rest is for a `Search`. A plan for one match
    /// never ends so.
    GaveUp {
        at: usize,
    },
}

/// An [`Outcome`] as one integer, since only a result of that kind lets a call become a jump. The high
/// half is a block's start, and the low half its mask.
#[derive(Clone, Copy)]
pub struct Packed(u128);

impl Packed {
    /// No window has this number.
    const NOWHERE: usize = usize::MAX;
    pub const NO_MATCH: Self = Self::gave_up(Self::NOWHERE);

    /// The block must not be empty.
    #[inline(always)]
    pub const fn found(block: Block) -> Self {
        Self((block.start as u128) << 64 | block.mask as u128)
    }

    #[inline(always)]
    pub const fn gave_up(at: usize) -> Self {
        Self((at as u128) << 64)
    }

    #[inline(always)]
    pub fn unpack(self) -> Outcome {
        match ((self.0 >> 64) as usize, self.0 as u64) {
            (start, mask @ 1..) => Outcome::Found(Block { start, mask }),
            (Self::NOWHERE, 0) => Outcome::NoMatch,
            (at, 0) => Outcome::GaveUp { at },
        }
    }
}

/// The mask of the matches in the block that a trip has `found`, and the first window that is still
/// undecided.
#[inline(always)]
pub fn keep_matches<D: Direction>(task: &Task, found: Block) -> (u64, usize) {
    let (first, end) = (found.start + D::first(found.mask), task.windows.min(found.start + 64));
    let is_covered = task.needle.len() <= COVERED_BYTES && task.needle.width == Width::One;
    // Covered matches overlap only if they are one or two windows apart.
    let do_overlap = |mask: u64| task.gap > 1 && mask & (mask << 1 | mask << (task.gap - 1)) != 0;
    if is_covered && !do_overlap(found.mask) {
        return (found.mask, end.max(found.start + D::last(found.mask) + task.gap));
    }
    let (mut candidates, mut matches, mut next) = (found, 0, end);
    candidates.keep_whole_units::<D>(task.needle.width);
    while let Some(window) = candidates.pop::<D>() {
        let is_known = window == first || is_covered;
        if is_known || task.mismatch_out_of_line::<D>(task.text::<D>(window), 0).is_none() {
            (matches, next) = (matches | D::bit(window - found.start), window + task.gap);
            if task.needle.len() > LONGEST_VERIFIED {
                return (matches, next);
            }
            candidates.drop_before::<D>(next);
        }
    }
    (matches, next.max(end))
}
