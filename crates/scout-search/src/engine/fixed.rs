//! The *fixed scouts*: a few bytes of the needle that take no time to choose. A search for one match
//! starts with them, and so does any search of a short haystack.
//!
//! They learn nothing. Three go first, or one for each unit of a needle of two or four. If three admit
//! too many false candidates, six go on from there. If any others do, or the haystack proves long,
//! they give up and a `Search` takes over.
//!
//! A whole call can take twenty cycles. So each case is a small function, compiled for one
//! instruction set, that takes its arguments in registers and ends by jumping to the next:
//!
//! ```text
//! choose ─┬─ in_one_block ── verify_rest
//!         └─ in_blocks ── six_in_blocks ── give_up
//! ```

use super::learner::SHORT_HAYSTACK;
use super::plan::Plan;
use super::{rarity, search};
use crate::arch::{BASELINE, Cpu, Simd, enter, match_cpu};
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

/// The start of the empty block that says that there is no match.
pub const END: usize = usize::MAX;

/// Sends the fixed scouts to the first match, and gives its block: the match, and every candidate
/// after it among those 64 windows. The match may start inside a wide unit.
///
/// An empty block starts at [`END`], or where they gave up. If the plan is for one match, they go on
/// with a `Search` instead, and the block holds only that match.
///
/// A plan for wide units should have offsets, or its scouts will be poor ones.
#[inline(always)]
pub fn send<D: Direction>(haystack: &[u8], needle: &[u8], plan: Plan) -> Block {
    // The rarest kinds of search get no code of their own.
    let entries = match D::IS_REVERSE {
        false => &[forward, forward_wide, forward_caseless, forward_without_scouts],
        true => &[reverse, reverse_wide, reverse_without_scouts, reverse_without_scouts],
    };
    let kind = 2 * usize::from(plan.ignores_case) + usize::from(plan.width != Width::One);
    let Report(block) = entries[kind](haystack, needle, plan, plan.cpu);
    Block { start: (block >> 64) as usize, mask: block as u64 }
}

/// A [`Block`] as one integer. Only such a result lets a call become a jump.
#[derive(Clone, Copy)]
struct Report(u128);

impl Report {
    const NO_MATCH: Self = Self::of(Block { start: END, mask: 0 });

    #[inline(always)]
    const fn of(block: Block) -> Self {
        Self((block.start as u128) << 64 | block.mask as u128)
    }
}

