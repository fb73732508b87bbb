//! `--count-per-pattern`: counting the matches of each pattern as if it were sought alone.

use std::collections::BTreeMap;
use std::iter::successors;

use scout_search::multi::Tally;

use super::block::Block;
use super::outcome::Outcome;
use super::window::{View, Window};
use crate::matching::Next;
use crate::plan::Plan;
use crate::print::Printer;

pub struct PatternCounter<'p> {
    plan: &'p Plan,
    window: Window,
    counts: Counts<'p>,
}

struct Counts<'p> {
    /// The library's, unless the command checks the matches. It is kept from one input to the next,
    /// so that an input's cost does not grow with the list.
    tally: Option<&'p mut Tally>,
    /// For each pattern that has matched, its count and the position from which it counts again.
    by_pattern: BTreeMap<usize, (u64, u64)>,
}

impl<'p> PatternCounter<'p> {
    pub fn new(plan: &'p Plan, kept: &'p mut Option<Tally>) -> Self {
        let finder = plan.matcher.usual.exact_finder();
        let tally = finder.map(|it| kept.get_or_insert_with(|| it.tally(plan.overlapping)));
        let counts = Counts { tally, by_pattern: BTreeMap::new() };
        Self { plan, window: Window::new(plan), counts }
    }

    pub fn has_match(&self) -> bool {
        let Counts { tally, by_pattern } = &self.counts;
        tally.as_ref().map_or(!by_pattern.is_empty(), |tally| !tally.is_empty())
    }

    pub fn take(&mut self, block: &Block) {
        self.window.push(block.tail, block.is_barren, |view| self.counts.add(self.plan, view));
    }

    /// The patterns that matched, each with its count. Of equal ones, it gives the first.
    pub fn finish(&mut self) -> Vec<(usize, u64)> {
        let plan = self.plan;
        self.window.finish(|view| self.counts.add(plan, view));
        let Counts { tally, by_pattern } = &mut self.counts;
        for (needle, count) in tally.iter_mut().flat_map(|tally| tally.drain()) {
            let pattern = plan.counted[plan.matcher.usual.pattern_of(needle)].first_equal;
            by_pattern.entry(pattern).or_default().0 += count;
        }
        by_pattern
            .iter()
            .map(|(&pattern, &(count, _))| (pattern, count.min(plan.max_count)))
            .collect()
    }
}

/// Prints the counts of one file in the order of the patterns, without the zeros.
pub fn print_counts(plan: &Plan, outcome: &Outcome, printer: &mut Printer) {
    let equal_ones = |&(first, count): &(usize, u64)| {
        successors(Some(first), |&it| plan.counted[it].next_equal).map(move |it| (it, count))
    };
    let mut counts: Vec<_> = outcome.per_pattern.iter().flat_map(equal_ones).collect();
    counts.sort_unstable();
    for (pattern, count) in counts {
        printer.pattern_count(pattern, &plan.counted[pattern].shown, count);
    }
}

impl Counts<'_> {
    fn add(&mut self, plan: &Plan, view: &View) {
        let starts = view.fresh_from(0);
        if let Some(tally) = &mut self.tally {
            return tally.add(view.text, starts, view.base);
        }
        plan.matcher.usual.each(view.text, starts, |found, pattern| {
            let (count, resume) =
                self.by_pattern.entry(plan.counted[pattern].first_equal).or_default();
            if plan.overlapping || view.position(found.start) >= *resume {
                (*count, *resume) = (*count + 1, view.position(found.end));
            }
            Next::Overlapping
        });
    }
}
