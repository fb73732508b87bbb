//! The memory behind a `Column`: for each row its matches, the needles of those, or its new text.

use std::ops::Range;
use std::sync::Arc;

use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyTuple;
use scout_search::Match;

use crate::arrow::{Buffer, Capsules, Export};
use crate::column::{Answers, Content};
use crate::gil::release_if_large;
use crate::memory::{NoMemory, try_collect};
use crate::objects::{matches_to_list, to_list, to_text};
use crate::texts::Texts;

type Object<'py> = Bound<'py, PyAny>;

/// The items of all rows, end to end.
pub enum Items {
    Matches(Vec<Match>),
    /// Indices of needles, and the needles both as objects and as bytes.
    Needles(Vec<u32>, Py<PyTuple>, Arc<Texts>),
    Text(Arc<Vec<u8>>, Content),
}

#[pyclass(frozen, name = "_Lists", module = "scout_search._native")]
pub struct Lists {
    items: Items,
    offsets: Arc<Vec<i64>>,
    /// Empty if no row is null.
    nulls: Vec<bool>,
}

impl Lists {
    pub fn new<T>(answers: Answers<T>, items: impl FnOnce(Vec<T>) -> Items) -> Self {
        // This reuses the vector's memory.
        let offsets = Arc::new(answers.offsets.into_iter().map(|offset| offset as i64).collect());
        Self { items: items(answers.items), offsets, nulls: answers.nulls }
    }

    /// A `Column`.
    pub fn wrap(self, py: Python<'_>) -> PyResult<Object<'_>> {
        static WRAP: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        WRAP.import(py, "scout_search._column", "wrap")?.call1((self,))
    }

    fn range(&self, row: usize) -> Range<usize> {
        self.offsets[row] as usize..self.offsets[row + 1] as usize
    }

    fn to_export(&self, prefers_views: bool) -> PyResult<Export> {
        let (rows, offsets) = (self.__len__(), Buffer::new(self.offsets.clone()));
        let list = |offsets, item| Export::new(c"+L", rows, [offsets]).with_child(c"item", item);
        let export = match &self.items {
            Items::Matches(matches) => list(offsets, export_matches(matches)?),
            Items::Needles(indices, _, needles) => {
                list(offsets, export_needles(indices, needles, prefers_views)?)
            }
            Items::Text(bytes, content) => {
                let is_broken = |&row: &usize| str::from_utf8(&bytes[self.range(row)]).is_err();
                if *content == Content::Str
                    && let Some(row) = (0..rows).find(is_broken)
                {
                    return Err(not_utf8("row", row));
                }
                let format = if *content == Content::Bytes { c"Z" } else { c"U" };
                Export::new(format, rows, [offsets, Buffer::new(bytes.clone())])
            }
        };
        Ok(export.with_nulls(&self.nulls)?)
    }
}

fn export_matches(matches: &[Match]) -> Result<Export, NoMemory> {
    fn field(matches: &[Match], get: impl Fn(&Match) -> usize) -> Result<Export, NoMemory> {
        let values = try_collect(matches.iter().map(|found| get(found) as i64))?;
        Ok(Export::new(c"l", matches.len(), [Buffer::new(values)]))
    }
    Ok(Export::new(c"+s", matches.len(), [])
        .with_child(c"start", field(matches, |found| found.start)?)
        .with_child(c"end", field(matches, |found| found.end)?)
        .with_child(c"needle", field(matches, |found| found.needle)?))
}

fn export_needles(indices: &[u32], needles: &Texts, prefers_views: bool) -> PyResult<Export> {
    let is_broken = |index: &usize| str::from_utf8(needles.get(*index)).is_err();
    let each = || indices.iter().map(|&index| index as usize);
    if needles.content == Content::Str
        && let Some(index) = each().find(is_broken)
    {
        return Err(not_utf8("needle", index));
    }
    if prefers_views && let Some((views, long)) = needles.gather_views(indices)? {
        let format = if needles.content == Content::Bytes { c"vz" } else { c"vu" };
        let sizes = Buffer::new(vec![long.len() as i64]);
        return Ok(Export::new(
            format,
            indices.len(),
            [Buffer::new(views), Buffer::new(long), sizes],
        ));
    }
    let (bytes, offsets) = needles.gather(each())?;
    let format = if needles.content == Content::Bytes { c"Z" } else { c"U" };
    Ok(Export::new(format, indices.len(), [Buffer::new(offsets), Buffer::new(bytes)]))
}

fn not_utf8(what: &str, index: usize) -> PyErr {
    PyValueError::new_err(format!(
        "{what} {index} has a lone surrogate, which Arrow cannot hold; use tolist()"
    ))
}

#[pymethods]
impl Lists {
    pub fn __len__(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The rows from start to stop, as Python objects.
    pub fn to_list<'py>(
        &self,
        py: Python<'py>,
        start: usize,
        stop: usize,
    ) -> PyResult<Object<'py>> {
        if start > stop || stop > self.__len__() {
            return Err(PyIndexError::new_err("the column has no such rows"));
        }
        to_list(py, stop - start, |row| {
            let range = self.range(start + row);
            match &self.items {
                _ if self.nulls.get(start + row) == Some(&true) => Ok(py.None().into_bound(py)),
                Items::Matches(matches) => matches_to_list(py, &matches[range]),
                Items::Needles(indices, needles, _) => to_list(py, range.len(), |at| {
                    needles.bind(py).get_item(indices[range.start + at] as usize)
                }),
                Items::Text(bytes, content) => {
                    to_text(py, &bytes[range], *content != Content::Bytes)
                }
            }
        })
    }

    /// With prefers_views, needles are laid out as Polars holds them.
    #[pyo3(signature = (prefers_views=false))]
    fn export<'py>(&self, py: Python<'py>, prefers_views: bool) -> PyResult<Capsules<'py>> {
        let items = self.offsets[self.__len__()] as usize;
        release_if_large(py, items * size_of::<i64>(), || self.to_export(prefers_views))?
            .into_capsules(py)
    }
}
