//! Borders: prefixes of the needle that also end the part of it matched so far.

use crate::meter::Meter;
use crate::metered::{Char, NONE, Table, Text};
use crate::unit::Unit;

/// For each length below m, the longest proper border of that prefix; [`NONE`] for length 0.
pub fn longest<T: Unit, M: Meter>(needle: Text<T, M>) -> Table<usize, M> {
    let mut borders = Table::filled(NONE, needle.len(), needle.meter);
    let mut border = NONE;
    for length in 1..needle.len() {
        border = extend(needle, &borders, border, needle.at(length - 1));
        borders.set(length, border);
    }
    borders
}

/// Like [`longest`], among the borders followed by a different unit than the prefix is.
pub fn strict<T: Unit, M: Meter>(needle: Text<T, M>) -> Table<usize, M> {
    let mut borders = Table::filled(NONE, needle.len(), needle.meter);
    let mut border = NONE;
    for length in 1..needle.len() {
        border = extend(needle, &borders, border, needle.at(length - 1));
        let fails_alike = needle.at(length) == needle.at(border);
        borders.set(length, if fails_alike { borders.get(border) } else { border });
    }
    borders
}

/// Reads the haystack once, falling back along `borders` at each mismatch.
#[inline(always)]
pub fn search<T: Unit, M: Meter>(
    haystack: Text<T, M>,
    needle: Text<T, M>,
    borders: &Table<usize, M>,
) -> Option<usize> {
    let mut matched = 0;
    for position in 0..haystack.len() {
        matched = extend(needle, borders, matched, haystack.at(position));
        if matched == needle.len() {
            return Some(position + 1 - matched);
        }
    }
    None
}

/// How much of the needle is matched once `unit` follows `matched` units of it.
#[inline(always)]
fn extend<T: Unit, M: Meter>(
    needle: Text<T, M>,
    borders: &Table<usize, M>,
    mut matched: usize,
    unit: Char<T, M>,
) -> usize {
    while matched != NONE {
        if needle.at(matched) == unit {
            return matched + 1;
        }
        matched = borders.get(matched);
    }
    0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::meter::Off;

    #[test]
    fn strict_borders_pass_over_those_that_would_fail_alike() {
        let needle = Text::new(b"ababaac", Off);
        let entries = |table: Table<usize, Off>| (0..7).map(|i| table.get(i)).collect::<Vec<_>>();
        assert_eq!(entries(longest(needle)), [NONE, 0, 0, 1, 2, 3, 1]);
        assert_eq!(entries(strict(needle)), [NONE, 0, NONE, 0, NONE, 3, 1]);
    }
}
