//! Looking for the patterns in the bytes that were decoded or dropped, where grep would find them.

use std::ops::Range;

use crate::decode::{Charset, Detected};
use crate::matching::{Matcher, Next};

/// Whether `bytes`, which lie at `offset` in `file`, hold a match that its text does not.
/// `is_last` says that the file ends with them.
pub fn has_hidden_match(
    matcher: &Matcher,
    bytes: &[u8],
    offset: u64,
    is_last: bool,
    file: Detected,
) -> bool {
    let survives = |found: &Range<usize>| match file.charset.map(Charset::units) {
        _ if offset + (found.start as u64) < file.mark_length as u64 => false,
        None => true,
        Some(None) => bytes[found.clone()].is_ascii(),
        // Only one byte of ASCII can be a match both ways, as the low byte of its unit.
        Some(Some(units)) => {
            let within = ((offset + found.start as u64) % units.size as u64) as usize;
            let unit_end = bytes.len().min(found.start + units.size - within);
            let unit = &bytes[found.start.saturating_sub(within)..unit_end];
            found.len() == 1
                && !(is_last && unit_end < found.start + units.size - within)
                && bytes[found.start].is_ascii()
                && within == if units.big_endian { units.size - 1 } else { 0 }
                && unit.iter().filter(|&&byte| byte != 0).count() <= 1
        }
    };
    let mut is_hidden = false;
    matcher.each_occurrence(bytes, |found, _| {
        is_hidden = !survives(&found);
        if is_hidden { Next::Stop } else { Next::Overlapping }
    });
    is_hidden
}
