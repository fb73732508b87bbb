//! What counts as a match: the patterns, their case and the boundaries that they must lie on.

mod boundary;
mod literals;
mod spellings;
mod terminator;
pub mod utf8;

use std::ops::Range;

pub use boundary::{Boundary, Extent};
use literals::Literals;
pub use literals::Next;
pub use spellings::spellings;
pub use terminator::Terminator;

/// Simple case folding pairs a one-byte letter with a three-byte one at most (`k` and U+212A).
const MOST_FOLDING_GROWTH: usize = 3;

#[derive(Clone, Copy)]
pub struct Rules {
    pub ignore_case: bool,
    pub overlapping: bool,
    pub boundary: Boundary,
}

impl Rules {
    /// The same bytes match, wherever they stand.
    pub const EXACT: Self = Self {
        ignore_case: false,
        overlapping: false,
        boundary: Boundary {
            extent: Extent::Any,
            terminator: Terminator::NEWLINE,
            crlf: false,
            keep_accents: false,
            keep_chars: false,
        },
    };
}

pub struct Matcher {
    /// The patterns that are not empty, if there are any.
    literals: Option<Literals>,
    /// For each of the literals, the index of the pattern that it spells.
    origins: Vec<usize>,
    rules: Rules,
    /// Whether the literals have occurrences that are not matches.
    checks_boundary: bool,
    has_empty_pattern: bool,
    has_nul: bool,
    spans_lines: bool,
    longest_match: usize,
}

impl Matcher {
    pub fn new(patterns: &[Vec<u8>], rules: Rules) -> Result<Self, String> {
        let boundary = rules.boundary;
        let given = patterns.iter().enumerate().filter(|(_, pattern)| !pattern.is_empty());
        let mut spelt = Vec::new();
        let (origins, sought): (Vec<usize>, Vec<&[u8]>) = if boundary.keep_accents {
            spelt.extend(given.map(|(index, pattern)| (index, spellings(pattern))));
            spelt.iter().flat_map(|(index, all)| all.iter().map(|one| (*index, &one[..]))).unzip()
        } else {
            given.map(|(index, pattern)| (index, &pattern[..])).unzip()
        };
        let any_holds = |byte| patterns.iter().any(|pattern| pattern.contains(&byte));
        let longest = sought.iter().map(|pattern| pattern.len()).max().unwrap_or(0);
        let growth = if rules.ignore_case { MOST_FOLDING_GROWTH } else { 1 };
        let spans_lines = any_holds(boundary.terminator.byte());
        // A pattern that ends in a terminator needs no boundary after it.
        let whole_words = boundary.extent == Extent::Word && !spans_lines;
        let literals = Literals::new(&sought, rules.ignore_case, whole_words)?;
        Ok(Self {
            checks_boundary: boundary.reach() > 0
                && !literals.as_ref().is_some_and(Literals::yields_only_words),
            literals,
            origins,
            rules,
            has_empty_pattern: patterns.iter().any(Vec::is_empty),
            has_nul: any_holds(0),
            spans_lines,
            longest_match: longest * growth,
        })
    }

    /// The index of the first pattern that has the same matches as `pattern`, which is one of them.
    /// Absent for the empty pattern.
    pub fn first_equal_to(&self, pattern: &[u8]) -> Option<usize> {
        let usual = self.rules.boundary.keep_accents.then(|| spellings(pattern).swap_remove(0));
        let mut first = None;
        self.each_occurrence(usual.as_deref().unwrap_or(pattern), |_, index| {
            first = Some(index);
            Next::Stop
        });
        first
    }

    pub fn terminator(&self) -> Terminator {
        self.rules.boundary.terminator
    }

    pub fn has_no_pattern(&self) -> bool {
        self.literals.is_none() && !self.has_empty_pattern
    }

    pub fn matches_every_line(&self) -> bool {
        self.has_empty_pattern && self.rules.boundary.extent == Extent::Any
    }

    pub fn is_only_the_empty_pattern(&self) -> bool {
        self.literals.is_none() && self.matches_every_line()
    }

    /// Whether to cut a line in two can make a match where there was none.
    pub fn heeds_line_ends(&self) -> bool {
        self.rules.boundary.extent == Extent::Line
    }

