//! Many needles at once, against aho-corasick and Hyperscan.

use std::hint::black_box;
use std::time::Instant;

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use anyhow::Result;
use scout_search::{Backend, ByteSet, Finder, MultiFinder};

use super::avx2;
use crate::Options;
use crate::hyperscan::Hyperscan;
use crate::lists::{self, DENSE, KINDS, List};
use crate::race::{Race, Speeds, digest};
use crate::report::Report;

const COUNTS: &[usize] = &[5, 30, 200, 2000, 50_000];
const AHO_CORASICK: &[&str] = &["aho-corasick", "its DFA"];

pub fn sparse_kinds() -> Vec<&'static str> {
    KINDS.into_iter().filter(|&kind| kind != DENSE).collect()
}

/// Calls `measure` with the kind, number of needles and list of each cell.
pub fn for_each_list(
    options: &Options,
    kinds: &[&str],
    counts: &[usize],
    mut measure: impl FnMut(&str, usize, List) -> Result<()>,
) -> Result<()> {
    for kind in kinds.iter().filter(|kind| options.wants_list(kind)) {
        for count in options.counts(counts) {
            measure(kind, count, lists::draw(kind, count, options.seed)?)?;
        }
    }
    Ok(())
}

pub fn automaton(
    needles: &[Vec<u8>],
    kind: Option<AhoCorasickKind>,
    ignores_case: bool,
) -> Result<AhoCorasick> {
    let mut builder = AhoCorasick::builder();
    builder.match_kind(MatchKind::LeftmostLongest).ascii_case_insensitive(ignores_case);
    Ok(builder.kind(kind).build(needles)?)
}

pub fn our_matches(finder: &MultiFinder, text: &[u8]) -> u64 {
    digest(finder.find_iter(text).map(|it| it.start ^ it.needle))
}

pub fn their_matches(automaton: &AhoCorasick, text: &[u8]) -> u64 {
    digest(automaton.find_iter(text).map(|it| it.start() ^ it.pattern().as_usize()))
}

/// Races one list in tables whose titles start with `work`, on the fastest back end and on AVX2.
pub fn race_list(
    (options, report): (&Options, &mut Report),
    (work, row, column): (&str, &str, usize),
    List { needles, text }: &List,
    ignores_case: bool,
) -> Result<()> {
    let finder = MultiFinder::builder().ignore_ascii_case(ignores_case).build(needles)?;
    let mut finders = vec![("scout", work.to_string(), finder.clone())];
    if avx2::is_available() {
        finders.push((
            "scout avx2",
            format!("{work} on AVX2"),
            finder.with_backend(Backend::Avx2)?,
        ));
    }
    let mut file = |race: &mut Race, rival: &str, peers: &[&str]| -> Result<()> {
        let titles: Vec<_> =
            finders.iter().map(|it| (format!("{}, against {rival}", it.1), it.0)).collect();
        let comparisons: Vec<_> =
            titles.iter().map(|(title, ours)| (&**title, *ours, peers)).collect();
        report.add(row, column, &race.run(options.rounds)?, &comparisons);
        Ok(())
    };

    let mut race = Race::new(text.len());
    for (name, _, finder) in &finders {
        race.enter(name, || our_matches(finder, text));
    }
    for (name, kind) in AHO_CORASICK.iter().zip([None, Some(AhoCorasickKind::DFA)]) {
        let automaton = automaton(needles, kind, ignores_case)?;
        race.enter(name, move || their_matches(&automaton, text));
    }
    file(&mut race, "aho-corasick", AHO_CORASICK)?;

    // Hyperscan gives every occurrence, so here Scout does too.
    let Some(hyperscan) = Hyperscan::load() else { return Ok(()) };
    let mut race = Race::new(text.len());
    for (name, _, finder) in &finders {
        race.enter(name, || finder.find_overlapping_iter(text).count() as u64);
    }
    let database = hyperscan.compile(needles, ignores_case)?;
    race.enter("hyperscan", move || database.count(text));
    file(&mut race, "Hyperscan", &["hyperscan"])
}

pub fn search(options: &Options, report: &mut Report) -> Result<()> {
    if Hyperscan::load().is_none() {
        println!("Hyperscan is left out. To race it, install Debian's libhyperscan5.");
    }
    for_each_list(options, &sparse_kinds(), COUNTS, |kind, count, list| {
        race_list((options, report), ("many needles", kind, count), &list, false)
    })
}

pub fn build(options: &Options, report: &mut Report) -> Result<()> {
    for_each_list(options, &sparse_kinds(), COUNTS, |kind, count, List { needles, .. }| {
        let speeds = Race::new(needles.iter().map(Vec::len).sum())
            .enter("scout", || MultiFinder::new(&needles).is_ok().into())
            .enter("aho-corasick", || automaton(&needles, None, false).is_ok().into())
            .run(options.rounds)?;
        report.add(kind, count, &speeds, &[("many needles, building", "scout", &["aho-corasick"])]);
        Ok(())
    })
}

