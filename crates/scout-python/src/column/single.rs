//! `contains`, `count` and `find` for one needle.

use std::marker::PhantomData;
use std::ops::Range;

use pyo3::prelude::*;
use scout_search::{CaselessFinder, Finder};

use super::marks::Marks;
use super::{Answer, Batch, Measure, Question, Results, Source, Values};
use crate::case::Case;
use crate::memory::{NoMemory, ensure_room};
use crate::needle::Needle;

/// With fewer rows than this for each stretch of marks, to ask all is quicker than to find those
/// that have one (`bench/run python`, common needles).
const ROWS_PER_STRETCH: usize = 16;
/// The most memory that ignoring Unicode case takes for each byte of a needle.
const CASELESS_BYTES_PER_BYTE: usize = 20;

pub fn search_one<'py, R: RowQuery>(
    source: &Source<'py>,
    needle: &Needle,
    case: Case,
) -> PyResult<Bound<'py, PyAny>>
where
    Values: From<Vec<R::Answer>>,
{
    let needle = needle.to_utf8()?;
    let finder = match case {
        _ if needle.is_empty() => RowFinder::Empty,
        Case::Exact => RowFinder::Bytes(Finder::new(&needle)),
        Case::IgnoreAscii => RowFinder::Bytes(Finder::new(&needle).ignore_ascii_case()),
        Case::IgnoreUnicode => {
            ensure_room(needle.len(), CASELESS_BYTES_PER_BYTE)?;
            let is_valid = str::from_utf8(&needle).is_ok();
            RowFinder::Caseless { finder: Box::new(CaselessFinder::new(&needle)), is_valid }
        }
    };
    Results::wrap(source.rows.py(), source.search(&OneNeedle::<R>(finder, PhantomData))?)
}

pub enum RowFinder<'n> {
    Empty,
    Bytes(Finder<'n>),
    Caseless { finder: Box<CaselessFinder<'n>>, is_valid: bool },
}

impl RowFinder<'_> {
    fn find(&self, row: &[u8]) -> Option<usize> {
        match self {
            Self::Empty => Some(0),
            Self::Bytes(finder) => finder.find(row),
            Self::Caseless { finder, .. } => finder.find(row).map(|found| found.start),
        }
    }
}

/// A row of a batch whose matches are marked.
pub struct MarkedRow<'a> {
    marks: &'a Marks,
    values: &'a [u8],
    /// Where a match can start and still end within the row.
    starts: Range<usize>,
    needle_len: usize,
}

impl MarkedRow<'_> {
    #[inline(always)]
    fn first_from(&self, from: usize) -> Option<usize> {
        Some(self.marks.first(from, self.starts.end)).filter(|&at| at < self.starts.end)
    }
}

/// What is asked of each row.
pub trait RowQuery: Sync {
    type Answer: Answer;
    const NO_MATCH: Self::Answer;
    const GIVES_OFFSETS: bool = false;

    fn search(finder: &RowFinder, row: &[u8], measure: Measure) -> Self::Answer;
    fn look_up(row: MarkedRow, measure: Measure) -> Self::Answer;
}

pub struct Contains;

impl RowQuery for Contains {
    type Answer = bool;
    const NO_MATCH: bool = false;

    fn search(finder: &RowFinder, row: &[u8], _: Measure) -> bool {
        finder.find(row).is_some()
    }

    #[inline(always)]
    fn look_up(row: MarkedRow, _: Measure) -> bool {
        row.first_from(row.starts.start).is_some()
    }
}

pub struct Count;

impl RowQuery for Count {
    type Answer = i64;
    const NO_MATCH: i64 = 0;

    fn search(finder: &RowFinder, row: &[u8], measure: Measure) -> i64 {
        (match finder {
            RowFinder::Empty => measure.of(row, row.len()) + 1,
            RowFinder::Bytes(finder) => finder.count(row),
            RowFinder::Caseless { finder, .. } => finder.count(row),
        }) as i64
    }

