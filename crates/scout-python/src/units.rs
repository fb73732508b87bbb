//! A `str`, seen in place as a slice.

use std::slice;

use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::PyString;

/// Bytes, or the code points of a `str` at the width that it stores them.
#[derive(Clone, Copy)]
pub enum Units<'a> {
    Ucs1(&'a [u8]),
    Ucs2(&'a [u16]),
    Ucs4(&'a [u32]),
}

impl<'a> Units<'a> {
    #[inline(always)]
    pub fn len(self) -> usize {
        match self {
            Self::Ucs1(units) => units.len(),
            Self::Ucs2(units) => units.len(),
            Self::Ucs4(units) => units.len(),
        }
    }

    pub fn size_in_bytes(self) -> usize {
        match self {
            Self::Ucs1(units) => size_of_val(units),
            Self::Ucs2(units) => size_of_val(units),
            Self::Ucs4(units) => size_of_val(units),
        }
    }

    /// The first `len` units. There must be as many.
    pub fn first(self, len: usize) -> Self {
        match self {
            Self::Ucs1(units) => Self::Ucs1(&units[..len]),
            Self::Ucs2(units) => Self::Ucs2(&units[..len]),
            Self::Ucs4(units) => Self::Ucs4(&units[..len]),
        }
    }

    /// PyO3's `data` does the same out of line, which a short search notices.
    #[inline(always)]
    pub fn of_str(text: &'a Bound<PyString>) -> PyResult<Self> {
        let object = text.as_ptr();
        // SAFETY: `object` is a live `str`, and `Bound` proves that this thread is attached. Once it
        // is ready, its data is `len` aligned units of its kind. CPython changes a `str` only for
        // its sole owner, and `text` is borrowed from an owner for `'a`.
        unsafe {
            #[allow(deprecated, reason = "it is needed up to Python 3.11")]
            if ffi::PyUnicode_READY(object) != 0 {
                return Err(PyErr::fetch(text.py()));
            }
            let (data, len) =
                (ffi::PyUnicode_DATA(object), ffi::PyUnicode_GET_LENGTH(object) as usize);
            Ok(match ffi::PyUnicode_KIND(object) {
                ffi::PyUnicode_4BYTE_KIND => Self::Ucs4(slice::from_raw_parts(data.cast(), len)),
                ffi::PyUnicode_2BYTE_KIND => Self::Ucs2(slice::from_raw_parts(data.cast(), len)),
                _ => Self::Ucs1(slice::from_raw_parts(data.cast(), len)),
            })
        }
    }
}
