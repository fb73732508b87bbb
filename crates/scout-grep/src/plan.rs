//! Everything that a run has been asked to do, in the form that its parts use.

use std::num::NonZeroUsize;
use std::sync::OnceLock;

use crate::decode::Decoding;
use crate::hints::{Cause, Hints};
use crate::matching::Matcher;
use crate::print::Format;
use crate::read::Inputs;
use crate::unpack::Unpacking;

/// Beyond this many threads, the walk and the memory bus are the limit.
const MOST_DEFAULT_THREADS: usize = 12;

/// What is reported of each input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Report {
    Lines,
    LineCount,
    MatchCount,
    PatternCounts,
    NameIfSelected,
    NameUnlessSelected,
    Nothing,
    Offsets,
    /// Each match, with this many characters on either side.
    Around(usize),
    /// The whole input with its matches replaced, and nothing else.
    Filtered,
}

impl Report {
    /// Whether the text is searched as one stream, in which lines are of no help.
    pub fn ignores_lines(self) -> bool {
        matches!(self, Self::Offsets | Self::Around(_) | Self::PatternCounts | Self::Filtered)
    }
}

/// A pattern of `--count-per-pattern`.
pub struct Counted {
    pub shown: Vec<u8>,
    /// The index of the first pattern with the same matches, under which they are counted.
    pub first_equal: usize,
    /// The next of the others that are counted under that.
    pub next_equal: Option<usize>,
}

/// What a NUL byte in an input means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binary {
    /// Say that the input matches, in place of its lines.
    Announce,
    /// Take it that the input does not match.
    Skip,
    /// Nothing.
    Text,
}

pub struct Plan {
    pub matcher: Matcher,
    /// Present if the user is told what the way that a file was saved has done to its results.
    pub hints: Option<Hints>,
    /// What is amiss with the files of `-f`, and their names.
    pub list_causes: Vec<(Cause, Vec<u8>)>,
    pub inputs: Inputs,
    pub unpacking: Unpacking,
    pub decoding: Decoding,
    pub unwrap: bool,
    pub format: Format,
    pub report: Report,
    /// Whether the counts of all inputs are printed as one.
    pub total: bool,
    /// Empty unless the report is `PatternCounts`.
    pub counted: Vec<Counted>,
    pub overlapping: bool,
    pub binary: Binary,
    pub invert: bool,
    pub max_count: u64,
    /// Whether every line is printed, the unselected ones as context.
    pub passthru: bool,
    pub lines_before: usize,
    pub lines_after: usize,
    pub max_line_bytes: usize,
    pub block_size: usize,
    /// Filled on first use unless the user chose, as asking the system slows a short run.
    pub threads: OnceLock<usize>,
    /// Whether to keep quiet about inputs that cannot be read.
    pub no_messages: bool,
    pub line_buffered: bool,
    pub progress: bool,
}

impl Plan {
    pub fn threads(&self) -> usize {
        *self.threads.get_or_init(|| {
            let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
            cores.min(MOST_DEFAULT_THREADS)
        })
    }

    /// Whether one selected line settles all that is reported of an input.
    pub fn stops_at_first(&self) -> bool {
        matches!(self.report, Report::NameIfSelected | Report::NameUnlessSelected | Report::Nothing)
    }

    /// Whether positions in decoded text will have to be turned into file offsets.
    pub fn needs_offsets(&self) -> bool {
        self.format.byte_offsets || self.report == Report::Offsets || self.max_count != u64::MAX
    }

    /// Whether it is clear, without opening any input, that there is nothing to report.
    pub fn is_futile(&self) -> bool {
        let selects_nothing = if self.invert {
            self.matcher.is_only_the_empty_pattern()
        } else {
            self.matcher.has_no_pattern()
        };
        let reports_nothing =
            !self.total && !self.passthru && self.report != Report::NameUnlessSelected;
        (selects_nothing || self.max_count == 0) && reports_nothing
    }
}
