//! One call's way from Python's arguments to the library, shared by the functions and `Finder`.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyMemoryError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};

use crate::arrow;
use crate::bounds::{Bounds, Limit};
use crate::buffer::{Buffer, has_buffer};
use crate::case::Case;
use crate::gil::LARGE_BYTES;
use crate::list::to_list;
use crate::needle::{Needle, to_bytes, wrong_type};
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
    pub fn find(&self) -> PyResult<isize> {
        Ok(self.ask(First)?.map_or(-1, |offset| offset as isize))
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
    pub fn count(&self) -> PyResult<usize> {
        self.ask(Count)
    }

    pub fn find_all(&self, overlapping: bool) -> PyResult<Bound<'py, PyAny>> {
        let offsets = self.ask(All { overlapping })?.0;
        let offsets = offsets.map_err(|_| PyMemoryError::new_err("too many matches to list"))?;
        to_list(self.haystack.py(), &offsets)
    }

    pub fn contains(&self) -> PyResult<Bound<'py, PyAny>> {
        let (py, haystack) = (self.haystack.py(), self.haystack);
        if !arrow::is_column(haystack)? {
            return self.ask(First)?.is_some().into_bound_py_any(py);
        }
        if self.start.is_some() || self.end.is_some() {
            return Err(PyTypeError::new_err("start and end do not apply to a column"));
        }
        let needle = Needle::new(self.needle, self.case)?;
        arrow::contains(haystack, &needle, self.case)?.into_bound_py_any(py)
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
            return Err(wrong_type("needle", "str", self.needle));
        };
        let search = self.search(query, bounds, Units::of_str(needle)?);
        Ok(match Units::of_str(text)? {
            Units::Ucs1(units) => search.run(units),
            Units::Ucs2(units) => search.run(units),
            Units::Ucs4(units) => search.run(units),
        })
    }

    #[inline(never)]
    fn ask_bytes<Q: Query>(&self, query: Q, bounds: Bounds) -> PyResult<Q::Answer> {
        if !has_buffer(self.haystack) {
            return Err(wrong_type("haystack", "str or a bytes-like object", self.haystack));
        }
        let needle = to_bytes(self.needle, "an integer or a bytes-like object")?;
        self.case.check_for_bytes()?;
        let mut search = self.search(query, bounds, Units::Ucs1(needle.as_bytes()));
        if let Ok(bytes) = self.haystack.cast::<PyBytes>() {
            return Ok(search.run(bytes.as_bytes()));
        }
        let buffer = Buffer::new(self.haystack)?;
        search.may_release = buffer.len() >= LARGE_BYTES && buffer.is_read_only().unwrap_or(false);
        // SAFETY: a `Search` runs no Python code, and keeps the GIL unless the buffer is read-only.
        Ok(search.run(unsafe { buffer.bytes() }))
    }

    #[inline(always)]
    fn search<'s, Q>(&'s self, query: Q, bounds: Bounds, needle: Units<'s>) -> Search<'s, Q> {
        let (py, case) = (self.haystack.py(), self.case);
        Search { py, query, bounds, needle, case, finders: self.finders, may_release: true }
    }
}
