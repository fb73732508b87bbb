//! The matches among the candidates that one trip of the fixed scouts brings back.

use super::task::Task;
use crate::kernel::{Block, Direction, Width};

/// A needle of up to this many bytes has a fixed scout for each, so all its candidates match.
const COVERED_BYTES: usize = 3;
/// Of a longer needle only the first match is taken. To verify it at every window of each block would
/// not be linear.
const LONGEST_VERIFIED: usize = 64;

/// The mask of the matches in `found`, a block from [`send`](super::fixed::send) that is not empty, and
/// the first window that is still undecided.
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
