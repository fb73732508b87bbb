//! What is decided from the needle alone: the first scouts, which the text later corrects.

use super::verifier::Alphabet;
use crate::arch::lane::Lane;
use crate::backend::Cpu;
use crate::kernel::{Case, Direction, Picks, Scouts, View};

/// From this length a leap over a foreign unit outruns the march, and is worth preparing for.
const LEAP_MIN_BYTES: usize = 64;
/// How many units a prepared plan ranks. More rarely hold a better scout.
const RANKED_UNITS: usize = 1 << u8::BITS;

#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub cpu: Cpu,
    pub ignores_case: bool,
    pub(super) picks: Picks,
    pub(super) alphabet: Alphabet,
}

/// Evaluates `$body` with `$case` as the plan's kind of equality.
macro_rules! with_case {
    ($plan:expr, $case:ident => $body:expr) => {
        if $plan.ignores_case {
            let $case = $crate::kernel::AsciiCaseless;
            $body
        } else {
            let $case = $crate::kernel::Exact;
            $body
        }
    };
}
pub(crate) use with_case;

impl Plan {
    /// Does not read the needle.
    #[inline(always)]
    pub fn quick() -> Self {
        Self {
            cpu: Cpu::fastest(),
            ignores_case: false,
            picks: Picks::Quick,
            alphabet: Alphabet::EVERYTHING,
        }
    }

    /// Reads the needle, for a search that will run many times.
    #[inline]
    pub fn prepared<U: Lane>(needle: &[U], cpu: Cpu, ignores_case: bool) -> Self {
        let mut plan =
            Self { cpu, ignores_case, picks: Picks::Quick, alphabet: Alphabet::EVERYTHING };
        with_case!(plan, case => {
            plan.picks = Picks::Chosen(likely_best_picks(needle, case));
            if size_of_val(needle) >= LEAP_MIN_BYTES {
                plan.alphabet = Alphabet::of(needle.iter().map(|&unit| case.fold(unit)));
            }
        });
        plan
    }

    /// The opening's scouts. `needle` must not be empty.
    #[inline]
    pub(super) fn scouts<U: Lane, D: Direction>(
        &self,
        needle: View<U, D>,
        case: impl Case,
    ) -> Scouts<U> {
        let [leader, second, third] = self.picks.scouts(needle, case);
        let mut scouts = Scouts::new(leader, needle.len());
        scouts.enlist(second);
        scouts.enlist(third);
        scouts
    }
}

/// The offset of the unit that is most likely rare, among the first few of `needle`.
pub(super) fn likely_rarest<U: Lane, D: Direction>(needle: View<U, D>, case: impl Case) -> usize {
    let rank = |offset| usize::from(commonness(case.fold(needle.get(offset)).into(), U::BYTES));
    let ranked =
        (0..needle.len().min(RANKED_UNITS)).map(|offset| rank(offset) * RANKED_UNITS + offset);
    ranked.min().unwrap_or(0) % RANKED_UNITS
}

/// The units that are most likely rare and independent of each other, among the first few.
fn likely_best_picks<U: Lane>(needle: &[U], case: impl Case) -> [u8; 3] {
    let ranked = &needle[..needle.len().min(RANKED_UNITS)];
    // A cost in the high byte and its offset in the low one, so that a minimum gives both.
    let mut costs = [0u16; RANKED_UNITS];
    let costs = &mut costs[..ranked.len()];
    for (offset, (cost, &unit)) in costs.iter_mut().zip(ranked).enumerate() {
        *cost = u16::from_be_bytes([commonness(case.fold(unit).into(), U::BYTES), offset as u8]);
    }
    let mut picks = [0; 3];
    for pick in picks.iter_mut().take(ranked.len()) {
        *pick = costs.iter().copied().fold(u16::MAX, u16::min) as u8;
        let taken = (*pick, ranked[usize::from(*pick)]);
        for (cost, &unit) in costs.iter_mut().zip(ranked) {
            *cost += u16::from(crowding((*cost as u8, unit), taken)) << u8::BITS;
        }
    }
    picks
}

/// How much less a scout adds beside another, on the scale of [`commonness`].
#[inline(always)]
fn crowding<U: Lane>((offset, unit): (u8, U), (other_offset, other_unit): (u8, U)) -> u8 {
    // Neighbours are often one word or character, and runs repeat one unit. No sum of the other
    // costs reaches that of being taken, and three rounds of them all fit in a byte.
    let distance = offset.abs_diff(other_offset);
    100 * u8::from(distance == 0)
        + 8 * u8::from(distance == 1)
        + 3 * u8::from(distance == 2)
        + 8 * u8::from(unit == other_unit)
}

/// A guess at how common `unit` is in text and data, at about four points for a factor of two.
fn commonness(unit: u32, unit_bytes: usize) -> u8 {
    const BY_BYTE: [u8; 256] = {
        let (mut table, mut byte) = ([0; 256], 0);
        while byte < 256 {
            table[byte] = match byte as u8 {
                0 | b' ' | 0xD0 | 0xD1 => 28,
                b'e' | b't' => 23,
                b'a' | b'o' | b'i' | b'n' | b's' | b'r' | b'h' | 0xC2..=0xE9 | 0xFF => 20,
                b'l' | b'd' | b'u' | b'c' | b'm' | b'\n' | b'0' | b'_' => 16,
                b'j' | b'q' | b'x' | b'z' => 4,
                b'k' | b'v' | b'1'..=b'9' | b'A'..=b'Z' => 8,
                b'a'..=b'z' | b',' | b'.' | b'\t' | b'\r' | 1 | 0x80..=0x83 | 0xB0..=0xBF => 13,
                _ => 8,
            };
            byte += 1;
        }
        table
    };
    let is_byte = unit_bytes == 1 || unit < 0x80;
    BY_BYTE[if is_byte { unit as usize & 0xFF } else { usize::from(b'A') }]
}
