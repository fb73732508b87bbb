//! Putting whole lines together from blocks, for printing.

use std::io;
use std::ops::ControlFlow;

use super::block::Block;
use super::outcome::{Failure, Outcome, stop_if};
use super::scan::Scan;
use super::select::{Lines, Selector};
use super::spans::Spans;
use super::window::{View, Window};
use crate::plan::Plan;
use crate::print::Printer;

pub struct LineSearcher<'p> {
    joiner: Joiner<'p>,
    /// Finds the matches of patterns that span lines, ahead of the lines being passed on.
    window: Option<Window>,
}

struct Joiner<'p> {
    plan: &'p Plan,
    selector: Selector<'p>,
    /// The text after the last line that was passed on.
    held: Vec<u8>,
    scan: Scan,
    /// The window's matches.
    spans: Spans,
    resume: u64,
    flow: ControlFlow<()>,
}

impl<'p> LineSearcher<'p> {
    pub fn new(plan: &'p Plan) -> Self {
        Self {
            window: plan.matcher.spans_lines().then(|| Window::new(plan)),
            joiner: Joiner {
                plan,
                selector: Selector::new(plan),
                held: Vec::new(),
                scan: Scan::default(),
                spans: Spans::default(),
                resume: 0,
                flow: ControlFlow::Continue(()),
            },
        }
    }

    pub fn oldest_position(&self) -> u64 {
        self.joiner.selector.oldest_position()
    }

    /// Prints no more, and stops at the next selected line.
    pub fn mute(&mut self) {
        self.joiner.selector.is_muted = true;
    }

    pub fn take_open_line(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.joiner.held)
    }

    pub fn take(
        &mut self,
        block: &Block,
        printer: &mut Printer,
        outcome: &mut Outcome,
    ) -> ControlFlow<()> {
        let joiner = &mut self.joiner;
        if let Some(window) = &mut self.window {
            window
                .push(block.tail, block.is_barren, |view| joiner.take_view(view, printer, outcome));
            return joiner.flow;
        }
        if let Some(closed) = &block.closed {
            joiner.hold(closed.head, outcome)?;
            joiner.pass_held(printer, outcome)?;
            let lines = Lines { text: closed.interior, scan: closed.scan, spans: None };
            joiner.selector.take(&lines, printer, outcome)?;
        }
        joiner.hold(block.tail, outcome)
    }

    pub fn finish(&mut self, printer: &mut Printer, outcome: &mut Outcome) {
        let joiner = &mut self.joiner;
        if let Some(window) = &mut self.window {
            window.finish(|view| joiner.take_view(view, printer, outcome));
        }
        if joiner.flow.is_continue() && !joiner.held.is_empty() {
            joiner.held.push(joiner.plan.matcher.terminator().byte());
            let _ = joiner.pass_held(printer, outcome);
            printer.note_missing_terminator();
        }
    }
}

impl Joiner<'_> {
    fn hold(&mut self, text: &[u8], outcome: &mut Outcome) -> ControlFlow<()> {
        let (limit, terminator) = (self.plan.max_line_bytes, self.plan.matcher.terminator());
        if self.held.len() + text.len() > limit
            && self.held.len() + terminator.first(text).unwrap_or(text.len()) > limit
        {
            outcome.failure = Some(Failure::LineTooLong(limit));
            return ControlFlow::Break(());
        }
        // One byte more is for the terminator that the last line may lack.
        if self.held.try_reserve(text.len() + 1).is_err() {
            outcome.failure = Some(Failure::Unreadable(io::ErrorKind::OutOfMemory.into()));
            return ControlFlow::Break(());
        }
        self.held.extend_from_slice(text);
        ControlFlow::Continue(())
    }

    /// Passes on what is held, which is whole lines.
    fn pass_held(&mut self, printer: &mut Printer, outcome: &mut Outcome) -> ControlFlow<()> {
        if self.held.is_empty() {
            return ControlFlow::Continue(());
        }
        let is_spanning = self.plan.matcher.spans_lines();
        if is_spanning {
            self.scan_spans();
        } else {
            self.scan.fill(self.plan, &self.held);
        }
        let lines =
            Lines { text: &self.held, scan: &self.scan, spans: is_spanning.then_some(&self.spans) };
        let flow = self.selector.take(&lines, printer, outcome);
        self.held.clear();
        self.spans.forget_before(self.selector.oldest_position());
        flow
    }

    /// Lists the held lines that a match touches.
    fn scan_spans(&mut self) {
        let (text, base) = (&self.held, self.selector.position());
        self.scan.list(self.plan, text, |visit| {
            let mut at = 0;
            for (part, _) in self.spans.parts_in(base, text.len()) {
                at = at.max(part.start);
                while at < part.end {
                    let end = self.plan.matcher.terminator().line_end(text, at);
                    visit(at, end);
                    at = end;
                }
            }
        });
    }

    fn take_view(&mut self, view: &View, printer: &mut Printer, outcome: &mut Outcome) {
        if self.flow.is_continue() {
            self.flow = self.search_view(view, printer, outcome);
        }
    }

    fn search_view(
        &mut self,
        view: &View,
        printer: &mut Printer,
        outcome: &mut Outcome,
    ) -> ControlFlow<()> {
        let matcher = &self.plan.matcher;
        view.each_match(&matcher.usual, &mut self.resume, |found, pattern| {
            self.spans.push(view.position(found.start)..view.position(found.end), pattern);
            true
        });
        if self.selector.is_muted && !self.plan.invert {
            // Any match settles it, so no line need be held.
            let is_matched = self.spans.reach_past(self.selector.position());
            outcome.selected += u64::from(is_matched);
            self.held.clear();
            return stop_if(is_matched);
        }
        let fresh = &view.text[view.fresh.clone()];
        let (closed, open) = fresh.split_at(matcher.terminator().line_start(fresh, fresh.len()));
        if !closed.is_empty() {
            self.hold(closed, outcome)?;
            self.pass_held(printer, outcome)?;
        }
        self.hold(open, outcome)
    }
}
