//! Counting matches.

use super::bytes::count_byte;
use super::cursor::Cursor;
use super::plan::Plan;
use super::task::Overlap;
use crate::kernel::{Direction, Forward};

/// The number of matches that do not overlap, taken from the left.
#[inline(always)]
pub fn count(haystack: &[u8], needle: &[u8], plan: Plan) -> usize {
    match (needle, plan.ignores_case) {
        (&[byte], false) => count_byte(haystack, byte, plan.cpu),
        _ => count_matches(haystack, needle, plan),
    }
}

#[inline(never)]
fn count_matches(haystack: &[u8], needle: &[u8], plan: Plan) -> usize {
    if needle.is_empty() {
        return plan.width.units(haystack.len()) + 1;
    }
    Cursor::new(plan, Overlap::Forbidden).count::<Forward>(haystack, needle)
}

/// The number of matches that `cursor` has yet to give. It is of no use after this.
#[inline]
pub fn count_rest<D: Direction>(cursor: &mut Cursor, haystack: &[u8], needle: &[u8]) -> usize {
    match cursor.rest::<D>(haystack) {
        Some((rest, plan)) => count(rest, needle, plan),
        None => cursor.count::<D>(haystack, needle),
    }
}
