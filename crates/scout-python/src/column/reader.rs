//! Takes a column's rows in order, and puts them to a question in batches.

use std::ops::Range;

use super::{Answers, Measure, Question};
use crate::memory::NoMemory;

/// A batch's text, offsets and answers stay in the cache.
pub const BATCH_ROWS: usize = 2048;
/// A search of its own costs a longer row little, and may stop early.
const LONGEST_SHORT_ROW: usize = 256;

/// Rows that lie end to end. The offsets ascend from 0 to the length of the values.
#[derive(Clone, Copy)]
pub struct Batch<'a> {
    pub values: &'a [u8],
    pub offsets: &'a [u32],
}

impl<'a> Batch<'a> {
    /// Whether `rows` that take `bytes` are short enough to be a batch.
    pub fn is_worth_a_pass(rows: usize, bytes: usize) -> bool {
        bytes <= rows * LONGEST_SHORT_ROW
    }

    pub fn rows(self) -> usize {
        self.offsets.len() - 1
    }

    pub fn row(self, row: usize) -> &'a [u8] {
        &self.values[self.offsets[row] as usize..self.offsets[row + 1] as usize]
    }

    /// The rows that overlap any of `stretches`, which must ascend.
    pub fn rows_touching(
        self,
        stretches: impl Iterator<Item = Range<usize>>,
    ) -> impl Iterator<Item = usize> {
        let mut passed = 0;
        stretches.flat_map(move |stretch| {
            let ends = &self.offsets[1..];
            let first = passed.max(ends.partition_point(|&end| end as usize <= stretch.start));
            let starts = self.offsets[first..].iter();
            passed = first + starts.take_while(|&&start| (start as usize) < stretch.end).count();
            first..passed
        })
    }
}

pub struct Reader<'q, Q: Question> {
    question: &'q Q,
    /// That of the rows to come. It may change only after a flush.
    pub measure: Measure,
    /// Those of all rows that are not waiting.
    pub answers: Answers<Q::Answer>,
    waiting_values: Vec<u8>,
    waiting_offsets: Vec<u32>,
    corrections: Vec<Q::Answer>,
    scratch: Q::Scratch,
}

impl<'q, Q: Question> Reader<'q, Q> {
    pub fn new(question: &'q Q) -> Self {
        Self {
            question,
            measure: Measure::Bytes,
            answers: Answers::new(Q::NO_MATCH),
            waiting_values: Vec::new(),
            waiting_offsets: vec![0],
            corrections: Vec::new(),
            scratch: Default::default(),
        }
    }

    pub fn add_batch(&mut self, batch: Batch) -> Result<(), NoMemory> {
        self.flush()?;
        let answers = self.answers.grow(batch.rows())?;
        self.question.ask_batch(batch, self.measure, answers, &mut self.scratch)
    }

    /// Among the last `rows`, gives those at `places` the answers for `batch` instead.
    pub fn correct_last(
        &mut self,
        rows: usize,
        batch: Batch,
        places: &[u32],
    ) -> Result<(), NoMemory> {
        self.corrections.resize(batch.rows(), Q::NO_MATCH);
        self.question.ask_batch(batch, self.measure, &mut self.corrections, &mut self.scratch)?;
        let first = self.answers.len() - rows;
        let answers = &mut self.answers.values[first..];
        for (&place, answer) in places.iter().zip(self.corrections.drain(..)) {
            answers[place as usize] = answer;
        }
        Ok(())
    }

    /// A short row is copied, and waits for others to fill a batch.
    #[inline]
    pub fn add_row(&mut self, row: &[u8]) -> Result<(), NoMemory> {
        if row.len() > LONGEST_SHORT_ROW {
            return self.add_long_row(row);
        }
        self.waiting_values.extend_from_slice(row);
        self.waiting_offsets.push(self.waiting_values.len() as u32);
        if self.waiting_offsets.len() > BATCH_ROWS { self.flush() } else { Ok(()) }
    }

    fn add_long_row(&mut self, row: &[u8]) -> Result<(), NoMemory> {
        self.flush()?;
        self.answers.grow(1)?[0] = self.question.ask_row(row, self.measure)?;
        Ok(())
    }

    /// Answers the rows that are waiting.
    pub fn flush(&mut self) -> Result<(), NoMemory> {
        let batch = Batch { values: &self.waiting_values, offsets: &self.waiting_offsets };
        if batch.rows() > 0 {
            let answers = self.answers.grow(batch.rows())?;
            self.question.ask_batch(batch, self.measure, answers, &mut self.scratch)?;
            self.waiting_values.clear();
            self.waiting_offsets.truncate(1);
        }
        Ok(())
    }
}
