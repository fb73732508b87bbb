//! Many kinds of text, haystack sizes and needle lengths, to find cliffs between the other suites.

use anyhow::Result;
use memchr::memmem;
use scout_search::Finder;

use super::avx2;
use crate::needles::Kind;
use crate::queries::{Query, fill, prebuilt, scattered};
use crate::race::{Race, Speeds, digest};
use crate::report::{Comparison, Report};
use crate::{Options, corpus};

const CORPORA: &[&str] = &["bible", "russian", "dna", "csv", "log", "columns", "run", "abab"];
const SIZES: &[usize] = &[100, 1000, 4000, 40_000, 100_000];
const LENGTHS: &[usize] = &[1, 2, 3, 4, 5, 7, 10, 14, 17, 24, 33, 48, 64, 80];
/// A cell's work, in bytes scanned. A match takes about as long as scanning `MATCH_BYTES`.
const CELL_BYTES: usize = 4 << 20;
const MATCH_BYTES: usize = 200;

const COMPARISONS: [Comparison; 2] = [
    ("sweep, against memchr", "scout", &["memchr"]),
    ("sweep on AVX2, against memchr", "scout avx2", &["memchr"]),
];

pub fn run(options: &Options, report: &mut Report) -> Result<()> {
    for name in options.corpora(CORPORA) {
        let text = corpus::sample(name)?;
        for call in ["find", "count", "iterate"].into_iter().filter(|it| options.wants_call(it)) {
            for size in options.sizes(SIZES) {
                for len in options.lengths(LENGTHS).into_iter().filter(|&len| len <= size) {
                    let speeds = measure(options, call, &text, size, len)?;
                    report.add(&format!("{call}, {name}, {size} B"), len, &speeds, &COMPARISONS);
                }
            }
        }
    }
    Ok(())
}

fn measure(options: &Options, call: &str, text: &[u8], size: usize, len: usize) -> Result<Speeds> {
    let query = if call == "find" { Query::forward } else { Query::whole };
    let queries = scattered(text, size, len, Kind::Cut, options.seed);
    let queries = &fill(queries.map(|(text, needle)| query(text, needle)), CELL_BYTES, |query| {
        query.covered.len() + MATCH_BYTES * memmem::find_iter(query.covered, &query.needle).count()
    });
    let mut race = match call {
        "find" => race(queries, |it, text| it.find(text), |it, text| it.find(text)),
        "count" => race(
            queries,
            |it, text| Some(it.count(text)),
            |it, text| Some(it.find_iter(text).count()),
        ),
        _ => race(
            queries,
            |it, text| Some(digest(it.find_iter(text)) as usize),
            |it, text| Some(digest(it.find_iter(text)) as usize),
        ),
    };
    race.run(options.rounds)
}

fn race<'a>(
    queries: &'a [Query],
    ours: impl Fn(&Finder, &[u8]) -> Option<usize> + Copy + 'a,
    theirs: impl Fn(&memmem::Finder, &[u8]) -> Option<usize> + 'a,
) -> Race<'a> {
    let mut race = Race::over(queries);
    race.enter("scout", prebuilt(queries, Finder::new, ours));
    if avx2::is_available() {
        race.enter("scout avx2", prebuilt(queries, |it| avx2::forced(Finder::new(it)), ours));
    }
    race.enter("memchr", prebuilt(queries, memmem::Finder::new, theirs));
    race
}
