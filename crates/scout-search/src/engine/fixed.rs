//! The *fixed scouts*: a few bytes of the needle that take no time to choose, and learn nothing. A search
//! for one match starts with them, and so does any search of a short haystack.
//!
//! One call of [`send`] is a *trip*. The scouts test a block of 64 windows at a step, and its candidates
//! are verified in order, up to the first match. How many scouts go depends on the needle:
//!
//! | needle | scouts | if they admit too many false candidates |
//! |---|---|---|
//! | one or two units | 2 | they give up |
//! | four units, in exact case | 4, one for each unit | they give up |
//! | any other | 3 | 6 go on from there, and may give up in turn |
//!
//! They also give up where the haystack proves long. A `Search`, which learns, then takes over.
//!
//! A whole trip can take twenty cycles, so saving registers would be much of its cost. That is why each
//! case is a small function of its own, which takes its arguments in registers and ends by jumping to
//! the next:
//!
//! ```text
//! send ── choose ─┬─ in_one_block ── verify_rest
//!                 └─ in_blocks ── six_in_blocks ── give_up
//! ```

use super::learner::SHORT_HAYSTACK;
use super::plan::Plan;
use super::trip::{Outcome, Packed};
use super::{rarity, search};
use crate::arch::{Cpu, Simd, enter, match_cpu};
use crate::kernel::{self, Block, Direction, Forward, Reverse, ScoutFilter, Width, Windows, Words};

/// How far they go where a skipping filter could be faster. Less makes early matches pay for its
/// set-up (`sweep`, 40 kB), and more keeps a long needle from skipping (`long`).
const REACH: usize = 4 << 10;
/// Two scouts go this far block by block, and then in rounds. More slows rare needles (`release`, 1,500 B).
const NEAR: usize = 128;
/// False candidates are too many if they are closer than this on average. Less slows DNA, and more
/// slows prose (`short`, 600 and 1,500 bytes).
const BEARABLE_SPACING: usize = 384;
/// Starting a `Search` costs as much as this many false candidates (`first`, random2).
const SET_UP_CANDIDATES: usize = 8;

/// Sends the fixed scouts to the first match, which may start inside a wide unit.
///
/// A plan for wide units should have offsets, or its scouts will be poor ones.
#[inline(always)]
pub fn send<D: Direction>(haystack: &[u8], needle: &[u8], plan: Plan) -> Outcome {
    // The rarest kinds of search get no code of their own.
    let entry = match (D::IS_REVERSE, plan.ignores_case, plan.width != Width::One) {
        (false, false, false) => forward,
        (false, false, true) => forward_wide,
        (false, true, false) => forward_caseless,
        (false, true, true) => forward_without_scouts,
        (true, false, false) => reverse,
        (true, false, true) => reverse_wide,
        (true, true, _) => reverse_without_scouts,
    };
    entry(haystack, needle, plan, plan.cpu).unpack()
}

/// Defines functions that are not generic, and so are compiled in this crate. A program links only those
/// that it uses. The plan's `cpu` is passed by itself too, which saves taking the plan apart.
macro_rules! entries {
    ($($name:ident: $direction:ty, caseless: $caseless:literal, wide: $wide:literal;)*) => {$(
        #[inline(never)]
        fn $name(haystack: &[u8], needle: &[u8], plan: Plan, cpu: Cpu) -> Packed {
            let units = if $wide { plan.width.units(needle.len()) } else { needle.len() };
            match_cpu!(cpu, |simd| choose::<_, $direction, $caseless>(simd, haystack, needle, plan, units))
        }
    )*};
}
entries! {
    forward: Forward, caseless: false, wide: false;
    forward_wide: Forward, caseless: false, wide: true;
    forward_caseless: Forward, caseless: true, wide: false;
    reverse: Reverse, caseless: false, wide: false;
    reverse_wide: Reverse, caseless: false, wide: true;
}

fn forward_without_scouts(haystack: &[u8], needle: &[u8], plan: Plan, _: Cpu) -> Packed {
    give_up::<Forward>(haystack, needle, plan, 0)
}

fn reverse_without_scouts(haystack: &[u8], needle: &[u8], plan: Plan, _: Cpu) -> Packed {
    give_up::<Reverse>(haystack, needle, plan, 0)
}

/// Leaves the windows from `at` on to a `Search`: the caller's own, or a new one if it wants one match.
#[inline(never)]
fn give_up<D: Direction>(haystack: &[u8], needle: &[u8], plan: Plan, at: usize) -> Packed {
    if !plan.is_for_one_match {
        return Packed::gave_up(at);
    }
    let window = search::first_window::<D>(haystack, needle, plan, at);
    window.map_or(Packed::NO_MATCH, |window| Packed::found(Block::single::<D>(window)))
}