/// Defines ways in that are not generic. A program links only those that it uses. The plan's `cpu`
/// comes apart from it, which saves putting the plan together again.
macro_rules! entries {
    ($($name:ident: $direction:ty, $caseless:literal, $wide:literal;)*) => {$(
        #[inline(never)]
        fn $name(haystack: &[u8], needle: &[u8], plan: Plan, cpu: Cpu) -> Report {
            let units = if $wide { plan.width.units(needle.len()) } else { needle.len() };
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

fn forward_without_scouts(haystack: &[u8], needle: &[u8], plan: Plan, _: Cpu) -> Report {
    give_up::<Forward>(haystack, needle, plan, 0)
}

fn reverse_without_scouts(haystack: &[u8], needle: &[u8], plan: Plan, _: Cpu) -> Report {
    give_up::<Reverse>(haystack, needle, plan, 0)
}

/// Leaves the windows from `start` on to a `Search`.
#[inline(never)]
fn give_up<D: Direction>(haystack: &[u8], needle: &[u8], plan: Plan, start: usize) -> Report {
    if !plan.is_for_one_match {
        return Report::of(Block { start, mask: 0 });
    }
    let window = search::first_window::<D>(haystack, needle, plan, start);
    window.map_or(Report::NO_MATCH, |window| Report::of(Block::single::<D>(window)))
}

/// Chooses the scouts by the number of windows and the needle's `units`.
#[inline(always)]
fn choose<S: Simd, D: Direction, const CASELESS: bool>(
    simd: S,
    haystack: &[u8],
    needle: &[u8],
    plan: Plan,
    units: usize,
) -> Report {
    if const { S::IS_FALLBACK } {
        give_up::<D>(haystack, needle, plan, 0)
    } else if haystack.len() < needle.len() + 64 {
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

/// `N` scouts for a needle that is not empty. Two, three or four cover a needle of up to as many bytes.
/// `guess` places three where the plan does not.
#[inline(always)]
fn scouts<S: Simd, const CASELESS: bool, const N: usize>(
    simd: S,
    bytes: &[u8],
    plan: Plan,
    guess: fn(&[u8]) -> [usize; 3],
) -> ScoutFilter<S, N, CASELESS> {
    let (low, unit) = (plan.width.low_byte(0), plan.width.bytes());
    match (N, plan.offsets()) {
        (2 | 3, Some(offsets)) => ScoutFilter::new(simd, bytes, offsets),
        (2, None) => ScoutFilter::new(simd, bytes, rarity::ends_and_middle(bytes)),
        (3, None) => ScoutFilter::new(simd, bytes, guess(bytes)),
        (4, _) => ScoutFilter::new(simd, bytes, [low, low + unit, low + 2 * unit, low + 3 * unit]),
        _ => ScoutFilter::new(simd, bytes, plan.needle(bytes).spread::<N>()),
    }
}

/// Whether `N` scouts can be sent for this needle. It holds for any that is not empty and that
/// [`choose`] gives them. Told so, the compiler drops the code that verifies longer ones.
#[inline(always)]
fn suits<const N: usize>(needle: &[u8]) -> bool {
    let longest = match N {
        2 | 4 => 4 * N,
        _ => usize::MAX,
    };
    (1..=longest).contains(&needle.len())
}

/// Whether the first candidate in `block` of `N` scouts is a match.
#[inline(always)]
fn starts_with_match<S: Simd, D: Direction, const CASELESS: bool, const N: usize>(
    simd: S,
    haystack: &[u8],
    needle: &[u8],
    block: Block,
) -> bool {
    let offset = first_offset::<D>(haystack, needle, block);
    if N < 6 && needle.len() <= N {
        true
    } else if const { CASELESS || N == 6 } {
        is_at_out_of_line::<CASELESS>(haystack, offset, needle)
    } else {
        kernel::is_at::<S, CASELESS>(simd, haystack, offset, needle)
    }
}

#[inline(always)]
fn first_offset<D: Direction>(haystack: &[u8], needle: &[u8], block: Block) -> usize {
    D::mirror(block.start + D::first(block.mask), needle.len(), haystack.len())
}

/// Only the commonest searches repay the size of a copy of their own.
#[inline(never)]
fn is_at_out_of_line<const CASELESS: bool>(haystack: &[u8], offset: usize, needle: &[u8]) -> bool {
    kernel::is_at::<_, CASELESS>(BASELINE, haystack, offset, needle)
}

/// `N` scouts, where all windows fit in one block.
#[inline(always)]
fn in_one_block<S: Simd, D: Direction, const CASELESS: bool, const N: usize>(
    simd: S,
    haystack: &[u8],
    bytes: &[u8],
    plan: Plan,
) -> Report {
    enter!(|simd, haystack, bytes, plan| {
        if !suits::<N>(bytes) {
            return give_up::<D>(haystack, bytes, plan, 0);
        }
        let filter = scouts::<S, CASELESS, N>(simd, bytes, plan, rarity::ends_and_middle);
        let mut block = filter.single_block::<D>(simd, haystack);
        if block.mask == 0 {
            return Report::NO_MATCH;
        } else if starts_with_match::<S, D, CASELESS, N>(simd, haystack, bytes, block) {
            return Report::of(block);
        }
        block.pop::<D>();
        if block.mask == 0 {
            Report::NO_MATCH
        } else {
            verify_rest::<D, CASELESS>(haystack, bytes, block.mask)
        }
    })
}

/// Drops the candidates of a haystack's one block until the first matches. It is apart, since its loop
/// would cost every search some registers.
#[inline(never)]
fn verify_rest<D: Direction, const CASELESS: bool>(
    haystack: &[u8],
    bytes: &[u8],
    mask: u64,
) -> Report {
    let mut block = Block { start: 0, mask };
    while block.mask != 0 {
        if is_at_out_of_line::<CASELESS>(haystack, first_offset::<D>(haystack, bytes, block), bytes)
        {
            return Report::of(block);
        }
        block.pop::<D>();
    }
    Report::NO_MATCH
}

/// `N` scouts from the window `from`, where there is more than a block of windows.
#[inline(always)]
fn in_blocks<S: Simd, D: Direction, const CASELESS: bool, const N: usize>(
    simd: S,
    haystack: &[u8],
    bytes: &[u8],
    plan: Plan,
    from: usize,
) -> Report {
    enter!(|simd, haystack, bytes, plan, from| {
        // Only six start midway. These lines tell the compiler what `choose` knows.
        let from = if N == 6 { from } else { 0 };
        if !suits::<N>(bytes) || haystack.len() < bytes.len() + 64 {
            return give_up::<D>(haystack, bytes, plan, from);
        }
        let filter = scouts::<S, CASELESS, N>(simd, bytes, plan, rarity::quick_offsets);
        let Some(windows) = Windows::new(simd, &filter, haystack) else { return Report::NO_MATCH };
        // Each false candidate moves `paid_at` on, so it runs ahead of `at` only while they are many.
        let (mut at, mut paid_at) = (from, from);
        let spare = BEARABLE_SPACING * if N == 3 { 1 } else { SET_UP_CANDIDATES };
        loop {
            if const { N == 2 } && at >= NEAR {
                at = at.max(windows.pass_empty_rounds::<D, false>(at..SHORT_HAYSTACK));
            }
            let mut block = windows.first_block::<D>(at..at + if N == 2 { NEAR } else { REACH });
            at = block.start + if block.mask == 0 { 0 } else { 64 };
            while block.mask != 0 {
                if starts_with_match::<S, D, CASELESS, N>(simd, haystack, bytes, block) {
                    return Report::of(block);
                }
                paid_at += BEARABLE_SPACING;
                block.pop::<D>();
            }
            if at >= windows.len() {
                return Report::NO_MATCH;
            }
            let could_skip = haystack.len() > SHORT_HAYSTACK && bytes.len() >= Words::SECTION_LEN;
            if at >= REACH && (could_skip || at >= SHORT_HAYSTACK) {
                return give_up::<D>(haystack, bytes, plan, at);
            } else if paid_at > at + spare {
                return match const { N == 3 } {
                    true => six_in_blocks::<S, D, CASELESS>(simd, haystack, bytes, plan, at),
                    false => give_up::<D>(haystack, bytes, plan, at),
                };
            }
        }
    })
}

/// Apart, so that three scouts do not pay for the registers of six.
#[inline(never)]
fn six_in_blocks<S: Simd, D: Direction, const CASELESS: bool>(
    simd: S,
    haystack: &[u8],
    needle: &[u8],
    plan: Plan,
    from: usize,
) -> Report {
    in_blocks::<S, D, CASELESS, 6>(simd, haystack, needle, plan, from)
}
