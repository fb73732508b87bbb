//! The first pass of a patrol: a cheap test of whole rounds, which every round with a match passes.

use super::squad::ROUND_VECTORS;
use super::{Case, Direction, Scouts, Sieve, View, squad};
use crate::arch::{Simd, lane::Lane, lanes};

/// If a round passes this soon, more are likely to, and a stretch is tested without branching.
const DENSE_BYTES: usize = 2 << 10;
/// A stretch is still in the L1 cache when it is read again.
const STRETCH_BYTES: usize = 8 << 10;

/// The sieve if there is one, and otherwise the scouts themselves.
#[derive(Clone, Copy)]
pub struct Gate<'a, U> {
    pub scouts: &'a Scouts<U>,
    pub sieve: Option<&'a Sieve>,
}

impl<U: Lane> Gate<'_, U> {
    /// The first window after `at` from which the gate's loads are aligned.
    #[inline(always)]
    pub(super) fn next_aligned<S: Simd, D: Direction>(
        self,
        haystack: View<U, D>,
        at: usize,
    ) -> usize {
        let lead = self.sieve.map_or(self.scouts.members()[0].offset, Sieve::last_word);
        at + lanes::<S, U>() - haystack.misalignment(at + lead, S::BYTES)
    }

    /// Tests rounds of the windows `from..end` until some have passed. Returns where it stopped,
    /// and a bit for each round that passed: the lowest bit stands for the last one tested.
    #[inline(always)]
    pub(super) fn flag<S: Simd, D: Direction, C: Case>(
        self,
        simd: S,
        haystack: View<U, D>,
        (from, end): (usize, usize),
        case: C,
    ) -> (usize, u64) {
        let (scouts, round) = (self.scouts, ROUND_VECTORS * lanes::<S, U>());
        assert!(from <= end && (end - from).is_multiple_of(round));
        assert!(end <= (haystack.len() + 1).saturating_sub(scouts.needle_len()));
        let rounds = (from, end);
        if const { S::HAS_WORD_LOOKUP }
            && let Some(sieve) = self.sieve
        {
            let track = haystack.slice(sieve.last_word(), end);
            // SAFETY: the track ends where the last round does.
            return unsafe {
                if const { U::BYTES == 1 } && Sieve::word_bytes::<U>(scouts.needle_len()) == Some(4)
                {
                    flags::<S, U>(
                        rounds,
                        #[inline(always)]
                        |at| sieve.passes::<S, U, D, 4>(simd, track, at, case),
                    )
                } else {
                    flags::<S, U>(
                        rounds,
                        #[inline(always)]
                        |at| sieve.passes::<S, U, D, 8>(simd, track, at, case),
                    )
                }
            };
        }
        macro_rules! flags_by_scouts {
            ($held:literal, $more:literal) => {{
                let squad = squad::<S, U, D, C, $held, $more>(simd, haystack, scouts, case);
                flags::<S, U>(
                    rounds,
                    #[inline(always)]
                    |at| {
                        // SAFETY: the assertions leave a round of windows from every start.
                        squad.any(unsafe { squad.round::<{ $held > 1 }>(at) })
                    },
                )
            }};
        }
        match scouts.len() {
            1 => flags_by_scouts!(1, false),
            2 => flags_by_scouts!(2, false),
            _ => flags_by_scouts!(3, true),
        }
    }
}

#[inline(always)]
fn flags<S: Simd, U: Lane>(
    (from, end): (usize, usize),
    passes: impl Fn(usize) -> bool,
) -> (usize, u64) {
    let round = ROUND_VECTORS * lanes::<S, U>();
    let mut at = from;
    loop {
        if at >= end {
            return (end, 0);
        }
        at += round;
        if passes(at - round) {
            break;
        }
    }
    let mut flags = 1;
    if at - from <= DENSE_BYTES / U::BYTES {
        // No further than the way come, so that a search for one match wastes little.
        let rounds = (at.min(STRETCH_BYTES / U::BYTES) / round).min(u64::BITS as usize - 1);
        let end = end.min(at + rounds * round);
        while at < end {
            flags = flags << 1 | u64::from(passes(at));
            at += round;
        }
    }
    (at, flags)
}
