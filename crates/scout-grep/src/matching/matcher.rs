//! Which lines match: those with one of the usual patterns, every `--and` and no `--not`.

use super::{Extent, Patterns, Terminator};

pub struct Matcher {
    /// Those whose matches are printed, counted or replaced.
    pub usual: Patterns,
    /// One for each `--and`.
    pub required: Vec<Patterns>,
    /// Those of every `--not`.
    pub forbidden: Option<Patterns>,
}

impl Matcher {
    /// The usual patterns, the required ones, and then the forbidden ones.
    pub fn terms(&self) -> impl Iterator<Item = &Patterns> {
        std::iter::once(&self.usual).chain(&self.required).chain(&self.forbidden)
    }

    /// Whether a line matches, given which of the `terms` it has.
    pub fn accepts(&self, has_term: &[bool]) -> bool {
        let (wanted, unwanted) = has_term.split_at(1 + self.required.len());
        !wanted.contains(&false) && !unwanted.contains(&true)
    }

    /// Whether a usual pattern is not enough for a line to match.
    #[inline]
    pub fn has_conditions(&self) -> bool {
        !self.required.is_empty() || self.forbidden.is_some()
    }

    #[inline]
    pub fn terminator(&self) -> Terminator {
        self.usual.rules.terminator
    }

    pub fn has_no_pattern(&self) -> bool {
        !self.usual.has_text() && !self.usual.has_empty
    }

    pub fn matches_every_line(&self) -> bool {
        self.usual.matches_every_line() && !self.has_conditions()
    }

    pub fn is_only_the_empty_pattern(&self) -> bool {
        !self.usual.has_text() && self.matches_every_line()
    }

    /// Whether to cut a line in two can make it match, or stop it from matching.
    pub fn heeds_line_ends(&self) -> bool {
        self.usual.rules.extent == Extent::Line || self.has_conditions()
    }

    /// Whether a pattern holds a NUL byte.
    pub fn has_nul(&self) -> bool {
        self.terms().any(|term| term.has_nul)
    }

    /// Whether a pattern holds a line terminator. There are then no conditions.
    #[inline]
    pub fn spans_lines(&self) -> bool {
        self.usual.spans_lines
    }

    /// How many bytes after a position decide whether any term's match starts there.
    pub fn reach(&self) -> usize {
        self.terms().map(Patterns::reach).max().unwrap_or(0)
    }

    /// Visits each line of `text` that matches, given as a position in it (under conditions, its
    /// start) and the position after its terminator (or else the end of `text`). No pattern may span lines.
    #[inline]
    pub fn each_line(&self, text: &[u8], mut visit: impl FnMut(usize, usize)) {
        if !self.has_conditions() {
            return self.usual.each_line(text, 0..text.len(), visit);
        }
        let mut from = 0;
        while let Some((start, end)) = self.next_line_with_all(text, from) {
            let line = &text[start..end];
            if self.forbidden.as_ref().is_none_or(|it| it.first(line, 0..line.len()).is_none()) {
                visit(start, end);
            }
            from = end;
        }
    }

    /// The first line from `start` on that has the usual and the required patterns. The terms take
    /// turns to leap to their next line, so that the rarest sets the pace.
    fn next_line_with_all(&self, text: &[u8], mut start: usize) -> Option<(usize, usize)> {
        let (terminator, count) = (self.terminator(), 1 + self.required.len());
        let (mut end, mut agreed) = (start, 0);
        for term in std::iter::once(&self.usual).chain(&self.required).cycle() {
            let at = term.first(text, start..text.len())?;
            if at >= end {
                start = end + terminator.line_start(&text[end..], at - end);
                (end, agreed) = (terminator.line_end(text, at), 0);
            }
            agreed += 1;
            if agreed == count {
                break;
            }
        }
        Some((start, end))
    }
}
