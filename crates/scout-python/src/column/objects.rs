//! Columns whose rows are Python objects.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyString};

use super::answers::Answers;
use super::question::Question;
use super::reader::Reader;
use crate::gil::release_if_large;
use crate::memory::try_grow;
use crate::needle::{is_bytes, to_bytes};
use crate::units::Units;
use crate::utf8::{self, Measure};

/// The types of the rows that are not null.
#[derive(Default)]
pub struct Seen {
    pub str: bool,
    pub bytes: bool,
}

pub fn search<Q: Question>(
    rows: &Bound<PyAny>,
    are_categories: bool,
    question: &Q,
) -> PyResult<(Answers<Q::Item>, Seen)> {
    let (py, mut reader, mut seen) = (rows.py(), Reader::new(question), Seen::default());
    let mut add = |text: &[u8], measure: Option<Measure>| {
        if let Some(measure) = measure.filter(|&measure| measure != reader.measure) {
            reader.flush()?;
            reader.measure = measure;
        }
        release_if_large(py, text.len(), || reader.add_row(text))
    };
    let (mut nulls, mut missing, mut encoded) = (Vec::new(), Missing::default(), Vec::new());
    for (index, row) in rows.try_iter()?.enumerate() {
        let row = row?;
        if let Ok(text) = row.cast::<PyString>() {
            seen.str = true;
            add(utf8::encode_in(Units::of_str(text)?, &mut encoded)?, Some(Measure::Chars))?;
        } else if is_bytes(&row) {
            seen.bytes = true;
            add(to_bytes(&row, "bytes")?.as_bytes(), Some(Measure::Bytes))?;
        } else if missing.holds(&row)? {
            add(&[], None)?;
            try_grow(&mut nulls, index + 1, false)?;
            nulls[index] = true;
        } else {
            let place = if are_categories { "category" } else { "row" };
            return Err(PyTypeError::new_err(format!(
                "{place} {index} of the column is {}, not str, bytes or a null; convert the \
                 column to strings first, as with astype(\"string\") in pandas",
                row.get_type().name()?
            )));
        }
    }
    reader.flush()?;
    if !nulls.is_empty() {
        reader.answers.set_nulls(0, |row| nulls.get(row) == Some(&true))?;
    }
    Ok((reader.answers, seen))
}

/// Tells the objects that stand for a null. A column uses one again and again, so it is kept.
#[derive(Default)]
struct Missing<'py>(Option<Bound<'py, PyAny>>);

impl<'py> Missing<'py> {
    fn holds(&mut self, row: &Bound<'py, PyAny>) -> PyResult<bool> {
        if let Ok(number) = row.cast::<PyFloat>() {
            return Ok(number.value().is_nan());
        } else if row.is_none() || self.0.as_ref().is_some_and(|last| last.is(row)) {
            return Ok(true);
        }
        let sources = row.py().import("scout_search._sources")?;
        let is_missing = sources.call_method1("is_missing", (row,))?.is_truthy()?;
        self.0 = is_missing.then(|| row.clone());
        Ok(is_missing)
    }
}
