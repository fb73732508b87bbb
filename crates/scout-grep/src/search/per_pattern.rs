//! `--count-per-pattern`: counting the matches of each pattern as if it were sought alone.

use super::block::Block;
use super::window::{View, Window};
use crate::matching::Next;
use crate::plan::Plan;

#[derive(Clone, Copy, Default)]
struct Tally {
    count: u64,
    /// The position from which the pattern's matches count.
    resume: u64,
}

/// Kept from one input to the next, so that an input's cost does not grow with the list.
#[derive(Default)]
pub struct Tallies {
    by_pattern: Vec<Tally>,
    /// The patterns whose count is not zero.
    matched: Vec<usize>,
}

pub struct PatternCounter<'p> {
    plan: &'p Plan,
    window: Window,
    tallies: &'p mut Tallies,
}

impl<'p> PatternCounter<'p> {
    pub fn new(plan: &'p Plan, tallies: &'p mut Tallies) -> Self {
        tallies.by_pattern.resize(plan.counted.len(), Tally::default());
        Self { plan, window: Window::new(plan), tallies }
    }

    pub fn has_match(&self) -> bool {
        !self.tallies.matched.is_empty()
    }

    pub fn take(&mut self, block: &Block) {
        self.window.push(block.tail, block.is_barren, |view| self.tallies.add(self.plan, view));
    }

    /// The patterns that matched, each with its count.
    pub fn finish(&mut self) -> Vec<(usize, u64)> {
        self.window.finish(|view| self.tallies.add(self.plan, view));
        let Tallies { by_pattern, matched } = self.tallies;
        let count = |tally: &mut Tally| std::mem::take(tally).count.min(self.plan.max_count);
        matched.drain(..).map(|pattern| (pattern, count(&mut by_pattern[pattern]))).collect()
    }
}

impl Tallies {
    /// The matcher yields every occurrence, and each pattern keeps its own from overlapping.
    fn add(&mut self, plan: &Plan, view: &View) {
        plan.matcher.each(view.text, view.fresh_from(0), |found, pattern| {
            let pattern = plan.counted[pattern].first_equal;
            let tally = &mut self.by_pattern[pattern];
            if view.position(found.start) >= tally.resume {
                self.matched.extend((tally.count == 0).then_some(pattern));
                tally.count += 1;
                tally.resume =
                    view.position(if plan.overlapping { found.start + 1 } else { found.end });
            }
            Next::Overlapping
        });
    }
}
