//! The questions that a list of needles can be asked about each row of a column.

use std::borrow::Cow;

use pyo3::PyResult;
use scout_search::multi::ByRow;
use scout_search::{Match, MultiFinder};

use crate::column::{Answers, Batch, Question, Row};
use crate::matches;
use crate::memory::{NoMemory, replace_error, try_grow, try_push};
use crate::utf8::Measure;

fn by_row<'a>(finder: &'a MultiFinder, batch: Batch<'a>) -> ByRow<'a, 'a, u32> {
    finder.by_row(batch.values, batch.offsets).expect("a batch's offsets ascend within its values")
}

pub struct Contains<'f>(pub &'f MultiFinder);

impl Question for Contains<'_> {
    type Item = bool;
    type Scratch = ();
    const NO_MATCH: Option<bool> = Some(false);

    fn ask_row(&self, row: Row, items: &mut Vec<bool>) -> PyResult<()> {
        Ok(try_push(items, matches::first(self.0, row.text, row.signals)?.is_some())?)
    }

    fn ask_batch(&self, batch: Batch, answers: &mut Answers<bool>, (): &mut ()) -> PyResult<()> {
        Ok(by_row(self.0, batch).contains(&mut answers.items).map_err(NoMemory::from)?)
    }
}

pub struct Count<'f>(pub &'f MultiFinder);

impl Question for Count<'_> {
    type Item = usize;
    type Scratch = ();
    const NO_MATCH: Option<usize> = Some(0);

    fn ask_row(&self, row: Row, items: &mut Vec<usize>) -> PyResult<()> {
        Ok(try_push(items, matches::count(self.0, row.text, row.signals)?)?)
    }

    fn ask_batch(&self, batch: Batch, answers: &mut Answers<usize>, (): &mut ()) -> PyResult<()> {
        Ok(by_row(self.0, batch).count(&mut answers.items).map_err(NoMemory::from)?)
    }
}

/// Where the first match starts.
pub struct Find<'f>(pub &'f MultiFinder);

impl Question for Find<'_> {
    type Item = i64;
    type Scratch = Vec<(usize, Match)>;
    const NO_MATCH: Option<i64> = Some(-1);

    fn ask_row(&self, row: Row, items: &mut Vec<i64>) -> PyResult<()> {
        let first = matches::first(self.0, row.text, row.signals)?;
        Ok(try_push(items, first.map_or(-1, |it| row.measure.of(row.text, it.start) as i64))?)
    }

    fn ask_batch(
        &self,
        batch: Batch,
        answers: &mut Answers<i64>,
        firsts: &mut Self::Scratch,
    ) -> PyResult<()> {
        by_row(self.0, batch).find(firsts).map_err(NoMemory::from)?;
        let (before, rows) = (answers.len(), batch.rows().len());
        try_grow(&mut answers.items, before + rows, -1)?;
        // To see that a batch is ASCII costs as much as to count the characters of a sixteenth of
        // its rows (`bench/run python --suite columns`, common).
        let is_ascii = firsts.len() > rows / 16 && batch.is_ascii();
        let measure = if is_ascii { Measure::Bytes } else { batch.measure };
        for (row, found) in firsts.drain(..) {
            let text = &batch.values[batch.offsets[row] as usize..];
            answers.items[before + row] = measure.of(text, found.start) as i64;
        }
        Ok(())
    }
}

pub struct FindAll<'f> {
    pub finder: &'f MultiFinder,
    pub overlapping: bool,
}

impl Question for FindAll<'_> {
    type Item = Match;
    type Scratch = ();
    const NO_MATCH: Option<Match> = None;

    fn ask_row(&self, row: Row, items: &mut Vec<Match>) -> PyResult<()> {
        matches::all(self.finder, (row.text, row.measure), self.overlapping, items, row.signals)
    }

    fn ask_batch(&self, batch: Batch, answers: &mut Answers<Match>, (): &mut ()) -> PyResult<()> {
        let (rows, first) = (by_row(self.finder, batch), answers.len());
        let Answers { items, offsets, .. } = answers;
        match self.overlapping {
            true => rows.find_all_overlapping(items, offsets),
            false => rows.find_all(items, offsets),
        }
        .map_err(NoMemory::from)?;
        if batch.measure == Measure::Chars && !batch.is_ascii() {
            for (row, ends) in batch.rows().zip(offsets[first..].windows(2)) {
                matches::to_chars(&mut items[ends[0]..ends[1]], row)?;
            }
        }
        Ok(())
    }
}

/// The index of each match's needle.
pub struct Extract<'f>(pub &'f MultiFinder);

impl Question for Extract<'_> {
    type Item = u32;
    type Scratch = Vec<Match>;
    const NO_MATCH: Option<u32> = None;

    fn ask_row(&self, row: Row, items: &mut Vec<u32>) -> PyResult<()> {
        matches::needles(self.0, row.text, items, row.signals)
    }

    fn ask_batch(
        &self,
        batch: Batch,
        answers: &mut Answers<u32>,
        found: &mut Vec<Match>,
    ) -> PyResult<()> {
        let Answers { items, offsets, .. } = answers;
        let first = offsets.len();
        by_row(self.0, batch).find_all(found, offsets).map_err(NoMemory::from)?;
        offsets[first..].iter_mut().for_each(|end| *end += items.len());
        items.try_reserve(found.len()).map_err(NoMemory::from)?;
        items.extend(found.drain(..).map(|it| it.needle as u32));
        Ok(())
    }
}

/// The new text, given one replacement or one for each needle.
pub struct Replace<'f>(pub &'f MultiFinder, pub &'f [Cow<'f, [u8]>]);

impl Question for Replace<'_> {
    type Item = u8;
    type Scratch = ();
    const NO_MATCH: Option<u8> = None;

    fn ask_row(&self, row: Row, items: &mut Vec<u8>) -> PyResult<()> {
        matches::replace(self.0, row.text, self.1, items, row.signals)
    }

    fn ask_batch(&self, batch: Batch, answers: &mut Answers<u8>, (): &mut ()) -> PyResult<()> {
        let Answers { items, offsets, .. } = answers;
        by_row(self.0, batch).replace(self.1, items, offsets).map_err(replace_error)
    }
}
