//! Which lines are printed: `-v`, `-m`, and context.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use super::outcome::{Outcome, stop_if};
use super::scan::Scan;
use super::spans::Spans;
use crate::plan::Plan;
use crate::print::{Line, Printer, Role};

/// A run of whole lines that has been scanned.
pub struct Lines<'a> {
    pub text: &'a [u8],
    pub scan: &'a Scan,
    /// The matches, in order, if they cannot be found again from one line alone.
    pub spans: Option<&'a Spans>,
}

/// A line that has not been printed, and may yet come before a selected one.
struct Remembered {
    text: Vec<u8>,
    position: u64,
    number: u64,
}

/// The start of a line within a run, and how many lines of the run come before it.
#[derive(Clone, Copy, Default)]
struct Place {
    start: usize,
    index: u64,
}

pub struct Selector<'p> {
    plan: &'p Plan,
    /// The position and the number of the next run's first line.
    position: u64,
    number: u64,
    /// The first line of the current run that has not been printed.
    next: Place,
    history: VecDeque<Remembered>,
    /// The position after the last line printed.
    printed_to: Option<u64>,
    owed_after: usize,
    pub is_muted: bool,
}

impl<'p> Selector<'p> {
    pub fn new(plan: &'p Plan) -> Self {
        Self {
            plan,
            position: 0,
            number: 1,
            next: Place::default(),
            history: VecDeque::new(),
            printed_to: None,
            owed_after: if plan.passthru { usize::MAX } else { 0 },
            is_muted: false,
        }
    }

    pub fn position(&self) -> u64 {
        self.position
    }

    /// The first position that may still be printed.
    pub fn oldest_position(&self) -> u64 {
        self.history.front().map_or(self.position, |line| line.position)
    }

    pub fn take(
        &mut self,
        lines: &Lines,
        printer: &mut Printer,
        outcome: &mut Outcome,
    ) -> ControlFlow<()> {
        outcome.has_match |= lines.scan.matched > 0;
        self.next = Place::default();
        let is_done = outcome.selected == self.plan.max_count
            || self.select_all(lines, printer, outcome).is_break();
        if self.is_muted {
            self.owed_after = 0;
        }
        self.print_after(lines, lines.text.len(), printer);
        self.remember(lines);
        self.position += lines.text.len() as u64;
        self.number += lines.scan.lines;
        stop_if(is_done && self.owed_after == 0)
    }

    fn select_all(
        &mut self,
        lines: &Lines,
        printer: &mut Printer,
        outcome: &mut Outcome,
    ) -> ControlFlow<()> {
        let hits = lines.scan.hits.iter();
        if !self.plan.invert {
            for hit in hits {
                let (start, index) = (hit.span.start, hit.index);
                self.select(lines, Place { start, index }, hit.span.end, printer, outcome)?;
            }
            return ControlFlow::Continue(());
        }
        let (mut place, end) = (Place::default(), lines.text.len());
        for matched in hits.map(|hit| hit.span.clone()).chain(std::iter::once(end..end)) {
            while place.start < matched.start {
                let end = self.line_end(lines, place.start);
                self.select(lines, place, end, printer, outcome)?;
                place = place.followed_at(end);
            }
            place = place.followed_at(matched.end);
        }
        ControlFlow::Continue(())
    }

