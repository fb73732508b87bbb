//! `contains` over an Arrow column.

mod abi;
mod chunk;
mod import;
mod layout;
mod mask;
mod offsets;
mod views;

use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use scout_search::{CaselessFinder, Finder};

use chunk::{Chunk, Rows};
pub use import::is_column;
use mask::Bits;
pub use mask::Mask;

use crate::case::Case;
use crate::gil::release_if_large;
use crate::needle::Needle;

/// How a column breaks Arrow's rules.
struct Malformed(String);

impl Malformed {
    fn new(cause: &str) -> Self {
        Self(cause.into())
    }
}

impl From<Malformed> for PyErr {
    fn from(Malformed(cause): Malformed) -> Self {
        PyValueError::new_err(format!("malformed Arrow column: {cause}"))
    }
}

pub fn contains(column: &Bound<PyAny>, needle: &Needle, case: Case) -> PyResult<Mask> {
    let needle = match needle {
        Needle::Str(text) => text.to_str()?.as_bytes(),
        Needle::Bytes(bytes) => bytes.as_bytes(),
    };
    let finder = match case {
        Case::Exact => RowFinder::Bytes(Finder::new(needle)),
        Case::IgnoreAscii => RowFinder::Bytes(Finder::new(needle).ignore_ascii_case()),
        Case::IgnoreUnicode => RowFinder::Caseless(Box::new(CaselessFinder::new(needle))),
    };
    let mut bits = Bits::default();
    import::for_each_chunk(column, |layout, array| {
        // SAFETY: the array is not released, `layout` is its schema's, and the interface makes its
        // producer answer for its buffers.
        let chunk = unsafe { Chunk::new(layout, array) }?;
        let first = bits.grow(chunk.len).map_err(|_| PyMemoryError::new_err("too many rows"))?;
        // The format forbids changing exported data.
        let search = || finder.mark(&chunk, &mut bits, first);
        Ok(release_if_large(column.py(), chunk.size_in_bytes(), search)?)
    })?;
    Ok(Mask(bits.into()))
}

enum RowFinder<'n> {
    Bytes(Finder<'n>),
    Caseless(Box<CaselessFinder<'n>>),
}

impl RowFinder<'_> {
    fn contains(&self, text: &[u8]) -> bool {
        match self {
            Self::Bytes(finder) => finder.contains(text),
            Self::Caseless(finder) => finder.contains(text),
        }
    }

    /// Writes the chunk's result to `bits`, from row `first` on.
    fn mark(&self, chunk: &Chunk, bits: &mut Bits, first: usize) -> Result<(), Malformed> {
        let mut set = |row, value| bits.set(first + row, value);
        match (self, &chunk.rows) {
            (_, Rows::Null) => (0..chunk.len).for_each(|row| bits.set_null(first + row)),
            (Self::Bytes(finder), Rows::Plain(values, offsets)) => {
                offsets::search(finder, values, offsets, i32::from_ne_bytes, |row| set(row, true))?;
            }
            (Self::Bytes(finder), Rows::Large(values, offsets)) => {
                offsets::search(finder, values, offsets, i64::from_ne_bytes, |row| set(row, true))?;
            }
            (Self::Bytes(finder), Rows::Views(buffers, views)) => {
                for rows in views::search_runs(finder, buffers, views, |row| set(row, true)) {
                    views::preload(buffers, &views[rows.clone()]);
                    chunk.for_each_row(rows, |row, text| set(row, finder.contains(text)))?;
                }
            }
            _ => chunk.for_each_row(0..chunk.len, |row, text| set(row, self.contains(text)))?,
        }
        chunk.validity.nulls(chunk.len).for_each(|row| bits.set_null(first + row));
        Ok(())
    }
}
