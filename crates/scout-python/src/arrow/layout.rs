//! The Arrow types that can be searched.

use std::ffi::CStr;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::Malformed;
use super::abi::{Schema, Structure};

/// How a column stores its rows. Strings and binary are stored alike.
#[derive(Clone, Copy)]
pub enum Layout {
    Plain,
    Large,
    View,
    FixedSize(usize),
    /// Has only nulls. An untyped column that is empty, or has no value, comes as this.
    Null,
}

impl Layout {
    pub fn of(schema: &Schema) -> PyResult<Self> {
        if schema.is_released() || schema.format.is_null() {
            return Err(Malformed::new("its schema has no format").into());
        }
        if !schema.dictionary.is_null() {
            return Err(unsupported("a dictionary-encoded one; cast it to its values' type"));
        }
        // SAFETY: a format is a NUL-terminated string that lasts until its schema is released.
        let format = unsafe { CStr::from_ptr(schema.format) }.to_string_lossy();
        match &*format {
            "u" | "z" => Ok(Self::Plain),
            "U" | "Z" => Ok(Self::Large),
            "vu" | "vz" => Ok(Self::View),
            "n" => Ok(Self::Null),
            "+s" => Err(unsupported("a table or struct; pass one of its columns")),
            _ => match format.strip_prefix("w:").and_then(|size| size.parse().ok()) {
                Some(size) => Ok(Self::FixedSize(size)),
                None => Err(unsupported(&format!("one of Arrow format '{format}'"))),
            },
        }
    }
}

fn unsupported(what: &str) -> PyErr {
    PyTypeError::new_err(format!("expected a string or binary column, not {what}"))
}