    #[inline]
    fn select(
        &mut self,
        lines: &Lines,
        place: Place,
        end: usize,
        printer: &mut Printer,
        outcome: &mut Outcome,
    ) -> ControlFlow<()> {
        outcome.selected += 1;
        stop_if(self.is_muted)?;
        if self.plan.format.has_context {
            self.print_after(lines, place.start, printer);
            self.print_before(lines, place, printer);
            self.owed_after = self.plan.lines_after;
        }
        self.print(lines, place, end, Role::Selected, printer);
        if outcome.selected == self.plan.max_count {
            outcome.resume_at = Some(printer.offsets.file_offset(self.position + end as u64));
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }

    /// Prints the context owed to the last selected line, as far as `limit`.
    fn print_after(&mut self, lines: &Lines, limit: usize, printer: &mut Printer) {
        while self.owed_after > 0 && self.next.start < limit {
            self.print_next(lines, printer);
            self.owed_after -= 1;
        }
    }

    /// Prints the separator and the context that come before the selected line at `place`.
    fn print_before(&mut self, lines: &Lines, place: Place, printer: &mut Printer) {
        let (start, count) = self.reach_back(lines, place.start);
        let remembered = self.history.len().min(self.plan.lines_before - count);
        self.history.drain(..self.history.len() - remembered);
        let first = self.history.front().map(|line| line.position);
        if self.printed_to != Some(first.unwrap_or(self.position + start as u64)) {
            printer.separator();
        }
        for line in std::mem::take(&mut self.history) {
            let line = Line {
                text: &line.text,
                position: line.position,
                number: line.number,
                column: None,
                role: Role::Context,
                is_known_utf8: false,
            };
            self.show(&line, lines, printer);
        }
        let index = place.index.saturating_sub(count as u64);
        self.next = Place { start, index };
        while self.next.start < place.start {
            self.print_next(lines, printer);
        }
    }

    /// Where the context before `end` starts within the run, and how many lines it has there.
    fn reach_back(&self, lines: &Lines, end: usize) -> (usize, usize) {
        let terminator = self.plan.matcher.terminator();
        let (mut start, mut count) = (end, 0);
        while count < self.plan.lines_before && start > self.next.start {
            (start, count) = (terminator.line_start(lines.text, start - 1), count + 1);
        }
        (start, count)
    }

    fn remember(&mut self, lines: &Lines) {
        let (mut start, count) = self.reach_back(lines, lines.text.len());
        let kept = self.history.len().min(self.plan.lines_before - count);
        self.history.drain(..self.history.len() - kept);
        for from_end in (1..=count as u64).rev() {
            let end = self.line_end(lines, start);
            self.history.push_back(Remembered {
                text: lines.text[start..end - 1].to_vec(),
                position: self.position + start as u64,
                number: self.number + lines.scan.lines.saturating_sub(from_end),
            });
            start = end;
        }
    }

    fn line_end(&self, lines: &Lines, at: usize) -> usize {
        self.plan.matcher.terminator().line_end(lines.text, at)
    }

    fn print_next(&mut self, lines: &Lines, printer: &mut Printer) {
        let end = self.line_end(lines, self.next.start);
        self.print(lines, self.next, end, Role::Context, printer);
    }

    #[inline]
    fn print(
        &mut self,
        lines: &Lines,
        place: Place,
        end: usize,
        role: Role,
        printer: &mut Printer,
    ) {
        let line = Line {
            text: &lines.text[place.start..end - 1],
            position: self.position + place.start as u64,
            number: self.number + place.index,
            column: None,
            role,
            is_known_utf8: lines.scan.is_known_utf8,
        };
        self.show(&line, lines, printer);
        self.printed_to = Some(self.position + end as u64);
        self.next = place.followed_at(end);
    }

    #[inline]
    fn show(&self, line: &Line, lines: &Lines, printer: &mut Printer) {
        let has_matches = (line.role == Role::Selected) != self.plan.invert;
        // The empty pattern matches at the first column, and is not visited.
        let line = &Line { column: has_matches.then_some(1), ..*line };
        printer.line(line, |visit| match lines.spans {
            _ if !has_matches && !self.replaces_in_context() => {}
            Some(spans) => {
                let parts = spans.parts_in(line.position, line.text.len());
                parts.for_each(|(part, pattern)| visit(part, pattern));
            }
            None => self.plan.matcher.usual.each_match(line.text, visit),
        });
    }

    /// Context that `-m`, `--and` or `--not` has ruled out must not give away what is replaced.
    #[inline]
    fn replaces_in_context(&self) -> bool {
        self.plan.format.replacement.is_some() && !self.plan.passthru
    }
}

impl Place {
    fn followed_at(self, start: usize) -> Self {
        let index = self.index + 1;
        Self { start, index }
    }
}
