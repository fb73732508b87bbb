//! Counts the work of searches: it is linear on hostile inputs, and small on friendly ones.

use super::on_every_cpu;
use crate::MultiFinder;
use crate::arch::Cpu;
use crate::meter::{self, Stage};
use crate::multi::MatchKind;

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
        (vec![run("ac", 10_000, "b"), b"xyz".into()], "ac"),
        (vec![run("a", 20_000, "ba"), run("a", 4, "bb")], ("a".repeat(9_999) + "b").leak()),
        (vec![run("ab", 10_000, "")], "ab"),
        (chain("a", 400).chain([run("a", 20_000, "")]).collect(), "a"),
        (chain("a ", 300).chain([run("a ", 5_000, "b")]).collect(), "a "),
        ((0..400).map(near_miss).collect(), "a"),
        (vec![run("k", 5_000, "b"), b"kk".into()], "\u{212a}"),
    ]
}

/// Requires the work since the last call to be within a fixed multiple of the text's length, besides
/// the debt that pays for an automaton of the needles.
fn assert_linear(needles: &[Vec<u8>], context: &str) {
    let (work, total_len) = (meter::take(), needles.iter().map(Vec::len).sum::<usize>());
    let of = |stage: Stage| work[stage as usize];
    // A stream reads what it holds again, as far as its credit goes.
    let again = if context.starts_with("stream") { 16 * TEXT_LEN + (4 << 20) } else { 0 };
    let compared = (60 * TEXT_LEN + 250 * total_len) as u64 + 50 * again as u64;
    assert!(of(Stage::Compare) as u64 <= compared, "{context}: {work:?}");
    assert!(of(Stage::Build) <= 2 * (total_len + needles.len()), "{context}: {work:?}");
    let passes = [Stage::Automaton, Stage::Grams, Stage::Nibbles, Stage::Fold];
    assert!(passes.map(of).iter().sum::<usize>() <= 10 * (TEXT_LEN + again), "{context}: {work:?}");
}

#[test]
fn hostile_inputs_take_linear_work() {
    for (index, (needles, unit)) in hostile_lists().into_iter().enumerate() {
        let text = run(unit, TEXT_LEN / unit.len(), "");
        let plain = MultiFinder::builder();
        let kinds =
            [MatchKind::LeftmostFirst, MatchKind::Merged].map(|kind| plain.match_kind(kind));
        for builder in [plain, plain.ignore_case(true), plain.whole_words(true), kinds[0], kinds[1]]
        {
            let finder = builder.build(&needles).unwrap();
            let context = |call: &str| format!("{call} of list {index}, {finder:?}");
            meter::take();
            let count = finder.count(&text);
            assert_linear(&needles, &context("count"));
            let mut stream = finder.stream();
            let pushed: usize = text.chunks(3).map(|chunk| stream.push(chunk).count()).sum();
            assert_eq!(pushed + stream.finish().count(), count);
            assert_linear(&needles, &context("stream"));
            let offsets: Vec<usize> = (0..=text.len()).step_by(90).collect();
            let rows = finder.rows_containing(&text, &offsets).unwrap().count();
            assert_eq!(rows > 0, finder.contains(&text[..90]));
            assert_linear(&needles, &context("column"));
        }
    }
}

#[test]
fn every_occurrence_is_found_across_spans_of_the_automaton() {
    let finder =
        MultiFinder::new([run("a", 3000, ""), run("a", 2000, "b"), run("a", 1, "")]).unwrap();
    let mut counts = [0; 3];
    let text = run("a", TEXT_LEN, "b");
    meter::take();
    finder.find_overlapping_iter(&text).for_each(|found| counts[found.needle] += 1);
    assert_eq!(counts, [TEXT_LEN - 2999, 1, TEXT_LEN]);
    assert!(meter::take()[Stage::Automaton as usize] > TEXT_LEN / 2);
}

/// The automaton reads on past each span by the longest needle, so spans must grow with that.
#[test]
fn a_needle_of_many_spans_takes_linear_work() {
    let text = run("a", 2_000_000, "");
    let finder = MultiFinder::new([run("a", 400_000, ""), b"xy".into()]).unwrap();
    meter::take();
    assert_eq!(finder.find_overlapping_iter(&text).count(), 1_600_001);
    assert!((1..=3 * text.len()).contains(&meter::take()[Stage::Automaton as usize]));
}

#[test]
fn a_long_easy_text_does_not_pay_for_a_hard_end() {
    let finder = MultiFinder::new([run("ad", 2500, "b"), b"xy".into()]).unwrap();
    let text = [run("c", 20 * TEXT_LEN, ""), run("ad", 25_000, "")].concat();
    meter::take();
    assert_eq!(finder.count(&text), 0);
    assert!(meter::take()[Stage::Compare as usize] <= 250 * 5000);
}

