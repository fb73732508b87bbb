//! Searching a stream in bounded memory, however long its lines are.

use std::ops::Range;

use crate::matching::{Next, Patterns, Terminator, utf8};
use crate::plan::{Plan, Report};

/// A window that must look further ahead than this is searched only once it has as much that is
/// new or a line ends, or else a huge needle would be paid for again at every block.
const FAR: usize = 64 * 1024;

/// A stretch of the stream, and enough text around it to judge the matches that start in it.
/// The stretches of successive views cover the stream exactly once.
pub struct View<'a> {
    pub text: &'a [u8],
    /// The position of `text` in the stream.
    pub base: u64,
    pub fresh: Range<usize>,
    /// Whether the text is known to hold no match.
    is_barren: bool,
}

impl View<'_> {
    /// The fresh positions at which a match may start, from stream position `from` on.
    pub fn fresh_from(&self, from: u64) -> Range<usize> {
        let from =
            if self.is_barren { usize::MAX } else { from.saturating_sub(self.base) as usize };
        from.clamp(self.fresh.start, self.fresh.end)..self.fresh.end
    }

    pub fn position(&self, index: usize) -> u64 {
        self.base + index as u64
    }

    /// Visits matches until `visit` returns false. `resume` carries, from one view to the next,
    /// the first position at which a match may start.
    pub fn each_match(
        &self,
        patterns: &Patterns,
        resume: &mut u64,
        mut visit: impl FnMut(Range<usize>, usize) -> bool,
    ) {
        patterns.each(self.text, self.fresh_from(*resume), |found, pattern| {
            let next = patterns.after(&found);
            if let Next::From(end) = next {
                *resume = self.position(end);
            }
            if visit(found, pattern) { next } else { Next::Stop }
        });
    }
}

pub struct Window {
    held: Vec<u8>,
    /// The position of `held` in the stream.
    base: u64,
    /// How much of `held` has been fresh in a view.
    seen: usize,
    behind: usize,
    ahead: usize,
    /// Present if no match crosses it, so that all before it can be judged at once.
    barrier: Option<Terminator>,
}

impl Window {
    /// Views will hold all that `--around` prints of each match.
    pub fn new(plan: &Plan) -> Self {
        let matcher = &plan.matcher;
        let margin = match plan.report {
            // One more character shows whether a carriage return ends the line.
            Report::Around(chars) => (chars + 1) * utf8::LONGEST_CHAR,
            _ => 0,
        };
        Self {
            held: Vec::new(),
            base: 0,
            seen: 0,
            behind: utf8::LONGEST_CHAR.max(matcher.usual.rules.context()) + margin,
            ahead: matcher.reach() + margin,
            barrier: (!matcher.spans_lines()).then(|| matcher.terminator()),
        }
    }

    /// The first position that a later view can hold.
    pub fn oldest_position(&self) -> u64 {
        self.base
    }

    /// The part of `length` pushed bytes that is only ever seen where it lies, in one view.
    pub fn middle(&self, length: usize) -> Option<Range<usize>> {
        let seam = self.behind + self.ahead;
        (length > 2 * seam && self.ahead <= FAR).then(|| seam..length - seam)
    }

    /// `is_barren` says that no match lies wholly within `bytes`.
    pub fn push(&mut self, bytes: &[u8], is_barren: bool, mut visit: impl FnMut(&View)) {
        let Some(middle) = self.middle(bytes.len()) else {
            self.held.extend_from_slice(bytes);
            let ends_line = || self.barrier.is_some_and(|barrier| barrier.last(bytes).is_some());
            if self.ahead <= FAR || self.held.len() - self.seen >= 2 * self.ahead || ends_line() {
                self.view_held(self.settled(&self.held), &mut visit);
            }
            return;
        };
        // Only the seam is copied, and the rest is searched where it lies.
        let base = self.base + self.held.len() as u64;
        self.held.extend_from_slice(&bytes[..middle.start]);
        self.view_held(self.held.len() - self.ahead, &mut visit);
        let settled = self.settled(bytes);
        visit(&View { text: bytes, base, fresh: self.behind..settled, is_barren });
        let dropped = settled - self.behind;
        self.held.clear();
        self.held.extend_from_slice(&bytes[dropped..]);
        (self.base, self.seen) = (base + dropped as u64, self.behind);
    }

    /// Judges all that is held, as if the stream ended here.
    pub fn finish(&mut self, mut visit: impl FnMut(&View)) {
        self.view_held(self.held.len(), &mut visit);
    }

    /// The position before which matches do not depend on what follows `text`.
    fn settled(&self, text: &[u8]) -> usize {
        let sure = text.len().saturating_sub(self.ahead);
        let closed = self.barrier.and_then(|barrier| barrier.last(&text[sure..]));
        closed.map_or(sure, |last| sure + last + 1)
    }

    fn view_held(&mut self, settled: usize, visit: &mut impl FnMut(&View)) {
        if settled <= self.seen {
            return;
        }
        visit(&View {
            text: &self.held,
            base: self.base,
            fresh: self.seen..settled,
            is_barren: false,
        });
        let dropped = settled.saturating_sub(self.behind);
        self.held.drain(..dropped);
        (self.base, self.seen) = (self.base + dropped as u64, settled - dropped);
    }
}
