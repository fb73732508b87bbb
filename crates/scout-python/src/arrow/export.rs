//! Handing a column of results to Arrow.

use std::ffi::CStr;
use std::ptr;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use super::abi::{Array, NULLABLE, Schema, Structure};
use crate::column::Values;
use crate::memory::{NoMemory, try_collect};

pub type Capsules<'py> = (Bound<'py, PyCapsule>, Bound<'py, PyCapsule>);

/// What an exported array points to.
struct Kept {
    buffers: [*const u8; 2],
    _bitmaps: [Vec<u8>; 2],
    _values: Arc<Values>,
}

/// `nulls` is empty, or has a flag for each value.
pub fn export<'py>(
    py: Python<'py>,
    values: Arc<Values>,
    nulls: &[bool],
) -> PyResult<Capsules<'py>> {
    // An empty `Vec` has a dangling pointer, where consumers expect a null one.
    fn start<T>(items: &[T]) -> *const u8 {
        if items.is_empty() { ptr::null() } else { items.as_ptr().cast() }
    }
    let (mut validity, mut bits) = (pack(nulls)?, Vec::new());
    validity.iter_mut().for_each(|byte| *byte = !*byte);
    let (format, data) = match &*values {
        Values::Flags(flags) => {
            bits = pack(flags)?;
            (c"b", start(&bits))
        }
        Values::Integers(integers) => (c"l", start(integers)),
    };
    let (len, null_count) = (values.len(), nulls.iter().filter(|&&is_null| is_null).count());
    let buffers = [start(&validity), data];
    let kept = Kept { buffers, _bitmaps: [validity, bits], _values: values };
    Ok((capsule(py, schema(format))?, capsule(py, array(kept, len, null_count))?))
}

/// A bit for each flag, from the lowest.
fn pack(flags: &[bool]) -> Result<Vec<u8>, NoMemory> {
    let byte = |flags: &[bool]| flags.iter().rfold(0, |bits, &flag| bits << 1 | u8::from(flag));
    let (whole, rest) = flags.as_chunks::<8>();
    let last = (!rest.is_empty()).then(|| byte(rest));
    try_collect(whole.iter().map(|flags| byte(flags)).chain(last))
}

/// The capsule drops the structure, which releases it unless a consumer has moved it out.
fn capsule<S: Structure>(py: Python<'_>, structure: S) -> PyResult<Bound<'_, PyCapsule>> {
    PyCapsule::new_with_value(py, structure, S::CAPSULE)
}

fn schema(format: &'static CStr) -> Schema {
    unsafe extern "C" fn release(schema: *mut Schema) {
        // SAFETY: the interface calls this with the schema, wherever it has moved.
        unsafe { (*schema).release = None }
    }
    let mut schema = Schema::default();
    (schema.format, schema.name) = (format.as_ptr(), c"".as_ptr());
    schema.flags = NULLABLE;
    schema.release = Some(release);
    schema
}

fn array(kept: Kept, len: usize, null_count: usize) -> Array {
    unsafe extern "C" fn release(array: *mut Array) {
        // SAFETY: the interface calls this once, with the array, whose private data is the box below.
        unsafe {
            drop(Box::from_raw((*array).private_data.cast::<Kept>()));
            (*array).release = None;
        }
    }
    let mut array = Array::default();
    (array.length, array.null_count) = (len as i64, null_count as i64);
    let kept = Box::into_raw(Box::new(kept));
    // SAFETY: `kept` has just come from a box.
    (array.n_buffers, array.buffers) = (2, unsafe { (*kept).buffers.as_ptr() });
    array.private_data = kept.cast();
    array.release = Some(release);
    array
}
