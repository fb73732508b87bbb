//! The search for one match. It starts with *fixed scouts*, a few that need no set-up, which settle
//! short haystacks and early matches. Anything harder goes to a [`Search`].
//!
//! A whole call can take ten cycles. So each case is a small function, compiled for one instruction
//! set, that takes its arguments in registers and ends by jumping to the next:
//!
//! ```text
//! choose ─┬─ first_byte
//!         ├─ in_one_vector
//!         └─ to_first_candidate ── past_candidates ── search
//! ```

use super::learner::SHORT_HAYSTACK;
use super::plan::Plan;
use super::search::Search;
use super::task::{Overlap, Task};
use crate::arch::{Cpu, Simd, enter, match_cpu};
use crate::kernel::{
    self, Direction, FirstBlock, Forward, Needle, Reverse, ScoutFilter, Width, Words,
};

/// How far the fixed scouts go where something else could be faster. Less makes early matches pay
/// for a set-up (`sweep`, 40 kB), and more keeps a long needle from skipping (`long`).
const REACH: usize = 4 << 10;
/// After the first, their false candidates are too many if they are closer than this on average.
/// Less slows DNA, and more slows prose (`short`, 600 and 1,500 bytes).
const BEARABLE_SPACING: isize = 384;
/// Starting a [`Search`] costs as much as this many more false candidates (`first`, random2).
const SET_UP_CANDIDATES: isize = 8;

/// An offset, or [`NONE`]. Only a result that fits in one register lets a call become a jump.
pub type Found = usize;
pub const NONE: Found = usize::MAX;

/// The offset in bytes of the match that comes first in direction `D`.
#[inline(always)]
pub fn first<D: Direction>(haystack: &[u8], needle: &[u8], plan: Plan) -> Option<usize> {
    let found = match (D::IS_REVERSE, plan.ignores_case, plan.width) {
        (false, false, Width::One) => forward(haystack, needle, plan, plan.cpu),
        (true, false, Width::One) => reverse(haystack, needle, plan, plan.cpu),
        (false, true, Width::One) => forward_caseless(haystack, needle, plan, plan.cpu),
        // These are seldom sought, so they get no code of their own.
        (_, true, _) => search::<D>(haystack, needle, plan, 0),
        (_, false, width) => {
            let entry = if D::IS_REVERSE { reverse_wide } else { forward_wide };
            match entry(haystack, needle, plan, plan.cpu) {
                // Fixed scouts compare bytes, which now and then match from inside a unit.
                found if found != NONE && width.round_down(found) != found => {
                    search::<D>(haystack, needle, plan, 0)
                }
                found => found,
            }
        }
    };
    if found == NONE { None } else { Some(found) }
}

/// Defines ways in that are not generic. A program links only those that it uses. The plan's `cpu`
/// comes apart from it, which saves putting the plan together again.
macro_rules! entries {
    ($($name:ident: $direction:ty, $caseless:literal, $wide:literal;)*) => {$(
        #[inline(never)]
        fn $name(haystack: &[u8], needle: &[u8], plan: Plan, cpu: Cpu) -> Found {
            // At least 2, so that one wide unit is not taken for one byte.
            let units = if $wide { plan.width.units(needle.len()).max(2) } else { needle.len() };
            match_cpu!(cpu, |simd| choose::<_, $direction, $caseless>(simd, haystack, needle, plan, units))
        }
    )*};
}
entries! {
    forward: Forward, false, false;
    reverse: Reverse, false, false;
    forward_caseless: Forward, true, false;
    forward_wide: Forward, false, true;
    reverse_wide: Reverse, false, true;
}

