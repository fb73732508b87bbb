//! The `replacement` argument: one text for all needles, or a sequence with one for each.

use std::borrow::Cow;
use std::sync::{Arc, Mutex, PoisonError};

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyList, PyTuple};

use super::needles::{Kind, read_texts};
use crate::case::Case;
use crate::memory::{try_collect, try_push};
use crate::needle::Needle;

/// Replacements as objects, and as bytes.
type Sequence = (Py<PyTuple>, Vec<Cow<'static, [u8]>>);

/// Reads the replacements for one finder. It keeps the last sequence, so that a loop over short
/// texts does not encode it for each.
pub struct Replacements {
    needles: usize,
    kind: Kind,
    last: Mutex<Option<Arc<Sequence>>>,
}

impl Replacements {
    pub fn new(needles: usize, kind: Kind) -> Self {
        Self { needles, kind, last: Mutex::default() }
    }

    /// Calls `work` with one replacement, or one for each needle.
    #[inline(always)]
    pub fn with<R>(
        &self,
        given: &Bound<PyAny>,
        work: impl FnOnce(&[Cow<[u8]>]) -> PyResult<R>,
    ) -> PyResult<R> {
        let (needle, one, many);
        work(if let Some(kind) = Kind::of(given) {
            self.check(kind)?;
            needle = Needle::new(given, Case::Exact)?;
            one = [needle.to_utf8()?];
            &one
        } else {
            many = self.sequence(given)?;
            &many.1
        })
    }

    fn check(&self, kind: Kind) -> PyResult<()> {
        let expected = match (self.kind, kind) {
            (Kind::Str, Kind::Bytes) => "str",
            (Kind::Bytes, Kind::Str) => "bytes",
            _ => return Ok(()),
        };
        Err(PyTypeError::new_err(format!(
            "for needles of {expected}, a replacement must be {expected}"
        )))
    }

    fn sequence(&self, given: &Bound<PyAny>) -> PyResult<Arc<Sequence>> {
        static ITEMS_OF: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        let py = given.py();
        let slot = || self.last.lock().unwrap_or_else(PoisonError::into_inner);
        let last = slot().clone();
        if let Some(last) = last.filter(|last| has_same_items(given, last.0.bind(py))) {
            return Ok(last);
        }
        let items_of = ITEMS_OF.import(py, "scout_search._containers", "replacements_in")?;
        let (texts, kind) = read_texts(&items_of.call1((given,))?, "replacement")?;
        self.check(kind)?;
        if texts.len() != self.needles {
            return Err(PyValueError::new_err(format!(
                "there are {} replacements for {} needles; pass one for each, or one text for all",
                texts.len(),
                self.needles
            )));
        }
        let mut encoded = Vec::new();
        for text in &texts {
            let bytes = try_collect(Needle::new(&text, Case::Exact)?.to_utf8()?.iter().copied())?;
            try_push(&mut encoded, bytes.into())?;
        }
        // The very tuple that was given is known again at once, however long it is.
        let key = given.cast_exact::<PyTuple>().ok().filter(|_| has_same_items(given, &texts));
        let sequence = Arc::new((key.unwrap_or(&texts).clone().unbind(), encoded));
        let _dropped_after_the_lock = slot().replace(sequence.clone());
        Ok(sequence)
    }
}

/// Whether `given` is a list or a tuple of the very objects in `texts`, which are immutable.
fn has_same_items(given: &Bound<PyAny>, texts: &Bound<PyTuple>) -> bool {
    if !given.is_exact_instance_of::<PyList>() && !given.is_exact_instance_of::<PyTuple>() {
        return false;
    }
    let addresses = |sequence: *mut ffi::PyObject| {
        // SAFETY: both are lists or tuples, and no Python code runs while their items are compared.
        unsafe {
            match ffi::PySequence_Fast_GET_SIZE(sequence) {
                0 => &[],
                len => {
                    let items = ffi::PySequence_Fast_ITEMS(sequence);
                    std::slice::from_raw_parts(items.cast::<usize>(), len as usize)
                }
            }
        }
    };
    given.is(texts) || addresses(given.as_ptr()) == addresses(texts.as_ptr())
}
