//! Takes a column's rows in order, and puts them to a question in batches.

use std::mem;

use pyo3::PyResult;

use super::answers::Answers;
use super::question::{Batch, LONGEST_SHORT_ROW, Question, Row};
use crate::signals::Signals;
use crate::utf8::Measure;

/// A batch's text, offsets and answers stay in the cache.
pub const BATCH_ROWS: usize = 2048;

pub struct Reader<'q, Q: Question> {
    question: &'q Q,
    /// That of the rows to come. It may change only after a flush.
    pub measure: Measure,
    /// Those of all rows that are not waiting.
    pub answers: Answers<Q::Item>,
    pub signals: Signals,
    waiting_values: Vec<u8>,
    waiting_offsets: Vec<u32>,
    scratch: Q::Scratch,
}

impl<'q, Q: Question> Reader<'q, Q> {
    pub fn new(question: &'q Q) -> Self {
        Self {
            question,
            measure: Measure::Bytes,
            answers: Answers::new(Q::NO_MATCH),
            signals: Signals::default(),
            waiting_values: Vec::new(),
            waiting_offsets: vec![0],
            scratch: Default::default(),
        }
    }

    pub fn add_batch(&mut self, batch: Batch) -> PyResult<()> {
        self.flush()?;
        self.ask(batch)
    }

    fn ask(&mut self, batch: Batch) -> PyResult<()> {
        let before = self.answers.items.len();
        self.question.ask_batch(batch, &mut self.answers, &mut self.scratch)?;
        let items = self.answers.items.len() - before;
        self.signals.after(batch.values.len() + batch.offsets.len() + items)
    }

    /// Among the last `rows`, gives those at `places` the answers for `batch` instead. Answers must
    /// not be lists.
    pub fn correct_last(&mut self, rows: usize, batch: Batch, places: &[u32]) -> PyResult<()> {
        let len = self.answers.len();
        self.ask(batch)?;
        let (answers, corrections) = self.answers.items[len - rows..].split_at_mut(rows);
        for (&place, &answer) in places.iter().zip(&*corrections) {
            answers[place as usize] = answer;
        }
        self.answers.items.truncate(len);
        Ok(())
    }

    /// A short row is copied, and waits for others to fill a batch.
    #[inline]
    pub fn add_row(&mut self, row: &[u8]) -> PyResult<()> {
        if row.len() > LONGEST_SHORT_ROW {
            return self.add_long_row(row);
        }
        self.waiting_values.extend_from_slice(row);
        self.waiting_offsets.push(self.waiting_values.len() as u32);
        if self.waiting_offsets.len() > BATCH_ROWS { self.flush() } else { Ok(()) }
    }

    fn add_long_row(&mut self, row: &[u8]) -> PyResult<()> {
        self.flush()?;
        let long = Row { text: row, measure: self.measure, signals: &mut self.signals };
        self.question.ask_row(long, &mut self.answers.items)?;
        self.answers.end_row()?;
        self.signals.after(row.len())
    }

    /// Answers the rows that are waiting.
    pub fn flush(&mut self) -> PyResult<()> {
        if self.waiting_offsets.len() > 1 {
            let mut values = mem::take(&mut self.waiting_values);
            let mut offsets = mem::take(&mut self.waiting_offsets);
            self.ask(Batch { values: &values, offsets: &offsets, measure: self.measure })?;
            values.clear();
            offsets.truncate(1);
            (self.waiting_values, self.waiting_offsets) = (values, offsets);
        }
        Ok(())
    }
}
