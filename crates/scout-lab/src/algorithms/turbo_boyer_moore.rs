//! Turbo Boyer-Moore.
//!
//! The version in Faro and Lecroq's SMART (`tbm.c`) has one more rule: where the bad-character
//! shift is the longest, it shifts by more than the remembered length. That rule is left out
//! because it passes over matches, such as that of `abacaaba` in `aaaaaabaabacaaba`.

use super::prelude::*;
use crate::parts::good_suffix;

pub const ABOUT: About = About {
    name: "turbo-boyer-moore",
    idea: "Boyer-Moore that remembers the last matched suffix, to jump over it and to shift \
           farther when the next is shorter.",
    preprocessing: "O(m + σ)",
    worst_case: "O(n)",
    space: "O(m + σ)",
    source: "Crochemore and others, Speeding up two string-matching algorithms (1994)",
};

pub fn find<T: Unit, M: Meter>(haystack: Text<T, M>, needle: Text<T, M>) -> Option<usize> {
    let len = needle.len();
    let last_window = haystack.len() - len;
    let good_suffix = good_suffix::shifts(needle, &good_suffix::overlaps(needle));
    let bad_character = Shifts::for_last_unit(needle);
    // The needle indices that the last window proved to match in this one.
    let mut memory = 0..0;
    let mut window = 0;
    while window <= last_window {
        let unproved = (memory.end..len).rev().chain((0..memory.start).rev());
        let Some(index) = mismatch(haystack, needle, window, unproved) else {
            return Some(window);
        };
        let matched = len - 1 - index;
        let good_shift = good_suffix.get(index);
        let bad_shift = bad_character.after_matching(haystack.at(window + index), matched);
        let turbo_shift = memory.len().saturating_sub(matched);
        // Unlike SMART, raise a turbo shift that beats the good-suffix shift to `matched`. A match
        // nearer than that would give the needle's end both shifts as periods, so the good-suffix
        // shift would bring back the unit that mismatched, which it never does.
        let shift = if turbo_shift > good_shift { turbo_shift.max(matched) } else { good_shift }
            .max(bad_shift);
        // Only the good-suffix shift lays the matched suffix on a copy of itself.
        memory = if shift == good_shift {
            (len - shift).saturating_sub(matched)..len - shift
        } else {
            0..0
        };
        window += shift;
    }
    None
}
