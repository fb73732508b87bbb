//! Columns that come through Arrow, a chunk at a time.

use std::{iter, mem};

use pyo3::prelude::*;

use super::answers::Answers;
use super::question::Question;
use super::reader::Reader;
use super::{offsets, views};
use crate::arrow::{self, Array, Chunk, Identity, Rows, malformed};
use crate::gil::release_if_large;
use crate::utf8::Measure;

/// The answers for `column`, and whether it holds strings.
pub fn search<Q: Question>(
    column: &Bound<PyAny>,
    question: &Q,
) -> PyResult<(Answers<Q::Item>, bool)> {
    let mut search = Search { reader: Reader::new(question), dictionary: None };
    // Keeping the last chunk keeps another dictionary from taking the addresses of its own.
    let mut last: Option<Array> = None;
    let kind = arrow::for_each_chunk(column, |kind, array| {
        search.reader.measure = if kind.is_text() { Measure::Chars } else { Measure::Bytes };
        // SAFETY: the array is not released, `kind` is its schema's, and the interface makes its
        // producer answer for its buffers.
        let chunk = unsafe { Chunk::new(kind, &array, None) }?;
        if chunk.len > 0 {
            // The format forbids changing exported data.
            release_if_large(column.py(), chunk.size_in_bytes(), || search.add(&chunk))?;
            last = Some(array);
        }
        Ok(())
    })?;
    Ok((search.reader.answers, kind.is_text()))
}

struct Search<'q, Q: Question> {
    reader: Reader<'q, Q>,
    /// The answers for the last chunk's dictionary, which the next chunk often shares.
    dictionary: Option<(Identity, Answers<Q::Item>)>,
}

impl<Q: Question> Search<'_, Q> {
    fn add(&mut self, chunk: &Chunk) -> PyResult<()> {
        let (reader, Chunk { len, validity, rows }) = (&mut self.reader, chunk);
        let first = reader.answers.len();
        reader.answers.reserve(*len)?;
        match rows {
            Rows::Plain(values, ends) => offsets::search(reader, values, ends, i32::from_ne_bytes)?,
            Rows::Large(values, ends) => offsets::search(reader, values, ends, i64::from_ne_bytes)?,
            Rows::Views(buffers, views) => views::search(reader, buffers, views, validity)?,
            Rows::FixedSize(values, width) => {
                (0..*len).try_for_each(|row| reader.add_row(&values[row * width..][..*width]))?
            }
            Rows::Null => self.take(&Answers::new(Q::NO_MATCH), *len, iter::repeat(None))?,
            Rows::Table(column) => self.add(column)?,
            Rows::Runs { lengths, values } => {
                let runs = lengths.iter().enumerate();
                let places = runs.flat_map(|(run, &len)| iter::repeat_n(Some(run), len));
                let distinct = self.answers_for(values)?;
                self.take(&distinct, *len, places)?
            }
            Rows::Dictionary { places: (integer, places), values, identity } => {
                let distinct = match self.dictionary.take() {
                    Some((last, answers)) if Some(&last) == identity.as_ref() => answers,
                    _ => self.answers_for(values)?,
                };
                let place = |row| (!validity.is_null(row)).then(|| integer.read(places, row));
                self.take(&distinct, *len, (0..*len).map(place))?;
                if let Some(identity) = identity {
                    self.dictionary = Some((identity.clone(), distinct));
                }
            }
        }
        self.reader.flush()?;
        if validity.has_nulls() {
            self.reader.answers.set_nulls(first, |row| validity.is_null(row))?;
        }
        Ok(())
    }

    /// The answers for the distinct values of an encoded chunk, each of which is searched once.
    fn answers_for(&mut self, values: &Chunk) -> PyResult<Answers<Q::Item>> {
        let outer = mem::replace(&mut self.reader.answers, Answers::new(Q::NO_MATCH));
        self.add(values)?;
        Ok(mem::replace(&mut self.reader.answers, outer))
    }

    fn take(
        &mut self,
        distinct: &Answers<Q::Item>,
        rows: usize,
        places: impl Iterator<Item = Option<usize>>,
    ) -> PyResult<()> {
        match self.reader.answers.take(distinct, rows, places, &mut self.reader.signals)? {
            Some(row) => {
                Err(malformed(format!("row {row} of a chunk lies outside its dictionary")))
            }
            None => Ok(()),
        }
    }
}
