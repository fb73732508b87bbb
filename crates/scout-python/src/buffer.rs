//! Any contiguous buffer, seen in place as bytes.

use std::ffi::{CStr, c_int};
use std::slice;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyMemoryView};
use pyo3::{ffi, intern};

use crate::gil::LARGE_BYTES;

pub fn has_buffer(object: &Bound<PyAny>) -> bool {
    // SAFETY: the object is alive, and `Bound` proves that this thread is attached.
    unsafe { ffi::PyObject_CheckBuffer(object.as_ptr()) != 0 }
}

/// An exported buffer, which its owner can neither resize nor free.
///
/// PyO3's own asks for a format and strides, where `bytes.find` asks for plain bytes. The exporters'
/// answers and exceptions differ between the two.
pub struct Buffer<'a, 'py> {
    owner: &'a Bound<'py, PyAny>,
    /// Boxed, since an exporter may point into it.
    view: Box<ffi::Py_buffer>,
}

impl<'a, 'py> Buffer<'a, 'py> {
    /// Refuses a buffer of pointers, whose bytes are not the text that they point to.
    pub fn new(owner: &'a Bound<'py, PyAny>) -> PyResult<Self> {
        let is_plain = owner.is_instance_of::<PyBytes>() || owner.is_instance_of::<PyByteArray>();
        if !is_plain && holds_pointers(owner) {
            return Err(PyTypeError::new_err(
                "this buffer holds pointers to objects, not their text; pass one of its items, \
                 or give contains, count or find a one-dimensional NumPy array of them",
            ));
        }
        Self::request(owner, ffi::PyBUF_SIMPLE)
    }

    fn request(owner: &'a Bound<'py, PyAny>, flags: c_int) -> PyResult<Self> {
        let mut view = Box::new(ffi::Py_buffer::new());
        // SAFETY: the owner is alive, this thread is attached, and `view` is ours to fill.
        match unsafe { ffi::PyObject_GetBuffer(owner.as_ptr(), &mut *view, flags) } {
            0 => Ok(Self { owner, view }),
            _ => Err(PyErr::fetch(owner.py())),
        }
    }

    pub fn len(&self) -> usize {
        self.view.len as usize
    }

    /// # Safety
    /// Unless [`Self::may_release_gil`], the caller holds the GIL and runs no Python code while it uses
    /// the bytes.
    pub unsafe fn bytes(&self) -> &[u8] {
        if self.len() == 0 {
            return &[];
        }
        // SAFETY: a simple buffer is `len` contiguous bytes until it is released. The caller keeps
        // Python code from writing to them. Native code that has given up the GIL, or a writer of a
        // mapped file, can still race with this, which Rust leaves undefined. The library bounds
        // its reads by lengths alone, so in practice only the answer is spoilt.
        unsafe { slice::from_raw_parts(self.view.buf.cast(), self.len()) }
    }

    pub fn to_bytes(&self) -> PyResult<Bound<'py, PyBytes>> {
        PyBytes::new_with(self.owner.py(), self.len(), |copy| {
            // SAFETY: this thread holds the GIL, and only copies.
            copy.copy_from_slice(unsafe { self.bytes() });
            Ok(())
        })
    }

    /// Whether it is large, and safe to search while other threads run.
    pub fn may_release_gil(&self) -> bool {
        self.len() >= LARGE_BYTES && self.is_read_only().unwrap_or(false)
    }

    /// Whether the memory's owner lets nobody write to it. A read-only view may have a writable
    /// owner, so only owners of known types qualify.
    fn is_read_only(&self) -> PyResult<bool> {
        let py = self.owner.py();
        if self.view.readonly == 0 {
            return Ok(false);
        }
        // One step only, since views can be chained to any depth.
        let base = if self.owner.is_exact_instance_of::<PyMemoryView>() {
            self.owner.getattr(intern!(py, "obj"))?
        } else {
            self.owner.clone()
        };
        Ok(base.is_exact_instance_of::<PyBytes>()
            || (base.get_type().is(py.import("mmap")?.getattr("mmap")?)
                && Buffer::new(&base)?.view.readonly != 0))
    }
}

fn holds_pointers(owner: &Bound<PyAny>) -> bool {
    let py = owner.py();
    let Ok(described) = Buffer::request(owner, ffi::PyBUF_FULL_RO) else {
        // NumPy has no format for some of its types, such as `StringDType`.
        let flag = owner.getattr(intern!(py, "dtype")).and_then(|it| it.getattr("hasobject"));
        return flag.and_then(|flag| flag.is_truthy()).unwrap_or(false);
    };
    if described.view.format.is_null() {
        return false;
    }
    // SAFETY: a format is a NUL-terminated string that lasts until its buffer is released.
    let format = unsafe { CStr::from_ptr(described.view.format) }.to_bytes();
    // The names of fields stand between colons. `O` is an object, and `z` and `Z` are ctypes'
    // strings, but `Z` before a float makes it complex.
    format.split(|&code| code == b':').step_by(2).any(|codes| {
        codes.iter().enumerate().any(|(at, code)| match code {
            b'O' | b'z' | b'&' => true,
            b'Z' => !matches!(codes.get(at + 1), Some(b'e' | b'f' | b'd' | b'g')),
            _ => false,
        })
    })
}

impl Drop for Buffer<'_, '_> {
    fn drop(&mut self) {
        // SAFETY: `request` filled the view, and `owner` proves that this thread is still attached.
        unsafe { ffi::PyBuffer_Release(&mut *self.view) }
    }
}
