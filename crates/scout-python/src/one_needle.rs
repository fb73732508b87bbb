//! `contains`, `count` and `find` of one needle in a column.

use pyo3::prelude::*;
use scout_search::MultiFinder;

use crate::case::Case;
use crate::column::{Answers, Batch, Question, Row, Source};
use crate::memory::{build_error, try_push};
use crate::questions::{Contains, Count, Find};
use crate::results::Results;

#[derive(Clone, Copy)]
pub enum Ask {
    Contains,
    Count,
    Find,
}

impl Ask {
    pub fn of_one_needle<'py>(
        self,
        source: &Source<'py>,
        needle: &[u8],
        case: Case,
    ) -> PyResult<Bound<'py, PyAny>> {
        if needle.is_empty() {
            return match self {
                Self::Contains => Results::of(source, &Everywhere::<Contains>(|_| true)),
                Self::Count => Results::of(source, &Everywhere::<Count>(|len| len + 1)),
                Self::Find => Results::of(source, &Everywhere::<Find>(|_| 0)),
            };
        }
        let builder = MultiFinder::builder()
            .ignore_case(case == Case::IgnoreUnicode)
            .ignore_ascii_case(case == Case::IgnoreAscii);
        let finder = &builder.build([needle]).map_err(build_error)?;
        match self {
            Self::Contains => Results::of(source, &Contains(finder)),
            Self::Count => Results::of(source, &Count(finder)),
            Self::Find => Results::of(source, &Find(finder)),
        }
    }
}

/// The question `Q` about the empty needle, which no list can hold. It matches everywhere, so a
/// row's answer follows from its length.
struct Everywhere<Q: Question>(fn(usize) -> Q::Item);

impl<Q: Question> Question for Everywhere<Q> {
    type Item = Q::Item;
    type Scratch = ();
    const NO_MATCH: Option<Q::Item> = Q::NO_MATCH;

    fn ask_row(&self, row: Row, items: &mut Vec<Q::Item>) -> PyResult<()> {
        Ok(try_push(items, self.0(row.measure.of(row.text, row.text.len())))?)
    }

    fn ask_batch(&self, batch: Batch, answers: &mut Answers<Q::Item>, (): &mut ()) -> PyResult<()> {
        let answer = |row: &[u8]| self.0(batch.measure.of(row, row.len()));
        Ok(batch.rows().try_for_each(|row| try_push(&mut answers.items, answer(row)))?)
    }
}
