//! The `MultiFinder` class.

mod needles;
mod query;

use std::borrow::Cow;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyString, PyTuple};
use scout_search::Match;

use crate::buffer::{Buffer, has_buffer};
use crate::case::Case;
use crate::column::{Measure, Results, Source};
use crate::finder::reduce;
use crate::gil::{GLANCE_UNITS, LARGE_BYTES, release_if_large};
use crate::list::{matches_to_list, to_list};
use crate::memory::{NoMemory, with_fallback};
use crate::needle::{not_a_haystack, wrong_type};
use crate::units::Units;
use crate::{arrow, utf8};
use needles::Kind;
use query::{All, Contains, Count, ManyNeedles, Query};

type Object<'py> = Bound<'py, PyAny>;

/// How many needles `repr` shows.
const SHOWN_NEEDLES: usize = 5;

/// A list of needles, all str or all bytes, prepared for searches that find any of them in one pass.
///
/// Matches are the leftmost, and of those the longest. It is immutable, picklable and safe to share
/// among threads. The options for case are Finder's. whole_words keeps only matches that have no
/// letter, digit, mark or underscore just before or after them.
#[pyclass(frozen, module = "scout_search")]
pub struct MultiFinder {
    /// The needles, as a tuple of str or of bytes.
    #[pyo3(get)]
    needles: Py<PyTuple>,
    kind: Kind,
    case: Case,
    /// Whether only whole words match.
    #[pyo3(get)]
    whole_words: bool,
    finder: scout_search::MultiFinder,
}

enum Outcome<'py, A> {
    Answer(A),
    Column(Source<'py>),
}

impl MultiFinder {
    /// The keywords that were passed as true.
    fn options(&self) -> impl Iterator<Item = &'static str> {
        self.case.keyword().into_iter().chain(self.whole_words.then_some("whole_words"))
    }

    fn ask<'py, Q: Query>(
        &self,
        query: Q,
        haystack: &Object<'py>,
    ) -> PyResult<Outcome<'py, Q::Answer>> {
        let answer = match haystack.cast::<PyString>() {
            Ok(text) => return self.ask_str(query, text).map(Outcome::Answer),
            Err(_) if arrow::is_column(haystack)? => Err(not_a_haystack(haystack)),
            Err(_) => self.ask_buffer(query, haystack),
        };
        answer.map(Outcome::Answer).or_else(|error| {
            Source::of(haystack, self.kind != Kind::Bytes)?.map(Outcome::Column).ok_or(error)
        })
    }

    fn ask_str<Q: Query>(&self, query: Q, text: &Bound<PyString>) -> PyResult<Q::Answer> {
        if self.kind == Kind::Bytes {
            return Err(wrong_type(
                "for needles of bytes, haystack",
                "bytes-like or a column",
                text,
            ));
        }
        let units = Units::of_str(text)?;
        let is_large = units.size_in_bytes() >= LARGE_BYTES;
        if is_large
            && let Some(answer) = self.glance::<Q>(|| utf8::encode(units.first(GLANCE_UNITS)))?
        {
            return Ok(answer);
        }
        Ok(release_if_large(text.py(), units.size_in_bytes(), || {
            let bytes = utf8::encode(units)?;
            let measure = if bytes.len() == units.len() { Measure::Bytes } else { Measure::Chars };
            with_fallback(|| query.ask(&self.finder, &bytes, measure))
        })?)
    }

    fn ask_buffer<Q: Query>(&self, query: Q, haystack: &Object) -> PyResult<Q::Answer> {
        if !has_buffer(haystack) {
            return Err(not_a_haystack(haystack));
        } else if self.kind == Kind::Str {
            return Err(wrong_type("for needles of str, haystack", "str or a column", haystack));
        }
        let buffer = Buffer::new(haystack)?;
        let may_release = buffer.may_release_gil();
        // SAFETY: no Python code runs from here on, and the GIL is kept unless the buffer is
        // read-only.
        let bytes = unsafe { buffer.bytes() };
        let search = || with_fallback(|| query.ask(&self.finder, bytes, Measure::Bytes));
        if !may_release {
            return Ok(search()?);
        }
        Ok(match self.glance::<Q>(|| Ok(bytes[..GLANCE_UNITS].into()))? {
            Some(answer) => answer,
            None => haystack.py().detach(search)?,
        })
    }

    /// The answer, if a match in the `start` of a large haystack settles it. The GIL is then kept.
    fn glance<'a, Q: Query>(
        &self,
        start: impl FnOnce() -> Result<Cow<'a, [u8]>, NoMemory>,
    ) -> Result<Option<Q::Answer>, NoMemory> {
        let Some(answer) = Q::ON_ANY_MATCH else { return Ok(None) };
        let start = start()?;
        // The character after a match decides whether it is a whole word.
        let is_sure = |found: Match| found.end + size_of::<char>() <= start.len();
        with_fallback(|| Ok(self.finder.find(&start).is_some_and(is_sure).then_some(answer)))
    }
}

