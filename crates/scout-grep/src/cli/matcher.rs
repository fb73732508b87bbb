//! From the flags and the patterns to the matcher.

use scout_search::multi::{Builder, MatchKind, WordRule};

use super::args::{Args, Words};
use crate::matching::{Accents, Extent, Matcher, Patterns, Rules, utf8};
use crate::plan::{Counted, Report};

/// The patterns, by the part that they play.
pub struct Terms {
    pub usual: Vec<Vec<u8>>,
    /// Those of each `--and`.
    pub required: Vec<Vec<Vec<u8>>>,
    pub forbidden: Vec<Vec<u8>>,
}

impl Terms {
    pub fn into_all(mut self) -> Vec<Vec<u8>> {
        self.usual.extend(self.required.into_iter().flatten().chain(self.forbidden));
        self.usual
    }
}

pub fn rules(args: &Args, report: Report, raw: bool) -> Rules {
    let word_rule = match args.word_rule {
        Some(Words::Unicode) | None => WordRule::Unicode,
        Some(Words::Ascii) => WordRule::Ascii,
        Some(Words::Unspaced) => WordRule::Unspaced,
    };
    let wants_words = args.word_regexp || args.word_rule.is_some() || args.mid_word.is_some();
    // To replace the occurrences that overlap as one leaves nothing of any.
    let merges = args.overlapping && args.replace.is_some();
    Rules {
        options: Builder::default()
            .word_rule(word_rule)
            .mid_word(args.mid_word.as_deref().unwrap_or_default())
            .match_kind(if merges { MatchKind::Merged } else { MatchKind::LeftmostLongest }),
        ignore_case: args.ignore_case,
        accents: match (args.ignore_accents, args.normalize) {
            (true, _) => Accents::Ignored,
            (false, true) => Accents::Normalized,
            (false, false) => Accents::AsStored,
        },
        extent: match (args.line_regexp, wants_words) {
            (true, _) => Extent::Line,
            (false, true) => Extent::Word,
            (false, false) => Extent::Any,
        },
        overlapping: (args.overlapping && !merges) || report == Report::PatternCounts,
        terminator: args.terminator(),
        crlf: !raw && !args.null_data,
    }
}

pub fn matcher(args: &Args, terms: &Terms, rules: Rules) -> Result<Matcher, String> {
    let prepare = |patterns: &Vec<Vec<u8>>| {
        let variant =
            |(index, pattern): (usize, &Vec<u8>)| Some((index, as_decoded(args, pattern)?));
        let variants: Vec<_> = patterns.iter().enumerate().filter_map(variant).collect();
        Patterns::with_variants(patterns, &variants, rules)
    };
    Ok(Matcher {
        usual: prepare(&terms.usual)?,
        required: terms.required.iter().map(prepare).collect::<Result<_, _>>()?,
        forbidden: (!terms.forbidden.is_empty()).then(|| prepare(&terms.forbidden)).transpose()?,
    })
}

/// What `--encoding` reads where `pattern` was saved, if that is other text.
fn as_decoded(args: &Args, pattern: &[u8]) -> Option<Vec<u8>> {
    let charset = args.encoding?;
    let decoded = charset.as_decoded(str::from_utf8(pattern).ok()?).into_bytes();
    (decoded != pattern).then_some(decoded)
}

/// The patterns of `--count-per-pattern`.
pub fn counted(args: &Args, patterns: &[Vec<u8>], sought: &Patterns) -> Vec<Counted> {
    let describe = |(index, pattern): (usize, &Vec<u8>)| Counted {
        shown: if args.hex { utf8::hex(pattern).into_bytes() } else { pattern.clone() },
        first_equal: (sought.first_equal_to(as_decoded(args, pattern).as_ref().unwrap_or(pattern)))
            .unwrap_or(index),
        next_equal: None,
    };
    let mut counted: Vec<Counted> = patterns.iter().enumerate().map(describe).collect();
    for index in 0..counted.len() {
        let first = counted[index].first_equal;
        if first != index {
            counted[index].next_equal = counted[first].next_equal.replace(index);
        }
    }
    counted
}
