//! Many needles at once, against aho-corasick and Hyperscan.

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use anyhow::Result;
use scout_search::{Backend, MultiFinder};

use super::avx2;
use crate::Options;
use crate::hyperscan::Hyperscan;
use crate::lists::{self, KINDS, List};
use crate::race::{Race, digest};
use crate::report::Report;

pub const COUNTS: &[usize] = &[5, 30, 200, 2000, 50_000];
pub const AHO_CORASICK: &[&str] = &["aho-corasick", "its DFA"];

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

/// Races one list in tables whose titles start with `work`, and on AVX2 too if `with_avx2`.
pub fn race_list(
    (options, report): (&Options, &mut Report),
    (work, row, column): (&str, &str, usize),
    List { needles, text }: &List,
    ignores_case: bool,
) -> Result<()> {
    let finder = MultiFinder::builder().ignore_ascii_case(ignores_case).build(needles)?;
    let mut finders = vec![("scout", work.to_string(), finder.clone())];
    if avx2::is_available() {
        finders.push(("scout avx2", format!("{work} on AVX2"), finder.with_backend(Backend::Avx2)?));
    }
    let mut file = |race: &mut Race, rival: &str, peers: &[&str]| -> Result<()> {
        let titles: Vec<_> = finders.iter().map(|it| (format!("{}, against {rival}", it.1), it.0)).collect();
        let comparisons: Vec<_> = titles.iter().map(|(title, ours)| (&**title, *ours, peers)).collect();
        report.add(row, column, &race.run(options.rounds)?, &comparisons);
        Ok(())
    };

    let mut race = Race::new(text.len());
    for (name, _, finder) in &finders {
        race.enter(name, || our_matches(finder, text));
    }
    for (name, kind) in AHO_CORASICK.iter().zip([None, Some(AhoCorasickKind::DFA)]) {
        if std::env::var("NOAC").is_ok() { break; }
        let automaton = automaton(needles, kind, ignores_case)?;
        race.enter(name, move || their_matches(&automaton, text));
    }
    if std::env::var("NOAC").is_err() { file(&mut race, "aho-corasick", AHO_CORASICK)?; }

    // Hyperscan gives every occurrence, so here Scout does too.
    let Some(hyperscan) = Hyperscan::load() else { return Ok(()) };
    let mut race = Race::new(text.len());
    for (name, _, finder) in &finders {
        race.enter(name, || finder.find_overlapping_iter(text).count() as u64);
    }
    if std::env::var("NOHS").is_err() {
    let database = hyperscan.compile(needles, ignores_case)?;
    race.enter("hyperscan", move || database.count(text));
    }
    file(&mut race, "Hyperscan", &["hyperscan"])
}

pub fn search(options: &Options, report: &mut Report) -> Result<()> {
    if Hyperscan::load().is_none() {
        println!("Hyperscan is left out. To race it, install Debian's libhyperscan5.");
    }
    for_each_list(options, &KINDS, COUNTS, |kind, count, list| {
        race_list((options, report), ("many needles", kind, count), &list, false)
    })
}

pub fn build(options: &Options, report: &mut Report) -> Result<()> {
    for_each_list(options, &KINDS, COUNTS, |kind, count, List { needles, .. }| {
        let speeds = Race::new(needles.iter().map(Vec::len).sum())
            .enter("scout", || MultiFinder::new(&needles).is_ok().into())
            .enter("aho-corasick", || automaton(&needles, None, false).is_ok().into())
            .run(options.rounds)?;
        report.add(kind, count, &speeds, &[("many needles, building", "scout", AHO_CORASICK)]);
        Ok(())
    })
}