/// Chooses the loop by the number of windows, and the number of scouts by the needle's `units`.
#[inline(always)]
fn choose<S: Simd, D: Direction, const CASELESS: bool>(
    simd: S,
    haystack: &[u8],
    needle: &[u8],
    plan: Plan,
    units: usize,
) -> Packed {
    if const { S::IS_FALLBACK } {
        give_up::<D>(haystack, needle, plan, 0)
    } else if fits_one_block(haystack, needle) {
        // In one block, two scouts would save too little to repay their code.
        if const { !CASELESS } && units == 4 {
            in_one_block::<S, D, false, 4>(simd, haystack, needle, plan)
        } else {
            in_one_block::<S, D, CASELESS, 3>(simd, haystack, needle, plan)
        }
    } else if units <= 2 {
        in_blocks::<S, D, CASELESS, 2>(simd, haystack, needle, plan, 0)
    } else if const { !CASELESS } && units == 4 {
        in_blocks::<S, D, false, 4>(simd, haystack, needle, plan, 0)
    } else {
        in_blocks::<S, D, CASELESS, 3>(simd, haystack, needle, plan, 0)
    }
}

#[inline(always)]
fn fits_one_block(haystack: &[u8], needle: &[u8]) -> bool {
    haystack.len() < needle.len() + 64
}

/// Whether `N` scouts can serve a needle of this length. Of those that [`choose`] gives them, only the
/// empty needle fails. The upper limit lets the compiler drop the code that verifies longer ones.
#[inline(always)]
fn can_serve<const N: usize>(needle: &[u8]) -> bool {
    let longest = match N {
        2 | 4 => N * Width::Four.bytes(),
        _ => usize::MAX,
    };
    (1..=longest).contains(&needle.len())
}

/// Places `N` scouts in a needle that is not empty. Two or three go where the plan says, as a `Finder`'s
/// does, or else at the ends, or where `guess` says. Four or six are spread evenly.
#[inline(always)]
fn place_scouts<S: Simd, const CASELESS: bool, const N: usize>(
    simd: S,
    needle: &[u8],
    plan: Plan,
    guess: fn(&[u8]) -> [usize; 3],
) -> ScoutFilter<S, N, CASELESS> {
    let (low, unit) = (plan.width.low_byte(0), plan.width.bytes());
    match (N, plan.offsets()) {
        (2 | 3, Some(offsets)) => ScoutFilter::new(simd, needle, offsets),
        (2, None) => ScoutFilter::new(simd, needle, rarity::ends_and_middle(needle)),
        (3, None) => ScoutFilter::new(simd, needle, guess(needle)),
        (4, _) => ScoutFilter::new(simd, needle, [low, low + unit, low + 2 * unit, low + 3 * unit]),
        _ => ScoutFilter::new(simd, needle, plan.needle(needle).spread::<N>()),
    }
}

/// Whether the first candidate in `block`, which `N` scouts have admitted, is a match.
#[inline(always)]
fn starts_with_match<S: Simd, D: Direction, const CASELESS: bool, const N: usize>(
    simd: S,
    haystack: &[u8],
    needle: &[u8],
    block: Block,
) -> bool {
    let offset = first_offset::<D>(haystack, needle, block);
    // Two to four scouts have tested every byte of a needle that is no longer than their number.
    if N <= 4 && needle.len() <= N {
        true
    } else if const { CASELESS || N == 6 } {
        is_at_out_of_line::<_, CASELESS>(simd.narrow(), haystack, offset, needle)
    } else {
        kernel::is_at::<S, CASELESS>(simd, haystack, offset, needle)
    }
}

#[inline(always)]
fn first_offset<D: Direction>(haystack: &[u8], needle: &[u8], block: Block) -> usize {
    D::mirror(block.start + D::first(block.mask), needle.len(), haystack.len())
}

/// The rarer searches share one copy of the comparison, on narrow vectors, to keep programs small.
#[inline(never)]
fn is_at_out_of_line<S: Simd, const CASELESS: bool>(
    simd: S,
    haystack: &[u8],
    offset: usize,
    needle: &[u8],
) -> bool {
    enter!(|simd, haystack, offset, needle| {
        kernel::is_at::<_, CASELESS>(simd, haystack, offset, needle)
    })
}

/// The trip of `N` scouts where all windows fit in one block.
#[inline(always)]
fn in_one_block<S: Simd, D: Direction, const CASELESS: bool, const N: usize>(
    simd: S,
    haystack: &[u8],
    needle: &[u8],
    plan: Plan,
) -> Packed {
    enter!(|simd, haystack, needle, plan| {
        if !can_serve::<N>(needle) {
            return give_up::<D>(haystack, needle, plan, 0);
        }
        let scouts = place_scouts::<S, CASELESS, N>(simd, needle, plan, rarity::ends_and_middle);
        let mut block = scouts.single_block::<D>(simd, haystack);
        if block.mask == 0 {
            return Packed::NO_MATCH;
        } else if starts_with_match::<S, D, CASELESS, N>(simd, haystack, needle, block) {
            return Packed::found(block);
        }
        block.pop::<D>();
        if block.mask == 0 {
            Packed::NO_MATCH
        } else {
            verify_rest::<_, D, CASELESS>(simd.narrow(), haystack, needle, block.mask)
        }
    })
}

