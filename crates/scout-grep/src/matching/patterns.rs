//! A list of patterns on the library's finder, with what that does not know: lines, and the empty pattern.

use std::ops::Range;

use scout_search::MultiFinder;
use scout_search::multi::BuildError;

use super::rules::{Extent, Rules};
use super::utf8;

/// Which match a visitor wants next.
#[derive(Clone, Copy)]
pub enum Next {
    /// The very next: a shorter one at the same start, or else the first that starts later.
    Overlapping,
    /// The first that starts at or after this position, which is past the start of the last.
    From(usize),
    Stop,
}

/// What an occurrence must pass, beyond the finder's own rules.
enum Check {
    None,
    WholeLine,
    /// The word rule of this finder. A pattern that ends in a terminator needs no boundary after it,
    /// which the library cannot be told.
    WholeWord(MultiFinder),
}

pub struct Patterns {
    finder: MultiFinder,
    /// For each needle, the index of the pattern that it spells.
    origins: Vec<u32>,
    check: Check,
    pub rules: Rules,
    pub has_empty: bool,
    pub has_nul: bool,
    /// Whether a pattern holds a line terminator, so that lines cannot be searched one by one.
    pub spans_lines: bool,
    longest_match: usize,
}

impl Patterns {
    pub fn new(patterns: &[impl AsRef<[u8]>], rules: Rules) -> Result<Self, String> {
        Self::with_variants(patterns, &[], rules)
    }

    /// Each of `variants` is another spelling of the pattern whose index it has.
    pub fn with_variants(
        patterns: &[impl AsRef<[u8]>],
        variants: &[(usize, Vec<u8>)],
        rules: Rules,
    ) -> Result<Self, String> {
        let given = patterns.iter().map(AsRef::as_ref).enumerate();
        let spelt = (given.filter(|(_, pattern)| !pattern.is_empty()))
            .chain(variants.iter().map(|(index, variant)| (*index, &variant[..])));
        let needles = spelt.clone().map(|(_, needle)| needle);
        let mut origins = Vec::new();
        let count = patterns.len() + variants.len();
        origins.try_reserve_exact(count).map_err(|_| refusal(BuildError::OutOfMemory, &[]))?;
        origins.extend(spelt.map(|(index, _)| index as u32));

        let terminator = rules.terminator;
        let check = match rules.extent {
            Extent::Line => Check::WholeLine,
            Extent::Word if needles.clone().any(|needle| terminator.ends(needle)) => {
                Check::WholeWord(rules.builder().build([""; 0]).map_err(|e| refusal(e, &[]))?)
            }
            _ => Check::None,
        };
        let builder = match check {
            Check::None => rules.builder(),
            _ => rules.builder().whole_words(false),
        };
        let any_holds = |byte| needles.clone().any(|it| scout_search::contains(it, &[byte]));
        Ok(Self {
            finder: builder.build(needles.clone()).map_err(|error| refusal(error, &origins))?,
            origins,
            check,
            rules,
            has_empty: patterns.iter().any(|pattern| pattern.as_ref().is_empty()),
            has_nul: any_holds(0),
            spans_lines: any_holds(terminator.byte()),
            longest_match: rules.longest_match(needles.map(<[u8]>::len).max().unwrap_or(0)),
        })
    }

    /// The finder, if its matches are just those that are not empty.
    pub fn exact_finder(&self) -> Option<&MultiFinder> {
        matches!(self.check, Check::None).then_some(&self.finder)
    }

    /// The index of the pattern that a needle of the finder spells.
    #[inline]
    pub fn pattern_of(&self, needle: usize) -> usize {
        self.origins[needle] as usize
    }

    /// The index of the first pattern that has the same matches as `pattern`, which is one of them.
    /// Absent for the empty pattern.
    pub fn first_equal_to(&self, pattern: &[u8]) -> Option<usize> {
        self.finder.find(pattern).map(|found| self.pattern_of(found.needle))
    }

    /// Whether there is a pattern that is not empty.
    pub fn has_text(&self) -> bool {
        !self.origins.is_empty()
    }

    pub fn matches_every_line(&self) -> bool {
        self.has_empty && self.rules.extent == Extent::Any
    }

    /// How many bytes after a position decide whether a match starts there.
    pub fn reach(&self) -> usize {
        self.longest_match.saturating_sub(1) + self.rules.context()
    }

    /// False only if no match lies wholly within `text`.
    pub fn may_match_in(&self, text: &[u8]) -> bool {
        self.has_empty || self.finder.contains(text)
    }

    /// Whether the word rule lets a match lie at `place`.
    pub fn is_whole_word(&self, text: &[u8], place: Range<usize>) -> bool {
        match &self.check {
            Check::WholeWord(words) => words.is_whole_word(text, place),
            _ => self.finder.is_whole_word(text, place),
        }
    }

    /// Visits all the matches in `text` that are not empty, and perhaps occurrences that fail the check.
    pub fn each_occurrence(&self, text: &[u8], mut visit: impl FnMut(Range<usize>, usize) -> Next) {
        self.walk(text, 0, true, |found, needle| visit(found, self.pattern_of(needle)));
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
        self.each_needle(text, starts, self.rules.overlapping, |found, needle| {
            visit(found, self.pattern_of(needle))
        });
    }

