//! Every match in each corpus: counted, or visited one by one.

use std::hint::black_box;
use std::iter::successors;

use anyhow::Result;
use memchr::memmem;
use scout_search::Finder;

use super::first::for_each_cell;
use crate::race::{Race, digest};
use crate::report::Report;
use crate::{Options, peers};

const LENGTHS: &[usize] = &[1, 2, 4, 8, 16, 32, 64];
const NEEDLES: usize = 24;
const ONE_SHOT_PEERS: &[&str] = &["memchr", "memchr_iter", "stringzilla", "glibc"];
const PREBUILT_PEERS: &[&str] = &["memchr prebuilt", "memchr_iter", "stringzilla", "glibc"];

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

fn consume<const COUNTS: bool>(matches: impl Iterator<Item = usize>) -> usize {
    if COUNTS { matches.count() } else { digest(matches) as usize }
}

fn run<const COUNTS: bool>(
    options: &Options,
    report: &mut Report,
    titles: [&str; 2],
) -> Result<()> {
    let comparisons =
        [(titles[0], "scout", ONE_SHOT_PEERS), (titles[1], "scout prebuilt", PREBUILT_PEERS)];
    for_each_cell(options, LENGTHS, |row, text, len, needles| {
        let needles: &[Vec<u8>] = &needles.take(NEEDLES).collect::<Vec<_>>();
        let ours: Vec<_> = needles.iter().map(|needle| Finder::new(needle)).collect();
        let theirs: Vec<_> = needles.iter().map(memmem::Finder::new).collect();
        let mut race = Race::new(needles.len() * text.len());
        race.enter_unchecked("bare read", || needles.iter().for_each(|_| peers::bare_read(text)));
        if COUNTS {
            race.enter("scout", each(needles, |needle| scout_search::count(text, needle)))
                .enter("scout prebuilt", each(&ours, |finder| finder.count(text)));
        } else {
            race.enter(
                "scout",
                each(needles, |needle| consume::<false>(scout_search::find_iter(text, needle))),
            )
            .enter(
                "scout prebuilt",
                each(&ours, |finder| consume::<false>(finder.find_iter(text))),
            );
        }
        if len == 1 {
            race.enter(
                "memchr_iter",
                each(needles, |needle| consume::<COUNTS>(memchr::memchr_iter(needle[0], text))),
            );
        }
        race.enter(
            "memchr",
            each(needles, |needle| consume::<COUNTS>(memmem::find_iter(text, needle))),
        )
        .enter("memchr prebuilt", each(&theirs, |finder| consume::<COUNTS>(finder.find_iter(text))))
        .enter(
            "stringzilla",
            each(needles, |needle| {
                consume::<COUNTS>(call_by_call(text, needle, peers::stringzilla_find))
            }),
        )
        .enter(
            "glibc",
            each(needles, |needle| {
                consume::<COUNTS>(call_by_call(text, needle, peers::glibc_memmem))
            }),
        );
        report.add(row, len, &race.run(options.rounds)?, &comparisons);
        Ok(())
    })
}

pub fn count(options: &Options, report: &mut Report) -> Result<()> {
    run::<true>(options, report, ["count, one-shot", "count, prebuilt"])
}

pub fn iter(options: &Options, report: &mut Report) -> Result<()> {
    run::<false>(options, report, ["find_iter, one-shot", "find_iter, prebuilt"])
}
