//! Which rows of a column of strings contain any needle.
//!
//! One search passes over the buffer as if it had no rows, and each occurrence is then judged
//! within its own row.

use core::cell::Cell;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::boundary::Boundary;
use super::search::Search;
use super::{Match, MultiFinder};
use crate::api::offsets;
use crate::engine::Overlap;
use crate::{Offset, OffsetsError};

/// Rows passed in each step of the search for an occurrence's row.
const STRIDE: usize = 16;

impl MultiFinder {
    /// The numbers of the rows that contain a match, ascending.
    ///
    /// Row `i` is `values[offsets[i]..offsets[i + 1]]`, as in Arrow's string layout. Each row is
    /// a haystack of its own: no match spans rows, and a row's ends are boundaries of words.
    ///
    /// ```
    /// use scout_search::MultiFinder;
    ///
    /// let (values, offsets) = (b"bananaplumpear", [0, 6, 10, 10, 14]);
    /// let finder = MultiFinder::new(["ear", "nap", "ban"])?;
    /// assert!(finder.rows_containing(values, &offsets)?.eq([0, 3]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If an offset is negative, past the end of `values`, or less than the one before it.
    pub fn rows_containing<'h, O: Offset>(
        &self,
        values: &'h [u8],
        offsets: &'h [O],
    ) -> Result<Rows<'h, '_, O>, OffsetsError> {
        let span = offsets::check(offsets, values.len())?;
        let mut search = Search::new(&self.searcher, Boundary::NONE, Overlap::Allowed);
        search.reset(&self.searcher, span.clone());
        Ok(Rows { finder: self, values: &values[..span.end], offsets, row: 0, search })
    }
}

/// The numbers of rows, ascending. Made by [`MultiFinder::rows_containing`].
#[derive(Clone)]
#[must_use = "iterators search only when they are consumed"]
pub struct Rows<'h, 'n, O: Offset> {
    finder: &'n MultiFinder,
    values: &'h [u8],
    offsets: &'h [O],
    /// The first row that is not yet decided.
    row: usize,
    search: Search,
}

/// The first row from `row` on that ends after `at`, and its place.
#[inline]
fn row_holding<O: Offset>(offsets: &[O], mut row: usize, at: usize) -> (usize, Range<usize>) {
    let ends = &offsets[1..];
    while ends.get(row + STRIDE - 1).is_some_and(|end| end.index() <= at) {
        row += STRIDE;
    }
    row += ends[row..].iter().take(STRIDE).filter(|end| end.index() <= at).count();
    (row, offsets[row].index()..ends[row].index())
}

impl<O: Offset> Rows<'_, '_, O> {
    /// The next occurrence. Some may be left out of a row that has a match.
    fn next_occurrence(&mut self) -> Option<Match> {
        let (searcher, values, offsets) = (&*self.finder.searcher, self.values, self.offsets);
        let (boundary, first, last) = (searcher.needles.boundary, self.row, Cell::new(self.row));
        let settle = |found: Range<usize>| {
            // Occurrences ascend, but start again for each class of needles.
            let from = if offsets[last.get()].index() <= found.start { last.get() } else { first };
            let (row, place) = row_holding(offsets, from, found.start);
            last.set(row);
            let text = &values[place.clone()];
            let is_match = found.end <= place.end
                && boundary.allows_start(text, found.start - place.start)
                && boundary.allows_end(text, found.end - place.start);
            if is_match { place } else { 0..0 }
        };
        self.search.next_settling(searcher, values, Some(&settle))
    }

    fn next_row_by_row(&mut self) -> Option<usize> {
        loop {
            let [start, end] = self.offsets.get(self.row..)?.first_chunk()?.map(O::index);
            self.row += 1;
            if self.finder.contains(&self.values[start..end]) {
                return Some(self.row - 1);
            }
        }
    }
}

impl<O: Offset> Iterator for Rows<'_, '_, O> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let boundary = self.finder.searcher.needles.boundary;
        // A stray byte at the end of a row could be folded as one character with the next row's.
        if boundary.whole_chars {
            return self.next_row_by_row();
        }
        loop {
            let found = self.next_occurrence()?;
            let (row, Range { start, end }) = row_holding(self.offsets, self.row, found.start);
            self.row = row;
            let text = &self.values[start..end];
            let is_match = if found.end > end {
                // It may hide a shorter needle that fits.
                self.finder.contains(text)
            } else if !boundary.allows_start(text, found.start - start) {
                self.search.skip_to(found.start + 1);
                continue;
            } else if boundary.allows_end(text, found.end - start) {
                true
            } else {
                continue;
            };
            self.search.skip_to(end);
            self.row += 1;
            if is_match {
                return Some(self.row - 1);
            }
        }
    }
}

impl<O: Offset> FusedIterator for Rows<'_, '_, O> {}

impl<O: Offset> fmt::Debug for Rows<'_, '_, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rows").field("row", &self.row).finish_non_exhaustive()
    }
}
