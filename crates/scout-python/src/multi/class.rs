//! The `MultiFinder` class.

use std::borrow::Cow;
use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyString, PyTuple};

use super::haystack::{Haystack, Text};
use super::needles::{self, Kind};
use super::options::Options;
use super::replacements::Replacements;
use super::replacer::Replacer;
use super::unspaced::{Watch, Watched};
use crate::column::{Content, Source};
use crate::constructor::{reduce, repr};
use crate::matches;
use crate::needle::wrong_type;
use crate::objects::{matches_to_list, to_list, to_text};
use crate::questions::{Contains, Count, Extract, Find, FindAll, Replace};
use crate::results::{Items, Lists, Results};
use crate::signals::Signals;
use crate::texts::Texts;
use crate::utf8::Measure;

type Object<'py> = Bound<'py, PyAny>;

/// How many needles `repr` shows.
const SHOWN_NEEDLES: usize = 5;

/// A list of needles, all str or all bytes, prepared for searches that find any of them in one pass.
///
/// It is immutable, picklable and safe to share among threads.
///
/// Matches are the leftmost. Of those, match_kind takes the "longest" or the "first" in the list,
/// or makes one "merged" match of all that overlap. With keep_duplicates, an overlapping search
/// reports each of equal needles.
///
/// ignore_case and ignore_ascii_case are Finder's, and full_case_folding also equates ß with ss.
/// normalize equates canonically equivalent text, and ignore_accents also é with e.
///
/// whole_words keeps only matches that have no letter, digit or underscore just before or after
/// them. word_rule is "unicode" for that, "ascii", or "unspaced" for text such as Chinese. The ASCII
/// characters in mid_word join the words on their two sides. Either turns whole_words on.
#[pyclass(frozen, module = "scout_search")]
pub struct MultiFinder {
    /// The needles, as a tuple of str or of bytes.
    #[pyo3(get)]
    needles: Py<PyTuple>,
    kind: Kind,
    options: Options,
    finder: scout_search::MultiFinder,
    /// The needles as bytes, from the first time that they are extracted from a column.
    texts: PyOnceLock<Arc<Texts>>,
    replacements: Replacements,
    watch: Arc<Watch>,
}

impl MultiFinder {
    #[inline(always)]
    fn search<R: Send>(
        &self,
        py: Python<'_>,
        text: &Text,
        search: impl Send + FnOnce(&[u8], Measure, &mut Signals) -> PyResult<R>,
    ) -> PyResult<R> {
        text.search(py, |bytes, measure| {
            self.watch.look_at(&self.finder, bytes)?;
            search(bytes, measure, &mut Signals::default())
        })
    }

    fn watched<Q>(&self, question: Q) -> Watched<'_, Q> {
        Watched(&self.watch, &self.finder, question)
    }

    fn column<'py>(&self, object: &Object<'py>) -> PyResult<Source<'py>> {
        match Haystack::new(object, self.kind)? {
            Haystack::Column(source) => Ok(source),
            Haystack::Text(_) => Err(wrong_type("haystack", "a column", object)),
        }
    }

    fn all_in_rows(&self, source: &Source, overlapping: bool) -> PyResult<Lists> {
        let question = self.watched(FindAll { finder: &self.finder, overlapping });
        Ok(Lists::new(source.search(&question)?.0, Items::Matches))
    }

    fn replace_in_rows(&self, source: &Source, replacements: &[Cow<[u8]>]) -> PyResult<Lists> {
        let (answers, content) =
            source.search(&self.watched(Replace(&self.finder, replacements)))?;
        let is_valid = |bytes: &[u8]| str::from_utf8(bytes).is_ok();
        let mut rows = answers.offsets.windows(2).map(|ends| &answers.items[ends[0]..ends[1]]);
        let content = match content {
            Content::StrAndBytes => {
                Err("the column has both str and bytes; convert it to one of them")
            }
            Content::Bytes => Ok(content),
            // Bytes can cut a character.
            _ if self.kind == Kind::Bytes && !rows.all(is_valid) => {
                Err("these bytes would leave a row that is not UTF-8; cast the column to binary")
            }
            _ if !replacements.iter().all(|text| is_valid(text)) => Ok(Content::Str),
            _ => Ok(content),
        };
        let content = content.map_err(PyTypeError::new_err)?;
        Ok(Lists::new(answers, |bytes| Items::Text(bytes.into(), content)))
    }
}

