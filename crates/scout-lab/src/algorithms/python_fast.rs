//! Python's fast search, as `default_find` in CPython's `Objects/stringlib/fastsearch.h` does it.
//! CPython hands long inputs to Two-Way, which is left out here.
//!
//! Where a window fails after its last unit matched, and the needle has that unit only once, this
//! shifts by the needle's length. The older `fastsearch`, from which it grew, shifts by one less.

use super::prelude::*;

pub const ABOUT: About = About {
    name: "python-fast",
    idea: "Horspool's shift for the last unit alone, and Sunday's by a 64-bit Bloom filter of \
           the needle, so that no table is needed.",
    preprocessing: "O(m)",
    worst_case: "O(nm)",
    space: "O(1)",
    source: "CPython's default_find, the later form of Lundh's fastsearch (2006)",
};

pub fn find<T: Unit, M: Meter>(haystack: Text<T, M>, needle: Text<T, M>) -> Option<usize> {
    let len = needle.len();
    let last_window = haystack.len() - len;
    let last = needle.at(len - 1);
    if len == 1 {
        return haystack.position(last, 0..=last_window);
    }
    let bit = |unit: Char<T, M>| 1_u64 << (unit.value() & (u64::BITS - 1));
    let mut filter = bit(last);
    let mut shift_after_last = len;
    for index in 0..len - 1 {
        let unit = needle.at(index);
        filter |= bit(unit);
        if unit == last {
            shift_after_last = len - 1 - index;
        }
    }
    let mut window = 0;
    while window <= last_window {
        let last_matches = haystack.at(window + len - 1) == last;
        if last_matches && agrees(haystack, needle, window, 0..len - 1) {
            return Some(window);
        }
        window += if window < last_window && filter & bit(haystack.at(window + len)) == 0 {
            len + 1
        } else if last_matches {
            shift_after_last
        } else {
            1
        };
    }
    None
}
