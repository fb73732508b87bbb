//! The `Replacer` class.

use std::borrow::Cow;
use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use scout_search::{MultiFinder, multi};

use super::haystack::Text;
use super::needles::Kind;
use super::unspaced::Watch;
use crate::matches::push_in_pieces;
use crate::memory::{NoMemory, replace_error};
use crate::objects::to_text;
use crate::signals::Signals;

/// Replaces the matches in a text that arrives in chunks. MultiFinder.replacer makes one.
///
/// What push and finish return, joined, is what replace returns for the whole text, wherever the
/// chunks are cut.
#[pyclass(generic, module = "scout_search")]
pub struct Replacer {
    /// `None` once it has finished or failed.
    replacer: Option<multi::Replacer>,
    kind: Kind,
    finder: MultiFinder,
    watch: Arc<Watch>,
    /// Output that has not been returned: the start of a character.
    output: Vec<u8>,
}

impl Replacer {
    pub fn new(
        finder: &MultiFinder,
        kind: Kind,
        watch: Arc<Watch>,
        replacements: &[Cow<[u8]>],
    ) -> PyResult<Self> {
        let replacer = Some(finder.replacer(replacements).map_err(replace_error)?);
        Ok(Self { replacer, kind, finder: finder.clone(), watch, output: Vec::new() })
    }

    fn take(&mut self) -> PyResult<multi::Replacer> {
        let message = "this replacer has finished or failed; make a new one for the next text";
        self.replacer.take().ok_or_else(|| PyValueError::new_err(message))
    }

    /// Returns the output, but for a last character that is not yet whole.
    fn drain<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let (is_str, len) = (self.kind != Kind::Bytes, self.output.len());
        let is_cut = |&at: &usize| is_str && at + self.output[at].leading_ones() as usize > len;
        let end = (len.saturating_sub(3)..len).find(is_cut).unwrap_or(len);
        let text = to_text(py, &self.output[..end], is_str)?;
        self.output = self.output[end..].to_vec();
        Ok(text)
    }
}

#[pymethods]
impl Replacer {
    /// Takes the next chunk, and returns all the text that can no longer be part of a match.
    fn push<'py>(&mut self, chunk: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let text = Text::new(chunk, self.kind, ("a chunk", ""))?;
        self.kind = if matches!(text, Text::Str(_)) { Kind::Str } else { Kind::Bytes };
        let mut replacer = self.take()?;
        text.search(chunk.py(), |bytes, _| {
            self.watch.look_at(&self.finder, bytes)?;
            push_in_pieces(&mut replacer, bytes, &mut self.output, &mut Signals::default())
        })?;
        let output = self.drain(chunk.py())?;
        self.replacer = Some(replacer);
        Ok(output)
    }

    /// Ends the text, and returns what was held back.
    fn finish<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.take()?.finish(&mut self.output).map_err(NoMemory::from)?;
        self.drain(py)
    }
}
