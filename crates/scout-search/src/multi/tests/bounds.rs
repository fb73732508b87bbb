//! Counts the work of searches: it is linear on hostile inputs, and small on friendly ones.

use super::on_every_cpu;
use crate::MultiFinder;
use crate::arch::Cpu;
use crate::meter::{self, Stage};
use crate::multi::cursor::BUDGET_PER_START;
use crate::multi::kernel::{Block, Offsets};

const TEXT_LEN: usize = 200_000;

fn run(unit: &str, count: usize, end: &str) -> Vec<u8> {
    (unit.repeat(count) + end).into()
}

/// Lists that a naive search takes quadratic time for, each with the unit that its text repeats.
fn hostile_lists() -> Vec<(Vec<Vec<u8>>, &'static str)> {
    let chain = |unit, count| (1..count).map(move |count| run(unit, count, ""));
    let near_miss = |at| [run("a", at, "b"), run("a", 400 - at, "")].concat();
    vec![
        (vec![run("a", 20_000, "b"), b"xyz".into()], "a"),
        (vec![run("a", 20_000, "b"), b"a".into()], "a"),
        (vec![run("ab", 10_000, "")], "ab"),
        (chain("a", 400).chain([run("a", 20_000, "")]).collect(), "a"),
        (chain("a ", 300).chain([run("a ", 5_000, "b")]).collect(), "a "),
        ((0..400).map(near_miss).collect(), "a"),
        (vec![run("k", 5_000, "b"), b"kk".into()], "\u{212a}"),
    ]
}

/// Requires the work since the last call to be within a fixed multiple of the text's length.
fn assert_linear(context: &str) {
    let work = meter::take();
    let per_byte = |stage: Stage| work[stage as usize] / TEXT_LEN;
    assert!(per_byte(Stage::Compare) <= 3 * BUDGET_PER_START, "{context}: {work:?}");
    assert!(per_byte(Stage::Automaton) <= 4, "{context}: {work:?}");
    assert!(per_byte(Stage::Grams) + per_byte(Stage::Nibbles) <= 8, "{context}: {work:?}");
}

#[test]
fn hostile_inputs_take_linear_work() {
    for (index, (needles, unit)) in hostile_lists().into_iter().enumerate() {
        let text = run(unit, TEXT_LEN / unit.len(), "");
        let plain = MultiFinder::builder();
        for builder in [plain, plain.ignore_case(true), plain.whole_words(true)] {
            let finder = builder.build(&needles).unwrap();
            let context = |call: &str| format!("{call} of list {index}, {finder:?}");
            meter::take();
            let count = finder.count(&text);
            assert_linear(&context("count"));
            let mut stream = finder.stream();
            let pushed: usize = text.chunks(50).map(|chunk| stream.push(chunk).count()).sum();
            assert_eq!(pushed + stream.finish().count(), count);
            assert_linear(&context("stream"));
            let offsets: Vec<usize> = (0..=text.len()).step_by(90).collect();
            let rows = finder.rows_containing(&text, &offsets).unwrap().count();
            assert_eq!(rows > 0, finder.contains(&text[..90]));
            assert_linear(&context("column"));
        }
    }
}

#[test]
fn every_occurrence_is_found_across_stretches_of_the_automaton() {
    let finder =
        MultiFinder::new([run("a", 3000, ""), run("a", 2000, "b"), run("a", 1, "")]).unwrap();
    let mut counts = [0; 3];
    let text = run("a", TEXT_LEN, "b");
    meter::take();
    finder.find_overlapping_iter(&text).for_each(|found| counts[found.needle] += 1);
    assert_eq!(counts, [TEXT_LEN - 2999, 1, TEXT_LEN]);
    assert!(meter::take()[Stage::Automaton as usize] > TEXT_LEN / 2);
}

/// The automaton reads on past each stretch by the longest needle, so stretches must grow with that.
#[test]
fn a_needle_of_many_blocks_takes_linear_work() {
    let text = run("a", 2_000_000, "");
    let finder = MultiFinder::new([run("a", 400_000, "b")]).unwrap();
    meter::take();
    assert_eq!(finder.count(&text), 0);
    assert!(meter::take()[Stage::Automaton as usize] <= 2 * text.len());
}

#[test]
fn a_needle_longer_than_the_text_adds_nothing_to_the_budget() {
    let (finder, text) = (MultiFinder::new([run("a", 50_000, "b")]).unwrap(), run("a", 5000, ""));
    meter::take();
    assert_eq!(finder.count(&text), 0);
    assert!(meter::take()[Stage::Compare as usize] <= 3 * BUDGET_PER_START * text.len());
}