#[test]
fn a_long_run_of_marks_takes_linear_work() {
    let text = ["e", &"\u{301}\u{5b0}\u{323}".repeat(TEXT_LEN / 6), "x e\u{301}x"].concat();
    let (needles, plain) = ([b"ex".to_vec(), "\u{5b0}".into()], MultiFinder::builder());
    let accents = plain.ignore_accents(true).whole_words(true);
    for (builder, expected) in
        [(accents, 1), (plain.normalize(true), 0), (plain.whole_words(true), 0)]
    {
        let finder = builder.build(&needles).unwrap();
        meter::take();
        assert_eq!(finder.count(text.as_bytes()), expected);
        assert_linear(&needles, &format!("count, {finder:?}"));
        let mut stream = finder.stream();
        let pushed: usize = text.as_bytes().chunks(1).map(|chunk| stream.push(chunk).count()).sum();
        assert_eq!(pushed + stream.finish().count(), expected);
        assert_linear(&needles, &format!("stream, {finder:?}"));
    }
}

/// Few bytes are compared at each start here, but the way to its match is past hundreds of prefixes.
#[test]
fn steps_among_prefixes_take_linear_work() {
    let finder = MultiFinder::new((32..1000).map(|len| run("a", len, ""))).unwrap();
    meter::take();
    assert_eq!(finder.find_overlapping_iter(&run("a", 50, "b").repeat(10_000)).count(), 1_900_000);
    assert!(meter::take()[Stage::Compare as usize] < 250 * 500_000);
}

#[test]
fn the_filters_take_back_the_text_after_a_hostile_part() {
    let text = [run("ac", 2500, ""), run(&format!("one{:96}two", ""), TEXT_LEN / 100, "")].concat();
    let finder = MultiFinder::new([run("ac", 500, "b"), b"one".into(), b"two".into()]).unwrap();
    meter::take();
    assert_eq!(finder.count(&text), TEXT_LEN / 50);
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
        meter::take();
        assert_eq!(finder.count(&text), 0);
        assert!(meter::take()[Stage::Compare as usize] < TEXT_LEN / 50, "{finder:?}");
    }
}

#[test]
fn a_rows_search_ends_at_its_first_match() {
    let (text, row_len) = (run("ab", TEXT_LEN / 2, ""), 200);
    let offsets: Vec<usize> = (0..=TEXT_LEN).step_by(row_len).collect();
    let finder = MultiFinder::new(["ab", "babababab"]).unwrap();
    meter::take();
    assert!(finder.rows_containing(&text, &offsets).unwrap().eq(0..TEXT_LEN / row_len));
    let work = meter::take();
    assert!(
        work[Stage::Compare as usize] + work[Stage::Automaton as usize] < TEXT_LEN / 2,
        "{work:?}"
    );
}

