//! The counts that are summed over all inputs.

use super::outcome::Outcome;
use crate::plan::{Plan, Report};
use crate::print::{Outlet, Printer};

pub struct Totals<'p> {
    plan: &'p Plan,
    selected: u64,
    per_pattern: Vec<u64>,
}

impl<'p> Totals<'p> {
    pub fn new(plan: &'p Plan) -> Self {
        Self { plan, selected: 0, per_pattern: vec![0; plan.counted.len()] }
    }

    pub fn add(&mut self, outcome: &Outcome) {
        self.selected += outcome.selected;
        for &(pattern, count) in &outcome.per_pattern {
            self.per_pattern[pattern] += count;
        }
    }

    /// Prints those that were asked for.
    pub fn print(&self, outlet: &mut dyn Outlet) {
        let (plan, mut buffer) = (self.plan, Vec::new());
        let mut printer = Printer::nameless(&plan.format, &mut buffer, outlet);
        if plan.total && plan.report != Report::PatternCounts {
            printer.total(self.selected);
        }
        for (index, pattern) in plan.counted.iter().enumerate().filter(|_| plan.total) {
            printer.pattern_count(index, &pattern.shown, self.per_pattern[pattern.first_equal]);
        }
        outlet.send(&buffer);
    }
}
