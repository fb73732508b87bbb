//! Finding the lines with a match in a run of whole lines.

use std::ops::Range;

use crate::matching::utf8;
use crate::plan::{Plan, Report};

/// Matches are dense if there is one to this many bytes.
const DENSE_SPACING: usize = 512;

/// A line with a match.
pub struct Hit {
    /// The line with its terminator.
    pub span: Range<usize>,
    /// How many lines come before it in the text scanned. Zero unless lines are numbered.
    pub index: u64,
}

/// What a run of whole lines holds.
#[derive(Default)]
pub struct Scan {
    /// Filled only when lines are printed.
    pub hits: Vec<Hit>,
    /// The lines with a match, or the matches under `--count-matches`.
    pub matched: u64,
    /// All the lines. Zero unless they are numbered, or those with no match are wanted.
    pub lines: u64,
    /// Whether so many lines are printed that it pays to treat them all together.
    pub is_dense: bool,
    pub is_known_utf8: bool,
}

impl Scan {
    pub fn fill(&mut self, plan: &Plan, text: &[u8]) {
        let matcher = &plan.matcher;
        let terminator = matcher.terminator();
        if plan.report == Report::Lines {
            return self.list(plan, text, |visit| matcher.each_line(text, visit));
        }
        self.matched = 0;
        if plan.report == Report::MatchCount && matcher.has_conditions() {
            let count = |start, end| matcher.usual.count_matches(&text[start..end]);
            matcher.each_line(text, |start, end| self.matched += count(start, end));
        } else if plan.report == Report::MatchCount {
            self.matched = matcher.usual.count_matches(text);
        } else if matcher.matches_every_line() {
            self.matched = terminator.count(text);
        } else {
            matcher.each_line(text, |_, _| self.matched += 1);
        }
        self.lines = if plan.invert { terminator.count(text) } else { 0 };
    }

    /// Lists the lines that `find` visits, each by a position in it and by its end.
    pub fn list(
        &mut self,
        plan: &Plan,
        text: &[u8],
        find: impl FnOnce(&mut dyn FnMut(usize, usize)),
    ) {
        let terminator = plan.matcher.terminator();
        let is_numbered = plan.format.line_numbers;
        let (mut passed, mut index) = (0, 0);
        self.hits.clear();
        find(&mut |at, end| {
            let start = passed + terminator.line_start(&text[passed..], at - passed);
            if is_numbered && start > passed {
                index += terminator.count(&text[passed..start]);
            }
            self.hits.push(Hit { span: start..end, index });
            (passed, index) = (end, index + u64::from(is_numbered));
        });
        self.matched = self.hits.len() as u64;
        self.is_dense = plan.invert || self.hits.len() > 1 + text.len() / DENSE_SPACING;
        self.is_known_utf8 = self.is_dense && plan.format.withholds_invalid && utf8::is_valid(text);
        self.lines = match (is_numbered, plan.invert) {
            (true, _) => index + terminator.count(&text[passed..]),
            (false, true) => terminator.count(text),
            (false, false) => 0,
        };
    }
}
