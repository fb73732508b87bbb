//! One call's way from Python's arguments to the library, shared by the functions and `Finder`.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use crate::arrow;
use crate::bounds::{Bounds, Limit};
use crate::buffer::{Buffer, has_buffer};
use crate::case::Case;
use crate::column::Source;
use crate::needle::{Needle, not_a_haystack, not_a_needle, to_bytes};
use crate::objects::offsets_to_list;
use crate::one_needle::Ask;
use crate::query::{All, Count, First, Last, Query};
use crate::search::Search;
use crate::searcher::Finders;
use crate::units::Units;

#[derive(Clone, Copy)]
pub struct Call<'a, 'py> {
    pub haystack: &'a Bound<'py, PyAny>,
    pub needle: &'a Bound<'py, PyAny>,
    pub start: Limit<'a, 'py>,
    pub end: Limit<'a, 'py>,
    pub case: Case,
    /// Where a `Finder` keeps this needle, prepared.
    pub finders: Option<&'a Finders>,
}

impl<'py> Call<'_, 'py> {
    #[inline(always)]
    pub fn find(&self) -> PyResult<Bound<'py, PyAny>> {
        match self.ask(First) {
            Ok(found) => found.map_or(-1, |at| at as isize).into_bound_py_any(self.haystack.py()),
            Err(error) => self.ask_column(Ask::Find, error),
        }
    }

    #[inline(always)]
    pub fn rfind(&self) -> PyResult<isize> {
        Ok(self.ask(Last)?.map_or(-1, |offset| offset as isize))
    }

    #[inline(always)]
    pub fn index(&self) -> PyResult<usize> {
        self.ask(First)?.ok_or_else(|| self.not_found())
    }

    #[inline(always)]
    pub fn rindex(&self) -> PyResult<usize> {
        self.ask(Last)?.ok_or_else(|| self.not_found())
    }

    #[inline(always)]
    pub fn count(&self) -> PyResult<Bound<'py, PyAny>> {
        match self.ask(Count) {
            Ok(count) => count.into_bound_py_any(self.haystack.py()),
            Err(error) => self.ask_column(Ask::Count, error),
        }
    }

    pub fn find_all(&self, overlapping: bool) -> PyResult<Bound<'py, PyAny>> {
        // Where the haystack is a lazy column, the error for that names the remedy.
        let explain = |error| Source::of(self.haystack, Some(false)).err().unwrap_or(error);
        offsets_to_list(self.haystack.py(), &self.ask(All { overlapping }).map_err(explain)?.0?)
    }

    pub fn contains(&self) -> PyResult<Bound<'py, PyAny>> {
        // Here an Arrow column is one even if it is a buffer too.
        let found = match arrow::is_column(self.haystack)? {
            true => Err(not_a_haystack(self.haystack)),
            false => self.ask(First),
        };
        match found {
            Ok(found) => found.is_some().into_bound_py_any(self.haystack.py()),
            Err(error) => self.ask_column(Ask::Contains, error),
        }
    }

    /// Only what fails as one text is tried as a column, so that short searches do not pay for it.
    /// If it is none, this raises that `error`.
    #[cold]
    fn ask_column(&self, ask: Ask, error: PyErr) -> PyResult<Bound<'py, PyAny>> {
        let source = Source::of(self.haystack, Some(self.needle.is_instance_of::<PyString>()))?;
        let source = source.ok_or(error)?;
        if self.start.is_some() || self.end.is_some() {
            return Err(PyTypeError::new_err("start and end do not apply to a column"));
        }
        ask.of_one_needle(&source, &Needle::new(self.needle, self.case)?.to_utf8()?, self.case)
    }

    fn not_found(&self) -> PyErr {
        let is_str = self.haystack.is_instance_of::<PyString>();
        PyValueError::new_err(if is_str { "substring not found" } else { "subsection not found" })
    }

    #[inline(always)]
    fn ask<Q: Query>(&self, query: Q) -> PyResult<Q::Answer> {
        let bounds = Bounds::new(self.start, self.end)?;
        let Ok(text) = self.haystack.cast::<PyString>() else {
            return self.ask_bytes(query, bounds);
        };
        let Ok(needle) = self.needle.cast::<PyString>() else {
            return Err(not_a_needle("str", self.needle));
        };
        let search = self.search(query, bounds, Units::of_str(needle)?);
        Ok(match Units::of_str(text)? {
            Units::Ucs1(units) => search.run(units),
            Units::Ucs2(units) => search.run(units),
            Units::Ucs4(units) => search.run(units),
        }?)
    }

    #[inline(never)]
    fn ask_bytes<Q: Query>(&self, query: Q, bounds: Bounds) -> PyResult<Q::Answer> {
        if !has_buffer(self.haystack) {
            return Err(not_a_haystack(self.haystack));
        }
        let needle = to_bytes(self.needle, "an integer or a bytes-like object")?;
        self.case.check_for_bytes()?;
        let mut search = self.search(query, bounds, Units::Ucs1(needle.as_bytes()));
        if let Ok(bytes) = self.haystack.cast::<PyBytes>() {
            return Ok(search.run(bytes.as_bytes())?);
        }
        let buffer = Buffer::new(self.haystack)?;
        search.may_release = buffer.may_release_gil();
        // SAFETY: a `Search` runs no Python code, and keeps the GIL unless the buffer is read-only.
        Ok(search.run(unsafe { buffer.bytes() })?)
    }

    #[inline(always)]
    fn search<'s, Q>(&'s self, query: Q, bounds: Bounds, needle: Units<'s>) -> Search<'s, Q> {
        let (py, case) = (self.haystack.py(), self.case);
        Search { py, query, bounds, needle, case, finders: self.finders, may_release: true }
    }
}
