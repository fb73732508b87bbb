//! The memory that a list takes. Its ratios are of bytes to the needles' own, so less is better.

use anyhow::Result;
use scout_search::MultiFinder;

use super::multi::{automaton, for_each_list};
use crate::Options;
use crate::lists::{DENSE, List};
use crate::race::Speeds;
use crate::report::Report;

pub fn run(options: &Options, report: &mut Report) -> Result<()> {
    let mut measure = |kind: &str, count: usize, List { needles, text }| {
        let finder = MultiFinder::new(&needles)?;
        // The text decides whether there is an automaton.
        (0..10).for_each(|_| _ = std::hint::black_box(finder.count(&text)));
        let megabytes = |bytes: usize| bytes as f64 / 1e6;
        let sizes = Speeds(vec![
            ("scout", megabytes(finder.memory_usage())),
            ("aho-corasick", megabytes(automaton(&needles, None, false)?.memory_usage())),
            ("needles", megabytes(needles.iter().map(Vec::len).sum())),
        ]);
        report.add(kind, count, &sizes, &[("memory of a list", "scout", &["needles"])]);
        Ok(())
    };
    for_each_list(options, &["hex IDs"], &[2000, 1_000_000], &mut measure)?;
    for_each_list(options, &["words from 8"], &[2000, 50_000], &mut measure)?;
    for_each_list(options, &[DENSE], &[2000, 30_000], &mut measure)
}
