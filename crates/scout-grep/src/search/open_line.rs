//! Judging a line under `--and` and `--not` while it passes by in pieces.

use super::window::View;
use crate::plan::{Plan, Report};

/// What has been seen of the line that has not ended yet.
pub struct OpenLine {
    has_term: Vec<bool>,
    /// Those of the usual patterns. Kept up only under `--count-matches`.
    matches: u64,
    resume: u64,
}

impl OpenLine {
    pub fn new(plan: &Plan) -> Self {
        Self { has_term: plan.matcher.terms().map(|_| false).collect(), matches: 0, resume: 0 }
    }

    /// Takes a view whose fresh text is all in this line.
    pub fn add(&mut self, plan: &Plan, view: &View) {
        for (term, is_seen) in plan.matcher.terms().zip(&mut self.has_term) {
            *is_seen = *is_seen || term.first(view.text, view.fresh.clone()).is_some();
        }
        if plan.report == Report::MatchCount {
            view.each_match(&plan.matcher.usual, &mut self.resume, |_, _| {
                self.matches += 1;
                true
            });
        }
    }

    /// Ends the line, and returns what it adds to the count.
    pub fn close(&mut self, plan: &Plan) -> u64 {
        let count = if plan.report == Report::MatchCount { self.matches } else { 1 };
        let is_accepted = plan.matcher.accepts(&self.has_term);
        self.has_term.fill(false);
        self.matches = 0;
        if is_accepted { count } else { 0 }
    }
}
