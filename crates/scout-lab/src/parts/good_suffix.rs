//! How the needle overlaps itself from the right, and the shifts that follow from it.

use crate::meter::Meter;
use crate::metered::{Table, Text};
use crate::unit::Unit;

/// For each shift below m, how many units at the needle's end agree with the shifted needle.
///
/// A shift is a period of the needle if all of the m − shift overlapping units agree.
pub fn overlaps<T: Unit, M: Meter>(needle: Text<T, M>) -> Table<usize, M> {
    let len = needle.len();
    let from_end = |distance: usize| needle.at(len - 1 - distance);
    let mut overlaps = Table::filled(len, len, needle.meter);
    // The overlap that reaches farthest left. Shifts inside it repeat what smaller shifts found.
    let mut known = 0..0;
    for shift in 1..len {
        let mut overlap = 0;
        if shift < known.end {
            overlap = overlaps.get(shift - known.start).min(known.end - shift);
        }
        if shift + overlap >= known.end {
            while shift + overlap < len && from_end(overlap) == from_end(shift + overlap) {
                overlap += 1;
            }
            known = shift..shift + overlap;
        }
        overlaps.set(shift, overlap);
    }
    overlaps
}

/// For each index, the needle's smallest period above it.
pub fn periods_above<T: Unit, M: Meter>(
    needle: Text<T, M>,
    overlaps: &Table<usize, M>,
) -> Table<usize, M> {
    let len = needle.len();
    let mut periods = Table::filled(len, len, needle.meter);
    let mut period = len;
    for shift in (1..len).rev() {
        if overlaps.get(shift) == len - shift {
            period = shift;
        }
        periods.set(shift - 1, period);
    }
    periods
}

/// For a mismatch at each index, the smallest shift that keeps the matched suffix matched and
/// does not bring the same unit back to the mismatch.
pub fn shifts<T: Unit, M: Meter>(
    needle: Text<T, M>,
    overlaps: &Table<usize, M>,
) -> Table<usize, M> {
    let len = needle.len();
    let mut shifts = periods_above(needle, overlaps);
    for shift in (1..len).rev() {
        let overlap = overlaps.get(shift);
        if overlap < len - shift {
            shifts.set(len - 1 - overlap, shift);
        }
    }
    shifts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::meter::Off;

    #[test]
    fn shifts_are_the_smallest_that_the_definition_allows() {
        for bits in 0..1 << 9 {
            let units: Vec<u8> = (0..9).map(|bit| (bits >> bit & 1) as u8).collect();
            let needle = Text::new(&units, Off);
            let table = shifts(needle, &overlaps(needle));
            for index in 0..9 {
                let allowed = |&shift: &usize| {
                    let keeps = |i: usize| i < shift || units[i - shift] == units[i];
                    (index + 1..9).all(keeps) && (index < shift || !keeps(index))
                };
                assert_eq!(Some(table.get(index)), (1..=9).find(allowed), "{units:?} at {index}");
            }
        }
    }
}
