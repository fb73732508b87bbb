//! Searches that give an answer for each row of a column.
//!
//! A source (Arrow, or Python objects) hands its rows to a [`Reader`], which lays them end to end
//! in batches. A [`Question`] answers a whole batch in one pass.

mod answers;
mod marks;
mod objects;
mod reader;
mod result;
mod single;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyBytes;

pub use answers::{Answer, Answers};
pub use reader::{BATCH_ROWS, Batch, Reader};
pub use result::{Results, Values};
pub use single::{Contains, Count, Find, RowQuery, search_one};

use crate::arrow::{self, Malformed};
use crate::memory::NoMemory;
use crate::utf8::count_chars;

/// What offsets in a row count.
#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    Bytes,
    Chars,
}

impl Measure {
    /// The size of the first `len` bytes of `text`.
    #[inline(always)]
    fn of(self, text: &[u8], len: usize) -> usize {
        match self {
            Self::Bytes => len,
            Self::Chars => count_chars(text, len),
        }
    }
}

pub trait Question: Sync {
    type Answer: Answer;
    /// Memory that is kept from one batch to the next.
    type Scratch: Default + Send;

    /// The answer for a row that has no match, or is null.
    const NO_MATCH: Self::Answer;

    fn ask_row(&self, row: &[u8], measure: Measure) -> Result<Self::Answer, NoMemory>;

    /// `answers` has one for each row, which is [`Self::NO_MATCH`] at first.
    fn ask_batch(
        &self,
        batch: Batch,
        measure: Measure,
        answers: &mut [Self::Answer],
        scratch: &mut Self::Scratch,
    ) -> Result<(), NoMemory>;
}

/// What can go wrong without the GIL.
pub enum Failure {
    Malformed(Malformed),
    NoMemory,
}

impl From<Malformed> for Failure {
    fn from(cause: Malformed) -> Self {
        Self::Malformed(cause)
    }
}

impl From<NoMemory> for Failure {
    fn from(_: NoMemory) -> Self {
        Self::NoMemory
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Malformed(cause) => cause.into(),
            Failure::NoMemory => NoMemory.into(),
        }
    }
}

/// Where a column's rows come from, as `scout_search._sources` describes it.
#[derive(FromPyObject)]
pub struct Source<'py> {
    /// An Arrow column, or else an iterable of Python objects.
    rows: Bound<'py, PyAny>,
    /// If there are any, 32-bit places in `rows`, with -1 for a null.
    codes: Option<Bound<'py, PyBytes>>,
}

impl<'py> Source<'py> {
    /// `None` if `haystack` is no column.
    #[cold]
    pub fn of(haystack: &Bound<'py, PyAny>, needle_is_str: bool) -> PyResult<Option<Self>> {
        static SOURCE_OF: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        let source_of = SOURCE_OF.import(haystack.py(), "scout_search._sources", "source_of")?;
        source_of.call1((haystack, needle_is_str))?.extract()
    }

    pub fn search<Q: Question>(&self, question: &Q) -> PyResult<Answers<Q::Answer>> {
        let answers = match arrow::is_column(&self.rows)? {
            true => arrow::search(&self.rows, question)?,
            false => objects::search(&self.rows, self.codes.is_some(), question)?,
        };
        let Some(codes) = &self.codes else { return Ok(answers) };
        let codes: &[[u8; 4]] = codes.as_bytes().as_chunks().0;
        let places = codes.iter().map(|&code| i32::from_ne_bytes(code) as usize);
        let mut taken = Answers::new(Q::NO_MATCH);
        match taken.take(&answers, places, |row| i32::from_ne_bytes(codes[row]) == -1)? {
            Some(row) => {
                Err(PyValueError::new_err(format!("row {row} has a code but no category")))
            }
            None => Ok(taken),
        }
    }
}
