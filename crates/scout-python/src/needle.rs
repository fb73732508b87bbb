//! A needle, as `str.find` and `bytes.find` accept one.

use std::borrow::Cow;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyMemoryView, PyString};

use crate::bounds::clamped_index;
use crate::buffer::{Buffer, has_buffer};
use crate::case::Case;
use crate::units::Units;
use crate::utf8;

/// A needle for either kind of haystack. It is never of a subclass, which a `Finder` would keep
/// alive, print and pickle.
pub enum Needle<'py> {
    Str(Bound<'py, PyString>),
    Bytes(Bound<'py, PyBytes>),
}

impl<'py> Needle<'py> {
    pub fn new(object: &Bound<'py, PyAny>, case: Case) -> PyResult<Self> {
        let py = object.py();
        if let Ok(text) = object.cast_exact::<PyString>() {
            Ok(Self::Str(text.clone()))
        } else if object.is_instance_of::<PyString>() {
            let copy = py.get_type::<PyString>().call_method1(intern!(py, "__str__"), (object,))?;
            Ok(Self::Str(copy.cast_into()?))
        } else {
            let bytes = to_bytes(object, "str, an integer or a bytes-like object")?;
            case.check_for_bytes()?;
            Ok(Self::Bytes(bytes))
        }
    }

    pub fn to_utf8(&self) -> PyResult<Cow<'_, [u8]>> {
        match self {
            Self::Str(text) => Ok(utf8::encode(Units::of_str(text)?)?),
            Self::Bytes(bytes) => Ok(bytes.as_bytes().into()),
        }
    }

    pub fn into_any(self) -> Bound<'py, PyAny> {
        match self {
            Self::Str(text) => text.into_any(),
            Self::Bytes(bytes) => bytes.into_any(),
        }
    }
}

/// Whether `object` is of one of Python's own types for bytes.
pub fn is_bytes(object: &Bound<PyAny>) -> bool {
    object.is_instance_of::<PyBytes>()
        || object.is_instance_of::<PyByteArray>()
        || object.is_instance_of::<PyMemoryView>()
}

/// A needle as `bytes`, which unlike other buffers never stand in the way of releasing the GIL.
pub fn to_bytes<'py>(needle: &Bound<'py, PyAny>, expected: &str) -> PyResult<Bound<'py, PyBytes>> {
    if let Ok(bytes) = needle.cast_exact::<PyBytes>() {
        Ok(bytes.clone())
    } else if has_buffer(needle) && (is_bytes(needle) || !is_array_of_texts(needle)) {
        Buffer::new(needle)?.to_bytes()
    } else {
        let index = clamped_index(needle).filter(|_| !has_buffer(needle));
        single_byte(needle.py(), index.ok_or_else(|| not_a_needle(expected, needle))??)
    }
}

/// Whether `object` is a NumPy array of `str` or of bytes, which its user means as several needles.
fn is_array_of_texts(object: &Bound<PyAny>) -> bool {
    let kind = object.getattr("dtype").and_then(|dtype| dtype.getattr("kind")?.extract());
    matches!(kind, Ok('U' | 'S'))
}

pub fn single_byte(py: Python<'_>, value: isize) -> PyResult<Bound<'_, PyBytes>> {
    match u8::try_from(value) {
        Ok(byte) => Ok(PyBytes::new(py, &[byte])),
        Err(_) => Err(PyValueError::new_err("byte must be in range(0, 256)")),
    }
}

#[cold]
pub fn wrong_type(argument: &str, expected: &str, object: &Bound<PyAny>) -> PyErr {
    match object.get_type().name() {
        Ok(name) => PyTypeError::new_err(format!("{argument} must be {expected}, not {name}")),
        Err(error) => error,
    }
}

#[cold]
pub fn not_a_needle(expected: &str, object: &Bound<PyAny>) -> PyErr {
    let is_text = object.is_instance_of::<PyString>() || is_bytes(object);
    match !is_text && object.hasattr("__iter__").unwrap_or(false) {
        true => wrong_type("needle", &format!("{expected} (MultiFinder takes several)"), object),
        false => wrong_type("needle", expected, object),
    }
}

#[cold]
pub fn not_a_haystack(object: &Bound<PyAny>) -> PyErr {
    wrong_type(
        "haystack",
        "str, a bytes-like object or (for contains, count and find) a column",
        object,
    )
}
