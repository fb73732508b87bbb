//! Looking for the patterns in the bytes that were decoded or dropped, where grep would find them.

use std::ops::Range;

use super::piece::Piece;
use super::sought::Sought;
use crate::decode::Charset;
use crate::matching::{Next, Patterns};

/// Whether a piece of the file's own bytes holds a match that its text does not.
pub fn has_hidden_match(patterns: &Patterns, sought: &Sought, piece: &Piece) -> bool {
    let Piece { bytes, offset, is_last, file, .. } = *piece;
    let bytes = match file.charset.map(Charset::units) {
        Some(Some(_)) => bytes,
        Some(None) if !sought.are_all_ascii => bytes,
        _ if offset < file.mark_length as u64 => &bytes[..bytes.len().min(sought.reach)],
        _ => return false,
    };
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
    patterns.each_occurrence(bytes, |found, _| {
        is_hidden = !survives(&found);
        if is_hidden { Next::Stop } else { Next::Overlapping }
    });
    is_hidden
}
