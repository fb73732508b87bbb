//! Counting matches. Where the scouts' masks are the answer, their bits are counted on the spot.

use core::ops::Range;

use super::cursor::{is_worth_one_search, search_once};
use super::learner::Proof;
use super::plan::Plan;
use super::search::Search;
use super::task::{Overlap, Task};
use crate::arch::with_simd;
use crate::kernel::{self, Forward, Scouts, Tally};

/// Windows counted between reviews. Fewer slows dense needles, and more slows those that have
/// become rare (`count`, 1 to 4 bytes).
const TALLY_WINDOWS: usize = 32 << 10;

/// The number of matches that do not overlap, taken from the left.
pub fn count(haystack: &[u8], needle: &[u8], plan: Plan) -> usize {
    let task = Task::new(haystack, needle, plan, Overlap::Forbidden);
    if needle.is_empty() {
        return haystack.len() / plan.width.bytes() + 1;
    } else if needle.len() == 1 && task.windows <= TALLY_WINDOWS {
        return tally(&task, &Scouts::new(1, task.needle.scout(0)), 0..task.windows);
    }
    let (mut at, mut count) = (0, 0);
    while at < task.windows {
        if !is_worth_one_search(&task, at, false) {
            return count + count_from(&task, plan, at);
        }
        let Some(window) = search_once::<Forward>(&task, plan, at) else { break };
        (at, count) = (window + task.gap, count + 1);
    }
    count
}

#[inline(never)]
fn count_from(task: &Task, plan: Plan, from: usize) -> usize {
    let (mut search, mut count) = (Search::new(task, plan, from), 0);
    search.learner.is_dense = true;
    while search.at < task.windows {
        if search.learner.is_dense && search.learner.proof == Proof::Answer {
            let end = task.windows.min(search.at + TALLY_WINDOWS);
            let found = tally(task, &search.learner.scouts, search.at..end);
            (count, search.at) = (count + found, end);
            search.learner.matches += found;
            search.learner.review(task, end);
        } else if let Some(block) = search.next_block::<Forward>(task) {
            count += block.mask.count_ones() as usize;
            while let Some(block) = search.batch.pop() {
                count += block.mask.count_ones() as usize;
            }
        }
    }
    count
}

/// The number of windows in `range` that `scouts` admit.
#[inline(always)]
fn tally(task: &Task, scouts: &Scouts, range: Range<usize>) -> usize {
    macro_rules! tally {
        ($caseless:literal) => {
            with_simd!(task.cpu, |simd, task, scouts, range| {
                let filter = scouts.filter::<_, $caseless>(simd);
                let mut tally = Tally::new(task.needle.width);
                kernel::scan::<_, Forward, _, _>(simd, &filter, task.haystack, range, &mut tally);
                tally.count
            })
        };
    }
    if task.needle.ignores_case { tally!(true) } else { tally!(false) }
}
