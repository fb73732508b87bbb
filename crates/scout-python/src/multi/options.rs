//! The keywords of `MultiFinder`.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use scout_search::multi::{Builder, MatchKind, WordRule};

use super::needles::Kind;
use crate::case::Case;

pub struct Options {
    pub ignore_case: bool,
    pub ignore_ascii_case: bool,
    pub whole_words: bool,
    pub match_kind: String,
    pub keep_duplicates: bool,
    pub ignore_accents: bool,
    pub normalize: bool,
    pub full_case_folding: bool,
    pub word_rule: Option<String>,
    pub mid_word: String,
}

impl Options {
    /// The options that work on characters, which bytes do not have.
    fn unicode_flags(&self) -> [(&'static str, bool); 4] {
        [
            ("ignore_case", self.ignore_case),
            ("ignore_accents", self.ignore_accents),
            ("normalize", self.normalize),
            ("full_case_folding", self.full_case_folding),
        ]
    }

    pub fn has_word_rule(&self) -> bool {
        self.whole_words || self.word_rule.is_some() || !self.mid_word.is_empty()
    }

    /// Those that differ from their defaults.
    pub fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let dict = PyDict::new(py);
        let others = [
            ("ignore_ascii_case", self.ignore_ascii_case),
            ("whole_words", self.whole_words),
            ("keep_duplicates", self.keep_duplicates),
        ];
        for (name, _) in self.unicode_flags().iter().chain(&others).filter(|(_, is_on)| *is_on) {
            dict.set_item(name, true)?;
        }
        for (name, value) in [
            ("match_kind", Some(&self.match_kind).filter(|kind| *kind != "longest")),
            ("word_rule", self.word_rule.as_ref()),
            ("mid_word", Some(&self.mid_word).filter(|chars| !chars.is_empty())),
        ] {
            value.map(|value| dict.set_item(name, value)).transpose()?;
        }
        Ok(dict)
    }

    pub fn to_builder(&self, kind: Kind) -> PyResult<Builder> {
        let case = Case::new(self.ignore_case, self.ignore_ascii_case)?;
        if kind == Kind::Bytes {
            case.check_for_bytes()?;
            if let Some((name, _)) = self.unicode_flags().iter().find(|(_, is_on)| *is_on) {
                return Err(PyTypeError::new_err(format!(
                    "{name} needs needles of str; decode them"
                )));
            }
        }
        if self.full_case_folding && self.ignore_ascii_case {
            return Err(PyValueError::new_err(
                "pass full_case_folding or ignore_ascii_case, not both",
            ));
        }
        let match_kinds = [
            ("longest", MatchKind::LeftmostLongest),
            ("first", MatchKind::LeftmostFirst),
            ("merged", MatchKind::Merged),
        ];
        let builder = scout_search::MultiFinder::builder()
            .ignore_case(self.ignore_case)
            .ignore_ascii_case(self.ignore_ascii_case)
            .whole_words(self.whole_words)
            .match_kind(choose("match_kind", &self.match_kind, match_kinds)?)
            .keep_duplicates(self.keep_duplicates)
            .ignore_accents(self.ignore_accents)
            .normalize(self.normalize)
            .full_case_folding(self.full_case_folding)
            .mid_word(&self.mid_word);
        let Some(rule) = &self.word_rule else { return Ok(builder) };
        let rules = [
            ("unicode", WordRule::Unicode),
            ("ascii", WordRule::Ascii),
            ("unspaced", WordRule::Unspaced),
        ];
        Ok(builder.word_rule(choose("word_rule", rule, rules)?))
    }
}

fn choose<T: Copy>(keyword: &str, given: &str, choices: [(&str, T); 3]) -> PyResult<T> {
    let [first, second, third] = choices.map(|(name, _)| name);
    let choice = choices.iter().find(|(name, _)| *name == given).map(|&(_, choice)| choice);
    choice.ok_or_else(|| {
        let expected = format!("{first:?}, {second:?} or {third:?}");
        PyValueError::new_err(format!("{keyword} must be {expected}, not {given:?}"))
    })
}
