//! The search for a needle that ASCII case alone does not cover: vectors find the needle's head or
//! an alarm, and the automaton reads on from there.

use core::ops::Range;

use super::automaton::Automaton;
use super::head::Head;
use super::symbol::{symbol_start, symbols};
use crate::arch::{Cpu, with_simd};
use crate::kernel::{self, Block, FirstBlock, Forward, Scouts, WatchFilter};

#[derive(Clone)]
pub struct Pattern {
    head: Head,
    scouts: Scouts,
    automaton: Automaton,
}

/// How far a search has come.
#[derive(Clone, Default)]
pub struct Progress {
    /// No match that is yet to be given starts before this, which is the start of a symbol.
    floor: usize,
    /// The next offsets at which the head or an alarm may be.
    candidates: Block,
    /// Where the filter goes on after those.
    resume_at: usize,
}

impl Pattern {
    /// `needle` must not be empty.
    pub fn new(needle: &[u8]) -> Self {
        let automaton = Automaton::new(symbols(needle).collect());
        let (head, scouts) = Head::with_scouts(automaton.needle());
        Self { head, scouts, automaton }
    }

    /// About the bytes that it holds on the heap.
    #[cfg(feature = "multi")]
    pub fn memory_usage(&self) -> usize {
        self.automaton.needle().len() * (size_of::<super::symbol::Symbol>() + size_of::<usize>())
    }

    /// The next match that does not overlap the one before.
    pub fn next(&self, cpu: Cpu, haystack: &[u8], progress: &mut Progress) -> Option<Range<usize>> {
        let Progress { floor, candidates, resume_at } = progress;
        loop {
            let Some(at) = candidates.pop::<Forward>() else {
                *candidates = self.candidates(cpu, haystack, *floor.max(resume_at))?;
                continue;
            };
            *resume_at = at + 1;
            let outcome = if at < *floor {
                continue;
            } else if self.head.alarms.start(&haystack[at..]) {
                // All before a match's first irregular variant is regular, so it starts in reach.
                let from = symbol_start(haystack, at.saturating_sub(self.head.len).max(*floor));
                self.automaton.run(haystack, from, 0, at + 1)
            } else if !self.head.is_at(haystack, at) {
                continue;
            } else if self.head.symbols == self.automaton.needle().len() {
                // No earlier match awaits its alarm: that variant would lie within this head.
                *floor = at + self.head.len;
                return Some(at..*floor);
            } else {
                self.automaton.run(haystack, at + self.head.len, self.head.symbols, 0)
            };
            let (Ok(end) | Err(end)) = outcome;
            *floor = end;
            if outcome.is_ok() {
                let step_back = |start: usize, _| symbol_start(haystack, start.saturating_sub(1));
                return Some(self.automaton.needle().iter().fold(end, step_back)..end);
            }
        }
    }

    /// The first offsets from `from` on at which the head or an alarm may be.
    fn candidates(&self, cpu: Cpu, haystack: &[u8], from: usize) -> Option<Block> {
        let pattern = self;
        let block = with_simd!(cpu, |simd, pattern, haystack, from| {
            let filter = WatchFilter::new(pattern.scouts.filter(simd), pattern.head.alarms.pairs());
            let mut found = FirstBlock::default();
            kernel::scan::<_, Forward, _, _>(simd, &filter, haystack, from..usize::MAX, &mut found);
            found.0
        });
        if block.mask != 0 {
            return Some(block);
        }
        // The filter stops a window short of the end, where a shorter spelling may still fit.
        let rest = from.max(haystack.len().saturating_sub(self.head.window_len() - 1));
        let may_start = |&at: &usize| self.head.len == 1 || self.head.alarms.start(&haystack[at..]);
        (rest..haystack.len()).find(may_start).map(Block::single::<Forward>)
    }
}
