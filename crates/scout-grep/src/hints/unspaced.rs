//! Looking for the patterns as words of a script that puts no spaces between them.

use std::sync::OnceLock;

use scout_search::ByteSet;
use scout_search::multi::WordRule;

use super::sought::Sought;
use crate::matching::{Patterns, Rules};

/// The first bytes of those scripts' characters. 0xE2 is left out: it starts English's punctuation.
const LEADS: &[u8] = b"\xE0\xE1\xE3\xE4\xE5\xE6\xE7\xE8\xE9\xEA\xEB\xEC\xED\xEF\xF0";

#[derive(Default)]
pub struct Unspaced(OnceLock<Option<Patterns>>);

impl Unspaced {
    /// Whether `text` has a match by the unspaced rule that the rule of `usual` does not allow.
    pub fn has_word(&self, sought: &Sought, usual: &Patterns, text: &[u8]) -> bool {
        let words = || {
            let options = sought.rules.options.word_rule(WordRule::Unspaced);
            Patterns::new(&sought.patterns, Rules { options, ..sought.rules }).ok()
        };
        ByteSet::new(LEADS).find(text).is_some()
            && (self.0.get_or_init(words).as_ref())
                .is_some_and(|words| words.any(text, |found| !usual.is_whole_word(text, found)))
    }
}
