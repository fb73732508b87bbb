//! Offsets as a Python list.

use pyo3::ffi;
use pyo3::prelude::*;

/// PyO3's own conversion panics if memory runs out, where this raises `MemoryError`.
pub fn to_list<'py>(py: Python<'py>, offsets: &[usize]) -> PyResult<Bound<'py, PyAny>> {
    // SAFETY: `py` proves that this thread is attached. The list is new, and takes over a new
    // integer for each of its slots. No Python code sees it before then, and it may be freed unfilled.
    unsafe {
        let list = Bound::from_owned_ptr_or_err(py, ffi::PyList_New(offsets.len() as isize))?;
        for (slot, &offset) in (0..).zip(offsets) {
            let integer = ffi::PyLong_FromSize_t(offset);
            if integer.is_null() {
                // Fetching the error needs memory too.
                drop(list);
                return Err(PyErr::fetch(py));
            }
            ffi::PyList_SET_ITEM(list.as_ptr(), slot, integer);
        }
        Ok(list)
    }
}
