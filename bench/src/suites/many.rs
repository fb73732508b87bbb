//! Every match in each corpus: counted, or visited one by one.

use std::hint::black_box;
use std::iter::successors;

use anyhow::Result;
use memchr::memmem;
use scout_search::Finder;

use super::first::{for_each_cell, with_bare_read};
use crate::Options;
use crate::queries::{Query, one_shot, prebuilt};
use crate::race::{Race, digest};
use crate::report::Report;

const LENGTHS: &[usize] = &[1, 2, 4, 8, 16, 32, 64];
const NEEDLES: usize = 24;
pub const ONE_SHOT_PEERS: &[&str] = &["memchr", "memchr_iter", "stringzilla", "glibc"];
pub const PREBUILT_PEERS: &[&str] = &["memchr prebuilt", "memchr_iter", "stringzilla", "glibc"];

/// The matches that a peer with no iterator of its own finds, call by call.
pub fn call_by_call(
    haystack: &[u8],
    needle: &[u8],
    find: impl Fn(&[u8], &[u8]) -> Option<usize>,
) -> impl Iterator<Item = usize> {
    successors(find(haystack, needle), move |at| {
        let from = at + needle.len();
        find(&haystack[from..], needle).map(|at| from + at)
    })
}

/// The job of running `search` on each of `needles`, which may be prebuilt finders.
pub fn each<'a, N>(
    needles: &'a [N],
    search: impl Fn(&N) -> usize + 'a,
) -> impl FnMut() -> u64 + 'a {
    move || digest(black_box(needles).iter().map(&search))
}

fn consume<const COUNTS: bool>(matches: impl Iterator<Item = usize>) -> Option<usize> {
    Some(if COUNTS { matches.count() } else { digest(matches) as usize })
}

/// A race to count all matches of each query, or else to visit them.
pub fn race<'a, const COUNTS: bool>(queries: &'a [Query]) -> Race<'a> {
    let mut race = with_bare_read(queries);
    if COUNTS {
        race.enter("scout", one_shot(queries, |text, it| Some(scout_search::count(text, it))))
            .enter(
                "scout prebuilt",
                prebuilt(queries, Finder::new, |it, text| Some(it.count(text))),
            );
    } else {
        race.enter(
            "scout",
            one_shot(queries, |text, it| consume::<false>(scout_search::find_iter(text, it))),
        )
        .enter(
            "scout prebuilt",
            prebuilt(queries, Finder::new, |it, text| consume::<false>(it.find_iter(text))),
        );
    }
    if queries.iter().all(|query| query.needle.len() == 1) {
        race.enter(
            "memchr_iter",
            one_shot(queries, |text, it| consume::<COUNTS>(memchr::memchr_iter(it[0], text))),
        );
    }
    race.enter(
        "memchr",
        one_shot(queries, |text, it| consume::<COUNTS>(memmem::find_iter(text, it))),
    )
    .enter(
        "memchr prebuilt",
        prebuilt(queries, memmem::Finder::new, |it, text| consume::<COUNTS>(it.find_iter(text))),
    );
    #[cfg(not(target_family = "wasm"))]
    race.enter(
        "stringzilla",
        one_shot(queries, |text, it| {
            consume::<COUNTS>(call_by_call(text, it, crate::peers::stringzilla_find))
        }),
    )
    .enter(
        "glibc",
        one_shot(queries, |text, it| {
            consume::<COUNTS>(call_by_call(text, it, crate::peers::glibc_memmem))
        }),
    );
    race
}

fn run<const COUNTS: bool>(
    options: &Options,
    report: &mut Report,
    titles: [&str; 2],
) -> Result<()> {
    let comparisons =
        [(titles[0], "scout", ONE_SHOT_PEERS), (titles[1], "scout prebuilt", PREBUILT_PEERS)];
    for_each_cell(options, LENGTHS, |row, text, len, needles| {
        let queries: Vec<_> = needles.take(NEEDLES).map(|it| Query::whole(text, it)).collect();
        report.add(row, len, &race::<COUNTS>(&queries).run(options.rounds)?, &comparisons);
        Ok(())
    })
}

pub fn count(options: &Options, report: &mut Report) -> Result<()> {
    run::<true>(options, report, ["count, one-shot", "count, prebuilt"])
}

pub fn iter(options: &Options, report: &mut Report) -> Result<()> {
    run::<false>(options, report, ["find_iter, one-shot", "find_iter, prebuilt"])
}
