//! The search for a needle that ASCII case alone does not cover: vectors find the needle's head or
//! an alarm, and the automaton reads on from there.

use core::ops::Range;

use super::automaton::Automaton;
use super::head::Head;
use super::symbol::{symbol_start, symbols};
use crate::backend::Cpu;
use crate::kernel::Signals;

#[derive(Clone)]
pub struct Pattern {
    head: Head,
    automaton: Automaton,
}

/// How far a search has come.
#[derive(Clone, Default)]
pub struct Progress {
    /// No match that is yet to be given starts before this, which is the start of a symbol.
    floor: usize,
    signals: Signals,
}

impl Pattern {
    /// `needle` must not be empty.
    pub fn new(needle: &[u8]) -> Self {
        let automaton = Automaton::new(symbols(needle).collect());
        Self { head: Head::new(automaton.needle()), automaton }
    }

    /// The next match that does not overlap the one before.
    #[inline]
    pub fn next(&self, cpu: Cpu, haystack: &[u8], progress: &mut Progress) -> Option<Range<usize>> {
        let Progress { floor, signals } = progress;
        loop {
            let Some((at, is_alarm)) = signals.pop() else {
                let from = signals.end.max(*floor);
                if from >= haystack.len() {
                    return None;
                }
                *signals = cpu.signals(haystack, &self.head.sketch, from);
                continue;
            };
            let outcome = if at < *floor {
                continue;
            } else if is_alarm {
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
}
