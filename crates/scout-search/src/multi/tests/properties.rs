//! Seeded random lists and texts, against the naive search and aho-corasick.

use aho_corasick::{AhoCorasick, MatchKind};
use fastrand::Rng;

use super::oracle::{Options, disjoint, in_stream, occurrences};
use super::{check, on_every_cpu};
use crate::meter::{self, Stage};
use crate::multi::automaton::Automaton;
use crate::{Match, MultiFinder};

const ALPHABETS: [&str; 7] = [
    "a",
    "ab",
    "aA b",
    "ACGT",
    "abcdefghijklmnopqrstuvwxyzETAOIN@`[{_09  .\0",
    "kK\u{212a}sſȺⱥ ßẞ",
    "аАбБя σςΣ\u{301}𐐀𐐨-語",
];

struct Input {
    needles: Vec<Vec<u8>>,
    options: Options,
    text: Vec<u8>,
}

/// Needles that are mostly cut from the text, at any byte, and often share their starts.
fn input(rng: &mut Rng) -> Input {
    let alphabet: Vec<char> = rng.choice(ALPHABETS).unwrap().chars().collect();
    let most_chars = rng.choice([10, 100, 100, 700, 700, 6000]).unwrap();
    let chars = rng.usize(1..most_chars);
    let period = if rng.u8(..4) == 0 { rng.usize(1..9) } else { chars };
    let unit: Vec<char> = (0..period).map(|_| *rng.choice(&alphabet).unwrap()).collect();
    let mut text = unit.iter().cycle().take(chars).collect::<String>().into_bytes();
    for _ in 0..rng.usize(..3) {
        let at = rng.usize(..text.len());
        text[at] = rng.u8(..);
    }
    let shortest = rng.choice([1, 2, 4, 7, 12, 25, 70]).unwrap();
    let spread = rng.choice([1, 4, 12, 300]).unwrap();
    let count = rng.choice([1, 3, 8, 30, 150]).unwrap();
    let mut start = 0;
    let needle = |_| {
        if rng.u8(..3) > 0 {
            start = rng.usize(..text.len());
        }
        let len = if rng.u8(..40) == 0 { rng.usize(1..4) } else { shortest + rng.usize(..spread) };
        let mut needle: Vec<u8> = text.iter().cycle().skip(start).take(len).copied().collect();
        match rng.u8(..6) {
            0 => needle[rng.usize(..len)] ^= 1 << rng.u8(..8),
            1 => needle = String::from_utf8_lossy(&needle).to_uppercase().into_bytes(),
            _ => {}
        }
        needle
    };
    let needles = (0..count).map(needle).collect();
    let [ascii, unicode, words] = [(); 3].map(|()| rng.u8(..3) == 0);
    Input { needles, options: Options { ascii, unicode, words }, text }
}

#[test]
fn slices_agree_with_the_naive_search() {
    meter::take();
    for seed in 0..1500 {
        let Input { needles, options, text } = input(&mut Rng::with_seed(seed));
        check(&needles, options, &text, &format!("seed {seed}"));
    }
    let work = meter::take();
    for stage in [Stage::Nibbles, Stage::Grams, Stage::Automaton] {
        assert!(work[stage as usize] > 100_000, "the inputs hardly reach {stage:?}");
    }
}

#[test]
fn skipping_drops_just_the_earlier_starts() {
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let Input { needles, options, text } = input(rng);
        let all = occurrences(&needles, options, &text);
        let finder = options.builder().build(&needles).unwrap();
        let overlaps = rng.bool();
        let mut matches =
            if overlaps { finder.find_overlapping_iter(&text) } else { finder.find_iter(&text) };
        let (mut expected, mut from, mut last) = (all.iter(), 0, 0usize);
        loop {
            let offset = (last + rng.choice([0, 3, 4, 5, 9, 400]).unwrap()).saturating_sub(3);
            matches.skip_to(offset);
            from = offset.max(from);
            let found = matches.next();
            assert_eq!(found.as_ref(), expected.find(|it| it.start >= from), "seed {seed}");
            let Some(found) = found else { break };
            (last, from) = (found.start, if overlaps { from } else { found.end });
        }
    }
}

