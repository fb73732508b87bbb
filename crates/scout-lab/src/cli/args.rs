//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgGroup, Args, Parser, ValueEnum, value_parser};

use super::contender::Contender;

/// Count, time and trace the substring search algorithms of the Scout paper, and test its claims.
#[derive(Parser)]
#[command(name = "scout-lab", version)]
pub enum Command {
    /// Describe each algorithm: its idea, its costs and its source
    List,
    /// Count comparisons, memory lookups and heavy arithmetic
    Counts(Experiment),
    /// Time a search for the first match, preprocessing included
    Time(TimeArgs),
    /// Draw each alignment, scout and slide of a Scout search
    Trace(TraceArgs),
    /// Measure the paper's figures and tables afresh, and judge its claims on an HTML page
    Report(ReportArgs),
}

#[derive(Args)]
#[command(group = ArgGroup::new("own_needles").multiple(true).requires("text"))]
pub struct Experiment {
    /// One of the paper's testbeds
    #[arg(long, value_enum, default_value = "hamlet", conflicts_with_all = ["text", "own_needles"])]
    pub testbed: TestbedName,
    /// Search this file instead of a testbed
    #[arg(long, value_name = "FILE", requires = "own_needles")]
    pub text: Option<PathBuf>,
    /// A needle to find in --text; may be repeated
    #[arg(long, value_name = "TEXT", group = "own_needles", allow_hyphen_values = true)]
    pub needle: Vec<OsString>,
    /// A file of needles to find in --text, one a line
    #[arg(long, value_name = "FILE", group = "own_needles")]
    pub needles: Option<PathBuf>,
    /// The algorithms to run, separated by commas [default: all; see `scout-lab list`]
    #[arg(short, long, value_name = "NAMES", value_delimiter = ',', value_parser = Contender::named)]
    pub algorithms: Vec<Contender>,
    /// The units to search [default: utf16 for a testbed, as in the paper; bytes for --text]
    #[arg(long, value_enum)]
    pub units: Option<Units>,
    /// Print CSV instead of a table
    #[arg(long)]
    pub csv: bool,
}

#[derive(Args)]
pub struct TimeArgs {
    #[command(flatten)]
    pub experiment: Experiment,
    #[command(flatten)]
    pub effort: Effort,
}

#[derive(Args, Clone, Copy)]
pub struct Effort {
    /// How many times to measure each search; the fastest round counts
    #[arg(long, value_name = "N", default_value_t = 41, value_parser = value_parser!(u32).range(1..))]
    pub rounds: u32,
}

#[derive(Args)]
pub struct TraceArgs {
    /// The text to find, of up to 256 characters
    pub needle: String,
    /// The text to search
    pub haystack: String,
    /// Use the paper's own twin rule, which is unsound
    #[arg(long)]
    pub published: bool,
}

#[derive(Args)]
pub struct ReportArgs {
    /// The folder for index.html and the CSV files
    #[arg(short, long, value_name = "FOLDER", default_value = "scout-report")]
    pub out: PathBuf,
    /// Also write the verdicts and counts as Markdown, with three plots in img/ beside the file
    #[arg(long, value_name = "FILE")]
    pub markdown: Option<PathBuf>,
    /// How the page describes the machine [default: its processor and operating system]
    #[arg(long, value_name = "TEXT")]
    pub machine: Option<String>,
    #[command(flatten)]
    pub effort: Effort,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum TestbedName {
    /// `aabca` at each depth among 100 `x`
    Depth,
    /// `aabca` after 0 to 1,000,000 `x`
    Length,
    /// Ten phrases in Hamlet's soliloquy
    Hamlet,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Units {
    Bytes,
    Utf16,
    Utf32,
}
