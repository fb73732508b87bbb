//! Whole scans for an absent needle, beside the limit that a bare read sets.

use anyhow::Result;

use super::ONE_SHOT_PEERS;
use super::first::{one_shot_race, with_bare_read};
use crate::needles::{self, Kind};
use crate::queries::{Query, fill_cell, one_shot, scattered};
use crate::report::Report;
use crate::{Options, corpus};

const IN_CACHE_BYTES: usize = 300_000;
const IN_MEMORY_BYTES: usize = 300_000_000;
const IN_MEMORY_NEEDLES: usize = 2;

pub fn in_cache(options: &Options, report: &mut Report) -> Result<()> {
    let comparison = ("scan, against a bare read", "scout", &["bare read"][..]);
    for name in options.corpora(&["bible", "gcide", "russian", "chinese"]) {
        let text = corpus::sample(name)?;
        for size in options.sizes(&[IN_CACHE_BYTES]) {
            for len in options.lengths(&[8, 12, 16, 24, 32, 64]) {
                let drawn = scattered(&text, size, len, Kind::Absent, options.seed);
                let queries = fill_cell(drawn.map(|(text, needle)| Query::whole(text, needle)));
                if !queries.is_empty() {
                    let speeds = with_bare_read(&queries)
                        .enter("scout", one_shot(&queries, scout_search::find))
                        .run(options.rounds)?;
                    report.add(&format!("{name}, {size} B"), len, &speeds, &[comparison]);
                }
            }
        }
    }
    Ok(())
}

/// A corpus is repeated until no cache holds it.
pub fn in_memory(options: &Options, report: &mut Report) -> Result<()> {
    let comparisons = [
        ("memory, against a bare read", "scout", &["bare read"][..]),
        ("memory, against the best peer", "scout", ONE_SHOT_PEERS),
    ];
    for name in options.corpora(&["gcide", "dna"]) {
        let text = corpus::load(name)?;
        let haystack = text.repeat(IN_MEMORY_BYTES.div_ceil(text.len()));
        for len in options.lengths(&[4, 8, 16, 64, 256]) {
            let needles = needles::draw(&text, len, Kind::Absent, options.seed);
            let queries: Vec<_> = needles
                .take(IN_MEMORY_NEEDLES)
                .map(|needle| Query::forward(&haystack[..IN_MEMORY_BYTES], needle))
                .collect();
            report.add(name, len, &one_shot_race(&queries).run(options.rounds)?, &comparisons);
        }
    }
    Ok(())
}