#[test]
fn streams_do_not_depend_on_their_cuts() {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let Input { mut needles, options, mut text } = input(rng);
        if seed % 20 == 0 {
            text = text.repeat(70_000 / text.len());
            needles.truncate(2);
            needles.push(text[5..rng.usize(400..1500)].to_vec());
        }
        let finder = options.builder().build(&needles).unwrap();
        let (mut stream, matches) = match rng.bool() {
            true => (finder.stream(), finder.find_iter(&text)),
            false => (finder.stream_overlapping(), finder.find_overlapping_iter(&text)),
        };
        let (most, mut rest) = (rng.choice([1, 7, 300, 100_000]).unwrap(), &text[..]);
        let mut found = Vec::new();
        while !rest.is_empty() {
            let chunk;
            (chunk, rest) = rest.split_at(rng.usize(..=most).min(rest.len()));
            // A twin that drops these matches must go on in the same way.
            if rng.u8(..50) == 0 && text.len() < 1000 {
                let (mut dropping, mut reading) = (stream.clone(), stream.clone());
                drop(dropping.push(chunk));
                reading.push(chunk).for_each(drop);
                assert!(dropping.finish().eq(reading.finish()), "seed {seed}");
            }
            found.extend(stream.push(chunk));
        }
        assert!(found.into_iter().chain(stream.finish()).eq(matches.map(in_stream)), "seed {seed}");
    }
}

#[test]
fn each_row_of_a_column_is_a_haystack_of_its_own() {
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let Input { mut needles, options, text } = input(rng);
        if rng.bool() {
            needles.retain(|needle| core::str::from_utf8(needle).is_ok());
        }
        let rows = text.len() / rng.choice([1, 5, 40, 300]).unwrap();
        let mut offsets: Vec<usize> =
            (0..rows + rng.usize(..3)).map(|_| rng.usize(..=text.len())).collect();
        offsets.sort_unstable();
        let finder = options.builder().build(&needles).unwrap();
        let contains = |&row: &usize| finder.contains(&text[offsets[row]..offsets[row + 1]]);
        let expected = (0..offsets.len().saturating_sub(1)).filter(contains);
        assert!(finder.rows_containing(&text, &offsets).unwrap().eq(expected), "seed {seed}");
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
        assert_eq!(leftmost, disjoint(&all));
        let finder =
            MultiFinder::builder().ignore_ascii_case(ignores_case).build(&needles).unwrap();
        for finder in on_every_cpu(&finder) {
            assert!(finder.find_iter(&text).eq(leftmost.clone()), "seed {seed}, {finder:?}");
            assert!(finder.find_overlapping_iter(&text).eq(all.clone()), "seed {seed}, {finder:?}");
        }
    }
}

#[test]
fn the_automaton_alone_finds_the_longest_needle_at_each_start() {
    for seed in 0..300 {
        let Input { needles, options, text } = input(&mut Rng::with_seed(seed));
        let options = Options { ascii: options.ascii, ..Options::default() };
        let mut expected = occurrences(&needles, options, &text);
        expected.dedup_by_key(|found| found.start);
        let searcher = options.builder().build(&needles).unwrap().searcher;
        let (needles, mut found) = (&searcher.needles, Vec::new());
        // An ending that the text holds, as a random one does only once in gigabytes.
        let ending = core::array::from_fn(|at| text[text.len() - 1 - at % text.len()]);
        Automaton::with_ending(needles, ending).scan(needles, &text, 0..text.len(), |start, id| {
            found.push((start, needles.get(id).index as usize));
        });
        let expected = expected.iter().rev().map(|it| (it.start, it.needle));
        assert!(expected.eq(found), "seed {seed}");
    }
}