    #[inline]
    fn each_needle(
        &self,
        text: &[u8],
        starts: Range<usize>,
        overlapping: bool,
        mut visit: impl FnMut(Range<usize>, usize) -> Next,
    ) {
        if starts.is_empty() || !self.has_text() {
            return;
        }
        let searched = &text[..text.len().min(starts.end + self.reach())];
        // An occurrence that fails the check may overlap one that passes.
        let is_checked = self.exact_finder().is_none();
        self.walk(searched, starts.start, overlapping || is_checked, |found, needle| {
            if found.start >= starts.end {
                Next::Stop
            } else if is_checked && let Err(next) = self.check(text, found.clone()) {
                next
            } else {
                visit(found, needle)
            }
        });
    }

    #[inline]
    fn walk(
        &self,
        text: &[u8],
        from: usize,
        overlapping: bool,
        mut visit: impl FnMut(Range<usize>, usize) -> Next,
    ) {
        let mut matches = match overlapping {
            true => self.finder.find_overlapping_iter(text),
            false => self.finder.find_iter(text),
        };
        matches.skip_to(from);
        while let Some(found) = matches.next() {
            match visit(found.range(), found.needle) {
                Next::Overlapping => {}
                Next::From(at) => matches.skip_to(at),
                Next::Stop => return,
            }
        }
    }

    /// Accepts `found`, or says where the next candidate may be.
    fn check(&self, text: &[u8], found: Range<usize>) -> Result<(), Next> {
        let rules = self.rules;
        let takes_terminator = rules.terminator.ends(&text[..found.end]);
        let text = if takes_terminator { &text[..found.end] } else { text };
        let passes = match &self.check {
            Check::None => true,
            Check::WholeWord(words) => words.is_whole_word(text, found),
            Check::WholeLine if rules.is_line_start(&text[..found.start]) => {
                rules.is_line_end(&text[found.end..])
            }
            Check::WholeLine => {
                return Err(Next::From(rules.terminator.line_end(text, found.start)));
            }
        };
        if passes { Ok(()) } else { Err(Next::Overlapping) }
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

    /// Whether `test` is true of a match that is not empty, of those that do not overlap.
    pub fn any(&self, text: &[u8], mut test: impl FnMut(Range<usize>) -> bool) -> bool {
        let mut is_found = false;
        self.each_needle(text, 0..text.len(), false, |found, _| {
            is_found = test(found.clone());
            if is_found { Next::Stop } else { Next::From(found.end) }
        });
        is_found
    }

    pub fn count_matches(&self, text: &[u8]) -> u64 {
        if let Some(finder) = self.exact_finder().filter(|_| !self.rules.overlapping) {
            return finder.count(text) as u64;
        }
        let mut count = 0;
        self.each_match(text, |_, _| count += 1);
        count
    }

    /// The start of the first match in `starts`, which may be empty.
    #[inline]
    pub fn first(&self, text: &[u8], starts: Range<usize>) -> Option<usize> {
        let mut first = None;
        self.each_line_until(text, starts, |at| {
            first = Some(at);
            None
        });
        first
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
        self.each_line_until(text, starts, |at| {
            let end = self.rules.terminator.line_end(text, at);
            visit(at, end);
            Some(end)
        });
    }

    /// Gives `take` the start of a match, empty or not, and goes on from where it says, or stops.
    #[inline]
    fn each_line_until(
        &self,
        text: &[u8],
        starts: Range<usize>,
        mut take: impl FnMut(usize) -> Option<usize>,
    ) {
        if !self.has_empty {
            return self.each_needle(text, starts, false, |found, _| {
                take(found.start).map_or(Next::Stop, Next::From)
            });
        }
        self.each_line_with_empty(text, starts, &mut take);
    }

    /// Goes line by line, so that neither kind of match is sought far beyond the other.
    fn each_line_with_empty(
        &self,
        text: &[u8],
        mut starts: Range<usize>,
        take: &mut dyn FnMut(usize) -> Option<usize>,
    ) {
        while !starts.is_empty() {
            let mut first = Some(starts.start);
            if !self.matches_every_line() {
                let line_end = self.rules.terminator.line_end(&text[..starts.end], starts.start);
                let line = std::mem::replace(&mut starts.start, line_end)..line_end;
                first = line.clone().find(|&at| self.is_empty_match(text, at));
                self.each_needle(text, line.start..first.unwrap_or(line.end), false, |found, _| {
                    first = Some(found.start);
                    Next::Stop
                });
            }
            if let Some(at) = first {
                starts.start = take(at).unwrap_or(starts.end);
            }
        }
    }

    fn is_empty_match(&self, text: &[u8], at: usize) -> bool {
        let (before, after) = text.split_at(at);
        match self.rules.extent {
            Extent::Any => true,
            Extent::Line => self.rules.is_line_start(before) && self.rules.is_line_end(after),
            Extent::Word => self.is_whole_word(text, at..at) && !utf8::is_inside_char(text, at),
        }
    }
}

fn refusal(error: BuildError, origins: &[u32]) -> String {
    match error {
        BuildError::OutOfMemory => "out of memory for the patterns".into(),
        BuildError::OnlyAccents { index } => format!(
            "pattern {} has nothing but accents, which --ignore-accents drops",
            origins[index] + 1
        ),
        error => format!("too many patterns: {error}"),
    }
}
