//! One-shot calls on short haystacks, where set-up and dispatch decide.

use anyhow::Result;
use memchr::memmem;

use super::ONE_SHOT_PEERS;
use super::first::one_shot_race;
use super::many::call_by_call;
use crate::needles::Kind;
use crate::queries::{Query, one_shot, scattered};
use crate::race::Race;
use crate::report::Report;
use crate::{Options, corpus, peers};

const HAYSTACK_LENGTHS: [usize; 8] = [16, 40, 100, 256, 600, 1500, 4000, 8000];
/// Short searches have few branches each, so it takes many to outrun the branch predictor.
const QUERIES: usize = 8192;

pub fn haystacks(options: &Options, report: &mut Report) -> Result<()> {
    run(options, report, "short haystacks, by their length", one_shot_race)
}

pub fn iterating(options: &Options, report: &mut Report) -> Result<()> {
    run(options, report, "find_iter in short haystacks, by their length", iterating_race)
}

fn iterating_race<'a>(queries: &'a [Query]) -> Race<'a> {
    let mut race = Race::new(queries.iter().map(|query| query.haystack.len()).sum());
    race.enter(
        "scout",
        one_shot(queries, |text, needle| scout_search::find_iter(text, needle).last()),
    )
    .enter("memchr", one_shot(queries, |text, needle| memmem::find_iter(text, needle).last()))
    .enter(
        "stringzilla",
        one_shot(queries, |text, needle| {
            call_by_call(text, needle, peers::stringzilla_find).last()
        }),
    );
    race
}

fn run(
    options: &Options,
    report: &mut Report,
    title: &str,
    race: for<'a> fn(&'a [Query<'a>]) -> Race<'a>,
) -> Result<()> {
    for name in options.corpora(&["bible", "russian", "code", "dna"]) {
        let text = corpus::sample(name)?;
        for (kind, len) in Kind::BOTH
            .into_iter()
            .flat_map(|kind| options.lengths(&[3, 8, 16]).into_iter().map(move |len| (kind, len)))
        {
            for size in options.sizes(&HAYSTACK_LENGTHS).into_iter().filter(|&size| size >= len) {
                let queries: Vec<_> = scattered(&text, size, len, kind, options.seed)
                    .take(QUERIES)
                    .map(|(haystack, needle)| Query::forward(haystack, needle))
                    .collect();
                let speeds = race(&queries).run(options.rounds)?;
                let row = format!("{name} {} {len}", kind.name());
                report.add(&row, size, &speeds, &[(title, "scout", ONE_SHOT_PEERS)]);
            }
        }
    }
    Ok(())
}

/// The paper's testbeds, ten cases each. As in the paper, a case repeats one search.
pub fn testbeds(options: &Options, report: &mut Report) -> Result<()> {
    let mut measure = |row: &str, point: usize, haystack: &[u8], needle: &str| {
        let queries: Vec<_> =
            (0..QUERIES / 32).map(|_| Query::forward(haystack, needle.into())).collect();
        let speeds = one_shot_race(&queries).run(options.rounds)?;
        report.add(
            row,
            point + 1,
            &speeds,
            &[("the paper's testbeds, by case", "scout", ONE_SHOT_PEERS)],
        );
        anyhow::Ok(())
    };
    let padded = |before, after| ["x".repeat(before), "aabca".into(), "x".repeat(after)].concat();
    for (point, depth) in (10..=100).step_by(10).enumerate() {
        measure("depth", point, padded(depth, 100 - depth).as_bytes(), "aabca")?;
    }
    for (point, prefix) in
        [0, 10, 50, 100, 200, 500, 1000, 2000, 5000, 10_000].into_iter().enumerate()
    {
        measure("length", point, padded(prefix, 0).as_bytes(), "aabca")?;
    }
    let hamlet =
        include_str!("../../../crates/scout-lab/data/hamlet.txt").trim_end().replace('\n', " ");
    for (point, needle) in
        include_str!("../../../crates/scout-lab/data/hamlet-needles.txt").lines().enumerate()
    {
        measure("Hamlet", point, hamlet.as_bytes(), needle)?;
    }
    Ok(())
}