/// Verifies the other candidates of a haystack's one block. Few trips come here, and if this loop were
/// inlined, all would pay for its registers.
#[inline(never)]
fn verify_rest<S: Simd, D: Direction, const CASELESS: bool>(
    simd: S,
    haystack: &[u8],
    needle: &[u8],
    mask: u64,
) -> Packed {
    let mut block = Block { start: 0, mask };
    while block.mask != 0 {
        let offset = first_offset::<D>(haystack, needle, block);
        if is_at_out_of_line::<S, CASELESS>(simd, haystack, offset, needle) {
            return Packed::found(block);
        }
        block.pop::<D>();
    }
    Packed::NO_MATCH
}

/// The trip of `N` scouts from the window `from`, where there is more than a block of windows.
#[inline(always)]
fn in_blocks<S: Simd, D: Direction, const CASELESS: bool, const N: usize>(
    simd: S,
    haystack: &[u8],
    needle: &[u8],
    plan: Plan,
    from: usize,
) -> Packed {
    enter!(|simd, haystack, needle, plan, from| {
        // The compiler cannot see this function's callers. It makes shorter code if it is told again
        // that only six scouts start midway, and what `choose` has checked.
        let from = if N == 6 { from } else { 0 };
        if !can_serve::<N>(needle) || fits_one_block(haystack, needle) {
            return give_up::<D>(haystack, needle, plan, from);
        }
        let scouts = place_scouts::<S, CASELESS, N>(simd, needle, plan, rarity::quick_offsets);
        let Some(windows) = Windows::new(simd, &scouts, haystack) else { return Packed::NO_MATCH };
        let step = if N == 2 { NEAR } else { REACH };
        let (mut at, mut false_candidates) = (from, 0);
        // Most trips end at their first candidate. A step before the loop spares them its set-up, which
        // repays its code in the commonest searches (`paper`; `release`, 2 units).
        if const { !CASELESS && (N == 2 || N == 3 && !D::IS_REVERSE) } {
            let block = windows.first_block::<D>(0..step);
            if block.mask != 0
                && starts_with_match::<S, D, CASELESS, N>(simd, haystack, needle, block)
            {
                return Packed::found(block);
            }
            // A false candidate is passed, since a long needle is slow to verify twice.
            at = block.start + if block.mask == 0 { 0 } else { D::first(block.mask) + 1 };
        }
        loop {
            if at >= windows.len() {
                return Packed::NO_MATCH;
            } else if is_far_enough(haystack, needle, at) {
                return give_up::<D>(haystack, needle, plan, at);
            } else if are_too_many::<N>(false_candidates, at - from) {
                return match const { N == 3 } {
                    true => six_in_blocks::<S, D, CASELESS>(simd, haystack, needle, plan, at),
                    false => give_up::<D>(haystack, needle, plan, at),
                };
            }
            // Two scouts cost less than a branch for each block, so after a while they go in rounds.
            if const { N == 2 } && at >= NEAR {
                at = at.max(windows.pass_empty_rounds::<D, false>(at..SHORT_HAYSTACK));
            }
            let mut block = windows.first_block::<D>(at..at + step);
            // An empty block starts at the first window that was not tested.
            at = block.start + if block.mask == 0 { 0 } else { 64 };
            while block.mask != 0 {
                if starts_with_match::<S, D, CASELESS, N>(simd, haystack, needle, block) {
                    return Packed::found(block);
                }
                false_candidates += 1;
                block.pop::<D>();
            }
        }
    })
}

/// Whether a `Search` is likely to repay its set-up, once the windows before `at` have shown no match.
#[inline(always)]
fn is_far_enough(haystack: &[u8], needle: &[u8], at: usize) -> bool {
    let could_skip = haystack.len() > SHORT_HAYSTACK && needle.len() >= Words::SECTION_LEN;
    at >= REACH && (could_skip || at >= SHORT_HAYSTACK)
}

/// Whether `N` scouts that have admitted this many false candidates among `windows` should hand over.
/// Three do so sooner, since six cost less to start than a `Search`.
#[inline(always)]
fn are_too_many<const N: usize>(false_candidates: usize, windows: usize) -> bool {
    let spare = if N == 3 { 1 } else { SET_UP_CANDIDATES };
    false_candidates * BEARABLE_SPACING > windows + spare * BEARABLE_SPACING
}

/// Not inlined, so that three scouts do not pay for the registers of six.
#[inline(never)]
fn six_in_blocks<S: Simd, D: Direction, const CASELESS: bool>(
    simd: S,
    haystack: &[u8],
    needle: &[u8],
    plan: Plan,
    from: usize,
) -> Packed {
    in_blocks::<S, D, CASELESS, 6>(simd, haystack, needle, plan, from)
}
