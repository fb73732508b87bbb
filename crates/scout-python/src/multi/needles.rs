//! Reading a list of needles, and building its finder.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString, PyTuple};
use scout_search::MultiFinder;
use scout_search::multi::{BuildError, Builder};

use crate::case::Case;
use crate::gil::release_if_large;
use crate::memory::{NoMemory, ensure_room_to_build};
use crate::needle::{Needle, is_bytes, wrong_type};

/// What the needles are. An empty list suits any haystack.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Empty,
    Str,
    Bytes,
}

/// The needles, none of which is of a subclass.
pub fn read<'py>(needles: &Bound<'py, PyAny>) -> PyResult<(Bound<'py, PyTuple>, Kind)> {
    if needles.is_instance_of::<PyString>() || is_bytes(needles) {
        return Err(wrong_type("needles", "a list (for one needle, write [needle])", needles));
    }
    // PyArrow's items are its own scalars.
    let needles = match needles.getattr_opt("to_pylist")? {
        Some(to_list) => to_list.call0()?,
        None => needles.clone(),
    };
    let (list, mut kind) = (PyList::empty(needles.py()), Kind::Empty);
    for (index, needle) in needles.try_iter()?.enumerate() {
        let needle = needle?;
        let its_kind = if needle.is_instance_of::<PyString>() { Kind::Str } else { Kind::Bytes };
        if its_kind == Kind::Bytes && !is_bytes(&needle) {
            return Err(wrong_type(
                &format!("the needle at index {index}"),
                "str or bytes",
                &needle,
            ));
        } else if index > 0 && its_kind != kind {
            return Err(PyTypeError::new_err(format!(
                "needles must be all str or all bytes, but the one at index {index} is not like \
                 the first"
            )));
        } else if index == MultiFinder::MAX_NEEDLES {
            return Err(PyValueError::new_err(BuildError::TooManyNeedles.to_string()));
        }
        kind = its_kind;
        list.append(Needle::new(&needle, Case::Exact)?.into_any())?;
    }
    Ok((list.as_sequence().to_tuple()?, kind))
}

pub fn build(builder: Builder, needles: &Bound<PyTuple>) -> PyResult<MultiFinder> {
    let (mut bytes, mut ends) = (Vec::new(), Vec::new());
    ends.try_reserve_exact(needles.len() + 1).map_err(NoMemory::from)?;
    ends.push(0);
    for (index, needle) in needles.iter().enumerate() {
        let needle = Needle::new(&needle, Case::Exact)?;
        let needle = needle.to_utf8()?;
        if bytes.len() + needle.len() > MultiFinder::MAX_TOTAL_LEN {
            return Err(PyValueError::new_err(BuildError::TooLong { index }.to_string()));
        }
        bytes.try_reserve(needle.len()).map_err(NoMemory::from)?;
        bytes.extend_from_slice(&needle);
        ends.push(bytes.len());
    }
    ensure_room_to_build(needles.len(), bytes.len())?;
    let build = || builder.build(ends.windows(2).map(|ends| &bytes[ends[0]..ends[1]]));
    release_if_large(needles.py(), bytes.len(), build)
        .map_err(|error| PyValueError::new_err(error.to_string()))
}
