//! Any contiguous buffer, seen in place as bytes.

use std::slice;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};
use pyo3::{ffi, intern};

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
    pub fn new(owner: &'a Bound<'py, PyAny>) -> PyResult<Self> {
        let mut view = Box::new(ffi::Py_buffer::new());
        // SAFETY: the owner is alive, this thread is attached, and `view` is ours to fill.
        match unsafe { ffi::PyObject_GetBuffer(owner.as_ptr(), &mut *view, ffi::PyBUF_SIMPLE) } {
            0 => Ok(Self { owner, view }),
            _ => Err(PyErr::fetch(owner.py())),
        }
    }

    pub fn len(&self) -> usize {
        self.view.len as usize
    }

    /// # Safety
    /// Unless [`Self::is_read_only`], the caller holds the GIL and runs no Python code while it uses
    /// the bytes.
    pub unsafe fn bytes(&self) -> &[u8] {
        if self.len() == 0 {
            return &[];
        }
        // SAFETY: a simple buffer is `len` contiguous bytes until it is released. The caller keeps
        // Python code from writing to them. Nothing can stop native code that has given up the GIL,
        // or a writer of a mapped file, so the manual forbids those. The library bounds its reads
        // by lengths alone, so such a writer spoils only the answer.
        unsafe { slice::from_raw_parts(self.view.buf.cast(), self.len()) }
    }

    pub fn to_bytes(&self) -> PyResult<Bound<'py, PyBytes>> {
        PyBytes::new_with(self.owner.py(), self.len(), |copy| {
            // SAFETY: this thread holds the GIL, and only copies.
            copy.copy_from_slice(unsafe { self.bytes() });
            Ok(())
        })
    }

    /// Whether the memory's owner lets nobody write to it. A read-only view may have a writable
    /// owner, so only owners of known types qualify.
    pub fn is_read_only(&self) -> PyResult<bool> {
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

impl Drop for Buffer<'_, '_> {
    fn drop(&mut self) {
        // SAFETY: `new` filled the view, and `owner` proves that this thread is still attached.
        unsafe { ffi::PyBuffer_Release(&mut *self.view) }
    }
}
