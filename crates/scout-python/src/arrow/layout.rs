//! The Arrow types that can be searched.

use std::ffi::CStr;
use std::slice;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::abi::{Schema, Structure, malformed};

/// No real column nests its encodings deeper. A schema that holds itself would never end.
const DEEPEST: usize = 8;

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

pub enum ColumnType {
    Flat {
        layout: Layout,
        is_text: bool,
    },
    Dictionary(Integer, Box<Self>),
    Runs(Integer, Box<Self>),
    /// A table or a struct of one column.
    Table(Box<Self>),
}

impl ColumnType {
    pub fn of(schema: &Schema) -> PyResult<Self> {
        Self::at_depth(schema, 0)
    }

    fn at_depth(schema: &Schema, depth: usize) -> PyResult<Self> {
        if depth > DEEPEST {
            return Err(malformed("its type is nested too deeply"));
        }
        let inner = |schema| Self::at_depth(schema, depth + 1).map(Box::new);
        let child = |index| schema.child(index).ok_or_else(|| malformed("a child is missing"));
        let flat = |layout, is_text| Self::Flat { layout, is_text };
        let kind = match (format_of(schema)?, schema.dictionary()) {
            (format, Some(values)) => Ok(Self::Dictionary(Integer::of(format)?, inner(values)?)),
            ("+r", _) => Ok(Self::Runs(Integer::of(format_of(child(0)?)?)?, inner(child(1)?)?)),
            ("+s", _) if depth == 0 && schema.n_children == 1 => Ok(Self::Table(inner(child(0)?)?)),
            ("+s", _) => Err(unsupported("a table or struct; pass one of its columns")),
            (format @ ("u" | "z"), _) => Ok(flat(Layout::Plain, format == "u")),
            (format @ ("U" | "Z"), _) => Ok(flat(Layout::Large, format == "U")),
            (format @ ("vu" | "vz"), _) => Ok(flat(Layout::View, format == "vu")),
            ("n", _) => Ok(flat(Layout::Null, true)),
            (format, _) => match format.strip_prefix("w:").and_then(|size| size.parse().ok()) {
                Some(size) => Ok(flat(Layout::FixedSize(size), false)),
                None if format.starts_with('+') => Err(unsupported(&format!(
                    "one of Arrow format '{format}'; flatten or join its items first"
                ))),
                None => Err(unsupported(&format!(
                    "one of Arrow format '{format}'; cast it to a string type first"
                ))),
            },
        };
        // The bytes of a UUID or a geometry are not the text that its user sees.
        match extension_name(schema) {
            Some(name) if !kind.as_ref().is_ok_and(Self::is_text) => Err(unsupported(&format!(
                "one of the extension type '{name}'; convert its values to strings, or pass its \
                 storage to search the raw bytes"
            ))),
            _ => kind,
        }
    }

    /// Whether the rows are strings, and not binary.
    pub fn is_text(&self) -> bool {
        match self {
            Self::Flat { is_text, .. } => *is_text,
            Self::Dictionary(_, inner) | Self::Runs(_, inner) | Self::Table(inner) => {
                inner.is_text()
            }
        }
    }
}

/// The type of a dictionary's indices, or of the ends of runs.
#[derive(Clone, Copy)]
pub struct Integer {
    pub bytes: usize,
    is_signed: bool,
}

impl Integer {
    fn of(format: &str) -> PyResult<Self> {
        let bytes = match format {
            "c" | "C" => 1,
            "s" | "S" => 2,
            "i" | "I" => 4,
            "l" | "L" => 8,
            _ => return Err(malformed(format!("its indices have the format '{format}'"))),
        };
        Ok(Self { bytes, is_signed: format.contains(char::is_lowercase) })
    }

    /// The one at `index` of `integers`, or `usize::MAX` if that is negative or too large.
    #[inline(always)]
    pub fn read(self, integers: &[u8], index: usize) -> usize {
        macro_rules! read {
            ($integer:ty) => {
                i64::from(<$integer>::from_ne_bytes(integers.as_chunks().0[index]))
            };
        }
        let value = match (self.bytes, self.is_signed) {
            (1, true) => read!(i8),
            (1, false) => read!(u8),
            (2, true) => read!(i16),
            (2, false) => read!(u16),
            (4, true) => read!(i32),
            (4, false) => read!(u32),
            _ => read!(i64),
        };
        usize::try_from(value).unwrap_or(usize::MAX)
    }
}

fn format_of(schema: &Schema) -> PyResult<&str> {
    if schema.is_released() || schema.format.is_null() {
        return Err(malformed("its schema has no format"));
    }
    // SAFETY: a format is a NUL-terminated string that lasts until its schema is released.
    let format = unsafe { CStr::from_ptr(schema.format) };
    format.to_str().map_err(|_| malformed("its format is not UTF-8"))
}

fn extension_name(schema: &Schema) -> Option<String> {
    if schema.is_released() || schema.metadata.is_null() {
        return None;
    }
    let mut next = schema.metadata.cast::<u8>();
    let mut take = |len: usize| {
        // SAFETY: metadata is a 32-bit count of pairs, and then each key and value after its 32-bit
        // length. It lasts until its schema is released, and the code below takes just those parts.
        let bytes = unsafe { slice::from_raw_parts(next, len) };
        next = next.wrapping_add(len);
        bytes
    };
    let number = |bytes: &[u8]| usize::try_from(i32::from_ne_bytes(*bytes.first_chunk()?)).ok();
    for _ in 0..number(take(4))? {
        let mut string = || number(take(4)).map(&mut take);
        if let (b"ARROW:extension:name", name) = (string()?, string()?) {
            return Some(String::from_utf8_lossy(name).into());
        }
    }
    None
}

fn unsupported(what: &str) -> PyErr {
    PyTypeError::new_err(format!("expected a string or binary column, not {what}"))
}
