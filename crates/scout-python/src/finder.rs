//! The `Finder` class.

use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict, PyTuple};

use crate::bounds::Limit;
use crate::call::Call;
use crate::case::Case;
use crate::constructor::{reduce, repr};
use crate::needle::Needle;
use crate::searcher::Finders;

type Object<'py> = Bound<'py, PyAny>;

/// A needle prepared for many searches. It is immutable, picklable and safe to share among threads.
///
/// ignore_case applies Unicode simple case folding, and needs a str. ignore_ascii_case makes A to Z
/// equal a to z, in str or bytes.
#[pyclass(frozen, module = "scout_search")]
pub struct Finder {
    /// The needle, as str or bytes.
    #[pyo3(get)]
    needle: Py<PyAny>,
    case: Case,
    finders: Finders,
}

impl Finder {
    fn options<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        self.case.keyword().map(|name| (name, true)).into_py_dict(py)
    }

    #[inline(always)]
    fn call<'a, 'py>(
        &'a self,
        haystack: &'a Object<'py>,
        start: Limit<'a, 'py>,
        end: Limit<'a, 'py>,
    ) -> Call<'a, 'py> {
        let (needle, finders) = (self.needle.bind(haystack.py()), Some(&self.finders));
        Call { haystack, needle, start, end, case: self.case, finders }
    }
}

#[pymethods]
impl Finder {
    #[new]
    #[pyo3(signature = (needle, *, ignore_case=false, ignore_ascii_case=false))]
    fn new(needle: &Object, ignore_case: bool, ignore_ascii_case: bool) -> PyResult<Self> {
        let case = Case::new(ignore_case, ignore_ascii_case)?;
        let needle = Needle::new(needle, case)?.into_any().unbind();
        Ok(Self { needle, case, finders: Finders::default() })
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

    /// The offset of the first match within haystack[start:end], or -1. For a column, each row's.
    #[pyo3(signature = (haystack, start=None, end=None))]
    fn find<'py>(
        &self,
        haystack: &Object<'py>,
        start: Limit<'_, 'py>,
        end: Limit<'_, 'py>,
    ) -> PyResult<Object<'py>> {
        self.call(haystack, start, end).find()
    }

    /// The offset of the last match within haystack[start:end], or -1.
    #[pyo3(signature = (haystack, start=None, end=None))]
    fn rfind(&self, haystack: &Object, start: Limit, end: Limit) -> PyResult<isize> {
        self.call(haystack, start, end).rfind()
    }

    /// Like find, but raises ValueError if there is no match.
    #[pyo3(signature = (haystack, start=None, end=None))]
    fn index(&self, haystack: &Object, start: Limit, end: Limit) -> PyResult<usize> {
        self.call(haystack, start, end).index()
    }

    /// Like rfind, but raises ValueError if there is no match.
    #[pyo3(signature = (haystack, start=None, end=None))]
    fn rindex(&self, haystack: &Object, start: Limit, end: Limit) -> PyResult<usize> {
        self.call(haystack, start, end).rindex()
    }

    /// The number of matches within haystack[start:end] that do not overlap. For a column, each row's.
    #[pyo3(signature = (haystack, start=None, end=None))]
    fn count<'py>(
        &self,
        haystack: &Object<'py>,
        start: Limit<'_, 'py>,
        end: Limit<'_, 'py>,
    ) -> PyResult<Object<'py>> {
        self.call(haystack, start, end).count()
    }

    /// Whether haystack[start:end] has a match. For a column, a Mask of the rows that have one.
    #[pyo3(signature = (haystack, start=None, end=None))]
    fn contains<'py>(
        &self,
        haystack: &Object<'py>,
        start: Limit<'_, 'py>,
        end: Limit<'_, 'py>,
    ) -> PyResult<Object<'py>> {
        self.call(haystack, start, end).contains()
    }

    /// The offsets of the matches within haystack[start:end], ascending.
    #[pyo3(signature = (haystack, start=None, end=None, *, overlapping=false))]
    fn find_all<'py>(
        &self,
        haystack: &Object<'py>,
        start: Limit<'_, 'py>,
        end: Limit<'_, 'py>,
        overlapping: bool,
    ) -> PyResult<Object<'py>> {
        self.call(haystack, start, end).find_all(overlapping)
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        reduce(py.get_type::<Self>(), self.needle.bind(py), &self.options(py)?)
    }

    fn __repr__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        repr("Finder({!r}", self.needle.bind(py), &self.options(py)?)
    }
}
