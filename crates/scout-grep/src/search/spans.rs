//! The matches of patterns that span lines, kept while their lines may still be printed.

use std::collections::VecDeque;
use std::ops::Range;

#[derive(Default)]
pub struct Spans(VecDeque<Span>);

struct Span {
    positions: Range<u64>,
    pattern: usize,
    /// The furthest end so far. Overlapping matches start in order, but need not end so.
    reach: u64,
}

impl Spans {
    pub fn push(&mut self, positions: Range<u64>, pattern: usize) {
        let reach = self.0.back().map_or(0, |last| last.reach).max(positions.end);
        self.0.push_back(Span { positions, pattern, reach });
    }

    pub fn forget_before(&mut self, position: u64) {
        self.0.drain(..self.ended_by(position));
    }

    pub fn reach_past(&self, position: u64) -> bool {
        self.ended_by(position) < self.0.len()
    }

    /// The part of each match that lies in the `length` bytes from `start`, as indices into those,
    /// with the index of its pattern.
    pub fn parts_in(
        &self,
        start: u64,
        length: usize,
    ) -> impl Iterator<Item = (Range<usize>, usize)> {
        let end = start + length as u64;
        let index = move |position: u64| (position.clamp(start, end) - start) as usize;
        self.0
            .range(self.ended_by(start)..)
            .take_while(move |span| span.positions.start < end)
            .map(move |span| (index(span.positions.start)..index(span.positions.end), span.pattern))
            .filter(|(part, _)| !part.is_empty())
    }

    fn ended_by(&self, position: u64) -> usize {
        self.0.partition_point(|span| span.reach <= position)
    }
}
