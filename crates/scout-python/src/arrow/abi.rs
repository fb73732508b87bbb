//! The structures of Arrow's C data and C stream interfaces, whose layout the format fixes.
//!
//! Each is released when it is dropped. The default is one that is already released. Whoever sets
//! `release` makes the other fields obey the interface, and the `unsafe` code here relies on that.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::fmt::Display;

use pyo3::PyErr;
use pyo3::exceptions::PyValueError;

/// The error for a column that breaks Arrow's rules.
#[cold]
pub fn malformed(cause: impl Display) -> PyErr {
    PyValueError::new_err(format!("malformed Arrow column: {cause}"))
}

#[repr(C)]
#[derive(Default)]
pub struct Schema {
    pub format: *const c_char,
    pub name: *const c_char,
    pub metadata: *const c_char,
    pub flags: i64,
    pub n_children: i64,
    pub children: *mut *mut Self,
    pub dictionary: *mut Self,
    pub release: Option<unsafe extern "C" fn(*mut Self)>,
    pub private_data: *mut c_void,
}

/// A bit of [`Schema::flags`].
pub const NULLABLE: i64 = 2;

#[repr(C)]
#[derive(Default)]
pub struct Array {
    pub length: i64,
    pub null_count: i64,
    pub offset: i64,
    pub n_buffers: i64,
    pub n_children: i64,
    pub buffers: *const *const u8,
    pub children: *mut *mut Self,
    pub dictionary: *mut Self,
    pub release: Option<unsafe extern "C" fn(*mut Self)>,
    pub private_data: *mut c_void,
}

#[repr(C)]
#[derive(Default)]
pub struct Stream {
    pub get_schema: Option<unsafe extern "C" fn(*mut Self, *mut Schema) -> c_int>,
    pub get_next: Option<unsafe extern "C" fn(*mut Self, *mut Array) -> c_int>,
    pub get_last_error: Option<unsafe extern "C" fn(*mut Self) -> *const c_char>,
    pub release: Option<unsafe extern "C" fn(*mut Self)>,
    pub private_data: *mut c_void,
}

pub trait Structure: Default + Send + 'static {
    /// The name of a PyCapsule that holds one.
    const CAPSULE: &CStr;

    fn is_released(&self) -> bool;
}

macro_rules! structure {
    ($structure:ty, $capsule:literal) => {
        impl Structure for $structure {
            const CAPSULE: &CStr = $capsule;

            fn is_released(&self) -> bool {
                self.release.is_none()
            }
        }

        // SAFETY: an imported structure stays on its thread, even while that gives up the GIL. Only
        // those of `export` move, and they own only `Send` data.
        unsafe impl Send for $structure {}

        impl Drop for $structure {
            fn drop(&mut self) {
                if let Some(release) = self.release {
                    // SAFETY: this is the producer's callback for this structure, called once.
                    unsafe { release(self) }
                }
            }
        }
    };
}

structure!(Schema, c"arrow_schema");
structure!(Array, c"arrow_array");
structure!(Stream, c"arrow_array_stream");

macro_rules! nested {
    ($($structure:ty),*) => {$(
        impl $structure {
            pub fn dictionary(&self) -> Option<&Self> {
                if self.is_released() {
                    return None;
                }
                // SAFETY: until its parent is released, a dictionary is null or valid.
                unsafe { self.dictionary.as_ref() }.filter(|values| !values.is_released())
            }

            pub fn child(&self, index: u8) -> Option<&Self> {
                if self.is_released() || self.children.is_null() || self.n_children <= index.into() {
                    return None;
                }
                // SAFETY: until it is released, `children` lists `n_children` valid structures.
                unsafe { self.children.add(index.into()).read().as_ref() }
                    .filter(|child| !child.is_released())
            }
        }
    )*};
}

nested!(Schema, Array);
