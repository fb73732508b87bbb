//! `contains`, `count` and `find` for one needle.

use std::marker::PhantomData;
use std::ops::Range;

use pyo3::prelude::*;
use scout_search::{CaselessFinder, Finder};

use super::marks::Marks;
use super::{Answer, Batch, Measure, Question, Results, Source, Values};
use crate::case::Case;
use crate::cpu::with_avx2;
use crate::memory::{NoMemory, ensure_room};
use crate::needle::Needle;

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

    fn search(finder: &RowFinder, row: &[u8], measure: Measure) -> Self::Answer;
    fn look_up(row: MarkedRow, measure: Measure) -> Self::Answer;

    /// A measure that gives the same answers, and may be quicker to take in so many marked rows.
    #[inline(always)]
    fn measure_for(_: Batch, _marked_rows: usize, measure: Measure) -> Measure {
        measure
    }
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
        // Matches of one byte cannot overlap, and are the densest (`bench/run python`, letters).
        if row.needle_len == 1 {
            return row.marks.count(row.starts).into();
        }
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

    fn search(finder: &RowFinder, row: &[u8], measure: Measure) -> i64 {
        finder.find(row).map_or(-1, |at| measure.of(row, at) as i64)
    }

    #[inline(always)]
    fn look_up(row: MarkedRow, measure: Measure) -> i64 {
        let start = row.starts.start;
        row.first_from(start).map_or(-1, |at| measure.of(&row.values[start..], at - start) as i64)
    }

    /// To see that a batch is ASCII costs as much as to count the characters of an eighth of its
    /// rows (`bench/run python --suite columns`, common).
    #[inline(always)]
    fn measure_for(batch: Batch, marked_rows: usize, measure: Measure) -> Measure {
        let is_ascii = |part: &[u8]| part.iter().fold(0, |all, byte| all | byte).is_ascii();
        let is_dense = marked_rows > batch.rows() / 8;
        if is_dense && batch.values.chunks(1024).all(is_ascii) { Measure::Bytes } else { measure }
    }
}

struct OneNeedle<'n, R>(RowFinder<'n>, PhantomData<R>);

impl<R: RowQuery> Question for OneNeedle<'_, R> {
    type Answer = R::Answer;
    type Scratch = (Marks, Vec<u32>);
    const NO_MATCH: R::Answer = R::NO_MATCH;

    fn ask_row(&self, row: &[u8], measure: Measure) -> Result<R::Answer, NoMemory> {
        Ok(R::search(&self.0, row, measure))
    }

    fn ask_batch(
        &self,
        batch: Batch,
        measure: Measure,
        answers: &mut [R::Answer],
        (marks, rows): &mut Self::Scratch,
    ) -> Result<(), NoMemory> {
        let search = |row: usize| answers[row] = R::search(&self.0, batch.row(row), measure);
        match &self.0 {
            RowFinder::Bytes(finder) => with_avx2(
                #[inline(always)]
                || {
                    let (values, needle_len) = (batch.values, finder.needle().len());
                    let rows = marks.mark(finder, batch, rows);
                    let measure = R::measure_for(batch, rows.len(), measure);
                    for row in rows.iter().map(|&row| row as usize) {
                        let (start, end) = (batch.offsets[row], batch.offsets[row + 1]);
                        let starts = start as usize..(end as usize + 1).saturating_sub(needle_len);
                        answers[row] =
                            R::look_up(MarkedRow { marks, values, starts, needle_len }, measure);
                    }
                },
            ),
            // A row's match is among those of the whole batch, or overlaps one of them. Only a
            // stray byte could be lost, by making a character with the next row's.
            RowFinder::Caseless { finder, is_valid: true } => {
                batch.rows_touching(finder.find_iter(batch.values)).for_each(search);
            }
            _ => (0..batch.rows()).for_each(search),
        }
        Ok(())
    }
}
