//! The library against its own release, so that no change slows it unseen.

use anyhow::Result;
use scout_search::{Finder, Unit};

use super::avx2;
use crate::needles::Kind;
use crate::queries::{Query, fill, one_shot, prebuilt, scattered};
use crate::race::Race;
use crate::report::{Comparison, Report};
use crate::{Options, corpus};

const CORPORA: &[&str] = &["bible", "russian", "code", "dna"];
const SIZES: &[usize] = &[48, 1500, 500_000];
/// In units.
const LENGTHS: &[usize] = &[2, 4, 8, 16, 32, 64, 256, 1000];
/// A cell's work, in bytes scanned. A byte of needle counts as `NEEDLE_WEIGHT` of them, which also
/// keeps a cell's needles in the L2 cache.
const CELL_BYTES: usize = 12 << 20;
const NEEDLE_WEIGHT: usize = 32;

const COMPARISONS: [Comparison; 2] = [
    ("one-shot, against the release", "scout", &["release"]),
    ("prebuilt on AVX2, against the release", "scout avx2", &["release avx2"]),
];

/// Makes the race of one call. A macro, so that no entrant is called through a pointer.
macro_rules! race {
    ($release:ident, $one_shot:expr, $build:expr, $search:expr) => {
        |queries| {
            use release::$release as old;
            let mut race = Race::over(queries);
            race.enter("scout", one_shot(queries, $one_shot))
                .enter("release", one_shot(queries, old::one_shot));
            if avx2::is_available() {
                let build = |needle| old::build(needle).expect("AVX2 is available");
                race.enter("scout avx2", prebuilt(queries, |it| avx2::forced($build(it)), $search))
                    .enter("release avx2", prebuilt(queries, build, old::prebuilt));
            }
            race
        }
    };
}

pub fn run(options: &Options, report: &mut Report) -> Result<()> {
    for name in options.corpora(CORPORA) {
        let text = &corpus::sample(name)?;
        let utf16: Vec<u16> = String::from_utf8_lossy(text).encode_utf16().collect();
        let mut cells = Cells { options, report, corpus: name };
        let race: MakeRace<u8> = race!(find, scout_search::find, Finder::new, Finder::find);
        cells.measure("find", text, Query::forward, race)?;
        let race: MakeRace<u8> = race!(rfind, scout_search::rfind, Finder::new, Finder::rfind);
        cells.measure("rfind", text, Query::reverse, race)?;
        let race: MakeRace<u8> = race!(
            count,
            |text, needle| Some(scout_search::count(text, needle)),
            Finder::new,
            |finder, text| Some(finder.count(text))
        );
        cells.measure("count", text, Query::whole, race)?;
        let race: MakeRace<u8> =
            race!(caseless, |text, needle| caseless(needle).find(text), caseless, Finder::find);
        cells.measure("caseless", text, caseless_query, race)?;
        let race: MakeRace<u16> = race!(wide, scout_search::find, Finder::new, Finder::find);
        cells.measure("u16", &utf16, Query::forward, race)?;
    }
    Ok(())
}

fn caseless(needle: &[u8]) -> Finder<'_> {
    Finder::new(needle).ignore_ascii_case()
}

fn caseless_query(haystack: &[u8], needle: Vec<u8>) -> Query<'_> {
    let end = caseless(&needle).find(haystack).map_or(haystack.len(), |at| at + needle.len());
    Query { haystack, needle, covered: &haystack[..end] }
}

type MakeRace<T> = for<'a> fn(&'a [Query<'a, T>]) -> Race<'a>;

/// The cells of one corpus.
struct Cells<'a> {
    options: &'a Options,
    report: &'a mut Report,
    corpus: &'a str,
}

impl Cells<'_> {
    fn measure<'t, T: Unit + From<u8>>(
        &mut self,
        call: &str,
        text: &'t [T],
        query: fn(&'t [T], Vec<T>) -> Query<'t, T>,
        race: MakeRace<T>,
    ) -> Result<()> {
        let options = self.options;
        if !options.wants_call(call) {
            return Ok(());
        }
        let cost =
            |it: &Query<T>| size_of_val(it.covered) + NEEDLE_WEIGHT * size_of_val(&*it.needle);
        for size in options.sizes(SIZES) {
            for kind in Kind::BOTH {
                let row = format!("{call}, {} {}, {size} B", self.corpus, kind.name());
                for len in options.lengths(LENGTHS) {
                    let drawn = scattered(text, size / size_of::<T>(), len, kind, options.seed);
                    let queries = fill(drawn.map(|it| query(it.0, it.1)), CELL_BYTES, cost);
                    if !queries.is_empty() {
                        let speeds = race(&queries).run(options.rounds)?;
                        self.report.add(&row, len, &speeds, &COMPARISONS);
                    }
                }
            }
        }
        Ok(())
    }
}