#[pymethods]
impl MultiFinder {
    #[new]
    #[pyo3(signature = (needles, *, ignore_case=false, ignore_ascii_case=false, whole_words=false))]
    fn new(
        needles: &Object,
        ignore_case: bool,
        ignore_ascii_case: bool,
        whole_words: bool,
    ) -> PyResult<Self> {
        let case = Case::new(ignore_case, ignore_ascii_case)?;
        let (needles, kind) = needles::read(needles)?;
        if kind == Kind::Bytes {
            case.check_for_bytes()?;
        }
        let builder = scout_search::MultiFinder::builder()
            .ignore_case(ignore_case)
            .ignore_ascii_case(ignore_ascii_case)
            .whole_words(whole_words);
        let finder = needles::build(builder, &needles)?;
        Ok(Self { needles: needles.unbind(), kind, case, whole_words, finder })
    }

    /// Whether searches apply Unicode simple case folding.
    #[getter]
    fn ignore_case(&self) -> bool {
        self.case == Case::IgnoreUnicode
    }

    /// Whether searches ignore ASCII case, and no other.
    #[getter]
    fn ignore_ascii_case(&self) -> bool {
        self.case == Case::IgnoreAscii
    }

    /// Whether there is a match. For a column, a Mask of the rows that have one.
    fn contains<'py>(&self, haystack: &Object<'py>) -> PyResult<Object<'py>> {
        let py = haystack.py();
        match self.ask(Contains, haystack)? {
            Outcome::Answer(found) => found.into_bound_py_any(py),
            Outcome::Column(rows) => {
                Results::wrap(py, rows.search(&ManyNeedles(&self.finder, Contains))?)
            }
        }
    }

    /// The number of matches that do not overlap. For a column, that of each row.
    fn count<'py>(&self, haystack: &Object<'py>) -> PyResult<Object<'py>> {
        let py = haystack.py();
        match self.ask(Count, haystack)? {
            Outcome::Answer(count) => count.into_bound_py_any(py),
            Outcome::Column(rows) => {
                Results::wrap(py, rows.search(&ManyNeedles(&self.finder, Count))?)
            }
        }
    }

    /// The matches that count counts, as (start, end, the needle's index).
    ///
    /// With overlapping, every occurrence of every needle. For a column, such a list for each row,
    /// and None for a null.
    #[pyo3(signature = (haystack, *, overlapping=false))]
    fn find_all<'py>(&self, haystack: &Object<'py>, overlapping: bool) -> PyResult<Object<'py>> {
        let (py, query) = (haystack.py(), All { overlapping });
        let rows = match self.ask(query, haystack)? {
            Outcome::Answer(matches) => return matches_to_list(py, matches.as_slice()),
            Outcome::Column(rows) => rows,
        };
        let (rows, nulls) = rows.search(&ManyNeedles(&self.finder, query))?.into_parts()?;
        to_list(py, rows.len(), |row| match nulls.get(row) {
            Some(true) => Ok(py.None().into_bound(py)),
            _ => matches_to_list(py, rows[row].as_slice()),
        })
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        reduce(py.get_type::<Self>(), self.needles.bind(py), self.options())
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let needles = self.needles.bind(py);
        let shown = needles.iter().take(SHOWN_NEEDLES).map(|needle| Ok(needle.repr()?.to_string()));
        let mut shown = shown.collect::<PyResult<Vec<_>>>()?;
        if needles.len() > SHOWN_NEEDLES {
            shown.push(format!("... and {} more", needles.len() - SHOWN_NEEDLES));
        }
        let options: String = self.options().map(|name| format!(", {name}=True")).collect();
        Ok(format!("MultiFinder([{}]{options})", shown.join(", ")))
    }
}
