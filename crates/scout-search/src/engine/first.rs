//! The search for one match. It starts with *fixed scouts*, which need no set-up and settle short
//! haystacks and early matches, and hands anything harder to a [`Search`].
//!
//! A whole call can take ten cycles. So each case is a small function, compiled for one instruction
//! set, that ends by jumping to the next.

use super::learner::SHORT_HAYSTACK;
use super::plan::Plan;
use super::rarity;
use super::search::Search;
use super::task::{Overlap, Task};
use crate::arch::{BASELINE, Simd, enter, with_simd};
use crate::kernel::{self, Direction, FirstBlock, Forward, Needle, Reverse, ScoutFilter, Width};

/// How much of a long haystack the fixed scouts take. Less makes early matches pay for a set-up
/// (`first`, cut needles of 2 to 4 bytes), and more keeps a long needle from skipping (`long`).
const FIXED_REACH: usize = 4 << 10;
/// Four scouts go only this far. By then four letters of DNA have most likely matched, and in prose
/// three scouts are faster (`first`, 4 bytes).
const FOUR_SCOUTS_REACH: usize = 1 << 10;
/// After the first, false candidates are too many if they are closer than this on average. Less
/// slows DNA, and more slows prose (`short`, 600 and 1,500 bytes).
const BEARABLE_SPACING: usize = 384;
/// So few bytes are quicker to verify window by window than to learn from (`short`, 100 and 256).
pub const FEW_BYTES: usize = 192;

/// An offset, or [`NONE`]. Only a result that fits in one register lets a call become a jump.
type Found = usize;
const NONE: Found = usize::MAX;

/// The offset in bytes of the match that comes first in direction `D`.
#[inline(always)]
pub fn first<D: Direction>(haystack: &[u8], needle: &[u8], plan: Plan) -> Option<usize> {
    let is_wide = plan.width != Width::One;
    let mut found = match (D::IS_REVERSE, plan.ignores_case) {
        (false, false) => find_exact(haystack, needle, plan),
        (true, false) => rfind_exact(haystack, needle, plan),
        (_, true) if is_wide => go_on::<D>(haystack, needle, plan, 0),
        (false, true) => find_caseless(haystack, needle, plan),
        (true, true) => rfind_caseless(haystack, needle, plan),
    };
    // Fixed scouts find bytes, which now and then start inside a wide unit.
    if is_wide && found != NONE && plan.width.round_down(found) != found {
        found = go_on::<D>(haystack, needle, plan, D::mirror(found, needle.len(), haystack.len()));
    }
    if found == NONE { None } else { Some(found) }
}

/// Defines ways in that are not generic. A program links only those that it uses.
macro_rules! entries {
    ($($name:ident: $direction:ty, $caseless:literal;)*) => {$(
        #[inline(never)]
        fn $name(haystack: &[u8], needle: &[u8], plan: Plan) -> Found {
            with_simd!(plan.cpu, |simd, haystack, needle, plan| {
                choose::<_, $direction, $caseless>(simd, haystack, needle, plan)
            })
        }
    )*};
}
entries! {
    find_exact: Forward, false;
    find_caseless: Forward, true;
    rfind_exact: Reverse, false;
    rfind_caseless: Reverse, true;
}

/// Chooses the fixed scouts by the two lengths.
#[inline(always)]
fn choose<S: Simd, D: Direction, const CASELESS: bool>(
    simd: S,
    haystack: &[u8],
    needle: &[u8],
    plan: Plan,
) -> Found {
    if const { S::IS_FALLBACK } {
        return go_on::<D>(haystack, needle, plan, 0);
    }
    let Some(last) = haystack.len().checked_sub(needle.len()) else { return NONE };
    if needle.is_empty() {
        return D::mirror(0, 0, haystack.len());
    }
    let units = plan.width.units(needle.len());
    if last < S::BYTES || (last < 64 && units > 4) {
        return one_block::<S, D, CASELESS>(simd, haystack, needle_of::<CASELESS>(needle, plan));
    }
    macro_rules! cover {
        ($units:literal) => {
            enter!(|simd, haystack, needle, plan| {
                cover::<S, D, CASELESS, $units>(simd, haystack, needle, plan)
            })
        };
    }
    if const { !(CASELESS && D::IS_REVERSE) } {
        match units {
            1 => return cover!(1),
            2 => return cover!(2),
            4 => return cover!(4),
            _ => {}
        }
    }
    three_scouts::<S, D, CASELESS>(simd, haystack, needle, plan, 0)
}

/// The needle, with what the compiler can know about it.
#[inline(always)]
fn needle_of<const CASELESS: bool>(bytes: &[u8], plan: Plan) -> Needle<'_> {
    Needle { bytes, width: if CASELESS { Width::One } else { plan.width }, ignores_case: CASELESS }
}

/// All windows fit in one block.
#[inline(always)]
fn one_block<S: Simd, D: Direction, const CASELESS: bool>(
    simd: S,
    haystack: &[u8],
    needle: Needle,
) -> Found {
    let filter = ScoutFilter::<S, 3, CASELESS>::new(simd, needle, rarity::ends_and_middle(needle));
    let mut block = kernel::first_block::<S, D>(simd, &filter, haystack);
    while let Some(window) = block.pop::<D>() {
        let offset = D::mirror(window, needle.len(), haystack.len());
        if kernel::mismatch_at::<S, CASELESS>(simd, haystack, offset, needle).is_none() {
            return offset;
        }
    }
    NONE
}

