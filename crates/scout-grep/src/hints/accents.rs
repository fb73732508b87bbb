//! Looking for the patterns with their accents stored another way.

use std::collections::HashSet;
use std::iter::once;
use std::sync::OnceLock;

use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::matching::{Matcher, Next, Rules, spellings};

/// A longer list is sought only wholly composed and wholly decomposed.
const MOST_PATTERNS_MIXED: usize = 1000;

pub struct Accents {
    /// If the patterns are all composed, the accents that their other forms must hold. These are
    /// few, so that a long list is not searched twice.
    signs: Option<Matcher>,
    other_forms: OnceLock<Option<Matcher>>,
}

impl Accents {
    pub fn new(patterns: &[String]) -> Self {
        let mut is_seen = vec![false; char::MAX as usize + 1];
        let letters: Vec<char> = (patterns.iter().flat_map(|pattern| pattern.chars()))
            .filter(|&c| !std::mem::replace(&mut is_seen[c as usize], true))
            .collect();
        let is_composed = letters.iter().all(|&c| is_nfc_quick(once(c)) == IsNormalized::Yes);
        let accents = letters.iter().filter_map(|&c| once(c).nfd().last().filter(|&end| end != c));
        let signs: Vec<Vec<u8>> = accents.map(|accent| accent.to_string().into()).collect();
        let signs = is_composed.then(|| Matcher::new(&signs, Rules::EXACT).ok()).flatten();
        Self { signs, other_forms: OnceLock::new() }
    }

    pub fn are_in(&self, text: &[u8], patterns: &[String], rules: Rules) -> bool {
        if self.signs.as_ref().is_some_and(|signs| !signs.may_match_in(text)) {
            return false;
        }
        let mut is_found = false;
        if let Some(forms) = self.other_forms.get_or_init(|| other_forms(patterns, rules)) {
            forms.each(text, 0..text.len(), |_, _| {
                is_found = true;
                Next::Stop
            });
        }
        is_found
    }
}

fn other_forms(patterns: &[String], rules: Rules) -> Option<Matcher> {
    let given: HashSet<&[u8]> = patterns.iter().map(String::as_bytes).collect();
    let forms = patterns.iter().flat_map(|pattern| match patterns.len() {
        ..=MOST_PATTERNS_MIXED => spellings(pattern.as_bytes()),
        _ => {
            vec![pattern.nfc().collect::<String>().into(), pattern.nfd().collect::<String>().into()]
        }
    });
    let others: Vec<Vec<u8>> = forms.filter(|form| !given.contains(&form[..])).collect();
    Matcher::new(&others, rules).ok()
}
