//! Tests of the search for many needles.

mod bounds;
mod examples;
pub mod inputs;
pub mod oracle;
mod properties;
mod streams;

use self::oracle::{Options, disjoint, occurrences};
use super::{Builder, Match, MatchKind, MultiFinder, WordRule, is_word_char};
use crate::arch::Cpu;
use crate::{Backend, fold_case};

/// `finder` on each back end, and on the model of the widest.
pub fn on_every_cpu(finder: &MultiFinder) -> impl Iterator<Item = MultiFinder> {
    let cpus = Backend::available().flat_map(Cpu::new).chain([Cpu::MODEL]);
    cpus.map(|cpu| finder.with_cpu(cpu))
}

/// Compares every search of a slice with the naive one.
pub fn check(needles: &[Vec<u8>], options: Options, text: &[u8], context: &str) {
    let all = occurrences(needles, options, text);
    for finder in on_every_cpu(&options.builder().build(needles).unwrap()) {
        check_finder(&finder, &all, options.kind, text, context);
    }
}

/// The same for one finder, given `all` occurrences.
pub fn check_finder(
    finder: &MultiFinder,
    all: &[Match],
    kind: MatchKind,
    text: &[u8],
    context: &str,
) {
    let (disjoint, context) = (disjoint(all, kind), format!("{context}, {finder:?}"));
    assert_same(finder.find_overlapping_iter(text), all, &context);
    assert_same(finder.find_iter(text), &disjoint, &context);
    assert_eq!(finder.find(text), disjoint.first().copied(), "{context}");
    assert_eq!(finder.contains(text), !all.is_empty(), "{context}");
    assert_eq!(finder.count(text), disjoint.len(), "{context}");
}

/// Shows only the first difference.
#[track_caller]
pub fn assert_same(mut found: impl Iterator<Item = Match>, expected: &[Match], context: &str) {
    for expected in expected.iter().copied().map(Some).chain([None, None]) {
        assert_eq!(found.next(), expected, "{context}");
    }
}
