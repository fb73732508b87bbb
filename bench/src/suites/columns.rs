//! The rows of a column that contain a needle, against a prebuilt memchr finder called row by row.

use std::iter::successors;
use std::ops::RangeInclusive;

use anyhow::Result;
use memchr::memmem;
use scout_search::{Finder, Offset};

use crate::race::{Race, Speeds, digest};
use crate::report::Report;
use crate::{Options, corpus};

const ROW_BYTES: RangeInclusive<usize> = 25..=75;
/// One column that fits in the L2 cache, one for the L3, and one for neither.
const ROW_COUNTS: [(&str, usize); 3] = [("10k", 10_000), ("100k", 100_000), ("4M", 4_000_000)];
const RARE: [&str; 4] = ["zygote", "Jerusalem", "in the beginning", "Qu"];
const COMMON: [&str; 7] = ["which", "tion", "[1913 Webster]", "the", "in", "e", " "];

pub fn run(options: &Options, report: &mut Report) -> Result<()> {
    let values = corpus::load("gcide")?.repeat(6);
    let mut random = fastrand::Rng::with_seed(options.seed);
    let ends = successors(Some(0), |end| Some(end + random.usize(ROW_BYTES) as u32));
    let narrow: Vec<u32> = ends.take_while(|&end| end as usize <= values.len()).collect();
    let wide: Vec<u64> = narrow.iter().map(|&end| end.into()).collect();
    let kinds = [("columns, rare needle", &RARE[..]), ("columns, common needle", &COMMON)];
    for (title, needles) in kinds {
        for needle in needles {
            let hits = Finder::new(needle.as_bytes()).rows_containing(&values, &narrow)?.count();
            let row = format!("`{needle}`, {:.3}%", 100.0 * hits as f64 / narrow.len() as f64);
            for (name, rows) in ROW_COUNTS {
                let part = narrow.len() - rows - 1..;
                let comparison = (title, "scout", &["memchr"][..]);
                let speeds = race(options, &values, &narrow[part.clone()], needle)?;
                report.add(&row, format!("{name}/32"), &speeds, &[comparison]);
                let speeds = race(options, &values, &wide[part], needle)?;
                report.add(&row, format!("{name}/64"), &speeds, &[comparison]);
            }
        }
    }
    Ok(())
}

fn race<O: Offset + Into<u64>>(
    options: &Options,
    values: &[u8],
    offsets: &[O],
    needle: &str,
) -> Result<Speeds> {
    let (ours, theirs) = (Finder::new(needle.as_bytes()), memmem::Finder::new(needle));
    let (start, rows) = (|row: usize| offsets[row].into() as usize, offsets.len() - 1);
    let contains = |&row: &usize| theirs.find(&values[start(row)..start(row + 1)]).is_some();
    Race::new(start(rows) - start(0))
        .enter("scout", || ours.rows_containing(values, offsets).map_or(u64::MAX, digest))
        .enter("memchr", || digest((0..rows).filter(contains)))
        .run(options.rounds)
}
