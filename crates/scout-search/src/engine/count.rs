//! Counting matches.

use super::bytes::count_byte;
use super::cursor::Cursor;
use super::fixed;
use super::learner::SHORT_HAYSTACK;
use super::plan::Plan;
use super::task::{Overlap, part};
use super::trip::Outcome;
use crate::kernel::{Block, Direction, Forward, Width};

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
    if needle.is_empty() || haystack.len() >= SHORT_HAYSTACK || plan.width != Width::One {
        return count_by_cursor(haystack, needle, plan, None);
    }
    // Most counts in a short haystack end with the first trip, and need no cursor (`words`, 28 bytes).
    let is_last = |block: Block| block.start + 64 + needle.len() > haystack.len();
    let found = match fixed::send::<Forward>(haystack, needle, plan) {
        Outcome::NoMatch => return 0,
        Outcome::Found(block) if block.mask.is_power_of_two() && is_last(block) => return 1,
        Outcome::Found(block) => block,
        Outcome::GaveUp { at } => Block { start: at, mask: 0 },
    };
    count_by_cursor(haystack, needle, plan, Some(found))
}

/// Goes on from what the fixed scouts have `found`, if they have been sent.
#[inline(never)]
fn count_by_cursor(haystack: &[u8], needle: &[u8], plan: Plan, found: Option<Block>) -> usize {
    if needle.is_empty() {
        return plan.width.units(haystack.len()) + 1;
    }
    let mut cursor = Cursor::new(plan, Overlap::Forbidden);
    if let Some(found) = found {
        cursor.block = cursor.after_trip::<Forward>(haystack, needle, found);
    }
    drain::<Forward>(&mut cursor, haystack, needle)
}

/// The number of matches that `cursor` has yet to give. It is of no use after this.
#[inline]
pub fn count_rest<D: Direction>(cursor: &mut Cursor, haystack: &[u8], needle: &[u8]) -> usize {
    let has_looked_ahead = cursor.block.mask != 0 || cursor.search.is_some();
    if has_looked_ahead || cursor.overlap == Overlap::Allowed || cursor.at > haystack.len() {
        return drain::<D>(cursor, haystack, needle);
    }
    // As many matches can be picked from either end.
    count(part::<D>(haystack, cursor.at, haystack.len() - cursor.at), needle, cursor.plan)
}

/// Counts the bits of the cursor's blocks, until a search can take over.
#[inline(always)]
fn drain<D: Direction>(cursor: &mut Cursor, haystack: &[u8], needle: &[u8]) -> usize {
    let (mut count, mut mask) = (0, cursor.block.mask);
    loop {
        // A target's baseline may need a dozen instructions to count bits.
        count += if mask & mask.wrapping_sub(1) == 0 {
            usize::from(mask != 0)
        } else {
            mask.count_ones() as usize
        };
        let has_search = cursor.search.is_some();
        if !has_search && cursor.at + needle.len() > haystack.len() {
            return count;
        }
        let takes_search = has_search || !cursor.prefers_fixed_scouts(haystack, needle);
        if takes_search && !D::IS_REVERSE && !needle.is_empty() {
            return count + count_by_search(cursor, haystack, needle);
        }
        mask = cursor.next_block::<D>(haystack, needle).mask;
        if mask == 0 {
            return count;
        }
    }
}

/// The same, by a search that keeps no match.
#[inline(never)]
fn count_by_search(cursor: &mut Cursor, haystack: &[u8], needle: &[u8]) -> usize {
    let task = cursor.task(haystack, needle);
    let (search, mut count) = (cursor.started::<Forward>(&task), 0);
    search.count = Some(0);
    // These were found before it began to count.
    while let Some(block) = search.next_block::<Forward>(&task) {
        count += block.mask.count_ones() as usize;
    }
    count + search.count.unwrap_or(0)
}
