//! The first and the last match in each corpus.

use anyhow::Result;
use memchr::memmem;
use scout_search::Finder;

use super::{ONE_SHOT_PEERS, PREBUILT_PEERS};
use crate::needles::{self, Kind};
use crate::queries::{Query, fill_cell, one_shot, prebuilt};
use crate::race::{Race, digest};
use crate::report::Report;
use crate::{Options, corpus, peers};

/// Titles of the one-shot table and the prebuilt one.
const FIRST: [&str; 2] = ["first match, one-shot", "first match, prebuilt"];
const LONG: [&str; 2] = ["long needles, one-shot", "long needles, prebuilt"];
const LAST: [&str; 2] = ["last match, one-shot", "last match, prebuilt"];

pub const LENGTHS: &[usize] = &[2, 4, 8, 16, 32, 64];

/// A race over `queries`, in which a bare read of the same bytes is entered.
pub fn with_bare_read<'a>(queries: &'a [Query]) -> Race<'a> {
    let mut race = Race::over(queries);
    race.enter_unchecked("bare read", || {
        queries.iter().for_each(|query| peers::bare_read(query.covered))
    });
    race
}

pub fn one_shot_race<'a>(queries: &'a [Query]) -> Race<'a> {
    let mut race = with_bare_read(queries);
    race.enter("scout", one_shot(queries, scout_search::find))
        .enter("memchr", one_shot(queries, memmem::find));
    #[cfg(not(target_family = "wasm"))]
    race.enter("stringzilla", one_shot(queries, peers::stringzilla_find))
        .enter("glibc", one_shot(queries, peers::glibc_memmem));
    race
}

fn forward_race<'a>(queries: &'a [Query]) -> Race<'a> {
    let mut race = one_shot_race(queries);
    race.enter("scout prebuilt", prebuilt(queries, Finder::new, Finder::find))
        .enter("memchr prebuilt", prebuilt(queries, memmem::Finder::new, memmem::Finder::find));
    race
}

fn reverse_race<'a>(queries: &'a [Query]) -> Race<'a> {
    let mut race = with_bare_read(queries);
    race.enter("scout", one_shot(queries, scout_search::rfind))
        .enter("scout prebuilt", prebuilt(queries, Finder::new, Finder::rfind))
        .enter("memchr", one_shot(queries, memmem::rfind))
        .enter(
            "memchr prebuilt",
            prebuilt(queries, memmem::FinderRev::new, |finder, haystack| finder.rfind(haystack)),
        );
    #[cfg(not(target_family = "wasm"))]
    race.enter("stringzilla", one_shot(queries, peers::stringzilla_rfind));
    race
}

/// Calls `measure` with the row, haystack, needle length and needles of each corpus's cells.
pub fn for_each_cell(
    options: &Options,
    lengths: &[usize],
    mut measure: impl FnMut(&str, &[u8], usize, &mut dyn Iterator<Item = Vec<u8>>) -> Result<()>,
) -> Result<()> {
    for name in options.corpora(&corpus::NAMES) {
        let haystack = corpus::sample(name)?;
        for kind in Kind::BOTH {
            for len in options.lengths(lengths) {
                let mut needles = needles::draw(&haystack, len, kind, options.seed).peekable();
                if needles.peek().is_some() {
                    measure(&format!("{name} {}", kind.name()), &haystack, len, &mut needles)?;
                }
            }
        }
    }
    Ok(())
}

fn run(options: &Options, report: &mut Report, titles: [&str; 2], lengths: &[usize]) -> Result<()> {
    let comparisons =
        [(titles[0], "scout", ONE_SHOT_PEERS), (titles[1], "scout prebuilt", PREBUILT_PEERS)];
    for_each_cell(options, lengths, |row, haystack, len, needles| {
        let query = if titles == LAST { Query::reverse } else { Query::forward };
        let queries = fill_cell(needles.map(|needle| query(haystack, needle)));
        let race = if titles == LAST { reverse_race } else { forward_race };
        let mut race = race(&queries);
        let texts = str::from_utf8(haystack).ok().zip(
            queries
                .iter()
                .map(|query| str::from_utf8(&query.needle).ok())
                .collect::<Option<Vec<_>>>(),
        );
        if let Some((text, needles)) = texts.filter(|_| titles == FIRST) {
            race.enter("str::find", move || {
                digest(needles.iter().map(|needle| text.find(needle).unwrap_or(usize::MAX)))
            });
        }
        report.add(row, len, &race.run(options.rounds)?, &comparisons);
        Ok(())
    })
}

pub fn first(options: &Options, report: &mut Report) -> Result<()> {
    run(options, report, FIRST, LENGTHS)
}

pub fn last(options: &Options, report: &mut Report) -> Result<()> {
    run(options, report, LAST, LENGTHS)
}

pub fn long(options: &Options, report: &mut Report) -> Result<()> {
    run(options, report, LONG, &[256, 1024, 4096])
}