/// A scout for each of the needle's `N` units. For bytes, a candidate is then a match.
#[inline(always)]
fn cover<S: Simd, D: Direction, const CASELESS: bool, const N: usize>(
    simd: S,
    haystack: &[u8],
    bytes: &[u8],
    plan: Plan,
) -> Found {
    let needle = needle_of::<CASELESS>(bytes, plan);
    if bytes.len() < N {
        return NONE;
    }
    let offsets =
        core::array::from_fn(|unit| needle.width.low_byte(0) + unit * needle.width.bytes());
    let filter = ScoutFilter::<S, N, CASELESS>::new(simd, needle, offsets);
    let reach = const { [usize::MAX, SHORT_HAYSTACK, 0, FOUR_SCOUTS_REACH][N - 1] };
    let mut found = FirstBlock::default();
    let scanned = kernel::scan_vectors::<S, D, _, _>(simd, &filter, haystack, 0..reach, &mut found);
    match found.0.pop::<D>() {
        Some(window) if bytes.len() == N => D::mirror(window, N, haystack.len()),
        Some(window) if !CASELESS => confirm::<D>(haystack, bytes, plan, window),
        None if scanned + bytes.len() <= haystack.len() => {
            three_scouts::<S, D, CASELESS>(simd, haystack, bytes, plan, scanned)
        }
        _ => NONE,
    }
}

/// Verifies a window whose wide units have the right low bytes, which nearly always matches.
#[inline(never)]
fn confirm<D: Direction>(haystack: &[u8], bytes: &[u8], plan: Plan, window: usize) -> Found {
    let offset = D::mirror(window, bytes.len(), haystack.len());
    match kernel::mismatch_at::<_, false>(BASELINE, haystack, offset, plan.needle(bytes)) {
        None => offset,
        Some(_) => go_on::<D>(haystack, bytes, plan, window),
    }
}

/// Three scouts from the window `from`, whose candidates are verified. If too many are false, the
/// unit that mismatched and the next two join them, once.
#[inline(always)]
fn three_scouts<S: Simd, D: Direction, const CASELESS: bool>(
    simd: S,
    haystack: &[u8],
    bytes: &[u8],
    plan: Plan,
    from: usize,
) -> Found {
    enter!(|simd, haystack, bytes, plan, from| {
        let mut at = from;
        if bytes.is_empty() {
            return NONE;
        }
        let (needle, last) = (needle_of::<CASELESS>(bytes, plan), haystack.len() - bytes.len());
        let mut filter =
            ScoutFilter::<S, 3, CASELESS>::new(simd, needle, plan.first_offsets(needle));
        let reach = if last < SHORT_HAYSTACK { usize::MAX } else { FIXED_REACH };
        let mut failures = 0;
        loop {
            let mut found = FirstBlock::default();
            at = kernel::scan_vectors::<S, D, _, _>(simd, &filter, haystack, at..reach, &mut found);
            if found.0.mask == 0 {
                return if at > last { NONE } else { go_on::<D>(haystack, bytes, plan, at) };
            }
            while let Some(window) = found.0.pop::<D>() {
                let offset = D::mirror(window, 0, last);
                let Some(mismatch) =
                    kernel::mismatch_at::<S, CASELESS>(simd, haystack, offset, needle)
                else {
                    return offset;
                };
                if window < failures * BEARABLE_SPACING && haystack.len() - window > FEW_BYTES {
                    if !filter.reinforce(simd, needle, mismatch) {
                        return go_on::<D>(haystack, bytes, plan, window);
                    }
                    (at, failures) = (window + 1, 0);
                    break;
                }
                failures += 1;
            }
        }
    })
}

/// The rest of the search, from the window `from`.
#[inline(always)]
fn go_on<D: Direction>(haystack: &[u8], needle: &[u8], plan: Plan, from: usize) -> Found {
    #[inline(never)]
    fn forward(haystack: &[u8], needle: &[u8], plan: Plan, from: usize) -> Found {
        search::<Forward>(haystack, needle, plan, from)
    }
    #[inline(never)]
    fn reverse(haystack: &[u8], needle: &[u8], plan: Plan, from: usize) -> Found {
        search::<Reverse>(haystack, needle, plan, from)
    }
    if D::IS_REVERSE {
        reverse(haystack, needle, plan, from)
    } else {
        forward(haystack, needle, plan, from)
    }
}

#[inline(always)]
fn search<D: Direction>(haystack: &[u8], needle: &[u8], plan: Plan, from: usize) -> Found {
    if needle.is_empty() {
        return D::mirror(0, 0, haystack.len());
    }
    let (task, mut search) = (Task::new(haystack, needle, plan, Overlap::Forbidden), Search::new());
    search.start(&task, plan, from);
    let window = search.next_block::<D>(&task).and_then(|mut block| block.pop::<D>());
    window.map_or(NONE, |window| D::mirror(window, 1, task.windows))
}