#[pymethods]
impl MultiFinder {
    #[new]
    #[pyo3(signature = (
        needles, *, ignore_case=false, ignore_ascii_case=false, whole_words=false,
        match_kind="longest", keep_duplicates=false, ignore_accents=false, normalize=false,
        full_case_folding=false, word_rule=None, mid_word=""
    ))]
    #[allow(clippy::too_many_arguments, reason = "these are Python's keywords")]
    fn new(
        needles: &Object,
        ignore_case: bool,
        ignore_ascii_case: bool,
        whole_words: bool,
        match_kind: &str,
        keep_duplicates: bool,
        ignore_accents: bool,
        normalize: bool,
        full_case_folding: bool,
        word_rule: Option<String>,
        mid_word: &str,
    ) -> PyResult<Self> {
        let options = Options {
            ignore_case,
            ignore_ascii_case,
            whole_words,
            match_kind: match_kind.into(),
            keep_duplicates,
            ignore_accents,
            normalize,
            full_case_folding,
            word_rule,
            mid_word: mid_word.into(),
        };
        let (needles, kind) = needles::read(needles)?;
        let (builder, texts) = (options.to_builder(kind)?, needles::to_texts(&needles)?);
        Ok(Self {
            finder: needles::build(needles.py(), builder, &texts)?,
            watch: Watch::new(
                options.has_word_rule() && options.word_rule.is_none(),
                texts.iter(),
            )?
            .into(),
            replacements: Replacements::new(needles.len(), kind),
            texts: PyOnceLock::new(),
            needles: needles.unbind(),
            kind,
            options,
        })
    }

    #[getter]
    fn ignore_case(&self) -> bool {
        self.options.ignore_case
    }

    #[getter]
    fn ignore_ascii_case(&self) -> bool {
        self.options.ignore_ascii_case
    }

    /// Whether only whole words match, as they also do given a word_rule or mid_word.
    #[getter]
    fn whole_words(&self) -> bool {
        self.options.has_word_rule()
    }

    #[getter]
    fn match_kind(&self) -> &str {
        &self.options.match_kind
    }

    #[getter]
    fn keep_duplicates(&self) -> bool {
        self.options.keep_duplicates
    }

    #[getter]
    fn ignore_accents(&self) -> bool {
        self.options.ignore_accents
    }

    #[getter]
    fn normalize(&self) -> bool {
        self.options.normalize
    }

    #[getter]
    fn full_case_folding(&self) -> bool {
        self.options.full_case_folding
    }

    #[getter]
    fn word_rule(&self) -> Option<&str> {
        self.options.word_rule.as_deref()
    }

    #[getter]
    fn mid_word(&self) -> &str {
        &self.options.mid_word
    }

    /// Whether there is a match. For a column, a Mask of the rows that have one.
    fn contains<'py>(&self, haystack: &Object<'py>) -> PyResult<Object<'py>> {
        let (py, finder) = (haystack.py(), &self.finder);
        let text = match Haystack::new(haystack, self.kind)? {
            Haystack::Text(text) => text,
            Haystack::Column(rows) => return Results::of(&rows, &self.watched(Contains(finder))),
        };
        // A stream gives only the matches that no later text can undo.
        let is_sure = |start: &[u8], _| Ok(finder.stream().push(start).next().is_some());
        let found = text.start().map(|start| start.search(py, is_sure)).transpose()? == Some(true)
            || self
                .search(py, &text, |text, _, signals| matches::first(finder, text, signals))?
                .is_some();
        found.into_bound_py_any(py)
    }

    /// The number of matches that do not overlap. For a column, that of each row.
    fn count<'py>(&self, haystack: &Object<'py>) -> PyResult<Object<'py>> {
        let (py, finder) = (haystack.py(), &self.finder);
        match Haystack::new(haystack, self.kind)? {
            Haystack::Text(text) => self
                .search(py, &text, |text, _, signals| matches::count(finder, text, signals))?
                .into_bound_py_any(py),
            Haystack::Column(rows) => Results::of(&rows, &self.watched(Count(finder))),
        }
    }

    /// The matches that count counts, as (start, end, the needle's index).
    ///
    /// With overlapping, every occurrence of every needle. For a column, such a list for each row,
    /// and None for a null.
    #[pyo3(signature = (haystack, *, overlapping=false))]
    fn find_all<'py>(&self, haystack: &Object<'py>, overlapping: bool) -> PyResult<Object<'py>> {
        let (py, mut all) = (haystack.py(), Vec::new());
        match Haystack::new(haystack, self.kind)? {
            Haystack::Text(text) => self.search(py, &text, |text, measure, signals| {
                matches::all(&self.finder, (text, measure), overlapping, &mut all, signals)
            })?,
            Haystack::Column(rows) => {
                let lists = self.all_in_rows(&rows, overlapping)?;
                return lists.to_list(py, 0, lists.__len__());
            }
        }
        matches_to_list(py, &all)
    }

    /// The needle of each match, as it is listed. For a column, a Column of such lists.
    fn extract<'py>(&self, haystack: &Object<'py>) -> PyResult<Object<'py>> {
        let (py, mut indices) = (haystack.py(), Vec::new());
        let needles = self.needles.bind(py);
        match Haystack::new(haystack, self.kind)? {
            Haystack::Text(text) => self.search(py, &text, |text, _, signals| {
                matches::needles(&self.finder, text, &mut indices, signals)
            })?,
            Haystack::Column(rows) => {
                let (answers, _) = rows.search(&self.watched(Extract(&self.finder)))?;
                let texts =
                    self.texts.get_or_try_init(py, || needles::to_texts(needles).map(Arc::new))?;
                let items =
                    |indices| Items::Needles(indices, needles.clone().unbind(), texts.clone());
                return Lists::new(answers, items).wrap(py);
            }
        }
        to_list(py, indices.len(), |at| needles.get_item(indices[at] as usize))
    }

    /// The haystack with each match replaced. For a column, a Column of the new rows.
    ///
    /// replacement is one text for all needles, or a sequence with one for each.
    fn replace<'py>(&self, haystack: &Object<'py>, replacement: &Object) -> PyResult<Object<'py>> {
        let (py, mut output) = (haystack.py(), Vec::new());
        self.replacements.with(replacement, |replacements| {
            let text = match Haystack::new(haystack, self.kind)? {
                Haystack::Text(text) => text,
                Haystack::Column(rows) => {
                    return self.replace_in_rows(&rows, replacements)?.wrap(py);
                }
            };
            let is_unchanged = self.search(py, &text, |text, _, signals| {
                matches::replace(&self.finder, text, replacements, &mut output, signals)?;
                Ok(output == text)
            })?;
            // Most texts have no rare word (`bench/run python --suite loops`, redact).
            if is_unchanged && haystack.is_exact_instance_of::<PyString>() {
                return Ok(haystack.clone());
            }
            to_text(py, &output, matches!(text, Text::Str(_)))
        })
    }

    /// A Replacer, which does what replace does to a text that arrives in chunks.
    fn replacer(&self, replacement: &Object) -> PyResult<Replacer> {
        self.replacements.with(replacement, |replacements| {
            Replacer::new(&self.finder, self.kind, self.watch.clone(), replacements)
        })
    }

    /// For `.scout.find`: where each row's first match starts.
    fn _find_in_rows<'py>(&self, column: &Object<'py>) -> PyResult<Object<'py>> {
        Results::of(&self.column(column)?, &self.watched(Find(&self.finder)))
    }

    /// For `.scout.find_all`: what find_all gives, as a Column.
    fn _find_all_in_rows<'py>(
        &self,
        column: &Object<'py>,
        overlapping: bool,
    ) -> PyResult<Object<'py>> {
        self.all_in_rows(&self.column(column)?, overlapping)?.wrap(column.py())
    }

    /// The bytes that its tables take, which can grow in a search.
    fn memory_usage(&self) -> usize {
        self.finder.memory_usage()
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        reduce(py.get_type::<Self>(), self.needles.bind(py), &self.options.to_dict(py)?)
    }

    fn __repr__<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let needles = self.needles.bind(py);
        let shown = (0..needles.len().min(SHOWN_NEEDLES)).map(|index| format!("{{0[{index}]!r}}"));
        let more = needles
            .len()
            .checked_sub(SHOWN_NEEDLES + 1)
            .map(|it| format!("... and {} more", it + 1));
        let items = shown.chain(more).collect::<Vec<_>>().join(", ");
        repr(&format!("MultiFinder([{items}]"), needles, &self.options.to_dict(py)?)
    }
}
