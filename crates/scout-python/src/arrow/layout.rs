//! The Arrow types that can be searched.

use std::ffi::CStr;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::Malformed;
use super::abi::{Schema, Structure};
use crate::column::Measure;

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

/// The integers with which a dictionary-encoded column numbers its values.
#[derive(Clone, Copy)]
pub struct Index {
    pub bytes: usize,
    pub is_signed: bool,
}

#[derive(Clone, Copy)]
pub struct ColumnType {
    /// That of the rows, or of the dictionary if there is an `index`.
    pub layout: Layout,
    pub measure: Measure,
    pub index: Option<Index>,
    /// Whether the column comes as the only one of a table.
    pub is_in_table: bool,
}

impl ColumnType {
    pub fn of(mut schema: &Schema) -> PyResult<Self> {
        let is_in_table = format(schema)? == "+s";
        if is_in_table {
            if schema.n_children != 1 {
                return Err(unsupported("a table or struct; pass one of its columns"));
            }
            schema = schema.only_child().ok_or(Malformed::new("its table has no column"))?;
        }
        let mut index = None;
        if let Some(values) = schema.dictionary() {
            index = Some(Index::of(format(schema)?)?);
            schema = values;
        }
        let format = format(schema)?;
        let layout = match format {
            "u" | "z" => Layout::Plain,
            "U" | "Z" => Layout::Large,
            "vu" | "vz" => Layout::View,
            "n" => Layout::Null,
            _ => match format.strip_prefix("w:").and_then(|size| size.parse().ok()) {
                Some(size) => Layout::FixedSize(size),
                None => {
                    let remedy = "cast it to a string type first";
                    return Err(unsupported(&format!("one of Arrow format '{format}'; {remedy}")));
                }
            },
        };
        let measure = if format.ends_with(['u', 'U']) { Measure::Chars } else { Measure::Bytes };
        Ok(Self { layout, measure, index, is_in_table })
    }
}

impl Index {
    fn of(format: &str) -> Result<Self, Malformed> {
        let bytes = match format {
            "c" | "C" => 1,
            "s" | "S" => 2,
            "i" | "I" => 4,
            "l" | "L" => 8,
            _ => return Err(Malformed(format!("its indices have the format '{format}'"))),
        };
        Ok(Self { bytes, is_signed: format.contains(char::is_lowercase) })
    }
}

fn format(schema: &Schema) -> Result<&str, Malformed> {
    if schema.is_released() || schema.format.is_null() {
        return Err(Malformed::new("its schema has no format"));
    }
    // SAFETY: a format is a NUL-terminated string that lasts until its schema is released.
    let format = unsafe { CStr::from_ptr(schema.format) };
    format.to_str().map_err(|_| Malformed::new("its format is not UTF-8"))
}

fn unsupported(what: &str) -> PyErr {
    PyTypeError::new_err(format!("expected a string or binary column, not {what}"))
}
