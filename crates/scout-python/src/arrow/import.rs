//! Taking a column's chunks from their producer, through the Arrow PyCapsule interface.

use std::ffi::{CStr, c_int};

use pyo3::exceptions::PyOSError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyCapsule, PyMemoryView, PyString};

use super::abi::{Array, Stream, Structure, malformed};
use super::layout::ColumnType;

#[inline]
pub fn is_column(object: &Bound<PyAny>) -> PyResult<bool> {
    // Looking for an attribute that is not there takes longer than a short search.
    if object.is_instance_of::<PyString>()
        || object.is_instance_of::<PyBytes>()
        || object.is_exact_instance_of::<PyByteArray>()
        || object.is_exact_instance_of::<PyMemoryView>()
    {
        return Ok(false);
    }
    let py = object.py();
    Ok(object.hasattr(intern!(py, "__arrow_c_array__"))?
        || object.hasattr(intern!(py, "__arrow_c_stream__"))?)
}

/// Calls `visit` with each chunk of `column`, and gives their type. None of them is released yet.
pub fn for_each_chunk(
    column: &Bound<PyAny>,
    mut visit: impl FnMut(&ColumnType, Array) -> PyResult<()>,
) -> PyResult<ColumnType> {
    let py = column.py();
    // A producer that offers both refuses to export several chunks as one array.
    let Some(export) = column.getattr_opt(intern!(py, "__arrow_c_stream__"))? else {
        let (schema, array) = column.call_method0(intern!(py, "__arrow_c_array__"))?.extract()?;
        let kind = ColumnType::of(&take(&schema)?)?;
        return visit(&kind, take(&array)?).map(|()| kind);
    };
    let capsule = export.call0()?;
    let mut stream: Stream = take(capsule.cast()?)?;
    // A stream may wait for threads that need the GIL, so it is read and released without that.
    let mut read = || {
        // SAFETY: `take` gives no released stream, and this is its first call.
        let schema = py.detach(|| unsafe { fetch(stream.get_schema, &mut stream) })?;
        let kind = ColumnType::of(&schema.ok_or_else(|| malformed("its stream has no schema"))?)?;
        // SAFETY: it is still not released, and a failure ends the loop.
        while let Some(array) = py.detach(|| unsafe { fetch(stream.get_next, &mut stream) })? {
            visit(&kind, array)?;
        }
        Ok(kind)
    };
    let outcome = read();
    py.detach(|| drop(stream));
    outcome
}

/// Moves a structure out of its capsule, which is left with a released one.
fn take<S: Structure>(capsule: &Bound<PyCapsule>) -> PyResult<S> {
    let name = S::CAPSULE.to_string_lossy();
    let pointer = capsule
        .pointer_checked(Some(S::CAPSULE))
        .map_err(|_| malformed(format!("expected a capsule named '{name}'")))?;
    // SAFETY: a capsule of this name points to an `S`, which the interface lets a consumer move.
    // The GIL keeps other consumers away meanwhile.
    let structure = unsafe { pointer.cast::<S>().replace(S::default()) };
    if structure.is_released() {
        return Err(malformed(format!("its '{name}' capsule was already consumed")));
    }
    Ok(structure)
}

/// What `get` gives. `None` is the stream's end.
///
/// # Safety
/// `get` is one of the stream's own callbacks. The stream is not released, and has not failed.
unsafe fn fetch<S: Structure>(
    get: Option<unsafe extern "C" fn(*mut Stream, *mut S) -> c_int>,
    stream: &mut Stream,
) -> PyResult<Option<S>> {
    let get = get.ok_or_else(|| malformed("its stream lacks a callback"))?;
    let mut structure = S::default();
    // SAFETY: the caller's promise, and `structure` is ours to fill.
    let code = unsafe { get(stream, &mut structure) };
    if code == 0 {
        return Ok((!structure.is_released()).then_some(structure));
    }
    // After a failure its content is unspecified, so it must not be released.
    std::mem::forget(structure);
    // SAFETY: the last call failed. The message is null, or a string until the stream's next call.
    let cause = unsafe {
        let message = stream.get_last_error.map(|get| get(stream)).filter(|text| !text.is_null());
        message.map_or("no cause given".into(), |text| CStr::from_ptr(text).to_string_lossy())
    };
    Err(PyOSError::new_err((code, format!("the Arrow stream failed: {cause}"))))
}
