//! The patrol: a march that does not stop for each candidate.
//!
//! A stop is a mispredicted branch. Where candidates are dense, the patrol goes over a stretch of
//! text three times instead, without branching on what it reads: it flags the rounds that pass a
//! cheap gate, notes the candidates of those rounds, and checks them.

use core::hint::select_unpredictable;

use super::compare::equal;
use super::squad::Squad;
use super::{Case, Collector, Direction, Gate, View, squad};
use crate::arch::{Simd, lane::Lane, lanes};

/// The longest needle for a patrol. Checking each candidate whole is linear only for short ones.
pub const MAX_PATROL_BYTES: usize = 256;
/// A patrol breaks off once more than one window in this many has been a false candidate, beyond
/// a first burst of as many: the march learns faster, and can leap.
const OVERWHELMING: usize = 24;
/// It reports back after this many flagged rounds, so that the team can adapt.
const ENOUGH_FLAGS: usize = 24;
/// One bit of a word stands for each block that has been noted.
const NOTES: usize = u64::BITS as usize;

/// What a patrol met.
#[derive(Default)]
pub struct Patrol {
    /// The window at which to go on.
    pub end: usize,
    /// Rounds that passed the gate.
    pub flags: usize,
    pub matches: usize,
    /// The number of false candidates, and the last of them.
    pub misses: usize,
    pub last_miss: usize,
    pub is_overwhelmed: bool,
}

/// The first two passes' results.
struct Survey {
    /// The first window that the gate has not tested.
    at: usize,
    /// Rounds that passed and are yet to be noted. The lowest bit's round ends at `at`.
    flags: u64,
    /// The first window of each noted round.
    starts: [usize; NOTES],
    /// The candidates of each noted block.
    masks: [u64; NOTES],
}

/// Collects the matches from `from` on that are at least `gap` apart.
#[inline(always)]
pub fn patrol<S: Simd, U: Lane, D: Direction, C: Case>(
    simd: S,
    (haystack, needle): (View<U, D>, View<U, D>),
    (gate, case): (Gate<U>, C),
    (from, gap): (usize, usize),
    collector: &mut impl Collector,
) -> Patrol {
    assert!(needle.len() == gate.scouts.needle_len() && needle.len() <= haystack.len());
    let windows = haystack.len() - needle.len() + 1;
    let block = Squad::<S, U, D, C, 1>::BLOCK;
    let blocks = Squad::<S, U, D, C, 1>::ROUND / block;
    let mut notes = Survey { at: from, flags: 0, starts: [0; NOTES], masks: [0; NOTES] };
    // `met.end` is also the first window that is far enough from the last match.
    let mut met = Patrol { end: from, ..Patrol::default() };
    while notes.flags != 0
        || (notes.at < windows.min(collector.horizon()) && met.flags < ENOUGH_FLAGS)
    {
        // Apart, so that it is compiled once for all collectors.
        let (flags, mut occupied) =
            outline!(simd, survey, haystack, (&gate, case), collector.horizon(), &mut notes);
        met.flags += flags;
        let (mut mask, mut start) = (0, 0);
        while mask | occupied != 0 {
            let (is_spent, next) = (mask == 0, occupied.trailing_zeros() as usize % NOTES);
            let next_start = notes.starts[next / blocks] + next % blocks * block;
            mask = select_unpredictable(is_spent, notes.masks[next], mask);
            start = select_unpredictable(is_spent, next_start, start);
            occupied &= occupied.wrapping_sub(is_spent.into());
            let window = start + D::first(mask);
            let is_overwhelmed = from + OVERWHELMING * met.misses > window + OVERWHELMING.pow(2);
            if is_overwhelmed || !collector.has_room() {
                return Patrol { end: met.end.max(window), is_overwhelmed, ..met };
            }
            mask = D::without_first(mask);
            // SAFETY: a survey notes only windows, which it counts for a needle of this length.
            let units = unsafe { haystack.slice_unchecked(window, needle.len()) };
            let is_equal = equal(simd, units, needle, case);
            let is_match = is_equal & (window >= met.end);
            collector.offer(is_match, window);
            met.end = select_unpredictable(is_match, window + gap, met.end);
            met.last_miss = select_unpredictable(is_equal, met.last_miss, window);
            met.matches += usize::from(is_equal);
            met.misses += usize::from(!is_equal);
        }
    }
    Patrol { end: met.end.max(notes.at), ..met }
}

/// Notes the next candidates. Returns how many more rounds passed the gate, and a bit for each note
/// that holds a candidate. With no flags left, `notes.at` must be a window before `horizon`.
#[inline(always)]
fn survey<S: Simd, U: Lane, D: Direction, C: Case>(
    simd: S,
    haystack: View<U, D>,
    (gate, case): (&Gate<U>, C),
    horizon: usize,
    notes: &mut Survey,
) -> (usize, u64) {
    let squad = squad::<S, U, D, C, 1, true>(simd, haystack, gate.scouts, case);
    let (lanes, round) = (lanes::<S, U>(), Squad::<S, U, D, C, 1>::ROUND);
    let blocks = round / Squad::<S, U, D, C, 1>::BLOCK;
    let mut passed = 0;
    if notes.flags == 0 {
        let (at, windows) = (notes.at, squad.windows());
        assert!(at < windows);
        let aligned = gate.next_aligned::<S, D>(haystack, at);
        if windows - at < round || aligned - at < lanes {
            // The ragged head or tail: a vector for each note, as if it were a round.
            let end = if windows - at < round { windows } else { aligned };
            let mut occupied = 0;
            for (index, start) in (at..end).step_by(lanes).enumerate() {
                // SAFETY: these are 1 to `LANES` windows, and end no later than the last.
                let mask = unsafe { squad.partial(start, lanes.min(end - start)) };
                (notes.starts[index], notes.masks[index * blocks]) = (start, mask);
                occupied |= u64::from(mask != 0) << (index * blocks);
            }
            notes.at = end;
            return (0, occupied);
        }
        let rounds = (horizon - at).saturating_add(round - 1).min(windows - at) / round;
        (notes.at, notes.flags) = gate.flag(simd, haystack, (at, at + rounds * round), case);
        passed = notes.flags.count_ones() as usize;
    }
    let flagged_rounds = (u64::BITS - notes.flags.leading_zeros()) as usize;
    assert!(flagged_rounds * round <= notes.at && notes.at <= squad.windows());
    let (mut noted, mut occupied) = (0, 0);
    while notes.flags != 0 && noted <= NOTES - blocks {
        let flag = notes.flags.ilog2() as usize;
        notes.flags ^= 1 << flag;
        let start = notes.at - (flag + 1) * round;
        // SAFETY: by the assertion, every flagged round lies among the windows.
        let masks = squad.masks(unsafe { squad.round::<false>(start) });
        let mut bits = 0;
        for block in (0..blocks).rev() {
            notes.masks[noted + block] = masks[block];
            bits = 2 * bits + u64::from(masks[block] != 0);
        }
        notes.starts[noted / blocks] = start;
        occupied |= bits << noted;
        noted += blocks;
    }
    (passed, occupied)
}
