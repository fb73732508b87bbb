//! The automaton by itself, and each hand-over between the methods.

use fastrand::Rng;

use super::automaton::{Automaton, Form};
use super::found::{NO_TAG, Tag, tag_of};
use super::ledger::Ledger;
use super::searcher::Method;
use crate::MultiFinder;
use crate::meter::{self, Stage};
use crate::multi::kernel::{Offsets, Span};
use crate::multi::needles::Id;
use crate::multi::tests::inputs::{Input, input};
use crate::multi::tests::oracle::{Options, occurrences};
use crate::multi::tests::{check, check_finder, on_every_cpu};

/// Compares both forms of the automaton with the longest needle at each start.
fn check_automata(finder: &MultiFinder, texts: impl Iterator<Item = Vec<u8>>) {
    let needles = finder.list.needles();
    let ids: Vec<Id> = needles.ids().collect();
    let automata =
        [usize::MAX, 0].map(|most| Automaton::with_table_limit(needles, &ids, most).unwrap());
    assert!(matches!(
        automata.each_ref().map(|it| &it.form),
        [Form::Table(_), Form::DoubleArray(_)]
    ));
    for text in texts {
        let occurs =
            |id: Id, at: usize| needles.compare(id, &text[at..]).0 == needles.get(id).len();
        let longest = |at: usize| {
            needles.ids().rfind(|&id| occurs(id, at)).map_or(NO_TAG, |id| tag_of(needles, id))
        };
        let expected: Vec<Tag> = (0..text.len()).map(longest).collect();
        for automaton in &automata {
            let mut found = vec![7; text.len()];
            automaton.scan(&text, &mut found);
            assert_eq!(found, expected, "{:?}", text.escape_ascii().to_string());
            if let Form::Table(table) = &automaton.form {
                assert_eq!(
                    table.finds_any(&text, automaton.reach),
                    found.iter().any(|&tag| tag != NO_TAG)
                );
            }
        }
    }
}

#[test]
fn the_automaton_finds_the_longest_needle_in_every_tiny_text() {
    let texts = |most: u32| {
        (1..2u32 << most)
            .map(|bits| (0..bits.ilog2()).map(|at| b'a' + (bits >> at & 1) as u8).collect())
    };
    let rng = &mut Rng::with_seed(1);
    for _ in 0..8 {
        let needles: Vec<Vec<u8>> =
            texts(9).skip(1).filter(|it: &Vec<u8>| rng.usize(..1 << it.len()) == 0).collect();
        check_automata(&MultiFinder::new(needles).unwrap(), texts(11));
    }
}

/// Lanes overlap by less than these needles, so a match at each place makes each seam need mending.
#[test]
fn a_match_across_any_seam_is_found() {
    let long = [b"a".repeat(70), b"b".into()].concat();
    let finder = MultiFinder::new([&long, &long[50..], &b"a".repeat(150), b"aab"]).unwrap();
    let with_b =
        |len: usize, at: usize| [b"a".repeat(at), b"b".into(), b"a".repeat(len - at)].concat();
    check_automata(
        &finder,
        [40, 190, 300].into_iter().flat_map(|len| (0..len).map(move |at| with_b(len, at))),
    );
}

/// Short needles in a long text get many lanes, and the state passes from one set of those to the next.
#[test]
fn a_match_across_the_seams_of_many_lanes_is_found() {
    let long = [b"a".repeat(40), b"b".into()].concat();
    let finder = MultiFinder::new([&long, &long[25..], b"ab"]).unwrap();
    let text = |shift: usize| long.iter().cycle().skip(shift).take(8500).copied().collect();
    check_automata(&finder, (0..long.len()).map(text));
}

#[test]
fn the_automaton_takes_random_lists_and_all_256_bytes() {
    for seed in 0..200 {
        let Input { needles, options, mut text } = input(&mut Rng::with_seed(seed));
        text.truncate(1000);
        let finder =
            MultiFinder::builder().ignore_ascii_case(options.ascii_case).build(needles).unwrap();
        check_automata(&finder, [text].into_iter());
    }
    let rng = &mut Rng::with_seed(2);
    let needles: Vec<_> =
        (0..2000).map(|index| vec![index as u8, rng.u8(..), rng.u8(..4)]).collect();
    check_automata(&MultiFinder::new(&needles).unwrap(), [needles[..300].concat()].into_iter());
}

fn ledger(finder: &MultiFinder) -> Option<&Ledger> {
    match &finder.list.searcher.method {
        Method::Many { ledger, .. } => Some(ledger),
        Method::Engine(_) => None,
    }
}

/// Whichever needles a split covers, and whichever method a search starts with.
#[test]
fn any_split_gives_the_same_answers() {
    meter::take();
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let Input { needles, options, text } = input(rng);
        let all = occurrences(&needles, options, &text);
        for finder in on_every_cpu(&options.builder().build(&needles).unwrap()) {
            let (Some(ledger), searcher) = (ledger(&finder), &finder.list.searcher) else { break };
            let (generation, stride) =
                (ledger.latest().map_or(0, |it| it.generation), rng.u32(1..4));
            ledger.build(&searcher.needles, searcher.cpu, generation, |id| id % stride == 0);
            if rng.bool() {
                ledger.note_dense();
            }
            check_finder(&finder, &all, options.kind, &text, &format!("seed {seed}"));
        }
    }
    assert!(meter::take()[Stage::Automaton as usize] > 100_000);
}

