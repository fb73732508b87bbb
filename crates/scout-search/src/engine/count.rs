//! Counting matches. Where the scouts' masks are the answer, their bits are counted on the spot.

use super::cursor::{is_worth_one_search, search_once};
use super::learner::SHORT_HAYSTACK;
use super::plan::Plan;
use super::search::Search;
use super::task::{Overlap, Task};
use crate::arch::{Simd, enter, match_cpu};
use crate::kernel::{self, Forward, Needle, ScoutFilter, Tally, Width};

/// The number of matches that do not overlap, taken from the left.
pub fn count(haystack: &[u8], needle: &[u8], plan: Plan) -> usize {
    if let (&[byte], ..SHORT_HAYSTACK) = (needle, haystack.len()) {
        return match_cpu!(plan.cpu, |simd| count_byte(simd, haystack, byte, plan));
    }
    let (mut at, mut count) = (0, 0);
    while haystack.len() - at >= needle.len() {
        if needle.is_empty() || !is_worth_one_search(haystack, needle, at, count) {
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
    }
    let mut search = Search::new();
    search.start::<Forward>(task, plan, from);
    search.count = Some(0);
    search.next_block::<Forward>(task);
    search.count.unwrap_or(0)
}

/// One byte in a short haystack is counted in less time than a [`Search`] takes to start.
#[inline(always)]
fn count_byte<S: Simd>(simd: S, haystack: &[u8], byte: u8, plan: Plan) -> usize {
    if const { S::IS_FALLBACK } {
        return count_from(haystack, &[byte], plan, 0);
    }
    let ignores_case = plan.ignores_case;
    enter!(|simd, haystack, byte, ignores_case| {
        let needle = Needle { bytes: &[byte], width: Width::One, ignores_case };
        let (filter, mut tally) =
            (ScoutFilter::<S, 1, true>::new(simd, needle, [0]), Tally::new(Width::One));
        kernel::scan::<S, Forward, _, _>(simd, &filter, haystack, 0..usize::MAX, &mut tally);
        tally.count
    })
}
