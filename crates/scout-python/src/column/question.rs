//! What can be asked of a column's rows.

use pyo3::PyResult;

use super::answers::Answers;
use crate::signals::Signals;
use crate::utf8::Measure;

/// A search of its own costs a longer row little, and may stop early.
pub const LONGEST_SHORT_ROW: usize = 256;

/// Rows that lie end to end. The offsets ascend from 0 to the length of the values.
#[derive(Clone, Copy)]
pub struct Batch<'a> {
    pub values: &'a [u8],
    pub offsets: &'a [u32],
    pub measure: Measure,
}

/// A row that is searched by itself, and may take long.
pub struct Row<'a> {
    pub text: &'a [u8],
    pub measure: Measure,
    pub signals: &'a mut Signals,
}

impl<'a> Batch<'a> {
    /// Whether `rows` that take `bytes` are short enough to be a batch.
    pub fn is_worth_a_pass(rows: usize, bytes: usize) -> bool {
        bytes <= rows * LONGEST_SHORT_ROW
    }

    /// Unlike the slice's own method, this has few branches, and so becomes vector code.
    pub fn is_ascii(self) -> bool {
        self.values.chunks(1024).all(|part| part.iter().fold(0, |all, byte| all | byte).is_ascii())
    }

    pub fn rows(self) -> impl ExactSizeIterator<Item = &'a [u8]> {
        self.offsets.windows(2).map(|ends| &self.values[ends[0] as usize..ends[1] as usize])
    }
}

pub trait Question: Sync {
    /// A row's answer is one of these, or a list of them.
    type Item: Copy + Send + Sync;
    /// Memory that is kept from one batch to the next.
    type Scratch: Default + Send;

    /// The answer for a row that has no match, or is null. `None` if answers are lists.
    const NO_MATCH: Option<Self::Item>;

    /// Adds the answer for `row` to `items`.
    fn ask_row(&self, row: Row, items: &mut Vec<Self::Item>) -> PyResult<()>;

    /// Adds the answer for each row of `batch` to `answers`.
    fn ask_batch(
        &self,
        batch: Batch,
        answers: &mut Answers<Self::Item>,
        scratch: &mut Self::Scratch,
    ) -> PyResult<()>;
}
