//! Results as Python objects. PyO3's own conversions panic if memory runs out, where these raise
//! `MemoryError`.

use pyo3::ffi;
use pyo3::prelude::*;
use scout_search::Match;

type Object<'py> = Bound<'py, PyAny>;

/// Signals are heard each time that a list has grown by this many items.
const ITEMS_BETWEEN_CHECKS: usize = 1 << 12;

/// A `str` from what `utf8::encode` gives, or else `bytes`.
pub fn to_text<'py>(py: Python<'py>, bytes: &[u8], is_str: bool) -> PyResult<Object<'py>> {
    let (start, len) = (bytes.as_ptr().cast(), bytes.len() as isize);
    // SAFETY: `py` proves that this thread is attached. Each call copies `len` bytes from `start`,
    // and gives a new reference or null.
    unsafe {
        let text = match is_str {
            true => ffi::PyUnicode_DecodeUTF8(start, len, c"surrogatepass".as_ptr()),
            false => ffi::PyBytes_FromStringAndSize(start, len),
        };
        Bound::from_owned_ptr_or_err(py, text)
    }
}

pub fn offsets_to_list<'py>(py: Python<'py>, offsets: &[usize]) -> PyResult<Object<'py>> {
    fill(py, offsets.len(), |index| integer(py, offsets[index]))
}

pub fn matches_to_list<'py>(py: Python<'py>, matches: &[Match]) -> PyResult<Object<'py>> {
    fill(py, matches.len(), |index| {
        let Match { start, end, needle } = matches[index];
        let items = [integer(py, start)?, integer(py, end)?, integer(py, needle)?];
        // SAFETY: `py` proves that this thread is attached. The tuple is new, and takes over an
        // integer for each of its slots. Those can be in no cycle, so the collector need not visit.
        unsafe {
            let tuple = Bound::from_owned_ptr_or_opt(py, ffi::PyTuple_New(3))?;
            for (slot, item) in (0..).zip(items) {
                ffi::PyTuple_SET_ITEM(tuple.as_ptr(), slot, item.into_ptr());
            }
            ffi::PyObject_GC_UnTrack(tuple.as_ptr().cast());
            Some(tuple)
        }
    })
}

pub fn to_list<'py>(
    py: Python<'py>,
    len: usize,
    mut item: impl FnMut(usize) -> PyResult<Object<'py>>,
) -> PyResult<Object<'py>> {
    fill(py, len, |index| item(index).map_err(|error| error.restore(py)).ok())
}

/// `None` leaves an exception set.
#[inline(always)]
fn integer(py: Python<'_>, value: usize) -> Option<Object<'_>> {
    // SAFETY: `py` proves that this thread is attached, and the call gives a new reference or null.
    unsafe { Bound::from_owned_ptr_or_opt(py, ffi::PyLong_FromSize_t(value)) }
}

/// A list of `len` items. `item` fails by leaving an exception set.
#[inline(always)]
fn fill<'py>(
    py: Python<'py>,
    len: usize,
    mut item: impl FnMut(usize) -> Option<Object<'py>>,
) -> PyResult<Object<'py>> {
    // SAFETY: `py` proves that this thread is attached. The list is new, and takes over a new
    // reference for each of its slots. Until then it is hidden from the collector, through which
    // Python code could reach it, and it may be freed unfilled.
    unsafe {
        let list = Bound::from_owned_ptr_or_err(py, ffi::PyList_New(len as isize))?;
        ffi::PyObject_GC_UnTrack(list.as_ptr().cast());
        for index in 0..len {
            let is_stopped =
                (index + 1) % ITEMS_BETWEEN_CHECKS == 0 && ffi::PyErr_CheckSignals() != 0;
            let Some(item) = (if is_stopped { None } else { item(index) }) else {
                // Fetching the error needs memory too.
                drop(list);
                return Err(PyErr::fetch(py));
            };
            ffi::PyList_SET_ITEM(list.as_ptr(), index as isize, item.into_ptr());
        }
        ffi::PyObject_GC_Track(list.as_ptr().cast());
        Ok(list)
    }
}
