//! Reading a list of needles, and building its finder.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyList, PyString, PyTuple};
use scout_search::MultiFinder;
use scout_search::multi::{BuildError, Builder};

use crate::case::Case;
use crate::gil::release_if_large;
use crate::memory::build_error;
use crate::needle::{Needle, is_bytes, wrong_type};
use crate::signals::Signals;
use crate::texts::Texts;

/// What the needles are. An empty list suits any haystack.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Empty,
    Str,
    Bytes,
}

impl Kind {
    /// `None` if `text` is neither `str` nor bytes.
    pub fn of(text: &Bound<PyAny>) -> Option<Self> {
        match text.is_instance_of::<PyString>() {
            true => Some(Self::Str),
            false => is_bytes(text).then_some(Self::Bytes),
        }
    }
}

/// The needles, none of which is of a subclass.
pub fn read<'py>(needles: &Bound<'py, PyAny>) -> PyResult<(Bound<'py, PyTuple>, Kind)> {
    static ITEMS_OF: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    if Kind::of(needles).is_some() {
        return Err(wrong_type("needles", "a list (for one needle, write [needle])", needles));
    }
    let items_of = ITEMS_OF.import(needles.py(), "scout_search._containers", "needles_in")?;
    read_texts(&items_of.call1((needles,))?, "needle")
}

/// The same for any iterable of texts. Errors call each a `noun`.
pub fn read_texts<'py>(
    texts: &Bound<'py, PyAny>,
    noun: &str,
) -> PyResult<(Bound<'py, PyTuple>, Kind)> {
    let (list, mut kind, mut signals) =
        (PyList::empty(texts.py()), Kind::Empty, Signals::default());
    for (index, text) in texts.try_iter()?.enumerate() {
        let text = text?;
        let Some(its_kind) = Kind::of(&text) else {
            return Err(wrong_type(&format!("the {noun} at index {index}"), "str or bytes", &text));
        };
        if index > 0 && its_kind != kind {
            return Err(PyTypeError::new_err(format!(
                "{noun}s must be all str or all bytes, but the one at index {index} is not like \
                 the first"
            )));
        } else if index == MultiFinder::MAX_NEEDLES {
            return Err(build_error(BuildError::TooManyNeedles));
        }
        kind = its_kind;
        list.append(Needle::new(&text, Case::Exact)?.into_any())?;
        signals.after(1)?;
    }
    Ok((list.as_sequence().to_tuple()?, kind))
}

pub fn to_texts(needles: &Bound<PyTuple>) -> PyResult<Texts> {
    Texts::new(needles, |index, total_len| match total_len > MultiFinder::MAX_TOTAL_LEN {
        true => Err(build_error(BuildError::TooLong { index })),
        false => Ok(()),
    })
}

pub fn build(py: Python<'_>, builder: Builder, needles: &Texts) -> PyResult<MultiFinder> {
    let build = || builder.build(needles.iter());
    release_if_large(py, needles.size_in_bytes(), build).map_err(build_error)
}
