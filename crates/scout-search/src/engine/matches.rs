//! Every match in one whole haystack, in turn or counted.

use core::hint::cold_path;

use super::search::Search;
use super::{Cursor, Overlap, Plan, Task, first, with_case};
use crate::arch::lane::Lane;
use crate::kernel::{Case, Direction, Forward, SHORT_BYTES, Scouts};

/// After this many matches more are likely, which the engine finds faster.
const MOST_STEPS: usize = 6;
/// With so little text left, the engine cannot repay its set-up.
const TINY_BYTES: usize = 256;
/// Counting a unit is a little slower than marching to one, so it goes only this far at a time.
const CENSUS_BYTES: usize = 64 << 10;

/// Every call must bring the haystack and the needle that it was made with.
#[derive(Clone, Debug)]
pub struct Matches<U, D> {
    steps: Steps,
    /// Takes over from the steps.
    cursor: Option<Cursor<U, D>>,
}

impl<U: Lane, D: Direction> Matches<U, D> {
    #[inline(always)]
    pub fn new(plan: Plan, overlap: Overlap) -> Self {
        Self { steps: Steps::new(plan, overlap), cursor: None }
    }

    #[inline(always)]
    pub fn next(&mut self, haystack: &[U], needle: &[U]) -> Option<usize> {
        if let Some(window) = self.cursor.as_mut().and_then(Cursor::next_found) {
            return Some(D::mirror(window, needle.len(), haystack.len()));
        }
        cold_path();
        self.search_on(haystack, needle)
    }

    /// Not inlined, so that a loop over dense matches stays tight.
    #[inline(never)]
    fn search_on(&mut self, haystack: &[U], needle: &[U]) -> Option<usize> {
        if let Some(cursor) = &mut self.cursor {
            return cursor.next(haystack, needle);
        }
        if self.steps.pay(haystack) {
            return with_case!(self.steps.plan, case => self.steps.next::<U, D>(haystack, needle, case));
        }
        self.start_cursor(haystack, needle)
    }

    /// Apart, so that a step does not pay for its large frame.
    #[inline(never)]
    fn start_cursor(&mut self, haystack: &[U], needle: &[U]) -> Option<usize> {
        let cursor = self.cursor.insert(Cursor::new(needle, self.steps.plan, self.steps.overlap));
        cursor.skip_to(self.steps.passed);
        cursor.next(haystack, needle)
    }
}

/// A search that starts anew after each match.
#[derive(Clone, Debug)]
struct Steps {
    plan: Plan,
    overlap: Overlap,
    /// How many windows are behind.
    passed: usize,
    taken: usize,
}

impl Steps {
    #[inline(always)]
    fn new(plan: Plan, overlap: Overlap) -> Self {
        Self { plan, overlap, passed: 0, taken: 0 }
    }

    /// Whether another step is likely to be faster than the engine. A bounded number are, which
    /// keeps them linear.
    #[inline(always)]
    fn pay<U: Lane>(&self, haystack: &[U]) -> bool {
        let limit = if self.taken < MOST_STEPS { SHORT_BYTES } else { TINY_BYTES };
        haystack.len() <= self.passed + limit / U::BYTES
    }

    #[inline(always)]
    fn next<U: Lane, D: Direction>(
        &mut self,
        haystack: &[U],
        needle: &[U],
        case: impl Case,
    ) -> Option<usize> {
        let len = haystack.len().checked_sub(self.passed)?;
        let start = D::mirror(self.passed, len, haystack.len());
        self.passed = haystack.len() + 1;
        let offset = start + first::<U, D>(&haystack[start..][..len], needle, &self.plan, case)?;
        self.passed =
            D::mirror(offset, needle.len(), haystack.len()) + self.overlap.gap(needle.len().max(1));
        self.taken += 1;
        Some(offset)
    }
}

/// The number of matches that do not overlap, taken from the left.
pub fn count<U: Lane>(haystack: &[U], needle: &[U], plan: &Plan, case: impl Case) -> usize {
    let task = Task::<U, Forward, _>::new(haystack, needle, plan, case, Overlap::Forbidden);
    match needle.len() {
        0 => task.windows(),
        1 => count_unit(&task),
        _ => {
            let mut steps = Steps::new(*plan, task.overlap);
            while steps.pay(haystack) {
                if steps.next::<U, Forward>(haystack, needle, case).is_none() {
                    return steps.taken;
                }
            }
            let mut count = steps.taken;
            Search::new(task.needle, plan, case, steps.passed).run(&task, &mut count);
            count
        }
    }
}

/// Counts a needle of one unit, marching over the stretches that lack it.
fn count_unit<U: Lane, C: Case>(task: &Task<U, Forward, C>) -> usize {
    let (scout, len) = (task.scout(0), task.haystack.len());
    let (mut at, mut count) = (0, 0);
    while at < len {
        if len - at > CENSUS_BYTES / U::BYTES {
            at = task.cpu.march(task.haystack, &Scouts::new(scout, 1), at, task.case).start.max(at);
        }
        let stretch = (len - at).min(CENSUS_BYTES / U::BYTES);
        count += task.cpu.census(task.haystack.slice(at, stretch), scout.unit, task.case);
        at += stretch;
    }
    count
}