/// Chooses the fixed scouts by the haystack's length and the needle's `units`.
#[inline(always)]
fn choose<S: Simd, D: Direction, const CASELESS: bool>(
    simd: S,
    haystack: &[u8],
    needle: &[u8],
    plan: Plan,
    units: usize,
) -> Found {
    if const { S::IS_FALLBACK } {
        search::<D>(haystack, needle, plan, 0)
    } else if const { !CASELESS } && units == 1 {
        // One byte leaves nothing to verify or learn.
        let byte = needle.first().copied().unwrap_or(0);
        enter!(|simd, haystack, byte| kernel::first_byte::<S, D>(simd, haystack, [byte])
            .unwrap_or(NONE))
    } else if haystack.len() < needle.len() + S::BYTES {
        in_one_vector::<S, D, CASELESS>(simd, haystack, needle, plan)
    } else if units <= 2 {
        to_first_candidate::<S, D, CASELESS, 2>(simd, haystack, needle, plan)
    } else if const { CASELESS } {
        // Only exact searches are common enough to repay the size of two more functions.
        past_candidates::<S, D, true>(simd, haystack, needle, plan, 0)
    } else if units == 4 {
        to_first_candidate::<S, D, false, 4>(simd, haystack, needle, plan)
    } else {
        to_first_candidate::<S, D, false, 3>(simd, haystack, needle, plan)
    }
}

/// The needle, with what the compiler can know about it.
#[cfg_attr(optimised, inline(always))]
fn needle_of<const CASELESS: bool>(bytes: &[u8], plan: Plan) -> Needle<'_> {
    Needle { bytes, width: if CASELESS { Width::One } else { plan.width }, ignores_case: CASELESS }
}

/// Three scouts, where all windows fit in one vector.
#[inline(always)]
fn in_one_vector<S: Simd, D: Direction, const CASELESS: bool>(
    simd: S,
    haystack: &[u8],
    bytes: &[u8],
    plan: Plan,
) -> Found {
    enter!(|simd, haystack, bytes, plan| {
        if bytes.is_empty() {
            return D::mirror(0, 0, haystack.len());
        }
        let needle = needle_of::<CASELESS>(bytes, plan);
        let filter = ScoutFilter::<S, 3, CASELESS>::new(simd, needle, needle.ends_and_middle());
        let mut block = kernel::only_block::<S, D>(simd, &filter, haystack);
        while let Some(window) = block.pop::<D>() {
            let offset = D::mirror(window, bytes.len(), haystack.len());
            if kernel::mismatch_at::<S, CASELESS>(simd, haystack, offset, needle).is_none() {
                return offset;
            }
        }
        NONE
    })
}

/// Sends `N` scouts to their first candidate, which is nearly always the match. A needle of `N`
/// units has a scout for each.
#[inline(always)]
fn to_first_candidate<S: Simd, D: Direction, const CASELESS: bool, const N: usize>(
    simd: S,
    haystack: &[u8],
    bytes: &[u8],
    plan: Plan,
) -> Found {
    enter!(|simd, haystack, bytes, plan| {
        // Leaving out longer needles drops the code that verifies them.
        let longest = if N == 3 {
            S::BYTES
        } else if CASELESS {
            N
        } else {
            4 * N
        };
        if bytes.is_empty() || bytes.len() > longest {
            return past_candidates::<S, D, CASELESS>(simd, haystack, bytes, plan, 0);
        }
        let needle = needle_of::<CASELESS>(bytes, plan);
        let (low, unit) = (needle.width.low_byte(0), needle.width.bytes());
        let filter = match const { N == 3 } {
            true => ScoutFilter::<S, N, CASELESS>::new(simd, needle, plan.first_offsets(needle)),
            false => {
                ScoutFilter::new(simd, needle, [low, low + unit, low + 2 * unit, low + 3 * unit])
            }
        };
        // Two units leave little to learn.
        let (reach, mut found) =
            (if N == 2 { SHORT_HAYSTACK } else { REACH }, FirstBlock::default());
        let mut at =
            kernel::scan_vectors::<S, D, _, _>(simd, &filter, haystack, 0..reach, &mut found);
        if let Some(window) = found.0.pop::<D>() {
            let offset = D::mirror(window, bytes.len(), haystack.len());
            if N == longest
                || kernel::mismatch_at::<S, CASELESS>(simd, haystack, offset, needle).is_none()
            {
                return offset;
            }
            at = window + 1;
        } else if at + bytes.len() > haystack.len() {
            return NONE;
        }
        past_candidates::<S, D, CASELESS>(simd, haystack, bytes, plan, at)
    })
}

