//! Which rows of a column of strings contain a needle.
//!
//! Where matches are sparse, one search passes over the buffer and looks up the row of each. Where
//! they are dense, that look-up would be most of the work, so rows are decided in groups instead.

use core::fmt;
use core::iter::FusedIterator;

use super::offsets::{self, Offset, OffsetsError};
use super::rows::{self, GROUP_ROWS};
use crate::engine::{Cursor, Overlap};
use crate::kernel::{Forward, as_bytes};
use crate::{Finder, Unit};

/// Rows passed in each step of the search for a match's row.
const FAR_STRIDE: usize = 256;
const NEAR_STRIDE: usize = 16;
/// A row that the pass finds costs as much as deciding this many short rows in a group.
const SHORT_ROW_WEIGHT: usize = 48;
/// The same for long rows, each of which takes a search of its own.
const LONG_ROW_WEIGHT: usize = 4;
const LONGEST_SHORT_ROW: usize = 256;
/// From this density on, rows are decided in groups.
const DENSE: usize = 2 * GROUP_ROWS;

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
        let span = offsets::check(offsets, values.len())?;
        let mut cursor = Cursor::new(self.plan, Overlap::Allowed);
        cursor.skip_to(span.start);
        let values = &values[..span.end];
        Ok(RowsContaining {
            finder: self,
            values,
            offsets,
            row: 0,
            cursor,
            density: 0,
            group: 0,
            group_start: 0,
        })
    }
}

/// The numbers of rows, ascending. Made by [`Finder::rows_containing`].
#[derive(Clone)]
#[must_use = "iterators search only when they are consumed"]
pub struct RowsContaining<'h, 'n, T: Unit, O: Offset> {
    finder: &'n Finder<'n, T>,
    values: &'h [T],
    offsets: &'h [O],
    /// The first row that is not yet decided.
    row: usize,
    cursor: Cursor,
    /// Rises by a weight with each row found, and falls by one with each row passed.
    density: usize,
    /// A bit for each row from `group_start` on that is found and not yet given.
    group: u64,
    group_start: usize,
}

impl<T: Unit, O: Offset> RowsContaining<'_, '_, T, O> {
    fn rows(&self) -> usize {
        self.offsets.len().saturating_sub(1)
    }

    /// The first row from `self.row` on that ends after `at`.
    #[inline(always)]
    fn row_holding(&self, at: usize) -> usize {
        let (mut row, ends) = (self.row, &self.offsets[1..]);
        let is_passed = |end: &O| end.index() <= at;
        // A binary search would take fewer steps, but each would wait for the one before.
        for stride in [FAR_STRIDE, NEAR_STRIDE] {
            while ends.get(row + stride - 1).is_some_and(is_passed) {
                row += stride;
            }
        }
        let count = |ends: &[O]| ends.iter().filter(|end| is_passed(end)).count();
        row + ends[row..]
            .first_chunk::<NEAR_STRIDE>()
            .map_or_else(|| count(&ends[row..]), |it| count(it))
    }

    /// Goes on with the pass over the buffer. The needle must not be empty.
    #[inline(never)]
    fn next_in_pass(&mut self) -> Option<usize> {
        let needle = self.finder.needle();
        while let Some(start) = self.cursor.next::<Forward, T>(self.values, needle) {
            let row = self.row_holding(start);
            let end = self.offsets[row + 1].index();
            self.density = self.density.saturating_sub(row + 1 - self.row);
            self.row = row + 1;
            if start + needle.len() <= end {
                let is_short = end - self.offsets[row].index() <= LONGEST_SHORT_ROW;
                self.density += if is_short { SHORT_ROW_WEIGHT } else { LONG_ROW_WEIGHT };
                self.cursor.skip_to(end);
                return Some(row);
            }
            // A skip can cost a needle's length, so only a row that long may ask for one.
            let is_short = |ends: &&[O]| ends[1].index() - ends[0].index() < needle.len();
            self.row += self.offsets[self.row..].windows(2).take_while(is_short).count();
            self.cursor.skip_to(self.offsets[self.row].index());
        }
        self.row = self.rows();
        None
    }

    /// Decides the next group of rows.
    #[inline(never)]
    fn decide_group(&mut self) {
        let rows = GROUP_ROWS.min(self.rows() - self.row);
        let offsets = &self.offsets[self.row..=self.row + rows];
        let (found, weight) = match self.decide_short_rows(offsets) {
            Some(found) => (found, SHORT_ROW_WEIGHT),
            None => {
                let contains =
                    |row: &[O]| self.finder.contains(&self.values[row[0].index()..row[1].index()]);
                let found =
                    offsets.windows(2).rfold(0, |found, row| 2 * found + u64::from(contains(row)));
                (found, LONG_ROW_WEIGHT)
            }
        };
        (self.group, self.group_start, self.row) = (found, self.row, self.row + rows);
        self.density = (self.density + weight * found.count_ones() as usize)
            .saturating_sub(rows)
            .min(4 * DENSE);
        self.cursor.skip_to(offsets[rows].index());
    }

    #[inline(always)]
    fn decide_short_rows(&mut self, offsets: &[O]) -> Option<u64> {
        let offsets: &[O; GROUP_ROWS + 1] = offsets.try_into().ok()?;
        let byte = |row: usize| offsets[row].index() * size_of::<T>();
        let (values, needle) = (as_bytes(self.values), as_bytes(self.finder.needle()));
        (!needle.is_empty() && byte(GROUP_ROWS) - byte(0) <= rows::MAX_SPAN).then(|| {
            let bounds = core::array::from_fn(|row| (byte(row) - byte(0)) as u16);
            rows::decide(&mut self.cursor, values, needle, byte(0), &bounds)
        })
    }
}

impl<T: Unit, O: Offset> Iterator for RowsContaining<'_, '_, T, O> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        while self.group == 0 {
            if self.row == self.rows() {
                return None;
            }
            if self.density < DENSE && !self.finder.needle().is_empty() {
                return self.next_in_pass();
            }
            self.decide_group();
        }
        let row = self.group_start + self.group.trailing_zeros() as usize;
        self.group &= self.group - 1;
        Some(row)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let waiting = self.group.count_ones() as usize;
        (waiting, Some(waiting + self.rows() - self.row))
    }
}

impl<T: Unit, O: Offset> FusedIterator for RowsContaining<'_, '_, T, O> {}

impl<T: Unit, O: Offset> fmt::Debug for RowsContaining<'_, '_, T, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RowsContaining")
            .field("needle", &self.finder.needle())
            .field("row", &self.row)
            .finish_non_exhaustive()
    }
}