    #[inline(always)]
    fn look_up(row: MarkedRow, _: Measure) -> i64 {
        let (mut count, mut from) = (0, row.starts.start);
        while let Some(at) = row.first_from(from) {
            (count, from) = (count + 1, at + row.needle_len);
        }
        count
    }
}

pub struct Find;

impl RowQuery for Find {
    type Answer = i64;
    const NO_MATCH: i64 = -1;
    const GIVES_OFFSETS: bool = true;

    fn search(finder: &RowFinder, row: &[u8], measure: Measure) -> i64 {
        finder.find(row).map_or(-1, |at| measure.of(row, at) as i64)
    }

    #[inline(always)]
    fn look_up(row: MarkedRow, measure: Measure) -> i64 {
        let Range { start, end } = row.starts;
        let at = row.marks.first(start, end);
        match measure {
            Measure::Bytes => std::hint::select_unpredictable(at < end, (at - start) as i64, -1),
            Measure::Chars if at < end => measure.of(&row.values[start..], at - start) as i64,
            Measure::Chars => -1,
        }
    }
}

struct OneNeedle<'n, R>(RowFinder<'n>, PhantomData<R>);

impl<R: RowQuery> Question for OneNeedle<'_, R> {
    type Answer = R::Answer;
    type Scratch = Marks;
    const NO_MATCH: R::Answer = R::NO_MATCH;

    fn ask_row(&self, row: &[u8], measure: Measure) -> Result<R::Answer, NoMemory> {
        Ok(R::search(&self.0, row, measure))
    }

    fn ask_batch(
        &self,
        batch: Batch,
        measure: Measure,
        answers: &mut [R::Answer],
        marks: &mut Marks,
    ) -> Result<(), NoMemory> {
        let search = |row: usize| answers[row] = R::search(&self.0, batch.row(row), measure);
        match &self.0 {
            RowFinder::Bytes(finder) => {
                marks.mark(finder, batch.values);
                look_up::<R>(batch, marks, finder.needle().len(), measure, answers);
            }
            // A row's match is among those of the whole batch, or overlaps one of them. Only a
            // stray byte could be lost, by making a character with the next row's.
            RowFinder::Caseless { finder, is_valid: true } => {
                for_rows_touching(batch, finder.find_iter(batch.values), search);
            }
            _ => (0..batch.rows()).for_each(search),
        }
        Ok(())
    }
}

fn look_up<R: RowQuery>(
    batch: Batch,
    marks: &Marks,
    needle_len: usize,
    measure: Measure,
    answers: &mut [R::Answer],
) {
    let row = |ends: &[u32]| {
        let starts = ends[0] as usize..(ends[1] as usize + 1).saturating_sub(needle_len);
        MarkedRow { marks, values: batch.values, starts, needle_len }
    };
    let rows = batch.offsets.windows(2).map(row);
    if marks.stretches().len() * ROWS_PER_STRETCH < batch.rows() {
        let look_up = |at: usize| answers[at] = R::look_up(row(&batch.offsets[at..]), measure);
        for_rows_touching(batch, marks.stretches(), look_up);
    } else if !R::GIVES_OFFSETS || measure == Measure::Bytes || batch.values.is_ascii() {
        answers.iter_mut().zip(rows).for_each(|(it, row)| *it = R::look_up(row, Measure::Bytes));
    } else {
        answers.iter_mut().zip(rows).for_each(|(it, row)| *it = R::look_up(row, Measure::Chars));
    }
}

/// Calls `visit` once with each row that overlaps any of `stretches`, which must ascend.
#[inline(always)]
fn for_rows_touching(
    batch: Batch,
    stretches: impl Iterator<Item = Range<usize>>,
    mut visit: impl FnMut(usize),
) {
    let mut row = 0;
    for stretch in stretches {
        if batch.offsets[row] as usize <= stretch.start {
            row = batch.row_holding(stretch.start, row);
        }
        while (batch.offsets[row] as usize) < stretch.end {
            visit(row);
            row += 1;
        }
    }
}
