//! Which rows of a column of strings contain a needle.

use core::fmt;
use core::iter::FusedIterator;

use super::offsets::{self, Offset, OffsetsError};
use super::rows::{GROUP_ROWS, RowSearch};
use crate::arch::with_simd;
use crate::kernel::as_bytes;
use crate::{Finder, Unit};

impl<T: Unit> Finder<'_, T> {
    /// The numbers of the rows that contain the needle, ascending.
    ///
    /// Row `i` is `values[offsets[i]..offsets[i + 1]]`, as in Arrow's string layout. The first
    /// offset need not be 0, and no offsets at all mean no rows. A match never spans rows.
    ///
    /// ```
    /// use scout_search::Finder;
    ///
    /// let (values, offsets) = (b"bananaplumnan", [0, 6, 10, 10, 13]);
    /// assert!(Finder::new(b"nan").rows_containing(values, &offsets)?.eq([0, 3]));
    /// assert_eq!(Finder::new(b"nap").rows_containing(values, &offsets)?.count(), 0);
    /// # Ok::<(), scout_search::OffsetsError>(())
    /// ```
    ///
    /// # Errors
    /// If an offset is negative, past the end of `values`, or less than the one before it.
    pub fn rows_containing<'h, O: Offset>(
        &self,
        values: &'h [T],
        offsets: &'h [O],
    ) -> Result<RowsContaining<'h, '_, T, O>, OffsetsError> {
        let values = &values[..offsets::check(offsets, values.len())?.end];
        let (search, found) = (RowSearch::new(self.plan), [0; GROUP_ROWS]);
        Ok(RowsContaining { finder: self, values, offsets, search, found, first: 0, left: 0..0 })
    }
}

/// The numbers of rows, ascending. Made by [`Finder::rows_containing`].
#[derive(Clone)]
#[must_use = "iterators search only when they are consumed"]
pub struct RowsContaining<'h, 'n, T: Unit, O: Offset> {
    finder: &'n Finder<'n, T>,
    values: &'h [T],
    offsets: &'h [O],
    search: RowSearch,
    /// The rows of the last group that contain the needle, counted from the row `first`.
    found: [u8; GROUP_ROWS],
    first: usize,
    /// Those of `found` that are yet to be given.
    left: core::ops::Range<usize>,
}

impl<T: Unit, O: Offset> RowsContaining<'_, '_, T, O> {
    fn rows_left(&self) -> usize {
        self.offsets.len().saturating_sub(1) - self.search.row
    }

    #[inline(never)]
    fn search_group(&mut self) {
        let (needle, rows) = (as_bytes(self.finder.needle()), self);
        with_simd!(rows.finder.plan.cpu, |_simd, rows, needle| rows.decide_group(needle))
    }

    #[inline(always)]
    fn decide_group(&mut self, needle: &[u8]) {
        let values = as_bytes(self.values);
        let (mut first, mut len) = (usize::MAX, 0);
        self.search.advance(
            values,
            self.offsets,
            needle,
            #[inline(always)]
            |row| {
                first = first.min(row.number);
                self.found[len % GROUP_ROWS] = (row.number - first) as u8;
                len += usize::from(row.find_at(0).is_some());
            },
        );
        (self.first, self.left) = (first, 0..len);
    }
}

impl<T: Unit, O: Offset> Iterator for RowsContaining<'_, '_, T, O> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.left.is_empty() && self.rows_left() > 0 {
            self.search_group();
        }
        Some(self.first + usize::from(self.found[self.left.next()?]))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left.len(), Some(self.left.len() + self.rows_left()))
    }
}

impl<T: Unit, O: Offset> FusedIterator for RowsContaining<'_, '_, T, O> {}

impl<T: Unit, O: Offset> fmt::Debug for RowsContaining<'_, '_, T, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RowsContaining")
            .field("needle", &self.finder.needle())
            .field("row", &self.search.row)
            .finish_non_exhaustive()
    }
}