/// Today's library against the last release, on the sparse lists.
pub fn release(options: &Options, report: &mut Report) -> Result<()> {
    for_each_list(options, &sparse_kinds(), COUNTS, |kind, count, List { needles, text }| {
        let (ours, theirs) = (MultiFinder::new(&needles)?, release::MultiFinder::new(&needles)?);
        let speeds = Race::new(text.len())
            .enter("scout", || our_matches(&ours, &text))
            .enter("release", || digest(theirs.find_iter(&text).map(|it| it.start ^ it.needle)))
            .run(options.rounds)?;
        report.add(
            kind,
            count,
            &speeds,
            &[("many needles, against the release", "scout", &["release"])],
        );
        let speeds = Race::new(needles.iter().map(Vec::len).sum())
            .enter("scout", || MultiFinder::new(&needles).is_ok().into())
            .enter("release", || release::MultiFinder::new(&needles).is_ok().into())
            .run(options.rounds)?;
        let title = "many needles, building, against the release";
        report.add(kind, count, &speeds, &[(title, "scout", &["release"])]);
        Ok(())
    })
}

/// A list of one needle or of single bytes, beside the finder that is made for that.
pub fn simple(options: &Options, report: &mut Report) -> Result<()> {
    let text = &lists::prose("gcide")?.into_bytes()[..500_000];
    // A macro, since the two finders share their methods' names but no trait.
    macro_rules! race {
        ($name:expr, $list:expr, $own:expr) => {{
            let (list, own) = ($list, $own);
            for size in [40, text.len()] {
                let rows: Vec<&[u8]> = text.chunks(size).collect();
                let iterating = Race::new(text.len())
                    .enter("list", || {
                        each(&rows, |row| digest(list.find_iter(row).map(|it| it.start)))
                    })
                    .enter("own", || each(&rows, |row| digest(own.find_iter(row))))
                    .run(options.rounds)?;
                let counting = Race::new(text.len())
                    .enter("list", || each(&rows, |row| list.count(row) as u64))
                    .enter("own", || each(&rows, |row| own.count(row) as u64))
                    .run(options.rounds)?;
                let finding = Race::new(text.len())
                    .enter("list", || each(&rows, |row| list.contains(row).into()))
                    .enter("own", || each(&rows, |row| own.contains(row).into()))
                    .run(options.rounds)?;
                for (call, speeds) in
                    [("find_iter", iterating), ("count", counting), ("contains", finding)]
                {
                    let comparison = ("one needle or single bytes in a list", "list", &["own"][..]);
                    report.add(&format!("{call}, {}", $name), size, &speeds, &[comparison]);
                }
            }
        }};
    }
    for needle in ["the", "thunder"] {
        race!(format!("`{needle}`"), MultiFinder::new([needle])?, Finder::new(needle.as_bytes()));
    }
    for bytes in ["aeiou", "QZ"] {
        let list = MultiFinder::new(bytes.as_bytes().chunks(1))?;
        race!(format!("any of `{bytes}`"), list, ByteSet::new(bytes.as_bytes()));
    }
    Ok(())
}

/// The digest of a search of each of `rows`.
#[inline(always)]
pub fn each(rows: &[&[u8]], search: impl Fn(&[u8]) -> u64) -> u64 {
    digest(black_box(rows).iter().map(|row| search(row) as usize))
}

/// One needle of two bytes among IDs, beside the same list without it.
pub fn mixed(options: &Options, report: &mut Report) -> Result<()> {
    for_each_list(options, &["hex IDs"], &[200, 10_000], |_, count, mut list| {
        let long = MultiFinder::new(&list.needles)?;
        list.needles.push(b"qz".into());
        let (mixed, text) = (MultiFinder::new(&list.needles)?, &list.text);
        let speeds = Race::new(text.len())
            .enter("mixed", || our_matches(&mixed, text))
            .enter("long", || our_matches(&long, text))
            .run(options.rounds)?;
        let row = "hex IDs and `qz`";
        report.add(
            row,
            count,
            &speeds,
            &[("mixed lengths, against the long ones", "mixed", &["long"])],
        );
        race_list((options, report), ("mixed lengths", row, count), &list, false)
    })
}

/// Only against aho-corasick's default: its DFA would take gigabytes.
pub fn million(options: &Options, report: &mut Report) -> Result<()> {
    for_each_list(options, &["hex IDs", "IPv4"], &[1_000_000], |kind, count, list| {
        let (List { needles, text }, start) = (&list, Instant::now());
        let (ours, our_seconds) = (MultiFinder::new(needles)?, start.elapsed().as_secs_f64());
        let theirs = automaton(needles, None, false)?;
        let their_seconds = start.elapsed().as_secs_f64() - our_seconds;
        let gigabytes = needles.iter().map(Vec::len).sum::<usize>() as f64 / 1e9;
        let speeds = Speeds(vec![
            ("scout", gigabytes / our_seconds),
            ("aho-corasick", gigabytes / their_seconds),
        ]);
        report.add(kind, count, &speeds, &[("a million needles, building", "scout", AHO_CORASICK)]);
        let speeds = Race::new(text.len())
            .enter("scout", || our_matches(&ours, text))
            .enter("aho-corasick", || their_matches(&theirs, text))
            .run(options.rounds)?;
        report.add(kind, count, &speeds, &[("a million needles", "scout", AHO_CORASICK)]);
        Ok(())
    })
}
