//! Columns that come through Arrow's C interfaces, and results that leave through them.

mod abi;
mod chunk;
mod dictionary;
mod export;
mod import;
mod layout;
mod offsets;
mod views;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use abi::Array;
use chunk::{Chunk, Rows};
pub use export::{Capsules, export};
pub use import::is_column;
use layout::{ColumnType, Layout};

use crate::column::{Answers, Failure, Question, Reader};
use crate::cpu::with_avx2;
use crate::gil::release_if_large;

/// How a column breaks Arrow's rules.
pub struct Malformed(String);

impl Malformed {
    fn new(cause: &str) -> Self {
        Self(cause.into())
    }
}

impl From<Malformed> for PyErr {
    fn from(Malformed(cause): Malformed) -> Self {
        PyValueError::new_err(format!("malformed Arrow column: {cause}"))
    }
}

pub fn search<Q: Question>(column: &Bound<PyAny>, question: &Q) -> PyResult<Answers<Q::Answer>> {
    let (py, mut reader) = (column.py(), Reader::new(question));
    // The last chunk that had a dictionary, and the answers for that. Keeping the chunk keeps
    // another dictionary from taking its addresses.
    let mut last: Option<(Array, Answers<Q::Answer>)> = None;
    import::for_each_chunk(column, |kind, outer| {
        let first = reader.answers.len();
        // SAFETY: the array is not released, `kind` is its schema's, and the interface makes its
        // producer answer for its buffers.
        let (table_validity, chunk) = unsafe { Chunk::of_column(kind, &outer) }?;
        let (len, mut distinct) = (chunk.len, None);
        if let (Some(index), Rows::FixedSize(indices, _)) = (kind.index, &chunk.rows) {
            let values = dictionary_of(kind, &outer)?;
            let is_same = |(other, _): &(Array, _)| {
                dictionary_of(kind, other).is_ok_and(|other| dictionary::is_same(values, other))
            };
            let answers = match last.take().filter(is_same) {
                Some((_, answers)) => answers,
                None => {
                    let mut reader = Reader::new(question);
                    // SAFETY: the same, as a dictionary lasts as long as its array.
                    read(py, &mut reader, kind, &unsafe {
                        Chunk::new(kind.layout, values, None)
                    }?)?;
                    reader.answers
                }
            };
            dictionary::take(&mut reader.answers, &answers, (index, indices), &chunk.validity)?;
            distinct = Some(answers);
        } else {
            read(py, &mut reader, kind, &chunk)?;
        }
        if table_validity.has_nulls() {
            reader.answers.set_nulls(first, table_validity.nulls(len))?;
        }
        if let Some(answers) = distinct {
            last = Some((outer, answers));
        }
        Ok(())
    })?;
    Ok(reader.answers)
}

fn dictionary_of(kind: ColumnType, outer: &Array) -> Result<&Array, Malformed> {
    let column = if kind.is_in_table { outer.only_child() } else { Some(outer) };
    column.and_then(Array::dictionary).ok_or_else(|| Malformed::new("its dictionary is missing"))
}

/// Adds the answers for a chunk that holds its rows itself.
fn read<Q: Question>(
    py: Python<'_>,
    reader: &mut Reader<Q>,
    kind: ColumnType,
    chunk: &Chunk,
) -> Result<(), Failure> {
    let first = reader.answers.len();
    reader.measure = kind.measure;
    reader.answers.reserve(chunk.len)?;
    // The format forbids changing exported data.
    release_if_large(py, chunk.size_in_bytes(), || {
        with_avx2(
            #[inline(always)]
            || add_rows(reader, chunk),
        )?;
        reader.flush()?;
        if matches!(kind.layout, Layout::Null) {
            reader.answers.set_nulls(first, (0..chunk.len).map(|_| true))?;
        } else if chunk.validity.has_nulls() {
            reader.answers.set_nulls(first, chunk.validity.nulls(chunk.len))?;
        }
        Ok(())
    })
}

#[inline(always)]
fn add_rows<Q: Question>(reader: &mut Reader<Q>, chunk: &Chunk) -> Result<(), Failure> {
    match &chunk.rows {
        Rows::Plain(values, ends) => offsets::search(reader, values, ends, i32::from_ne_bytes)?,
        Rows::Large(values, ends) => offsets::search(reader, values, ends, i64::from_ne_bytes)?,
        Rows::Views(buffers, views) => views::search(reader, buffers, views, &chunk.validity)?,
        Rows::FixedSize(values, width) => {
            (0..chunk.len).try_for_each(|row| reader.add_row(&values[row * width..][..*width]))?
        }
        Rows::Null => (0..chunk.len).try_for_each(|_| reader.add_row(&[]))?,
    }
    Ok(())
}