#[test]
fn find_stops_at_the_first_match() {
    let text = [run("x", 100, "needle"), run("x", TEXT_LEN, "")].concat();
    for ignores_case in [false, true] {
        let finder = MultiFinder::builder().ignore_case(ignores_case).build(["needle", "thread"]);
        meter::take();
        assert!(finder.unwrap().contains(&text));
        assert!(meter::take().iter().sum::<usize>() < 1000);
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

#[test]
fn only_the_awkward_needles_get_an_automaton() {
    let mut needles = random_ids(&mut fastrand::Rng::with_seed(4), 50_000);
    needles.extend([run("=+", 150, "x"), run("-~", 150, "x")]);
    let finder = MultiFinder::new(&needles).unwrap();
    let memory = finder.memory_usage();
    let runs = |unit: &str| run(unit, 999, "xx").repeat(TEXT_LEN / 1000);
    let text = [runs("=+"), needles[7].clone(), runs("-~")].concat();
    meter::take();
    let expected = [vec![50_000; TEXT_LEN / 1000], vec![7], vec![50_001; TEXT_LEN / 1000]].concat();
    assert!(finder.find_iter(&text).map(|it| it.needle).eq(expected));
    let work = meter::take();
    assert!((900..3000).contains(&work[Stage::Build as usize]), "{work:?}");
    assert!(work[Stage::Automaton as usize] > 2 * TEXT_LEN, "{work:?}");
    assert!((memory + 1..3 * memory).contains(&finder.memory_usage()));
}

#[test]
fn runs_are_passed_over_without_an_automaton() {
    let mut needles = random_ids(&mut fastrand::Rng::with_seed(4), 5000);
    needles.extend([run("=", 300, "x"), run("z", 20, "y"), run("z", 25, "y")]);
    let finder = MultiFinder::builder().ignore_ascii_case(true).build(&needles).unwrap();
    let lines = [run("=", 1999, "x"), run("Z", 1999, "Y"), run("=", 1999, "\n")].concat();
    let text = [run("=", TEXT_LEN, ""), lines.repeat(100)].concat();
    meter::take();
    assert!(finder.find_iter(&text).map(|it| it.needle).eq([5000, 5002].repeat(100)));
    assert_eq!(text.chunks(200).filter(|row| finder.contains(row)).count(), 100);
    let work = meter::take();
    assert_eq!(work[Stage::Build as usize], 0);
    assert!(work[Stage::Compare as usize] < text.len() / 4, "{work:?}");
}

#[test]
fn a_shared_prefix_and_needles_that_overlap_need_no_automaton() {
    let rng = &mut fastrand::Rng::with_seed(5);
    let padded: Vec<_> =
        (0..5000).map(|_| run("0", 40, &format!("{:08x}", rng.u32(1 << 28..)))).collect();
    let sequence: Vec<u8> = (0..3000).map(|_| *rng.choice(b"ACGT").unwrap()).collect();
    let kmers = sequence.windows(150).map(<[u8]>::to_vec).collect();
    for (needles, text, count) in
        [(padded, run("0", TEXT_LEN, ""), 0), (kmers, sequence.repeat(60), 1200)]
    {
        let finder = MultiFinder::new(&needles).unwrap();
        meter::take();
        assert_eq!(finder.count(&text), count);
        let work = meter::take();
        assert!(
            work[Stage::Build as usize] == 0 && work[Stage::Compare as usize] < 4 * TEXT_LEN,
            "{work:?}"
        );
    }
}

#[test]
fn one_needle_and_single_bytes_need_neither_filters_nor_an_automaton() {
    let text = run("a rose is ", 1000, "");
    for (needles, count) in [(&["rose", "rose"][..], 1000), (&["a", "e", "i", "o", "u"], 4000)] {
        let finder = MultiFinder::new(needles).unwrap();
        meter::take();
        assert_eq!((finder.count(&text), finder.find_iter(&text).count()), (count, count));
        let work = meter::take();
        assert_eq!(
            [Stage::Nibbles, Stage::Grams, Stage::Automaton].map(|it| work[it as usize]),
            [0; 3]
        );
    }
}

#[test]
fn needles_that_end_inside_a_cluster_are_not_walked_at_each_start() {
    let finder = MultiFinder::builder()
        .normalize(true)
        .build((0..300).map(|count| run("é", count, "e")))
        .unwrap();
    let needles = finder.list.needles();
    assert!(needles.ids().all(|id| !needles.ids().contains(&needles.get(id).shorter)));
    assert_eq!(finder.count(&run("é", 1000, "e")), 1);
}

#[test]
fn a_tally_of_nested_needles_does_not_walk_them_at_each_start() {
    let (plain, len) = (MultiFinder::builder(), 40_000);
    for (builder, unit, end) in [
        (plain, "a", ""),
        (plain.ignore_case(true), "я", ""),
        (plain.ignore_accents(true).full_case_folding(true), "é", ""),
        (plain.whole_words(true), "a ", "a"),
    ] {
        let finder = builder.build((1..=800).map(|count| run(unit, count, end))).unwrap();
        let overlaps = if unit == "a" || unit == "я" { &[false, true][..] } else { &[false] };
        for (&overlapping, run_len) in overlaps.iter().flat_map(|it| [(it, len), (it, 799)]) {
            let text = run(&(unit.repeat(run_len) + end + "-"), len / run_len, "");
            let mut tally = finder.tally(overlapping);
            // This pays for the automaton.
            assert!(finder.find_overlapping_iter(&text).take(100_000).count() > 0);
            tally.add(&text, 0..text.len(), 0);
            drop(tally.drain());
            meter::take();
            tally.add(&text, 0..usize::MAX, 0);
            let counts: Vec<_> = tally.drain().collect();
            let work = meter::take()[Stage::Compare as usize];
            assert!(work < 100 * len, "{work} steps, {finder:?}");
            assert_eq!(counts.len(), run_len.min(800));
            for (index, count) in counts {
                let apart = (run_len + end.len()) / (index + 1 + end.len());
                let in_run = if overlapping { run_len - index } else { apart };
                assert_eq!(count as usize, in_run * (len / run_len), "{index}, {finder:?}");
            }
        }
    }
}
