//! Times `scout-search` beside its peers. `docs/performance.md` describes the method.

#![cfg_attr(target_family = "wasm", allow(dead_code, reason = "few suites run there"))]

mod corpus;
mod generated;
#[cfg(not(target_family = "wasm"))]
mod hyperscan;
mod lists;
mod needles;
mod peers;
mod queries;
mod race;
mod record;
mod report;
#[cfg_attr(target_family = "wasm", path = "suites/wasm.rs")]
mod suites;

use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Result, bail, ensure};
use clap::Parser;
use clap::builder::PossibleValuesParser;

use report::Report;

/// Times Scout beside memchr, StringZilla, glibc and std, and prints the ratios.
#[derive(Parser)]
pub struct Options {
    /// The suites to run [default: all]
    #[arg(value_parser = PossibleValuesParser::new(suites::ALL.iter().map(|suite| suite.0)))]
    suites: Vec<String>,
    /// Only these corpora
    #[arg(long, value_delimiter = ',', value_parser = PossibleValuesParser::new(corpus::names()))]
    corpora: Vec<String>,
    /// Needle lengths, in place of each suite's own
    #[arg(long, value_delimiter = ',', value_parser = clap::value_parser!(u32).range(1..=65_535))]
    lengths: Vec<u32>,
    /// Haystack sizes in bytes, in the `release`, `sweep`, `scan`, `short` and `short-iter` suites
    #[arg(long, value_delimiter = ',', value_parser = clap::value_parser!(u32).range(2..=500_000))]
    sizes: Vec<u32>,
    /// Only these calls, in the `release` and `sweep` suites
    #[arg(long, value_delimiter = ',', value_parser = ["find", "rfind", "count", "iterate", "caseless", "u16"])]
    calls: Vec<String>,
    /// Only these kinds of list, in the `multi` suites
    #[arg(long, value_delimiter = ',', value_parser = lists::KINDS)]
    lists: Vec<String>,
    /// Numbers of needles, in place of each `multi` suite's own
    #[arg(long, value_delimiter = ',', value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    counts: Vec<u32>,
    /// Draws other needles
    #[arg(long, default_value_t = 2020)]
    seed: u64,
    /// Rounds in each cell, of which the median counts
    #[arg(long, default_value_t = 7, value_parser = clap::value_parser!(u16).range(1..))]
    rounds: u16,
    /// Prints only the tables of ratios, without a line for each cell
    #[arg(long, short)]
    quiet: bool,
    /// Replaces the tables that were run in bench/results/<processor>.csv
    #[arg(long, conflicts_with_all = ["corpora", "lengths", "sizes", "calls", "lists", "counts"])]
    record: bool,
}

impl Options {
    /// The needle lengths to run, given a suite's own.
    fn lengths(&self, usual: &[usize]) -> Vec<usize> {
        chosen_or(&self.lengths, usual)
    }

    /// The haystack sizes to run, given a suite's own.
    fn sizes(&self, usual: &[usize]) -> Vec<usize> {
        chosen_or(&self.sizes, usual)
    }

    /// Those of `names` that are asked for.
    fn corpora(&self, names: &[&'static str]) -> Vec<&'static str> {
        names.iter().copied().filter(|name| is_wanted(&self.corpora, name)).collect()
    }

    /// The numbers of needles to run, given a suite's own.
    fn counts(&self, usual: &[usize]) -> Vec<usize> {
        chosen_or(&self.counts, usual)
    }

    fn wants_list(&self, kind: &str) -> bool {
        is_wanted(&self.lists, kind)
    }

    fn wants_call(&self, name: &str) -> bool {
        is_wanted(&self.calls, name)
    }
}

fn chosen_or(chosen: &[u32], usual: &[usize]) -> Vec<usize> {
    if chosen.is_empty() { usual.to_vec() } else { chosen.iter().map(|&it| it as usize).collect() }
}

fn is_wanted(chosen: &[String], name: &str) -> bool {
    chosen.is_empty() || chosen.iter().any(|it| it == name)
}

fn run(options: &Options) -> Result<()> {
    if cfg!(debug_assertions) {
        bail!("an unoptimised build measures nothing useful: pass --release");
    }
    println!("Scout's back end: {}", scout_search::Backend::current());
    let mut report = Report::new(!options.quiet);
    for (name, suite) in suites::ALL {
        if is_wanted(&options.suites, name) {
            let start = Instant::now();
            suite(options, &mut report)?;
            eprintln!("{name} took {:.1?}", start.elapsed());
        }
    }
    ensure!(!report.tables.is_empty(), "these suites have no cell that the options select");
    report.print_tables();
    if options.record { record::save(&report) } else { Ok(()) }
}

fn main() -> ExitCode {
    #[cfg(unix)]
    // SAFETY: no other thread runs yet. A closed pipe then ends the run quietly.
    unsafe {
        libc::signal(libc::SIGPIPE, libc::SIG_DFL)
    };
    match run(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("scout-bench: {error:#}");
            ExitCode::from(2)
        }
    }
}