/// Three scouts from the window `from`, which go on past false candidates. If those are too many, the
/// unit that mismatched and the next two join them, once.
#[cfg_attr(optimised, inline(always))]
fn past_candidates<S: Simd, D: Direction, const CASELESS: bool>(
    simd: S,
    haystack: &[u8],
    bytes: &[u8],
    plan: Plan,
    from: usize,
) -> Found {
    enter!(|simd, haystack, bytes, plan, from| {
        if bytes.is_empty() {
            return D::mirror(0, 0, haystack.len());
        }
        let needle = needle_of::<CASELESS>(bytes, plan);
        let mut filter =
            ScoutFilter::<S, 3, CASELESS>::new(simd, needle, plan.first_offsets(needle));
        let could_skip = haystack.len() > SHORT_HAYSTACK && bytes.len() >= Words::SECTION_LEN;
        let reach = if could_skip { REACH } else { SHORT_HAYSTACK };
        // A false candidate before this window is one too many. A start past 0 mostly follows one.
        let (mut at, mut bearable_from) = (from, BEARABLE_SPACING * isize::from(from > 0));
        loop {
            let mut found = FirstBlock::default();
            // Three scouts use no rounds, so the scan stops right after the block that it keeps.
            at = kernel::scan_vectors::<S, D, _, _>(simd, &filter, haystack, at..reach, &mut found);
            if found.0.mask == 0 {
                return if at + bytes.len() > haystack.len() {
                    NONE
                } else {
                    search::<D>(haystack, bytes, plan, at)
                };
            }
            while let Some(window) = found.0.pop::<D>() {
                let offset = D::mirror(window, bytes.len(), haystack.len());
                let Some(mismatch) =
                    kernel::mismatch_at::<S, CASELESS>(simd, haystack, offset, needle)
                else {
                    return offset;
                };
                if (window as isize) < bearable_from {
                    if !filter.reinforce(simd, needle, mismatch) {
                        return search::<D>(haystack, bytes, plan, window);
                    }
                    (at, bearable_from) = (window + 1, -SET_UP_CANDIDATES * BEARABLE_SPACING);
                    break;
                }
                bearable_from += BEARABLE_SPACING;
            }
        }
    })
}

/// The rest of the search, from the window `from`.
#[cfg_attr(optimised, inline(always))]
fn search<D: Direction>(haystack: &[u8], needle: &[u8], plan: Plan, from: usize) -> Found {
    (if D::IS_REVERSE { search_reverse } else { search_forward })(haystack, needle, plan, from)
}

#[inline(never)]
fn search_forward(haystack: &[u8], needle: &[u8], plan: Plan, from: usize) -> Found {
    run_search::<Forward>(haystack, needle, plan, from)
}

#[inline(never)]
fn search_reverse(haystack: &[u8], needle: &[u8], plan: Plan, from: usize) -> Found {
    run_search::<Reverse>(haystack, needle, plan, from)
}

#[inline(always)]
fn run_search<D: Direction>(haystack: &[u8], needle: &[u8], plan: Plan, from: usize) -> Found {
    if needle.is_empty() {
        return D::mirror(0, 0, haystack.len());
    }
    let (task, mut search) = (Task::new(haystack, needle, plan, Overlap::Forbidden), Search::new());
    search.start::<D>(&task, plan, from);
    let window = search.next_block::<D>(&task).and_then(|mut block| block.pop::<D>());
    window.map_or(NONE, |window| D::mirror(window, 1, task.windows))
}
