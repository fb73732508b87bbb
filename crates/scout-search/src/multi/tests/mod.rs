//! Tests of the search for many needles.

mod bounds;
mod examples;
pub mod oracle;
mod properties;

use self::oracle::{Options, disjoint, occurrences};
use super::{Builder, Match, MultiFinder, is_word_char};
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
    let disjoint = disjoint(&all);
    for finder in on_every_cpu(&options.builder().build(needles).unwrap()) {
        assert!(finder.find_overlapping_iter(text).eq(all.clone()), "{context}, {finder:?}");
        assert!(finder.find_iter(text).eq(disjoint.clone()), "{context}, {finder:?}");
        assert_eq!(finder.find(text), all.first().copied(), "{context}, {finder:?}");
    }
}
