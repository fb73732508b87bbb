//! Looking for the patterns with their accents stored another way.

use std::iter::once;
use std::sync::OnceLock;

use scout_search::MultiFinder;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::sought::Sought;
use crate::matching::{Accents, Matcher, Patterns, Rules};

pub struct OtherAccents {
    /// If the patterns are all composed, the accents that their other forms must hold. These are
    /// few, so that a long list is not searched twice.
    signs: Option<MultiFinder>,
    normalized: OnceLock<Option<Patterns>>,
}

impl OtherAccents {
    pub fn new(sought: &Sought) -> Self {
        let mut is_seen = vec![false; char::MAX as usize + 1];
        let letters: Vec<char> = (sought.beyond_ascii().iter().flat_map(|pattern| pattern.chars()))
            .filter(|&c| !std::mem::replace(&mut is_seen[c as usize], true))
            .collect();
        let is_composed = letters.iter().all(|&c| is_nfc_quick(once(c)) == IsNormalized::Yes);
        let accents = letters.iter().filter_map(|&c| once(c).nfd().last().filter(|&end| end != c));
        let signs = is_composed.then(|| MultiFinder::new(accents.map(String::from)).ok()).flatten();
        Self { signs, normalized: OnceLock::new() }
    }

    /// Whether `text` has a match under `--normalize` that `matcher` does not see.
    pub fn are_in(&self, text: &[u8], sought: &Sought, matcher: &Matcher) -> bool {
        if self.signs.as_ref().is_some_and(|signs| !signs.contains(text)) {
            return false;
        }
        let rules = Rules { accents: Accents::Normalized, ..sought.rules };
        let normalized =
            self.normalized.get_or_init(|| Patterns::new(sought.beyond_ascii(), rules).ok());
        let is_seen = |form: &[u8]| {
            matcher.terms().any(|term| term.any(form, |found| found.len() == form.len()))
        };
        normalized.as_ref().is_some_and(|it| it.any(text, |found| !is_seen(&text[found])))
    }
}
