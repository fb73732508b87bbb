//! Sunday's search that compares the needle's indices in any order.

use super::bad_character::Shifts;
use crate::meter::Meter;
use crate::metered::{Table, Text};
use crate::unit::Unit;

/// Compares the indices in falling order of `priority`, the rightmost first among equals.
pub fn search<T: Unit, M: Meter>(
    haystack: Text<T, M>,
    needle: Text<T, M>,
    priority: impl Fn(usize) -> usize,
) -> Option<usize> {
    let len = needle.len();
    let order = sorted_indices(needle, priority);
    let good_shifts = shifts_for_order(needle, &order);
    let next_unit = Shifts::for_next_unit(needle);
    let last_window = haystack.len() - len;
    let mut window = 0;
    while window <= last_window {
        let mismatches = |&rank: &usize| {
            let (_, index) = order.get(rank);
            needle.at(index) != haystack.at(window + index)
        };
        let Some(rank) = (0..len).find(mismatches) else {
            return Some(window);
        };
        if window == last_window {
            break;
        }
        window += good_shifts.get(rank).max(next_unit.get(haystack.at(window + len)));
    }
    None
}

/// Pairs of priority and index. An insertion sort, since its lookups can be counted and the
/// shifts take quadratic time anyway.
fn sorted_indices<T: Unit, M: Meter>(
    needle: Text<T, M>,
    priority: impl Fn(usize) -> usize,
) -> Table<(usize, usize), M> {
    let mut order = Table::filled((0, 0), needle.len(), needle.meter);
    for (sorted, index) in (0..needle.len()).rev().enumerate() {
        let entry = (priority(index), index);
        let mut rank = sorted;
        while rank > 0 {
            let above = order.get(rank - 1);
            if above > entry {
                break;
            }
            order.set(rank, above);
            rank -= 1;
        }
        order.set(rank, entry);
    }
    order
}

/// The good-suffix rule for any order: for a mismatch at each rank, the smallest shift that agrees
/// with every earlier rank and does not bring the same unit back to the mismatch.
fn shifts_for_order<T: Unit, M: Meter>(
    needle: Text<T, M>,
    order: &Table<(usize, usize), M>,
) -> Table<usize, M> {
    let len = needle.len();
    let mut shifts = Table::filled(len, len, needle.meter);
    for shift in (1..len).rev() {
        for rank in 0..len {
            let (_, index) = order.get(rank);
            if index < shift {
                shifts.set(rank, shift);
            } else if needle.at(index - shift) != needle.at(index) {
                shifts.set(rank, shift);
                break;
            }
        }
    }
    shifts
}
