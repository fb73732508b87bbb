//! The warning for whole words in scripts that put no spaces between their words.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use pyo3::exceptions::PyUserWarning;
use pyo3::prelude::*;
use scout_search::MultiFinder;

use crate::column::{Answers, Batch, Question, Row};

/// How much of each text is looked at, and how much in all of text that may be in such a script.
const SAMPLE_BYTES: usize = 16 << 10;
const BUDGET_BYTES: usize = 256 << 10;

/// Watches a finder of whole words that was given no `word_rule`, and warns at most once.
pub struct Watch {
    budget: AtomicUsize,
}

impl Watch {
    pub fn new<'a>(is_needed: bool, mut needles: impl Iterator<Item = &'a [u8]>) -> PyResult<Self> {
        let watch = Self { budget: AtomicUsize::new(if is_needed { BUDGET_BYTES } else { 0 }) };
        let has_unspaced = |needle| String::from_utf8_lossy(needle).contains(is_unspaced);
        if is_needed && needles.any(|needle| may_be_unspaced(needle) && has_unspaced(needle)) {
            watch.warn()?;
        }
        Ok(watch)
    }

    /// Warns if `text` has a match that only a neighbour in such a script hides.
    #[inline(always)]
    pub fn look_at(&self, finder: &MultiFinder, text: &[u8]) -> PyResult<()> {
        let sample = &text[..text.len().min(SAMPLE_BYTES)];
        if self.suspects(sample) { self.compare(finder, sample) } else { Ok(()) }
    }

    #[inline(always)]
    fn suspects(&self, text: &[u8]) -> bool {
        self.budget.load(Relaxed) > 0 && may_be_unspaced(text)
    }

    #[cold]
    fn compare(&self, finder: &MultiFinder, sample: &[u8]) -> PyResult<()> {
        self.budget.update(Relaxed, Relaxed, |budget| budget.saturating_sub(sample.len()));
        let text = String::from_utf8_lossy(sample);
        // A NUL is in no word, and unlike a space it completes no phrase.
        let spaced = text.replace(is_unspaced, "\0");
        let hides_a_match = finder.count(spaced.as_bytes()) > finder.count(text.as_bytes());
        if hides_a_match { self.warn() } else { Ok(()) }
    }

    fn warn(&self) -> PyResult<()> {
        self.budget.store(0, Relaxed);
        let message =
            c"whole words miss matches in Chinese, Japanese, Korean, Thai and other text \
            that has no spaces around its words; pass word_rule=\"unspaced\" to find those, or \
            word_rule=\"unicode\" to keep this rule";
        Python::attach(|py| PyErr::warn(py, &py.get_type::<PyUserWarning>(), message, 1))
    }
}

/// A quick test on the first bytes of characters. Those from 0xE2 are punctuation and symbols.
#[inline(always)]
fn may_be_unspaced(text: &[u8]) -> bool {
    !text.is_ascii() && text.iter().fold(false, |any, &byte| any | (byte >= 0xE0) & (byte != 0xE2))
}

/// The main blocks of Thai, Lao, Myanmar, Khmer, kana, Han and Hangul, which do for a warning.
fn is_unspaced(char: char) -> bool {
    let is_in_block = matches!(
        u32::from(char),
        0xE00..=0xEFF | 0x1000..=0x11FF | 0x1780..=0x17FF | 0x3005..=0x9FFF | 0xAC00..=0xD7FF
            | 0xF900..=0xFAFF | 0xFF66..=0xFFDC | 0x2_0000..=0x3_FFFF
    );
    is_in_block && char.is_alphabetic()
}

/// A question whose rows are watched.
pub struct Watched<'a, Q>(pub &'a Watch, pub &'a MultiFinder, pub Q);

impl<Q: Question> Question for Watched<'_, Q> {
    type Item = Q::Item;
    type Scratch = Q::Scratch;
    const NO_MATCH: Option<Q::Item> = Q::NO_MATCH;

    fn ask_row(&self, row: Row, items: &mut Vec<Q::Item>) -> PyResult<()> {
        self.0.look_at(self.1, row.text)?;
        self.2.ask_row(row, items)
    }

    fn ask_batch(
        &self,
        batch: Batch,
        answers: &mut Answers<Q::Item>,
        scratch: &mut Q::Scratch,
    ) -> PyResult<()> {
        if self.0.suspects(batch.values) {
            batch.rows().try_for_each(|row| self.0.look_at(self.1, row))?;
        }
        self.2.ask_batch(batch, answers, scratch)
    }
}
