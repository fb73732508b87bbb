//! Where a column's rows come from.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyBytes;

use super::answers::Answers;
use super::question::Question;
use super::{chunks, objects};
use crate::arrow;
use crate::signals::Signals;

/// What a column's rows are.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    /// Arrow's strings.
    Utf8,
    /// Python's strings, which may hold lone surrogates.
    Str,
    Bytes,
    StrAndBytes,
}

/// A column, as `scout_search._sources` describes it.
#[derive(FromPyObject)]
pub struct Source<'py> {
    /// An Arrow column, or else an iterable of Python objects.
    rows: Bound<'py, PyAny>,
    /// If there are any, 32-bit places in `rows`, with -1 for a null.
    codes: Option<Bound<'py, PyBytes>>,
    /// Whether its library takes a null in a mask for an unknown, as SQL does.
    pub has_unknowns: bool,
}

impl<'py> Source<'py> {
    /// `None` if `haystack` is no column. `needle_is_str` is `None` where there are no needles.
    #[cold]
    pub fn of(haystack: &Bound<'py, PyAny>, needle_is_str: Option<bool>) -> PyResult<Option<Self>> {
        static SOURCE_OF: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        let source_of = SOURCE_OF.import(haystack.py(), "scout_search._sources", "source_of")?;
        source_of.call1((haystack, needle_is_str))?.extract()
    }

    pub fn py(&self) -> Python<'py> {
        self.rows.py()
    }

    pub fn search<Q: Question>(&self, question: &Q) -> PyResult<(Answers<Q::Item>, Content)> {
        let (mut answers, content) = if arrow::is_column(&self.rows)? {
            let (answers, is_text) = chunks::search(&self.rows, question)?;
            (answers, if is_text { Content::Utf8 } else { Content::Bytes })
        } else {
            match objects::search(&self.rows, self.codes.is_some(), question)? {
                (answers, objects::Seen { bytes: false, .. }) => (answers, Content::Str),
                (answers, objects::Seen { str: false, .. }) => (answers, Content::Bytes),
                (answers, _) => (answers, Content::StrAndBytes),
            }
        };
        if let Some(codes) = &self.codes {
            let codes = codes.as_bytes().as_chunks().0.iter().map(|&it| i32::from_ne_bytes(it));
            let places = codes.map(|code| (code != -1).then_some(code as usize));
            let categories = std::mem::replace(&mut answers, Answers::new(Q::NO_MATCH));
            let stray = answers.take(&categories, places.len(), places, &mut Signals::default())?;
            if let Some(row) = stray {
                return Err(PyValueError::new_err(format!("row {row} has a code but no category")));
            }
        }
        answers.finish()?;
        Ok((answers, content))
    }
}
