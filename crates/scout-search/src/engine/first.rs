//! The search for one match. It starts with fixed scouts and no set-up, which settles short
//! haystacks and early matches, and hands anything harder to a [`Search`].

use super::learner::SHORT_HAYSTACK;
use super::plan::Plan;
use super::search::Search;
use super::task::{Overlap, Task};
use crate::arch::{Simd, with_simd};
use crate::kernel::{self, Direction, FirstBlock, Forward, Needle, Reverse, Scout, ScoutFilter};

/// How much of a long haystack the fixed scouts take. Less makes early matches pay for a set-up
/// (`first`, cut needles of 2 to 4 bytes), and more keeps a long needle from skipping (`long`).
const FIXED_REACH: usize = 4 << 10;
/// The fixed scouts may meet this many false candidates, and one more in each `BEARABLE_SPACING`
/// windows. Fewer makes prose hand over in vain, and more slows DNA (`short`, 600 and 1,500 bytes).
const FREE_FAILURES: usize = 2;
const BEARABLE_SPACING: usize = 1024;
/// So few windows are quicker to verify one by one than to learn from (`short`, 100 and 256 bytes).
pub const FEW_WINDOWS: usize = 192;

/// The offset in bytes of the first match.
pub fn find(haystack: &[u8], needle: &[u8], plan: Plan) -> Option<usize> {
    match plan.ignores_case {
        false => first::<Forward, false>(haystack, needle, plan),
        true => first::<Forward, true>(haystack, needle, plan),
    }
}

/// The offset in bytes of the last match.
pub fn rfind(haystack: &[u8], needle: &[u8], plan: Plan) -> Option<usize> {
    match plan.ignores_case {
        false => first::<Reverse, false>(haystack, needle, plan),
        true => first::<Reverse, true>(haystack, needle, plan),
    }
}

#[inline(always)]
fn first<D: Direction, const CASELESS: bool>(
    haystack: &[u8],
    needle: &[u8],
    plan: Plan,
) -> Option<usize> {
    macro_rules! with_scouts {
        ($count:literal) => {
            with_simd!(plan.cpu, |simd, haystack, needle, plan| {
                with_fixed_scouts::<_, D, CASELESS, $count>(simd, haystack, needle, plan)
            })
        };
    }
    if needle.len() > 2 * plan.width.bytes() {
        with_scouts!(3)
    } else if needle.len() > 1 {
        with_scouts!(2)
    } else if needle.len() == 1 {
        with_scouts!(1)
    } else {
        Some(D::mirror(0, 0, haystack.len()))
    }
}

#[inline(always)]
fn with_fixed_scouts<S: Simd, D: Direction, const CASELESS: bool, const N: usize>(
    simd: S,
    haystack: &[u8],
    bytes: &[u8],
    plan: Plan,
) -> Option<usize> {
    let last = haystack.len().checked_sub(bytes.len())?;
    assert!(if N == 1 { bytes.len() == 1 } else { bytes.len() >= N });
    let needle = Needle { ignores_case: CASELESS, ..plan.needle(bytes) };
    let offsets = if const { N == 1 } { [0; 3] } else { plan.first_offsets(bytes) };
    let (mut scouts, mut index) = ([Scout::default(); N], 0);
    while index < N {
        scouts[index] = needle.scout(offsets[index]);
        index += 1;
    }
    let filter = ScoutFilter::<S, N, CASELESS>::new(simd, bytes.len(), scouts);
    // One scout for one byte leaves nothing to learn.
    let reach = if N == 1 || last < SHORT_HAYSTACK { last + 1 } else { FIXED_REACH };
    let (mut at, mut failures) = (0, 0);
    loop {
        let mut found = FirstBlock::default();
        kernel::scan::<S, D, _, _>(simd, &filter, haystack, at..reach, &mut found);
        if found.0.mask == 0 {
            return if reach > last { None } else { go_on::<D>(haystack, bytes, plan, reach) };
        }
        while let Some(window) = found.0.pop::<D>() {
            let offset = D::mirror(window, 1, last + 1);
            if const { N == 1 } {
                return Some(offset);
            }
            let text = &haystack[offset..][..bytes.len()];
            if plan.width.round_down(offset) == offset
                && (bytes.len() == N
                    || kernel::mismatch::<S, D, CASELESS>(simd, text, needle).is_none())
            {
                return Some(offset);
            }
            (at, failures) = (window + 1, failures + 1);
            // The windows times the needle's length bound the work, so long needles hand over too.
            let is_nearly_done = last - window + bytes.len() < FEW_WINDOWS;
            if failures > FREE_FAILURES + window / BEARABLE_SPACING && !is_nearly_done {
                return learn_and_go_on::<D>(haystack, bytes, plan, window, failures);
            }
        }
    }
}

/// The rest of the search, from the window `from`.
#[inline(never)]
fn go_on<D: Direction>(haystack: &[u8], needle: &[u8], plan: Plan, from: usize) -> Option<usize> {
    let task = Task::new(haystack, needle, plan, Overlap::Forbidden);
    Search::new(&task, plan, from).first::<D>(&task)
}

/// The same after `window`, the last of this many false candidates.
#[cold]
#[inline(never)]
fn learn_and_go_on<D: Direction>(
    haystack: &[u8],
    needle: &[u8],
    plan: Plan,
    window: usize,
    failures: usize,
) -> Option<usize> {
    let task = Task::new(haystack, needle, plan, Overlap::Forbidden);
    let mut search = Search::new(&task, plan, window + 1);
    search.learner.add_scouts(&task, task.text::<D>(window), window / failures);
    search.first::<D>(&task)
}
