//! The opening: a search with no set-up, which settles short haystacks and early matches.
//!
//! A whole call can take twenty cycles, so each case is a small function of its own.

use core::hint::cold_path;

use super::compare::{equal, mismatch};
use super::squad::Squad;
use super::{Case, Direction, Picks, Scout, View};
use crate::arch::{Simd, lane::Lane, lanes};

/// Less text than this repays neither aligned loads nor learning from false candidates.
const NEAR_BYTES: usize = 448;
/// Up to here the engine cannot repay its set-up.
pub const SHORT_BYTES: usize = 16 << 10;
/// How much of a longer haystack the opening takes, so that an early match needs no set-up.
const REACH_BYTES: usize = 4 << 10;
/// Four scouts go this far. By then, four units of a small alphabet have most likely matched.
const FOUR_SCOUTS_BYTES: usize = 1 << 10;
/// False candidates after which the engine takes over. This also keeps the opening linear.
const PATIENCE: usize = 12;
/// A glance bears false candidates that are this far apart.
const BEARABLE_BYTES: usize = 1024;
/// False candidates this far apart cost as much as three more scouts. While they are rarer, a
/// recruit is swapped in.
const OFTEN_BYTES: usize = 256;
/// When they come that often, the alphabet is small, and takes this many recruits at once.
const FEW_RECRUITS: usize = 3;
/// So many candidates in one vector mean a tiny alphabet, which takes all the recruits at once.
const CROWD: u32 = 4;
const MAX_RECRUITS: usize = 8;

/// What the opening needs from its caller.
pub trait Orders<U, D, C>: Copy {
    fn picks(self) -> Picks;

    /// The rest of the search, given that no match starts before the window `from`, and that
    /// the first scouts needed the help of `recruits`.
    fn carry_on(
        self,
        haystack: View<U, D>,
        needle: View<U, D>,
        case: C,
        from: usize,
        recruits: &[Scout<U>],
    ) -> Option<usize>;
}

/// The offset, from the haystack's lowest address, of the match that comes first in direction `D`.
#[inline(always)]
pub fn open<S: Simd, U: Lane, D: Direction, C: Case>(
    simd: S,
    haystack: View<U, D>,
    needle: View<U, D>,
    orders: impl Orders<U, D, C>,
    case: C,
) -> Option<usize> {
    let (last_window, lanes) = (haystack.len().checked_sub(needle.len())?, lanes::<S, U>());
    if needle.len() == 0 {
        return Some(D::mirror(0, 0, haystack.len()));
    }
    if last_window >= lanes {
        return match needle.len() {
            len if len > 4 => match last_window * U::BYTES {
                _ if len > lanes => outline!(simd, learn, haystack, needle, orders, (case, 0)),
                ..NEAR_BYTES => {
                    outline!(simd, glance::<S, U, D, C, false>, haystack, needle, orders, case)
                }
                NEAR_BYTES..SHORT_BYTES => {
                    outline!(simd, glance::<S, U, D, C, true>, haystack, needle, orders, case)
                }
                _ => outline!(simd, learn, haystack, needle, orders, (case, 0)),
            },
            1 => outline!(simd, cover::<S, U, D, C, 1>, haystack, needle, orders, case),
            2 => outline!(simd, cover::<S, U, D, C, 2>, haystack, needle, orders, case),
            3 => outline!(simd, cover::<S, U, D, C, 3>, haystack, needle, orders, case),
            _ => outline!(simd, cover::<S, U, D, C, 4>, haystack, needle, orders, case),
        };
    }
    let scouts = Picks::Plain.scouts(needle, case);
    // SAFETY: every scout is inside the needle, and the windows, at most a vector, in the haystack.
    unsafe {
        let squad = Squad::<S, U, D, C, 3>::new(simd, haystack, last_window + 1, &scouts, case);
        first_equal(simd, (haystack, needle), (0, squad.partial(0, last_window + 1)), case)
    }
}

/// The offset, from the lowest address, of the first match among `candidates`.
///
/// # Safety
/// The candidates, counted from `start`, must be windows.
#[inline(always)]
unsafe fn first_equal<S: Simd, U: Lane, D: Direction>(
    simd: S,
    (haystack, needle): (View<U, D>, View<U, D>),
    (start, mut candidates): (usize, u64),
    case: impl Case,
) -> Option<usize> {
    while candidates != 0 {
        let window = start + D::first(candidates);
        // SAFETY: this is the caller's promise.
        if equal(simd, unsafe { haystack.slice_unchecked(window, needle.len()) }, needle, case) {
            return Some(D::mirror(window, needle.len(), haystack.len()));
        }
        candidates = D::without_first(candidates);
    }
    None
}

