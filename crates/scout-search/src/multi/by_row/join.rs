//! Searching many short rows as one text.
//!
//! A search of a short text is several times slower for each byte than that of a long one. So rows
//! are copied, each followed by a control character that no needle has. No match can span that, and
//! every word rule and folding takes it as it does the end of a text.

use alloc::vec::Vec;
use core::ops::Range;

use crate::Offset;
use crate::multi::list::List;
use crate::multi::memory::{self, OutOfMemory};

/// Joined rows stay in the L2 cache, and are enough to repay the start of a search.
const MOST_BYTES: usize = 128 << 10;
/// A row up to this long is copied by a move of this fixed size, with no branch on its length.
const MOVE_BYTES: usize = 128;

pub struct Joiner {
    /// `None` if the needles have every control character.
    separator: Option<u8>,
    /// A longer row is left by itself.
    longest_row: usize,
    text: Vec<u8>,
}

impl Joiner {
    pub fn new(list: &List, longest_row: usize) -> Self {
        let is_free = |&byte: &u8| !list.has_byte(byte) && !list.options.boundary.is_mid_word(byte);
        Self { separator: (0..b' ').find(is_free), longest_row, text: Vec::new() }
    }

    /// The text of the first few of `rows`, of which there must be some, and how many those are.
    /// In the text, one byte stands between each two of them.
    #[inline]
    pub fn join<'a, O: Offset>(
        &'a mut self,
        list: &List,
        (values, offsets): (&'a [u8], &[O]),
        rows: Range<usize>,
    ) -> Result<(&'a [u8], usize), OutOfMemory> {
        let offsets = &offsets[rows.start..=rows.end];
        let (base, first_end) = (offsets[0].index(), offsets[1].index());
        let alone = (&values[base..first_end], 1);
        let Some(separator) = self.separator.filter(|_| rows.len() > 1) else { return Ok(alone) };
        let room = MOST_BYTES.min(offsets[rows.len()].index() - base + rows.len());
        memory::grow(&mut self.text, room + MOVE_BYTES, 0)?;
        let (text, fold) = (&mut self.text[..], list.options.fold);
        let (mut len, mut count) = (0, 0);
        for ends in offsets.windows(2) {
            let (rest, row_len) = (&values[ends[0].index()..], ends[1].index() - ends[0].index());
            if row_len > self.longest_row || len + row_len >= room {
                break;
            }
            match rest.first_chunk::<MOVE_BYTES>() {
                Some(bytes) if row_len <= MOVE_BYTES => {
                    text[len..][..MOVE_BYTES].copy_from_slice(bytes)
                }
                _ => text[len..][..row_len].copy_from_slice(&rest[..row_len]),
            }
            text[len + row_len] = separator;
            // A mark at the start of a row would be folded with the separator.
            if fold.is_some_and(|fold| fold.next_cluster(&text[..=len + row_len], len) != len) {
                break;
            }
            (len, count) = (len + row_len + 1, count + 1);
        }
        Ok(if count == 0 { alone } else { (&text[..len - 1], count) })
    }
}
