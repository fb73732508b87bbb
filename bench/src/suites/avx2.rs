//! Scout's AVX2 back end against memchr, whose widest back end is AVX2.

use anyhow::Result;
use memchr::memmem;
use scout_search::{Backend, Finder, Unit};

use super::first::{LENGTHS, for_each_cell, with_bare_read};
use crate::Options;
use crate::queries::{Query, fill_cell, prebuilt};
use crate::report::Report;

const PROSE_AND_CODE: [&str; 5] = ["bible", "gcide", "russian", "chinese", "code"];

pub fn run(options: &Options, report: &mut Report) -> Result<()> {
    if !is_available() {
        println!("This CPU has no AVX2, so that suite does not run.");
        return Ok(());
    }
    for_each_cell(options, LENGTHS, |row, haystack, len, needles| {
        let queries = fill_cell(needles.map(|needle| Query::forward(haystack, needle)));
        let mut race = with_bare_read(&queries);
        race.enter(
            "scout avx2",
            prebuilt(&queries, |needle| forced(Finder::new(needle)), Finder::find),
        )
        .enter("memchr prebuilt", prebuilt(&queries, memmem::Finder::new, memmem::Finder::find));
        let mut titles = vec!["AVX2 back end, against memchr"];
        if PROSE_AND_CODE.iter().any(|name| row.starts_with(name)) {
            match len {
                2..=4 => titles.push("AVX2 on prose and code, 2 to 4 bytes"),
                8.. => titles.push("AVX2 on prose and code, from 8 bytes"),
                _ => {}
            }
        }
        let compare = |title| (title, "scout avx2", &["memchr prebuilt"][..]);
        let comparisons: Vec<_> = titles.into_iter().map(compare).collect();
        report.add(row, len, &race.run(options.rounds)?, &comparisons);
        Ok(())
    })
}

pub fn is_available() -> bool {
    Backend::available().any(|backend| backend == Backend::Avx2)
}

/// `finder` on the AVX2 back end, which must be available.
pub fn forced<T: Unit>(finder: Finder<'_, T>) -> Finder<'_, T> {
    finder.with_backend(Backend::Avx2).expect("callers check that AVX2 is available")
}
