//! The `Finder` class.

use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyTuple};

use crate::bounds::Limit;
use crate::call::Call;
use crate::needle::Needle;
use crate::searcher::Finders;

type Object<'py> = Bound<'py, PyAny>;

/// A needle prepared for many searches. It is immutable, picklable and safe to share among threads.
///
/// ignore_case means Unicode simple case folding for a str, and ASCII case for bytes.
#[pyclass(frozen, module = "scout_search")]
pub struct Finder {
    /// The needle, as str or bytes.
    #[pyo3(get)]
    needle: Py<PyAny>,
    /// Whether searches ignore case.
    #[pyo3(get)]
    ignore_case: bool,
    finders: Finders,
}

impl Finder {
    #[inline(always)]
    fn call<'a, 'py>(
        &'a self,
        haystack: &'a Object<'py>,
        start: Limit<'a, 'py>,
        end: Limit<'a, 'py>,
    ) -> Call<'a, 'py> {
        let (needle, finders) = (self.needle.bind(haystack.py()), Some(&self.finders));
        Call { haystack, needle, start, end, ignore_case: self.ignore_case, finders }
    }
}

#[pymethods]
impl Finder {
    #[new]
    #[pyo3(signature = (needle, *, ignore_case=false))]
    fn new(needle: &Object, ignore_case: bool) -> PyResult<Self> {
        let needle = Needle::new(needle)?.into_any().unbind();
        Ok(Self { needle, ignore_case, finders: Finders::default() })
    }

    /// The offset of the first match within haystack[start:end], or -1.
    #[pyo3(signature = (haystack, start=None, end=None))]
    fn find(&self, haystack: &Object, start: Limit, end: Limit) -> PyResult<isize> {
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

    /// The number of matches within haystack[start:end] that do not overlap.
    #[pyo3(signature = (haystack, start=None, end=None))]
    fn count(&self, haystack: &Object, start: Limit, end: Limit) -> PyResult<usize> {
        self.call(haystack, start, end).count()
    }

    /// Whether haystack[start:end] has a match. For an Arrow column, a Mask of the rows that have one.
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

    /// Unlike `__getnewargs_ex__`, this works with every protocol.
    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let construct = py.import("copyreg")?.getattr("__newobj_ex__")?;
        let options = [("ignore_case", self.ignore_case)].into_py_dict(py)?;
        (construct, (py.get_type::<Self>(), (&self.needle,), options)).into_pyobject(py)
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let option = if self.ignore_case { ", ignore_case=True" } else { "" };
        Ok(format!("Finder({}{option})", self.needle.bind(py).repr()?))
    }
}
