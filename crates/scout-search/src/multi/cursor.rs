//! Finds, start by start, the longest needle that occurs there and that the boundary allows.

use alloc::vec::Vec;
use core::ops::Range;

use super::automaton::Automaton;
use super::needles::{Id, Needles};
use crate::arch::Cpu;

/// All that searches for one list share.
pub struct Searcher {
    pub needles: Needles,
    pub cpu: Cpu,
    automaton: Automaton,
}

impl Searcher {
    pub fn new(needles: Needles, cpu: Cpu) -> Self {
        Self { automaton: Automaton::new(&needles), needles, cpu }
    }
}

#[derive(Clone, Default)]
pub struct Cursor {
    from: usize,
    unread: Range<usize>,
    found: Vec<(usize, Id)>,
}

impl Cursor {
    /// Turns to `starts` of another text.
    pub fn reset(&mut self, starts: Range<usize>) {
        self.found.clear();
        (self.from, self.unread) = (starts.start, starts);
    }

    pub fn skip_to(&mut self, start: usize) {
        self.from = self.from.max(start);
    }

    pub fn next(&mut self, searcher: &Searcher, text: &[u8]) -> Option<(usize, Id)> {
        let needles = &searcher.needles;
        loop {
            while let Some((start, id)) = self.found.pop() {
                if start >= self.from && needles.boundary.allows_start(text, start) {
                    if let Some(id) = needles.ending_well(id, text, start) {
                        return Some((start, id));
                    }
                }
            }
            let start = self.unread.start.max(self.from);
            if start >= self.unread.end {
                return None;
            }
            self.unread.start = self.unread.end.min(start + needles.longest.max(256));
            let visit = |start, id| self.found.push((start, id));
            searcher.automaton.scan(needles, text, start..self.unread.start, visit);
        }
    }
}
