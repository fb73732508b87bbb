//! Each stage that exists only for speed must save work. With one switched off, every answer would
//! still be right, so these tests count work instead.

use fastrand::Rng;

use super::oracle::on_every_backend;
use super::texts;
use crate::Finder;
use crate::meter::{self, Stage};

const LEN: usize = 1 << 20;
const LETTERS: &[u8] = b"abcdefghijklmnop";
const SCANNING: &[Stage] = &[Stage::Scan, Stage::Words];

/// Asserts on every back end that `search` does less than `limit` work in `stages`.
#[track_caller]
fn assert_work_under(limit: usize, stages: &[Stage], needle: &[u8], search: impl Fn(&Finder<u8>)) {
    for finder in on_every_backend(Finder::new(needle)) {
        meter::take();
        search(&finder);
        let work = meter::take();
        let work: usize = stages.iter().map(|&stage| work[stage as usize]).sum();
        assert!(work < limit, "{work} in {stages:?}, for {} on {}", needle.len(), finder.backend());
    }
}

#[test]
fn a_long_needle_skips_most_of_the_text() {
    let mut rng = Rng::with_seed(800);
    for alphabet in [&b"ACGT"[..], LETTERS] {
        let haystack = texts::random(&mut rng, alphabet, LEN);
        for len in [200, 300, 4000] {
            let needle = texts::random(&mut rng, alphabet, len);
            let stages = [SCANNING, &[Stage::Skip]].concat();
            assert_work_under(LEN / 4, &stages, &needle, |finder| {
                assert_eq!(finder.find(&haystack), None);
            });
        }
    }
}

#[test]
fn skipping_is_given_up_where_it_rules_nothing_out() {
    let (haystack, needle) = (vec![b'a'; LEN], texts::broken_runs(100, 200));
    assert_work_under(LEN / 32, &[Stage::Skip], &needle, |finder| {
        assert_eq!(finder.find(&haystack), None);
    });
}

/// With two letters, the needle has most short grams.
#[test]
fn a_long_needle_learns_a_tiny_alphabet() {
    let mut rng = Rng::with_seed(806);
    let (haystack, needle) =
        (texts::random(&mut rng, b"ab", LEN), texts::random(&mut rng, b"ab", 300));
    assert_work_under(LEN / 16, &[Stage::Compare], &needle, |finder| {
        assert_eq!(finder.count(&haystack), 0);
    });
}

#[test]
fn learnt_scouts_make_false_candidates_rare() {
    let mut rng = Rng::with_seed(810);
    let haystack = texts::random(&mut rng, b"ACGT", LEN);
    let needle = texts::random(&mut rng, b"ACGT", 15);
    assert_work_under(LEN / 16, &[Stage::Compare], &needle, |finder| {
        assert_eq!(finder.rfind(&haystack), None);
    });
}

#[test]
fn dense_matches_are_covered_and_not_compared() {
    let haystack = texts::periodic(b"one two ", LEN);
    for needle in [&b"two"[..], b"ne two"] {
        assert_work_under(LEN / 4, &[Stage::Compare], needle, |finder| {
            assert_eq!(finder.count(&haystack), LEN / 8);
        });
        assert_work_under(LEN / 4, &[Stage::Compare], needle, |finder| {
            assert_eq!(finder.find_iter(&haystack).count(), LEN / 8);
        });
    }
}

#[test]
fn an_iterator_that_is_dropped_early_has_not_looked_far() {
    let mut haystack = texts::random(&mut Rng::with_seed(820), LETTERS, LEN);
    haystack[100..][..5].copy_from_slice(b"scout");
    assert_work_under(2000, SCANNING, b"scout", |finder| {
        assert_eq!(finder.find_iter(&haystack).next(), Some(100));
    });
}

#[test]
fn the_word_filter_takes_a_long_text_from_the_scouts() {
    let mut rng = Rng::with_seed(830);
    let (haystack, needle) =
        (texts::random(&mut rng, b"ACGT", LEN), texts::random(&mut rng, b"ACGT", 20));
    for finder in
        on_every_backend(Finder::new(&needle)).filter(|finder| finder.plan.cpu.looks_up_words())
    {
        meter::take();
        assert_eq!(finder.find(&haystack), None);
        let work = meter::take();
        assert!(
            work[Stage::Scan as usize] < LEN / 4 && work[Stage::Words as usize] > LEN / 2,
            "{work:?}"
        );
    }
}

/// These Cyrillic and Latin units have the low bytes of `0` and `a`.
#[test]
fn wide_units_that_ignore_case_learn_the_high_byte() {
    for (unit, needle) in [(0x0430u16, &[0x30][..]), (0x0161, &[0x61; 3])] {
        let haystack = vec![unit; LEN];
        for finder in on_every_backend(Finder::new(needle).ignore_ascii_case()) {
            meter::take();
            assert_eq!((finder.count(&haystack), finder.rfind(&haystack)), (0, None));
            assert!(meter::take()[Stage::Compare as usize] < 1000);
        }
    }
}
