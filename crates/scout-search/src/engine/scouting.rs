//! Running a list of scouts on the task's instruction set.

use core::ops::Range;

use super::task::Task;
use crate::arch::{Simd, enter, match_cpu};
use crate::kernel::{self, Batch, Direction, Needle, Scouts};

/// Fills `batch` with the candidates of `scouts`, from the start of `range` until it has enough or
/// the range is passed. Returns the first window that was not tested.
#[inline(never)]
pub fn gather<D: Direction>(
    task: &Task,
    scouts: &Scouts,
    range: Range<usize>,
    batch: &mut Batch,
) -> usize {
    if task.windows < task.cpu.vector_bytes() {
        batch.replace(scouts.admit_few::<D>(task.haystack, range.start));
        return task.windows;
    }
    match_cpu!(task.cpu, |simd| gather_on::<_, D>(simd, task, scouts, range, batch))
}

#[inline(always)]
fn gather_on<S: Simd, D: Direction>(
    simd: S,
    task: &Task,
    scouts: &Scouts,
    range: Range<usize>,
    batch: &mut Batch,
) -> usize {
    macro_rules! gather {
        ($caseless:literal) => {
            enter!(|simd, task, scouts, range, batch| {
                let mut range = range;
                if const { !$caseless && S::BYTES < 64 } && !batch.is_dense {
                    range.start = scouts.pass_empty_rounds(simd, task.haystack, range.clone());
                }
                let filter = scouts.filter::<S, $caseless>(simd);
                batch.refill::<S, D, false>(simd, &filter, task.haystack, range)
            })
        };
    }
    // The code for loose bits serves an exact search too, a little more slowly. Only the commonest
    // search has its own.
    if const { !S::IS_FALLBACK && !D::IS_REVERSE } && !task.needle.ignores_case {
        gather!(false)
    } else {
        gather!(true)
    }
}

/// Counts the candidates of `scouts` in `range`, whose windows the haystack must have.
#[inline(never)]
pub fn tally(task: &Task, scouts: &Scouts, range: Range<usize>) -> usize {
    let start = task.needle.width.round_up(range.start).min(range.end);
    let text = &task.haystack[start..range.end + task.needle.len() - 1];
    match_cpu!(task.cpu, |simd| tally_on(simd, text, scouts, task.needle))
}

#[inline(always)]
fn tally_on<S: Simd>(simd: S, text: &[u8], scouts: &Scouts, needle: Needle) -> usize {
    let width = needle.width;
    macro_rules! tally {
        ($caseless:literal) => {
            enter!(|simd, text, scouts, width| {
                kernel::count(simd, &scouts.filter::<S, $caseless>(simd), text, width)
            })
        };
    }
    // Loose bits slow narrow vectors most, so those get code without them (`words`, common).
    if const { !S::IS_FALLBACK && S::BYTES < 64 } && !needle.ignores_case {
        tally!(false)
    } else {
        tally!(true)
    }
}
