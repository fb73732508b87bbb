//! Handing a column of results to Arrow.

use std::ffi::CStr;
use std::ptr;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use super::abi::{Array, NULLABLE, Schema, Structure};
use crate::memory::{NoMemory, try_collect};

pub type Capsules<'py> = (Bound<'py, PyCapsule>, Bound<'py, PyCapsule>);

trait Memory: Send + Sync {
    fn start(&self) -> *const u8;
}

impl<T: Send + Sync> Memory for Vec<T> {
    fn start(&self) -> *const u8 {
        // An empty `Vec` has a dangling pointer, where consumers expect a null one.
        if self.is_empty() { ptr::null() } else { self.as_ptr().cast() }
    }
}

/// Memory that an exported array keeps alive.
pub struct Buffer(Arc<dyn Memory>);

impl Buffer {
    pub fn new<T: Send + Sync + 'static>(items: impl Into<Arc<Vec<T>>>) -> Self {
        Self(items.into())
    }

    /// A bit for each flag, from the lowest, which is set if the flag is `wanted`.
    pub fn bits(flags: &[bool], wanted: bool) -> Result<Self, NoMemory> {
        let byte = |flags: [bool; 8]| {
            // The product gathers the lowest bit of each byte in its highest byte.
            let bits = u64::from_le_bytes(flags.map(u8::from)).wrapping_mul(0x0102_0408_1020_4080);
            (bits >> 56) as u8 ^ if wanted { 0 } else { u8::MAX }
        };
        let (whole, rest) = flags.as_chunks::<8>();
        let last =
            (!rest.is_empty()).then(|| std::array::from_fn(|at| rest.get(at) == Some(&true)));
        Ok(Self::new(try_collect(whole.iter().copied().chain(last).map(byte))?))
    }
}

/// An array and its type.
pub struct Export {
    format: &'static CStr,
    name: &'static CStr,
    len: usize,
    null_count: usize,
    buffers: Vec<Buffer>,
    children: Vec<Self>,
}

impl Export {
    /// An array with no nulls. `buffers` are those that `format` has after the validity.
    pub fn new(format: &'static CStr, len: usize, buffers: impl Into<Vec<Buffer>>) -> Self {
        let mut buffers = buffers.into();
        buffers.insert(0, Buffer::new(Vec::<u8>::new()));
        Self { format, name: c"", len, null_count: 0, buffers, children: Vec::new() }
    }

    /// `nulls` is empty, or has a flag for each row.
    pub fn with_nulls(mut self, nulls: &[bool]) -> Result<Self, NoMemory> {
        self.null_count = nulls.iter().filter(|&&is_null| is_null).count();
        self.buffers[0] = Buffer::bits(nulls, false)?;
        Ok(self)
    }

    pub fn with_child(mut self, name: &'static CStr, child: Self) -> Self {
        self.children.push(Self { name, ..child });
        self
    }

    /// Each capsule drops its structure, which releases it unless a consumer has moved it out.
    pub fn into_capsules(self, py: Python<'_>) -> PyResult<Capsules<'_>> {
        let schema = PyCapsule::new_with_value(py, self.schema(), Schema::CAPSULE)?;
        Ok((schema, PyCapsule::new_with_value(py, self.into_array(), Array::CAPSULE)?))
    }

    fn schema(&self) -> Schema {
        let mut schema = Schema::default();
        (schema.format, schema.name) = (self.format.as_ptr(), self.name.as_ptr());
        schema.flags = NULLABLE;
        schema.keep(self.children.iter().map(Self::schema).collect(), ());
        schema
    }

    fn into_array(self) -> Array {
        let mut array = Array::default();
        (array.length, array.null_count) = (self.len as i64, self.null_count as i64);
        let starts: Vec<_> = self.buffers.iter().map(|buffer| buffer.0.start()).collect();
        (array.n_buffers, array.buffers) = (starts.len() as i64, starts.as_ptr());
        let children = self.children.into_iter().map(Self::into_array).collect();
        array.keep(children, (starts, self.buffers));
        array
    }
}

/// What an exported structure points to: its children, the list of those, and `memory`.
type Kept<S, M> = (Vec<S>, Vec<*mut S>, M);

macro_rules! keep {
    ($($structure:ty),*) => {$(
        impl $structure {
            /// Makes it own its `children` and `memory` until it is released.
            fn keep<M>(&mut self, mut children: Vec<Self>, memory: M) {
                unsafe extern "C" fn release<M>(this: *mut $structure) {
                    // SAFETY: the interface calls this once, with the structure, wherever it has
                    // moved. Its private data is the box below.
                    unsafe {
                        drop(Box::from_raw((*this).private_data.cast::<Kept<$structure, M>>()));
                        (*this).release = None;
                    }
                }
                let mut list: Vec<_> = children.iter_mut().map(ptr::from_mut).collect();
                if !list.is_empty() {
                    (self.n_children, self.children) = (list.len() as i64, list.as_mut_ptr());
                }
                let kept: Kept<Self, M> = (children, list, memory);
                self.private_data = Box::into_raw(Box::new(kept)).cast();
                self.release = Some(release::<M>);
            }
        }
    )*};
}

keep!(Schema, Array);
