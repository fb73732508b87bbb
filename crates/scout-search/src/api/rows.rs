//! Deciding a group of short rows at once. Whether a row has a match is as good as random, so no
//! branch depends on it: all matches are marked, and each row looks up its first.

use crate::engine::Cursor;
use crate::meter::{self, Stage};

/// Rows in a group: a bit for each.
pub const GROUP_ROWS: usize = 64;
/// The most bytes that a group may span.
pub const MAX_SPAN: usize = (MAX_WORDS - 1) * 64 - 1;
const MAX_WORDS: usize = 256;

/// Where each row of a group starts, in bytes from the first, and then where the last one ends.
pub type Bounds = [u16; GROUP_ROWS + 1];

/// A bit for each row that holds `needle`, in the group from the byte `start` of `haystack`.
/// `cursor` must give every match from there on, and passes those in the group.
pub fn decide(
    cursor: &mut Cursor,
    haystack: &[u8],
    needle: &[u8],
    start: usize,
    bounds: &Bounds,
) -> u64 {
    meter::record(Stage::Rows, GROUP_ROWS);
    let span = usize::from(bounds[GROUP_ROWS]);
    let mut marks = [0u64; MAX_WORDS];
    while let Some(block) = cursor.take_before(haystack, needle, start + span) {
        // A block may begin before the group, though its matches do not.
        let (at, mask) = match block.start.checked_sub(start) {
            Some(at) => (at, block.mask),
            None => (0, block.mask >> (start - block.start)),
        };
        marks[at / 64] |= mask << (at % 64);
        marks[at / 64 + 1] |= mask >> 1 >> (63 - at % 64);
    }
    // An empty mask has 64 trailing zeros, which this turns into more than any span.
    let distance = |mask: u64| mask.trailing_zeros() as usize + usize::from(mask == 0) * MAX_SPAN;
    let (mut first_after_word, mut first) = ([0u16; MAX_WORDS], span);
    for word in (0..span / 64 + 1).rev() {
        first_after_word[word] = first as u16;
        first = first.min(64 * word + distance(marks[word]));
    }
    bounds.windows(2).rfold(0, |rows, row| {
        let (start, word) = (usize::from(row[0]), usize::from(row[0]) / 64 % MAX_WORDS);
        let first =
            (start + distance(marks[word] >> (start % 64))).min(first_after_word[word].into());
        2 * rows + u64::from(first + needle.len() <= row[1].into())
    })
}
