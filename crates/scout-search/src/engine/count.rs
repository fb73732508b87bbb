//! Counting matches. Where the scouts' masks are the answer, their bits are counted on the spot.

use super::cursor::{is_worth_one_search, search_once};
use super::learner::SHORT_HAYSTACK;
use super::plan::Plan;
use super::search::Search;
use super::task::{Overlap, Task};
use crate::kernel::{Forward, Scouts};

/// The number of matches that do not overlap, taken from the left.
pub fn count(haystack: &[u8], needle: &[u8], plan: Plan) -> usize {
    let (mut at, mut count) = (0, 0);
    while haystack.len() - at >= needle.len() {
        if needle.len() <= 1 || !is_worth_one_search(haystack, needle, at, count) {
            return count + count_from(haystack, needle, plan, at);
        }
        let Some(window) = search_once::<Forward>(haystack, needle, plan, at) else { break };
        (at, count) = (window + needle.len(), count + 1);
    }
    count
}

#[inline(never)]
fn count_from(haystack: &[u8], needle: &[u8], plan: Plan, from: usize) -> usize {
    let task = &Task::new(haystack, needle, plan, Overlap::Forbidden);
    if needle.is_empty() {
        return plan.width.units(haystack.len()) + 1;
    } else if needle.len() == 1 && task.windows <= SHORT_HAYSTACK {
        return task.tally(&Scouts::only(1, task.needle.scout(0)), 0..task.windows).0;
    }
    let mut search = Search::new();
    search.start(task, plan, from);
    (search.count, search.learner.is_dense) = (Some(0), true);
    search.next_block::<Forward>(task);
    search.count.unwrap_or(0)
}