/// Three fixed scouts over a short haystack, for a needle of up to one vector. If the end is `FAR`,
/// it is worth aligning the loads, and learning if false candidates come often.
#[inline(always)]
fn glance<S: Simd, U: Lane, D: Direction, C: Case, const FAR: bool>(
    simd: S,
    haystack: View<U, D>,
    needle: View<U, D>,
    orders: impl Orders<U, D, C>,
    case: C,
) -> Option<usize> {
    let lanes = lanes::<S, U>();
    assert!((5..=lanes).contains(&needle.len()));
    let windows = windows::<S, U, D>(haystack, needle);
    let scouts = if const { FAR } { orders.picks() } else { Picks::Quick }.scouts(needle, case);
    // SAFETY: every scout is inside the needle, and every window inside the haystack.
    let squad = unsafe { Squad::<S, U, D, C, 3>::new(simd, haystack, windows, &scouts, case) };
    // False candidates are welcome from `welcome` on, and each moves it further.
    let (mut at, last, mut welcome) = (0, windows - lanes, 0);
    let mut next = if const { FAR } { squad.next_aligned(0) } else { lanes };
    while at < last {
        // SAFETY: this vector starts before the last one.
        let candidates = unsafe { squad.vector(at) };
        if candidates != 0 {
            cold_path();
            // SAFETY: the squad's candidates are windows.
            let found = unsafe { first_equal(simd, (haystack, needle), (at, candidates), case) };
            if found.is_some() {
                return found;
            }
            if const { FAR } && at < welcome && last - at > NEAR_BYTES / U::BYTES {
                return outline!(simd, learn, haystack, needle, orders, (case, at));
            }
            welcome += BEARABLE_BYTES / U::BYTES;
        }
        (at, next) = (next, next + lanes);
    }
    // SAFETY: this vector ends at the last window.
    unsafe { first_equal(simd, (haystack, needle), (last, squad.vector(last)), case) }
}

/// A scout for each of the needle's `N` units, so that every candidate is a match.
#[inline(always)]
fn cover<S: Simd, U: Lane, D: Direction, C: Case, const N: usize>(
    simd: S,
    haystack: View<U, D>,
    needle: View<U, D>,
    orders: impl Orders<U, D, C>,
    case: C,
) -> Option<usize> {
    assert!(needle.len() == N);
    let windows = windows::<S, U, D>(haystack, needle);
    let reach = match N {
        1 => windows,
        4 => windows.min(FOUR_SCOUTS_BYTES / U::BYTES),
        _ => reach::<U>(windows),
    };
    let mut scouts = [Scout::default(); N];
    for (offset, scout) in scouts.iter_mut().enumerate() {
        *scout = Scout { offset, unit: case.fold(needle.get(offset)) };
    }
    // SAFETY: every scout is inside the needle, and every window inside the haystack.
    let squad = unsafe { Squad::<S, U, D, C, N>::new(simd, haystack, reach, &scouts, case) };
    match if const { N < 3 } { squad.march(0) } else { squad.walk(0) }.first::<D>() {
        Some(window) => Some(D::mirror(window, N, haystack.len())),
        None if reach == windows => None,
        None if const { N == 4 } => outline!(simd, learn, haystack, needle, orders, (case, reach)),
        None => orders.carry_on(haystack, needle, case, reach, &[]),
    }
}

/// Three scouts from the window `from` on. The unit that mismatches at a candidate joins them.
#[inline(always)]
fn learn<S: Simd, U: Lane, D: Direction, C: Case>(
    simd: S,
    haystack: View<U, D>,
    needle: View<U, D>,
    orders: impl Orders<U, D, C>,
    (case, from): (C, usize),
) -> Option<usize> {
    let windows = windows::<S, U, D>(haystack, needle);
    let reach = reach::<U>(windows);
    let mut scouts = orders.picks().scouts(needle, case);
    let scout = |offset| Scout { offset, unit: case.fold(needle.get(offset)) };
    let (mut recruits, mut recruited) = ([Scout::default(); MAX_RECRUITS], 0);
    // SAFETY: every scout is inside the needle, and every window inside the haystack.
    let mut block =
        unsafe { Squad::<S, U, D, C, 3>::new(simd, haystack, reach, &scouts, case) }.walk(from);
    // A caller that got somewhere has most likely met a false candidate on its way.
    let mut failures = usize::from(from > 0);
    while let Some(window) = block.first::<D>() {
        // SAFETY: a candidate is one of the windows.
        let units = unsafe { haystack.slice_unchecked(window, needle.len()) };
        let Some(offset) = mismatch(simd, units, needle, case) else {
            return Some(D::mirror(window, needle.len(), haystack.len()));
        };
        cold_path();
        failures += 1;
        if failures == PATIENCE {
            return orders.carry_on(haystack, needle, case, window + 1, &recruits[..recruited]);
        }
        let is_crowd = block.candidates.count_ones() >= CROWD;
        if !is_crowd && (failures == 1 || window * U::BYTES > failures * OFTEN_BYTES) {
            scouts = [scouts[1], scouts[2], scout(offset)];
        } else if recruited == 0 {
            recruited = if is_crowd { MAX_RECRUITS } else { FEW_RECRUITS }.min(needle.len() - 3);
            scouts = [scout(0), scout(1), scout(2)];
            (0..recruited).for_each(|index| recruits[index] = scout(index + 3));
        } else {
            recruited = MAX_RECRUITS.min(recruited + 1);
            recruits[recruited - 1] = scout(offset);
        }
        // SAFETY: as above. A mismatch, too, is inside the needle.
        block = unsafe {
            Squad::<S, U, D, C, 3>::new(simd, haystack, reach, &scouts, case)
                .with_others(&recruits[..recruited])
        }
        .walk(window + 1);
    }
    if reach == windows {
        None
    } else {
        orders.carry_on(haystack, needle, case, reach, &recruits[..recruited])
    }
}

/// The number of windows, which must be over a vector.
#[inline(always)]
fn windows<S: Simd, U: Lane, D: Direction>(haystack: View<U, D>, needle: View<U, D>) -> usize {
    assert!(haystack.len() >= needle.len() + lanes::<S, U>());
    haystack.len() - needle.len() + 1
}

/// How many of the `windows` the opening takes.
#[inline(always)]
fn reach<U: Lane>(windows: usize) -> usize {
    if windows <= SHORT_BYTES / U::BYTES { windows } else { REACH_BYTES / U::BYTES }
}
