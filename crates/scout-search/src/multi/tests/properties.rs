//! Seeded random lists and texts, against the naive search and aho-corasick.

use aho_corasick::{AhoCorasick, MatchKind};
use fastrand::Rng;

use super::inputs::{Input, cuts, input};
use super::oracle::{Options, disjoint, first, occurrences, replaced, starting_from, tallied};
use super::{assert_same, check, on_every_cpu};
use crate::meter::{self, Stage};
use crate::{Match, MultiFinder};

#[test]
fn slices_agree_with_the_naive_search() {
    meter::take();
    for seed in 0..2000 {
        let Input { needles, options, text } = input(&mut Rng::with_seed(seed));
        check(&needles, options, &text, &format!("seed {seed}"));
    }
    let work = meter::take();
    for stage in [Stage::Nibbles, Stage::Grams, Stage::Automaton, Stage::Fold] {
        assert!(work[stage as usize] > 100_000, "the inputs hardly reach {stage:?}");
    }
}

#[test]
fn skipping_drops_just_the_earlier_starts() {
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let Input { needles, options, text } = input(rng);
        let all = occurrences(&needles, options, &text);
        let finder = options.builder().build(&needles).unwrap();
        let overlaps = rng.bool();
        let mut matches =
            if overlaps { finder.find_overlapping_iter(&text) } else { finder.find_iter(&text) };
        let (mut rest, mut last) = (&all[..], 0usize);
        loop {
            let offset = (last + rng.choice([0, 3, 4, 5, 9, 400]).unwrap()).saturating_sub(3);
            matches.skip_to(offset);
            rest = starting_from(rest, offset);
            let expected = if overlaps { rest.first().copied() } else { first(rest, options.kind) };
            assert_eq!(matches.next(), expected, "seed {seed}");
            let Some(found) = expected else { break };
            last = found.start;
            rest = if overlaps { &rest[1..] } else { starting_from(rest, found.end) };
        }
    }
}

/// Long enough for another finder to look ahead, and with needles that overlap themselves.
#[test]
fn skipping_is_right_for_one_needle_and_for_single_bytes() {
    let lists =
        [&["a"][..], &["aa"], &["aba"], &["ab"], &["a\na"], &["a", "c"], &["sas"], &["abaab"]];
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let needles: Vec<_> = rng.choice(lists).unwrap().iter().map(|&it| it.into()).collect();
        let letters = rng.choice([&b"aaab\n"[..], b"aAbsS\n", b"abcdefghijklmnopqrs\n"]).unwrap();
        let text: Vec<u8> =
            (0..rng.usize(..20_000)).map(|_| *rng.choice(letters).unwrap()).collect();
        let options = Options { case: rng.bool(), ..Options::default() };
        let all = occurrences(&needles, options, &text);
        let finder = options.builder().build(&needles).unwrap();
        let (mut matches, mut offset) = (finder.find_iter(&text), 0);
        let most = rng.choice([2, 10, 100, 3000]).unwrap();
        while let Some(&expected) = starting_from(&all, offset).first() {
            assert_eq!(matches.next(), Some(expected), "seed {seed}");
            offset = expected.end;
            for _ in 0..rng.usize(..3) {
                offset += rng.usize(..most);
                matches.skip_to(offset);
            }
        }
        assert_eq!(matches.next(), None, "seed {seed}");
    }
}

#[test]
fn a_tally_counts_each_needle_as_if_it_were_alone() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let Input { needles, options, text } = input(rng);
        let (finder, overlapping) = (options.builder().build(&needles).unwrap(), rng.bool());
        let mut tally = finder.tally(overlapping);
        for text in [&text[..], &text[text.len() / 3..]] {
            let expected = tallied(&needles, options, text, overlapping);
            for ends in cuts(rng, text.len(), 1 + text.len() / 3).windows(2) {
                // Whole words and folding may look any distance back.
                let is_exact = finder.list.is_plain;
                let offset = if is_exact { ends[0] } else { 0 };
                tally.add(&text[offset..], ends[0] - offset..ends[1] - offset, offset as u64);
            }
            assert_eq!(tally.is_empty(), expected.is_empty(), "seed {seed}");
            let mut counts: Vec<_> = tally.drain().collect();
            counts.sort_unstable();
            assert_eq!(counts, expected, "seed {seed}");
        }
    }
}

#[test]
fn a_search_from_an_offset_sees_what_stands_before_it() {
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let Input { needles, options, text } = input(rng);
        let all = occurrences(&needles, options, &text);
        let finder = options.builder().build(&needles).unwrap();
        for start in cuts(rng, text.len() + 2, 1 + text.len() / 10) {
            let expected = first(starting_from(&all, start), options.kind);
            assert_eq!(finder.find_at(&text, start), expected, "seed {seed}");
            let anchored = expected.filter(|found| found.start == start);
            assert_eq!(finder.find_anchored(&text, start), anchored, "seed {seed}");
        }
    }
}

