//! Running a list of scouts on the task's instruction set.

use core::ops::Range;

use super::task::Task;
use crate::arch::{Simd, enter, match_cpu, with_simd};
use crate::kernel::{self, Batch, Direction, Forward, Scouts, Tally, Visitor};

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
        batch.refill().visit(scouts.admit_few::<D>(task.haystack, range.start));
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
                let filter = scouts.filter::<S, $caseless>(simd);
                kernel::scan_vectors::<S, D, _, _>(
                    simd,
                    &filter,
                    task.haystack,
                    range,
                    &mut batch.refill(),
                )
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

/// Counts the candidates of `scouts` in `range`, and at most a round further. Also returns the first
/// window after those. The haystack must have a vector of windows.
#[inline(never)]
pub fn tally(task: &Task, scouts: &Scouts, range: Range<usize>) -> (usize, usize) {
    with_simd!(task.cpu, |simd, task, scouts, range| {
        let (filter, mut tally) = (scouts.filter::<_, true>(simd), Tally::new(task.needle.width));
        let end = kernel::scan_vectors::<_, Forward, _, _>(
            simd,
            &filter,
            task.haystack,
            range,
            &mut tally,
        );
        (tally.count, end)
    })
}
