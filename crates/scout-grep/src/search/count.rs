//! Counting lines or matches without holding a line.

use std::ops::ControlFlow;

use super::block::{Block, Closed};
use super::open_line::OpenLine;
use super::outcome::{Outcome, stop_if};
use super::window::{View, Window};
use crate::decode::OffsetMap;
use crate::plan::{Plan, Report};

pub struct Counter<'p> {
    plan: &'p Plan,
    window: Window,
    tally: Tally,
    has_open_line: bool,
    /// What was selected before counting began.
    before: u64,
    /// The search stops when this many are selected.
    limit: u64,
    /// Whether it must first read to the end of the last line counted, to tell where that is.
    stops_at_line_end: bool,
}

#[derive(Default)]
struct Tally {
    matched: u64,
    /// The lines that have ended. Kept up only under `-v`.
    lines: u64,
    /// The position from which matches count.
    resume: u64,
    /// A position in the last line counted, up to which that line is known not to have ended.
    counted_line: Option<u64>,
    /// Present under `--and` or `--not`, where a line counts only once it has ended.
    open_line: Option<OpenLine>,
}

impl<'p> Counter<'p> {
    pub fn new(plan: &'p Plan) -> Self {
        Self {
            plan,
            window: Window::new(plan),
            tally: Tally {
                open_line: plan.matcher.has_conditions().then(|| OpenLine::new(plan)),
                ..Tally::default()
            },
            has_open_line: false,
            before: 0,
            limit: plan.max_count,
            stops_at_line_end: plan.report == Report::LineCount && !plan.matcher.spans_lines(),
        }
    }

    /// A counter that stops at the first line that it selects.
    pub fn until_next(plan: &'p Plan, before: u64) -> Self {
        let limit = before + 1;
        let is_last_line = plan.report == Report::Lines && limit == plan.max_count;
        Self { before, limit, stops_at_line_end: is_last_line, ..Self::new(plan) }
    }

    pub fn take(
        &mut self,
        block: &Block,
        offsets: &mut OffsetMap,
        outcome: &mut Outcome,
    ) -> ControlFlow<()> {
        if let Some(closed) = &block.closed {
            self.push(closed.head, false);
            self.flush();
            self.has_open_line = false;
            let wanted = self.limit.saturating_sub(self.selected());
            self.tally.matched += closed.scan.matched;
            self.tally.lines += closed.scan.lines;
            if self.report(outcome).is_break() {
                if self.stops_at_line_end {
                    let end = closed.head.len() + self.end_of_selected(closed, wanted);
                    outcome.resume_at = Some(offsets.file_offset(block.position + end as u64));
                }
                return ControlFlow::Break(());
            }
        }
        self.push(block.tail, block.is_barren);
        stop_if(self.report(outcome).is_break() && !self.stops_at_line_end)
    }

    /// Takes text that has not been scanned.
    pub fn push(&mut self, text: &[u8], is_barren: bool) {
        if !text.is_empty() {
            self.has_open_line = !self.plan.matcher.terminator().ends(text);
            self.window.push(text, is_barren, |view| self.tally.add(self.plan, view));
        }
    }

    pub fn finish(&mut self, outcome: &mut Outcome) {
        if self.has_open_line && self.plan.matcher.spans_lines() {
            // The missing terminator must not complete a match.
            self.tally.lines += 1;
        } else if self.has_open_line {
            self.push(&[self.plan.matcher.terminator().byte()], false);
        }
        self.flush();
        let _ = self.report(outcome);
    }

    /// Called where a line has ended, or the input.
    fn flush(&mut self) {
        self.window.finish(|view| self.tally.add(self.plan, view));
        self.tally.matched += self.tally.open_line.as_mut().map_or(0, |line| line.close(self.plan));
    }

    /// Until the input ends this may be too low, and is never too high.
    fn selected(&self) -> u64 {
        let Tally { matched, lines, .. } = self.tally;
        let counted = if self.plan.invert { lines.saturating_sub(matched) } else { matched };
        self.before + counted
    }

    fn report(&self, outcome: &mut Outcome) -> ControlFlow<()> {
        outcome.has_match |= self.tally.matched > 0;
        outcome.selected = self.selected().min(self.limit);
        stop_if(outcome.selected == self.limit)
    }

    /// Where the first `wanted` selected lines of a block's interior end.
    fn end_of_selected(&self, closed: &Closed, mut wanted: u64) -> usize {
        let (matcher, mut end) = (&self.plan.matcher, 0);
        while wanted > 0 && end < closed.interior.len() {
            let start = end;
            end = matcher.terminator().line_end(closed.interior, start);
            let mut is_matched = false;
            matcher.each_line(&closed.interior[start..end], |_, _| is_matched = true);
            wanted -= u64::from(is_matched != self.plan.invert);
        }
        end
    }
}

impl Tally {
    fn add(&mut self, plan: &Plan, view: &View) {
        let matcher = &plan.matcher;
        let terminator = matcher.terminator();
        if plan.invert {
            self.lines += terminator.count(&view.text[view.fresh.clone()]);
        }
        if let Some(line) = &mut self.open_line {
            return line.add(plan, view);
        }
        if plan.report == Report::MatchCount {
            return view.each_match(&matcher.usual, &mut self.resume, |_, _| {
                self.matched += 1;
                true
            });
        }
        if matcher.spans_lines() {
            return self.add_spanned_lines(plan, view);
        }
        // The rest of a line that has been counted is passed over.
        if let Some(at) = self.counted_line.take() {
            self.pass_line(plan, view, (at - view.base) as usize);
        }
        let starts = view.fresh_from(self.resume);
        matcher.usual.each_line(view.text, starts, |_, end| {
            self.matched += 1;
            self.pass_line(plan, view, end - 1);
        });
    }

    /// Moves past the line that holds position `at`, or as far as the view shows it.
    fn pass_line(&mut self, plan: &Plan, view: &View, at: usize) {
        let terminator = plan.matcher.terminator();
        let end = terminator.line_end(view.text, at);
        self.resume = view.position(end);
        if !terminator.ends(&view.text[at..end]) {
            self.counted_line = Some(self.resume);
        }
    }

    /// Counts each line that a match touches.
    fn add_spanned_lines(&mut self, plan: &Plan, view: &View) {
        let terminator = plan.matcher.terminator();
        let index = |position: u64| (position - view.base) as usize;
        let has_ended =
            |from: u64, to: usize| terminator.first(&view.text[index(from).min(to)..to]);
        view.each_match(&plan.matcher.usual, &mut self.resume, |found, _| {
            let last = found.end - 1;
            let from = match self.counted_line {
                Some(at) if has_ended(at, found.start).is_none() => index(at).max(found.start),
                _ => {
                    self.matched += 1;
                    found.start
                }
            };
            self.matched += terminator.count(&view.text[from.min(last)..last]);
            self.counted_line = Some(view.position(from.max(last)));
            true
        });
        let end = view.fresh.end;
        let open = self.counted_line.filter(|&at| has_ended(at, end).is_none());
        self.counted_line = open.map(|at| at.max(view.position(end)));
    }
}
