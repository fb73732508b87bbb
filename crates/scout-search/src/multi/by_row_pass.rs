//! Finding the rows of a column that need a search of their own.
//!
//! One search passes over the buffer as if it had no rows. A row in which no needle starts has no
//! match. Where most rows have one, the pass gains nothing, and rests for a while.

use core::ops::Range;

use super::list::{List, Wanted};
use super::search::Search;
use crate::Offset;
use crate::api::offsets::row_holding;

/// A row at which the pass stops costs as much as this many rows' own searches (`multi-layouts`).
const STOP_ROWS: usize = 3;
/// The pass rests once its stops are this many rows' worth ahead of the rows that it has passed.
const MOST_DEBT: usize = 16 * STOP_ROWS;
const FIRST_REST: usize = 64;
const LONGEST_REST: usize = 8192;

#[derive(Clone)]
pub struct Pass {
    /// The first row that is yet to be given or ruled out.
    pub row: usize,
    /// The rows before this are all given.
    rests_until: usize,
    rest_len: usize,
    debt: usize,
    search: Search,
}

/// A row that may have a match.
pub struct Candidate {
    pub row: usize,
    pub place: Range<usize>,
    /// Whether the pass has seen a match in it.
    pub is_sure: bool,
}

impl Pass {
    /// The offsets must be checked, and `values` must end with the last row.
    pub fn new<O: Offset>(list: &List, values: &[u8], offsets: &[O]) -> Self {
        // A row that starts with a mark or a stray byte would be folded with the one before.
        let folds_across = list.options.fold.is_some_and(|fold| {
            let start = |offset: &O| offset.index();
            offsets.iter().map(start).any(|at| fold.next_cluster(values, at) != at)
        });
        let start = offsets.first().map_or(0, |offset| offset.index());
        let search = Search::new(list, values, start..values.len(), Wanted::Starts, false);
        let rests_until = if folds_across { usize::MAX } else { 0 };
        Self { row: 0, rests_until, rest_len: FIRST_REST, debt: 0, search }
    }

    /// The arguments must be those of `new`.
    #[inline(always)]
    pub fn next<O: Offset>(
        &mut self,
        list: &List,
        values: &[u8],
        offsets: &[O],
    ) -> Option<Candidate> {
        let (mut row, mut sure_end) = (self.row, usize::MAX);
        offsets.get(row + 1)?;
        if row >= self.rests_until {
            self.search.skip_to(offsets[row].index());
            let Some(found) = self.search.next(list, values) else {
                self.row = offsets.len() - 1;
                return None;
            };
            row = row_holding(offsets, row, found.start);
            self.note_stop(row);
            sure_end = if list.is_plain { found.end } else { usize::MAX };
        }
        self.row = row + 1;
        let place = offsets[row].index()..offsets[row + 1].index();
        Some(Candidate { row, is_sure: sure_end <= place.end, place })
    }

    #[inline]
    fn note_stop(&mut self, row: usize) {
        self.debt = (self.debt + STOP_ROWS).saturating_sub(row + 1 - self.row);
        if self.debt == 0 {
            self.rest_len = FIRST_REST.max(self.rest_len.saturating_sub(row - self.row));
        } else if self.debt > MOST_DEBT {
            (self.rests_until, self.debt) = (row + self.rest_len, 0);
            self.rest_len = LONGEST_REST.min(4 * self.rest_len);
        }
    }
}