    /// Whether a pattern holds a NUL byte.
    pub fn has_nul(&self) -> bool {
        self.has_nul
    }

    /// Whether a pattern holds a line terminator, so that lines cannot be searched one by one.
    pub fn spans_lines(&self) -> bool {
        self.spans_lines
    }

    /// How many bytes after a position decide whether a match starts there.
    pub fn reach(&self) -> usize {
        self.longest_match.saturating_sub(1) + self.rules.boundary.reach()
    }

    /// Whether any pattern occurs in `text`, whatever stands around it.
    pub fn may_match_in(&self, text: &[u8]) -> bool {
        let mut occurs = self.has_empty_pattern;
        self.each_occurrence(text, |_, _| {
            occurs = true;
            Next::Stop
        });
        occurs
    }

    /// Visits all the matches in `text`, and perhaps occurrences that lack their boundaries.
    pub fn each_occurrence(&self, text: &[u8], mut visit: impl FnMut(Range<usize>, usize) -> Next) {
        if let Some(literals) = &self.literals {
            literals.each(text, 0, true, |found, index| visit(found, self.origins[index]));
        }
    }

    /// Visits the matches that are not empty and start in `starts`, leftmost first and then
    /// longest first, each with the index of its pattern. The ends of `text` count as ends of lines.
    #[inline]
    pub fn each(
        &self,
        text: &[u8],
        starts: Range<usize>,
        mut visit: impl FnMut(Range<usize>, usize) -> Next,
    ) {
        let Some(literals) = &self.literals else {
            return;
        };
        if starts.is_empty() {
            return;
        }
        let searched = &text[..text.len().min(starts.end + self.reach())];
        let may_step_back = self.checks_boundary || self.rules.overlapping;
        literals.each(searched, starts.start, may_step_back, |found, index| {
            if found.start >= starts.end {
                return Next::Stop;
            }
            if self.checks_boundary
                && let Err(next) = self.rules.boundary.check(text, found.clone())
            {
                return next;
            }
            visit(found, self.origins[index])
        });
    }

    /// Where the search for every match goes on after `found`.
    #[inline]
    pub fn after(&self, found: &Range<usize>) -> Next {
        if self.rules.overlapping { Next::Overlapping } else { Next::From(found.end) }
    }

    /// Visits every match in `text` that is not empty.
    pub fn each_match(&self, text: &[u8], mut visit: impl FnMut(Range<usize>, usize)) {
        self.each(text, 0..text.len(), |found, pattern| {
            let next = self.after(&found);
            visit(found, pattern);
            next
        });
    }

    pub fn count_matches(&self, text: &[u8]) -> u64 {
        let takes_all = !self.checks_boundary && !self.rules.overlapping;
        if let Some(literals) = self.literals.as_ref().filter(|_| takes_all) {
            return literals.count(text) as u64;
        }
        let mut count = 0;
        self.each_match(text, |_, _| count += 1);
        count
    }

    /// Visits each line that has a match starting in `starts`, given as the start of one such match
    /// and the position after the line's terminator (or else the end of `text`).
    /// No pattern may span lines.
    #[inline]
    pub fn each_line(
        &self,
        text: &[u8],
        starts: Range<usize>,
        mut visit: impl FnMut(usize, usize),
    ) {
        let terminator = self.terminator();
        let mut take_line = |at: usize| {
            let end = terminator.line_end(text, at);
            visit(at, end);
            end
        };
        if !self.has_empty_pattern {
            return self.each(text, starts, |found, _| Next::From(take_line(found.start)));
        }
        // Takes the lines that the empty pattern selects, and returns where the last one ends.
        let boundary = self.rules.boundary;
        let take_empty = |take_line: &mut dyn FnMut(usize) -> usize, mut places: Range<usize>| {
            while let Some(at) = boundary.first_empty_match(text, places.clone()) {
                places.start = take_line(at);
            }
            places.start
        };
        let mut from = starts.start;
        if !self.matches_every_line() {
            self.each(text, starts.clone(), |found, _| {
                from = take_empty(&mut take_line, from..found.start);
                if from <= found.start {
                    from = take_line(found.start);
                }
                Next::From(from)
            });
        }
        take_empty(&mut take_line, from..starts.end);
    }
}