#[test]
fn no_match_in_a_str_splits_a_character() {
    for seed in 0..600 {
        let input = input(&mut Rng::with_seed(seed));
        let (replacements, context) = (input.replacements(), format!("seed {seed}"));
        let Input { needles, options, text } = input;
        let (text, finder) =
            (String::from_utf8_lossy(&text), options.builder().build(&needles).unwrap());
        let mut all = occurrences(&needles, options, text.as_bytes());
        all.retain(|found| text.get(found.range()).is_some());
        let matches = disjoint(&all, options.kind);
        assert_same(finder.find_overlapping_iter_str(&text), &all, &context);
        assert_same(finder.find_iter_str(&text), &matches, &context);
        assert_eq!(finder.find_str(&text), matches.first().copied(), "{context}");
        let output = finder.replace_all(&text, &replacements).unwrap();
        assert!(
            output.as_bytes() == replaced(text.as_bytes(), &matches, &replacements),
            "{context}"
        );
    }
}

#[test]
fn each_row_of_a_column_is_a_haystack_of_its_own() {
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let input = input(rng);
        let (replacements, Input { needles, options, text }) = (input.replacements(), &input);
        let most = rng.choice([2, 10, 80, 600]).unwrap();
        let mut offsets = cuts(rng, text.len(), most);
        if rng.bool() {
            offsets.retain(|&at| text.get(at).is_none_or(|byte| !matches!(byte, 0x80..0xCE)));
        }
        let offsets = &offsets[rng.usize(..2).min(offsets.len())..];
        let finder = options.builder().build(needles).unwrap();
        let rows = || offsets.windows(2).map(|ends| &text[ends[0]..ends[1]]);
        let column = finder.by_row(text, offsets).unwrap();

        let (mut contains, mut counts, mut firsts) = (vec![true], vec![], vec![]);
        column
            .contains(&mut contains)
            .and(column.count(&mut counts))
            .and(column.find(&mut firsts))
            .unwrap();
        assert!(rows().map(|row| finder.contains(row)).eq(contains.drain(1..)), "seed {seed}");
        assert!(
            rows().enumerate().filter_map(|(at, row)| Some((at, finder.find(row)?))).eq(firsts),
            "seed {seed}"
        );
        let matching = (0..counts.len()).filter(|&row| counts[row] > 0);
        assert!(finder.rows_containing(text, offsets).unwrap().eq(matching), "seed {seed}");
        assert!(rows().map(|row| finder.count(row)).eq(counts), "seed {seed}");

        let (mut matches, mut ends) = (vec![], vec![0]);
        column
            .find_all(&mut matches, &mut ends)
            .and(column.find_all_overlapping(&mut matches, &mut ends))
            .unwrap();
        let apart = rows().map(|row| finder.find_iter(row).collect::<Vec<_>>());
        let expected = apart.chain(rows().map(|row| finder.find_overlapping_iter(row).collect()));
        assert!(expected.eq(ends.windows(2).map(|ends| &matches[ends[0]..ends[1]])), "seed {seed}");

        let (mut values, mut ends) = (vec![b'x'], vec![1]);
        column.replace(&replacements, &mut values, &mut ends).unwrap();
        let expected = rows().map(|row| finder.replace_all_bytes(row, &replacements).unwrap());
        assert!(expected.eq(ends.windows(2).map(|ends| &values[ends[0]..ends[1]])), "seed {seed}");
    }
}

#[test]
fn long_lists_agree_with_aho_corasick() {
    for seed in 0..24 {
        let rng = &mut Rng::with_seed(seed);
        let letters =
            rng.choice([&b"ACGT"[..], b"0123456789.", b"abcdefghijklmnopqrstuvwXYZ "]).unwrap();
        let text: Vec<u8> = (0..40_000).map(|_| *rng.choice(letters).unwrap()).collect();
        let (shortest, spread) = (rng.usize(3..40), rng.choice([1, 8, 40]).unwrap());
        let count = rng.choice([300, 3000]).unwrap();
        let needle = |index: usize| {
            let len = if index % 1000 == 7 { 2 } else { shortest + rng.usize(..spread) };
            let mut needle = text[rng.usize(..=text.len() - len)..][..len].to_vec();
            needle[rng.usize(..len)] ^= rng.choice([0, 0x20, 1]).unwrap();
            needle
        };
        let needles: Vec<_> = (0..count).map(needle).collect();
        let ignores_case = rng.bool();
        let automaton = |kind| {
            let mut builder = AhoCorasick::builder();
            builder.match_kind(kind).ascii_case_insensitive(ignores_case).build(&needles).unwrap()
        };
        let ours = |it: aho_corasick::Match| Match {
            start: it.start(),
            end: it.end(),
            needle: it.pattern().as_usize(),
        };
        let leftmost: Vec<_> =
            automaton(MatchKind::LeftmostLongest).find_iter(&text).map(ours).collect();
        let mut all: Vec<_> =
            automaton(MatchKind::Standard).find_overlapping_iter(&text).map(ours).collect();
        all.sort_by_key(|it| (it.start, usize::MAX - it.end, it.needle));
        all.dedup_by_key(|it| it.range());
        assert_eq!(leftmost, disjoint(&all, Default::default()));
        let finder =
            MultiFinder::builder().ignore_ascii_case(ignores_case).build(&needles).unwrap();
        for finder in on_every_cpu(&finder) {
            assert!(finder.find_iter(&text).eq(leftmost.clone()), "seed {seed}, {finder:?}");
            assert!(finder.find_overlapping_iter(&text).eq(all.clone()), "seed {seed}, {finder:?}");
        }
    }
}
