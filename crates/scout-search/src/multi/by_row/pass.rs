//! Finding the rows of a column that need a closer search.
//!
//! One search passes over the buffer as if it had no rows. A row in which no needle starts has no
//! match. Where many rows have one, the pass gains nothing, and *rests*: it gives the next few
//! thousand rows without looking at them.

use core::ops::Range;

use crate::Offset;
use crate::api::offsets::row_holding;
use crate::multi::list::{List, Wanted};
use crate::multi::search::Search;

// The pass *stops* at each row in which a needle starts. A stop adds to a debt, and each row that it
// passes pays some back.

/// What the pass saves on each row that it passes. The costs of a stop are in the same units.
const ROW_GAIN: usize = 8;
/// The cost of a stop whose row must be searched again: as much as to join 16 rows.
const SEARCHED_STOP: usize = 16 * ROW_GAIN;
/// The costs of a stop that proves a match, in long and in short rows. A rest then gains only by leaving
/// each row at its first match. That pays if half of long rows have one, or nearly all short ones
/// (`bench/run python --suite many-columns`).
const SURE_LONG_STOP: usize = 2 * ROW_GAIN;
const SURE_SHORT_STOP: usize = ROW_GAIN + 1;
/// The pass rests once its debt is that of this many stops.
const MOST_STOPS: usize = 8;
const REST_ROWS: usize = 4096;
/// Where only a first match is wanted, a longer row gains by a search of its own, which stops there.
pub const LONGEST_READ_WHOLE: usize = 128;

#[derive(Clone)]
pub struct Pass {
    /// The first row that is yet to be given or ruled out.
    pub row: usize,
    /// The rows before this are all given.
    rests_until: usize,
    /// What a stop adds to the debt.
    stop_cost: usize,
    debt: usize,
    search: Search,
}

/// Rows that may have a match.
pub struct Candidates {
    pub rows: Range<usize>,
    /// Whether they are one row, in which the pass has seen a match.
    pub is_sure: bool,
}

impl Pass {
    /// The offsets must be checked, and `values` must end with the last row.
    pub fn new<O: Offset>(list: &List, values: &[u8], offsets: &[O], wanted: Wanted) -> Self {
        // A row that starts with a mark or a stray byte would be folded with the one before.
        let folds_across = list.options.fold.is_some_and(|fold| {
            let start = |offset: &O| offset.index();
            offsets.iter().map(start).any(|at| fold.next_cluster(values, at) != at)
        });
        let start = offsets.first().map_or(0, |offset| offset.index());
        let are_short = values.len() - start <= offsets.len().saturating_mul(LONGEST_READ_WHOLE);
        let stop_cost = match wanted == Wanted::Any && list.is_plain {
            true if are_short => SURE_SHORT_STOP,
            true => SURE_LONG_STOP,
            false => SEARCHED_STOP,
        };
        let search = Search::new(list, values, start..values.len(), Wanted::Starts, false);
        let rests_until = if folds_across { usize::MAX } else { 0 };
        Self { row: 0, rests_until, stop_cost, debt: 0, search }
    }

    /// The arguments must be those of `new`.
    #[inline(always)]
    pub fn next<O: Offset>(
        &mut self,
        list: &List,
        values: &[u8],
        offsets: &[O],
    ) -> Option<Candidates> {
        let (first, rows) = (self.row, offsets.len().saturating_sub(1));
        if first == rows {
            return None;
        } else if first < self.rests_until {
            self.row = self.rests_until.min(rows);
            return Some(Candidates { rows: first..self.row, is_sure: false });
        }
        self.search.skip_to(offsets[first].index());
        self.row = rows;
        let found = self.search.next(list, values)?;
        let row = row_holding(offsets, first, found.start);
        self.row = row + 1;
        self.debt =
            (self.debt + self.stop_cost).saturating_sub(ROW_GAIN.saturating_mul(self.row - first));
        if self.debt > MOST_STOPS * self.stop_cost {
            (self.rests_until, self.debt) = (self.row + REST_ROWS, 0);
        }
        let is_sure = list.is_plain && found.end <= offsets[self.row].index();
        Some(Candidates { rows: row..self.row, is_sure })
    }
}
