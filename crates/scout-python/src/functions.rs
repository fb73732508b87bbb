//! The module's functions.

use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::bounds::{Limit, clamped_index};
use crate::buffer::has_buffer;
use crate::call::Call;
use crate::case::Case;
use crate::needle::single_byte;

/// Defines a function with the usual arguments, as the method of [`Call`] that has its name.
macro_rules! function {
    ($(#[doc = $doc:tt])* $name:ident -> $output:ty) => {
        $(#[doc = $doc])*
        #[pyfunction]
        #[pyo3(signature = (
            haystack, needle, start=None, end=None, *, ignore_case=false, ignore_ascii_case=false
        ))]
        pub fn $name<'py>(
            haystack: &Bound<'py, PyAny>,
            needle: &Bound<'py, PyAny>,
            start: Limit<'_, 'py>,
            end: Limit<'_, 'py>,
            ignore_case: bool,
            ignore_ascii_case: bool,
        ) -> PyResult<$output> {
            let case = Case::new(ignore_case, ignore_ascii_case)?;
            Call { haystack, needle, start, end, case, finders: None }.$name()
        }
    };
}

function! {
    /// The offset of the first match within haystack[start:end], or -1. For a column, each row's.
    find -> Bound<'py, PyAny>
}

function! {
    /// The offset of the last match within haystack[start:end], or -1.
    rfind -> isize
}

function! {
    /// Like find, but raises ValueError if there is no match.
    index -> usize
}

function! {
    /// Like rfind, but raises ValueError if there is no match.
    rindex -> usize
}

function! {
    /// The number of matches within haystack[start:end] that do not overlap. For a column, each row's.
    count -> Bound<'py, PyAny>
}

/// Whether haystack[start:end] has a match. For a column, a Mask of the rows that have one.
#[pyfunction]
#[pyo3(signature = (
    haystack, needle, start=None, end=None, *, ignore_case=false, ignore_ascii_case=false
))]
pub fn contains<'py>(
    haystack: &Bound<'py, PyAny>,
    needle: &Bound<'py, PyAny>,
    start: Limit<'_, 'py>,
    end: Limit<'_, 'py>,
    ignore_case: bool,
    ignore_ascii_case: bool,
) -> PyResult<Bound<'py, PyAny>> {
    // NumPy's integers are buffers too. `bytes.find` takes them as such, but `in` as integers.
    let index = if haystack.is_instance_of::<PyString>() || !has_buffer(needle) {
        None
    } else {
        clamped_index(needle).and_then(Result::ok)
    };
    let byte = index.map(|index| single_byte(needle.py(), index)).transpose()?;
    let needle = byte.as_ref().map_or(needle, Bound::as_any);
    let case = Case::new(ignore_case, ignore_ascii_case)?;
    Call { haystack, needle, start, end, case, finders: None }.contains()
}

/// The offsets of the matches within haystack[start:end], ascending.
///
/// Unless overlapping is true, they are the matches that count counts.
#[pyfunction]
#[pyo3(signature = (
    haystack, needle, start=None, end=None, *, overlapping=false,
    ignore_case=false, ignore_ascii_case=false
))]
pub fn find_all<'py>(
    haystack: &Bound<'py, PyAny>,
    needle: &Bound<'py, PyAny>,
    start: Limit<'_, 'py>,
    end: Limit<'_, 'py>,
    overlapping: bool,
    ignore_case: bool,
    ignore_ascii_case: bool,
) -> PyResult<Bound<'py, PyAny>> {
    let case = Case::new(ignore_case, ignore_ascii_case)?;
    Call { haystack, needle, start, end, case, finders: None }.find_all(overlapping)
}
