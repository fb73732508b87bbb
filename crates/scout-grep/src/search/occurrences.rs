//! Printing each match as it is found, without holding its line: `--offsets` and `--around`.

use std::ops::{ControlFlow, Range};

use super::block::Block;
use super::outcome::{Outcome, stop_if};
use super::window::{View, Window};
use crate::matching::{Terminator, utf8};
use crate::plan::{Plan, Report};
use crate::print::{Line, Printer, Role};

pub struct OccurrenceSearcher<'p> {
    window: Window,
    reporter: Reporter<'p>,
}

struct Reporter<'p> {
    plan: &'p Plan,
    resume: u64,
    line_number: u64,
    /// The position at which that line starts. Kept up only for `--column`.
    line_start: u64,
    is_muted: bool,
    is_done: bool,
}

impl<'p> OccurrenceSearcher<'p> {
    pub fn new(plan: &'p Plan) -> Self {
        Self {
            window: Window::new(plan),
            reporter: Reporter {
                plan,
                resume: 0,
                line_number: 1,
                line_start: 0,
                is_muted: false,
                is_done: false,
            },
        }
    }

    pub fn oldest_position(&self) -> u64 {
        self.window.oldest_position()
    }

    /// Prints no more, and stops at the next match.
    pub fn mute(&mut self) {
        self.reporter.is_muted = true;
    }

    pub fn take(
        &mut self,
        block: &Block,
        printer: &mut Printer,
        outcome: &mut Outcome,
    ) -> ControlFlow<()> {
        let reporter = &mut self.reporter;
        self.window
            .push(block.tail, block.is_barren, |view| reporter.report(view, printer, outcome));
        stop_if(reporter.is_done)
    }

    pub fn finish(&mut self, printer: &mut Printer, outcome: &mut Outcome) {
        self.window.finish(|view| self.reporter.report(view, printer, outcome));
    }
}

impl Reporter<'_> {
    fn report(&mut self, view: &View, printer: &mut Printer, outcome: &mut Outcome) {
        if self.is_done {
            return;
        }
        let plan = self.plan;
        let terminator = plan.matcher.terminator();
        let mut counted = view.fresh.start;
        let mut place_of = |at: usize| {
            let passed = &view.text[counted..at];
            if plan.format.line_numbers {
                self.line_number += terminator.count(passed);
            }
            if let Some(Some(last)) = plan.format.columns.then(|| terminator.last(passed)) {
                self.line_start = view.position(counted + last + 1);
            }
            counted = at;
            (self.line_number, view.position(at) - self.line_start + 1)
        };
        view.each_match(&plan.matcher.usual, &mut self.resume, |found, pattern| {
            let position = view.position(found.start);
            let (number, column) = if plan.unwrap {
                printer.offsets.wrapped_place(position)
            } else {
                place_of(found.start)
            };
            match plan.report {
                _ if self.is_muted => {}
                Report::Around(chars) => {
                    let shown = widen(view.text, &found, chars, terminator);
                    let excerpt = Line {
                        position: view.position(shown.start),
                        number,
                        column: Some(column),
                        role: Role::Selected,
                        is_known_utf8: false,
                        text: &view.text[shown.clone()],
                    };
                    let within = found.start - shown.start..found.end - shown.start;
                    printer.excerpt(&excerpt, within, pattern);
                }
                _ => printer.offset(number, column, position, pattern),
            }
            outcome.has_match = true;
            outcome.selected += 1;
            self.is_done = self.is_muted || outcome.selected == plan.max_count;
            !self.is_done
        });
        place_of(view.fresh.end);
    }
}

/// Adds up to `chars` characters of the same line on each side. A stray byte counts as one.
fn widen(text: &[u8], found: &Range<usize>, chars: usize, terminator: Terminator) -> Range<usize> {
    let (mut start, mut end) = (found.start, found.end);
    for _ in 0..chars {
        let before = &text[..start];
        if before.is_empty() || terminator.ends(before) {
            break;
        }
        start -= utf8::last_char(before).map_or(1, char::len_utf8);
    }
    for _ in 0..chars {
        let after = &text[end..];
        let is_line_end = after.first().is_none_or(|&byte| byte == terminator.byte())
            || (terminator == Terminator::NEWLINE && after.starts_with(b"\r\n"));
        if is_line_end || terminator.ends(&text[..end]) {
            break;
        }
        end += utf8::first_char(after).map_or(1, char::len_utf8);
    }
    start..end
}