#[test]
fn the_methods_follow_a_text_that_is_dense_and_sparse_in_turn() {
    let (dense, sparse) = ("the cat ".repeat(2000), format!("{:999}cat", "").repeat(300));
    let text = [&dense[..], &sparse, &dense, &sparse].concat().into_bytes();
    let needles = ["the", "cat", "at", "he c", "t t"].map(Vec::from);
    let all = occurrences(&needles, Default::default(), &text);
    for finder in on_every_cpu(&MultiFinder::new(&needles).unwrap()) {
        meter::take();
        assert_eq!(finder.find_overlapping_iter(&text).count(), all.len());
        let read = meter::take()[Stage::Automaton as usize];
        assert!((3 * dense.len() / 2..8 * dense.len()).contains(&read), "{read}, {finder:?}");
        check_finder(&finder, &all, Default::default(), &text, "dense and sparse");
    }
}

#[test]
fn short_searches_share_an_automaton_and_give_it_up_again() {
    let needles = [format!("ID{}", ". ".repeat(4)), ". ".repeat(6) + "*", "TOTAL".into()];
    let finder = MultiFinder::new(needles).unwrap();
    let automaton_work = |row: String| {
        (0..200).for_each(|_| assert!(!finder.contains(row.as_bytes())));
        meter::take();
        (0..200).for_each(|_| assert!(!finder.contains(row.as_bytes())));
        meter::take()[Stage::Automaton as usize]
    };
    assert!(automaton_work(". ".repeat(120)) >= 200 * 240);
    assert_eq!(automaton_work("x".repeat(240)), 0);
}

#[test]
fn short_searches_alone_earn_an_automaton_if_they_are_crowded() {
    let rng = &mut Rng::with_seed(4);
    let mut letters = |len| (0..len).map(|_| rng.lowercase()).collect::<String>();
    let needles: Vec<_> = (0..600).map(|index| letters(4 + index % 8)).collect();
    let near_misses: String = needles.iter().skip(7).step_by(8).map(|it| &it[..10]).collect();
    for (row, expected) in [(&letters(60)[..], false), (&near_misses[..60], true)] {
        let finder = MultiFinder::new(&needles).unwrap();
        (0..20_000).for_each(|_| assert!(!finder.contains(row.as_bytes())));
        assert_eq!(ledger(&finder).unwrap().latest().is_some(), expected);
    }
}

/// Each length of run, before each byte, is met by leads that are shorter, as long, and longer.
#[test]
fn a_run_hides_no_match() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let most = rng.choice([7, 12, 150]).unwrap();
        let mut run = |letters: &[u8]| vec![*rng.choice(letters).unwrap(); rng.usize(1..most)];
        let needles: Vec<_> = (0..2 + seed % 7)
            .map(|_| [run(b"a="), run(b"a=xy").into_iter().take(2).collect()].concat())
            .collect();
        let mut text: Vec<u8> = (0..1 + seed % 40).flat_map(|_| run(b"aA==xy")).collect();
        text.extend([run(b"a="), needles[0].clone(), run(b"a=")].concat());
        let options = Options::chosen(|odds| rng.usize(..odds));
        check(&needles, options, &text, &format!("seed {seed}"));
    }
}

/// A fork leaves the child as if another process were in the middle of a build.
#[test]
fn a_build_that_never_ends_holds_up_no_search() {
    let text = b"ac".repeat(25_000);
    for (is_forked, expected) in [(false, false), (true, true)] {
        let finder = MultiFinder::new([
            &("ac".repeat(20) + "b"),
            "the quick brown fox jumps over a lazy dog",
        ])
        .unwrap();
        ledger(&finder).unwrap().pretend_to_build(is_forked);
        assert_eq!(finder.count(&text), 0);
        assert_eq!(ledger(&finder).unwrap().latest().is_some(), expected);
    }
}

#[test]
fn the_filter_for_a_few_words_rules_out_nearly_every_start() {
    let rng = &mut Rng::with_seed(3);
    let mut letters = |len| (0..len).map(|_| rng.lowercase()).collect::<String>();
    let text = letters(2 * Span::MAX_STARTS);
    for count in [4, 24, 64] {
        let needles: Vec<_> = (0..count).map(|_| letters(5)).collect();
        for finder in on_every_cpu(&MultiFinder::new(&needles).unwrap()) {
            let Method::Many { filters, .. } = &finder.list.searcher.method else { unreachable!() };
            let mut strides = Offsets::new();
            filters.groups[0].filter(
                filters.cpu,
                Span::new(text.as_bytes(), Span::MAX_STARTS),
                &mut strides,
            );
            let passed = strides.as_slice().len();
            assert!(passed < Span::MAX_STARTS / 32, "{passed} passed, {finder:?}");
        }
    }
}