/// Few bytes are compared at each start here, but the way to its match is past hundreds of prefixes.
#[test]
fn steps_among_prefixes_are_paid_from_the_budget() {
    let finder = MultiFinder::new((32..1000).map(|len| run("a", len, ""))).unwrap();
    meter::take();
    assert_eq!(finder.count(&run("a", 50, "b").repeat(1000)), 1000);
    assert!(meter::take()[Stage::Automaton as usize] > 0);
}

#[test]
fn the_filters_take_back_the_text_after_a_hostile_part() {
    let text = [run("a", 5000, ""), run("one two ", TEXT_LEN / 8, "")].concat();
    let finder = MultiFinder::new([run("a", 1000, "b"), b"one".into(), b"two".into()]).unwrap();
    meter::take();
    assert_eq!(finder.count(&text), TEXT_LEN / 4);
    assert!((1..TEXT_LEN / 4).contains(&meter::take()[Stage::Automaton as usize]));
}

#[test]
fn wide_vectors_seek_a_few_words_by_their_nibbles() {
    let finder = MultiFinder::new(["needle", "thread", "thimble"]).unwrap().with_cpu(Cpu::MODEL);
    meter::take();
    assert_eq!(finder.count(&run("hay ", 1000, "needle")), 1);
    let work = meter::take();
    assert!(work[Stage::Nibbles as usize] > 0 && work[Stage::Grams as usize] == 0, "{work:?}");
}

#[test]
fn the_filter_for_a_few_words_rules_out_nearly_every_start() {
    let rng = &mut fastrand::Rng::with_seed(3);
    let mut letters = |len| (0..len).map(|_| rng.lowercase()).collect::<String>();
    let text = letters(2 * Block::MAX_STARTS);
    for count in [4, 24, 64] {
        let needles: Vec<_> = (0..count).map(|_| letters(5)).collect();
        for finder in on_every_cpu(&MultiFinder::new(&needles).unwrap()) {
            let (mut spare, mut runs) = (None, Offsets::new());
            let block = Block::new(text.as_bytes(), Block::MAX_STARTS, &mut spare);
            finder.searcher.groups[0].filter(finder.searcher.cpu, block, &mut runs);
            let passed = runs.as_slice().len();
            assert!(passed < Block::MAX_STARTS / 32, "{passed} passed, {finder:?}");
        }
    }
}

fn random_ids(rng: &mut fastrand::Rng, count: usize) -> Vec<Vec<u8>> {
    (0..count).map(|_| format!("{:032x}", rng.u128(..)).into()).collect()
}

#[test]
fn a_short_needle_adds_no_verification_to_long_ones() {
    let rng = &mut fastrand::Rng::with_seed(1);
    let text = random_ids(rng, TEXT_LEN / 33).join(&b' ');
    let mut needles = random_ids(rng, 10_000);
    needles.push(b"zq".into());
    for finder in on_every_cpu(&MultiFinder::new(&needles).unwrap()) {
        assert_eq!(finder.searcher.groups.last().map(|group| group.stride > 20), Some(true));
        meter::take();
        assert_eq!(finder.count(&text), 0);
        assert!(meter::take()[Stage::Compare as usize] < TEXT_LEN / 50, "{finder:?}");
    }
}

#[test]
fn one_match_settles_a_row() {
    let (text, row_len) = (run("ab", TEXT_LEN / 2, ""), 200);
    let offsets: Vec<usize> = (0..=TEXT_LEN).step_by(row_len).collect();
    let finder = MultiFinder::new(["ab", "babababab"]).unwrap();
    meter::take();
    assert!(finder.rows_containing(&text, &offsets).unwrap().eq(0..TEXT_LEN / row_len));
    assert!(meter::take()[Stage::Compare as usize] < TEXT_LEN / 2);
}

#[test]
fn find_stops_at_the_first_match() {
    let text = [run("x", 100, "needle"), run("x", TEXT_LEN, "")].concat();
    for ignores_case in [false, true] {
        let finder = MultiFinder::builder().ignore_case(ignores_case).build(["needle", "thread"]);
        meter::take();
        assert!(finder.unwrap().contains(&text));
        assert!(meter::take().iter().sum::<usize>() < Block::MAX_STARTS);
    }
}

#[test]
fn large_lists_and_needles_are_found_without_the_automaton() {
    let rng = &mut fastrand::Rng::with_seed(2);
    let mut needles = random_ids(rng, 200_000);
    needles.push(random_ids(rng, 1 << 15).concat());
    let picks = [200_000, 0, 199_999, 200_000, 12_345];
    let text = picks.map(|index| &needles[index][..]).join(&b' ');
    meter::take();
    assert!(MultiFinder::new(&needles).unwrap().find_iter(&text).map(|it| it.needle).eq(picks));
    assert_eq!(meter::take()[Stage::Automaton as usize], 0);
}
