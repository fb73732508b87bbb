//! Each stage that exists only for speed must save work. With one switched off, every answer would
//! still be right, so these tests count work instead.

use fastrand::Rng;

use super::oracle::{Sample, on_every_backend, widen};
use super::texts;
use crate::meter::{self, Stage};
use crate::{Finder, Unit};

const LEN: usize = 1 << 20;
const LETTERS: &[u8] = b"abcdefghijklmnop";
const SCANNING: &[Stage] = &[Stage::Scan, Stage::Words];

/// Asserts on every back end that `search` does less than `limit` work in `stages`.
#[track_caller]
fn assert_work_under<T: Unit>(
    limit: usize,
    stages: &[Stage],
    needle: &[T],
    search: impl Fn(&Finder<T>),
) {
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

/// Grams of one word would hold too few wide units, or too few bits of a text of two letters.
#[test]
fn longer_grams_skip_wide_units_and_two_letters() {
    fn test<T: Sample>(alphabet: &[u8], needle_len: usize) {
        let mut rng = Rng::with_seed(803);
        let [haystack, needle] = [LEN / size_of::<T>(), needle_len]
            .map(|len| widen::<T>(&texts::random(&mut rng, alphabet, len)));
        assert_work_under(LEN / 4, SCANNING, &needle, |finder| {
            assert_eq!(finder.find(&haystack), None);
        });
    }
    for needle_len in [300, 1000] {
        test::<u8>(b"ab", needle_len);
        test::<u16>(b"ab", needle_len);
        test::<u16>(b"ACGT", needle_len);
        test::<u32>(b"ACGT", needle_len);
    }
}

/// Each match pauses the skipping, and the pause must end though each chunk starts at window 0.
#[cfg(feature = "alloc")]
#[test]
fn a_stream_skips_again_after_a_match() {
    let mut rng = Rng::with_seed(804);
    let (chunk, needle) =
        (texts::random(&mut rng, LETTERS, LEN / 8), texts::random(&mut rng, LETTERS, 300));
    let first = [&chunk[..], &needle, &needle].concat();
    assert_work_under(LEN / 4, SCANNING, &needle, |finder| {
        let mut stream = finder.stream();
        assert_eq!(stream.push(&first).count(), 2);
        (0..7).for_each(|_| assert_eq!(stream.push(&chunk).count(), 0));
    });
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
            assert_eq!(finder.find_iter(&haystack).fold(0, |count, _| count + 1), LEN / 8);
        });
    }
}

#[test]
fn ordinary_text_does_not_pay_for_two_way() {
    let haystack = texts::random(&mut Rng::with_seed(813), LETTERS, 20_000).repeat(10);
    for len in [5, 40, 4000] {
        let needle = &haystack[100..][..len];
        assert_work_under(1, &[Stage::Factorise], needle, |finder| {
            assert_eq!(finder.count(&haystack), 10);
        });
    }
}

#[test]
fn two_way_leaps_over_runs_that_fall_just_short() {
    let (haystack, needle) = (texts::broken_runs(199, LEN), [b'a'; 200]);
    assert_work_under(LEN / 8, &[Stage::Compare], &needle, |finder| {
        assert_eq!((finder.find(&haystack), finder.rfind(&haystack)), (None, None));
    });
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
