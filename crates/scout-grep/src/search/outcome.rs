//! How the search of one input has ended.

use std::ops::ControlFlow;
use std::{fmt, io};

use crate::hints::Cause;
use crate::system::describe;

pub enum Failure {
    Unreadable(io::Error),
    /// A line is longer than this limit.
    LineTooLong(usize),
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(error) => f.write_str(&describe(error)),
            Self::LineTooLong(limit) => write!(
                f,
                "a line is longer than {limit} bytes; use --around N to print only the text near \
                 each match, or raise --max-line-bytes"
            ),
        }
    }
}

#[derive(Default)]
pub struct Outcome {
    /// The lines selected, or the matches in a report that is of matches.
    pub selected: u64,
    /// Whether something selected was not printed, because it is binary.
    pub withheld: bool,
    /// The file offset at which the next reader should go on, if `-m` ended the search.
    pub resume_at: Option<u64>,
    pub failure: Option<Failure>,
    pub hints: Vec<Cause>,
    /// Under `--count-per-pattern`, the patterns that matched, each with its count.
    pub per_pattern: Vec<(usize, u64)>,
    /// Whether any pattern matched, selected or not.
    pub(super) has_match: bool,
}

impl Outcome {
    pub fn unreadable(error: io::Error) -> Self {
        Self { failure: Some(Failure::Unreadable(error)), ..Self::default() }
    }

    pub fn is_blank(&self) -> bool {
        self.selected == 0 && !self.withheld && self.failure.is_none() && self.hints.is_empty()
    }
}

pub fn stop_if(condition: bool) -> ControlFlow<()> {
    if condition { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}
