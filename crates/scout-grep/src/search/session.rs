//! The part of a search that sees the blocks in order.

use std::ops::ControlFlow;

use scout_search::multi::Tally;

use super::block::{Block, Prepared};
use super::count::Counter;
use super::filter::Filter;
use super::lines::LineSearcher;
use super::occurrences::OccurrenceSearcher;
use super::outcome::{Outcome, stop_if};
use super::per_pattern::{PatternCounter, print_counts};
use crate::hints::{Cause, LineEnds};
use crate::matching::Terminator;
use crate::plan::{Binary, Plan, Report};
use crate::print::Printer;

enum Searcher<'p> {
    Lines(LineSearcher<'p>),
    Count(Counter<'p>),
    Occurrences(OccurrenceSearcher<'p>),
    PerPattern(PatternCounter<'p>),
    Filter(Box<Filter>),
}

pub struct Session<'p, 'o> {
    pub plan: &'p Plan,
    pub printer: &'p mut Printer<'o>,
    pub line_ends: LineEnds,
    pub outcome: Outcome,
    /// The position in the text of the next block.
    pub position: u64,
    pub has_stopped: bool,
    searcher: Searcher<'p>,
    /// How much had been selected when the input proved to be binary.
    selected_as_text: Option<u64>,
}

impl<'p, 'o> Session<'p, 'o> {
    pub fn new(plan: &'p Plan, printer: &'p mut Printer<'o>, tally: &'p mut Option<Tally>) -> Self {
        let searcher = match plan.report {
            Report::Lines => Searcher::Lines(LineSearcher::new(plan)),
            Report::Offsets | Report::Around(_) => {
                Searcher::Occurrences(OccurrenceSearcher::new(plan))
            }
            Report::PatternCounts => Searcher::PerPattern(PatternCounter::new(plan, tally)),
            Report::Filtered => Searcher::Filter(Box::new(Filter::new(plan))),
            _ if plan.stops_at_first() => Searcher::Count(Counter::until_next(plan, 0)),
            _ => Searcher::Count(Counter::new(plan)),
        };
        Self {
            plan,
            printer,
            line_ends: LineEnds::default(),
            outcome: Outcome::default(),
            position: 0,
            has_stopped: plan.max_count == 0,
            searcher,
            selected_as_text: None,
        }
    }

    pub fn take(&mut self, text: &[u8], prepared: &Prepared) -> ControlFlow<()> {
        let flow = self.search_block(text, prepared);
        self.position += text.len() as u64;
        self.has_stopped = flow.is_break() || self.printer.is_closed();
        stop_if(self.has_stopped)?;
        let oldest = match &self.searcher {
            Searcher::Lines(searcher) => searcher.oldest_position(),
            Searcher::Occurrences(searcher) => searcher.oldest_position(),
            _ => self.position,
        };
        self.printer.offsets.forget_before(oldest);
        ControlFlow::Continue(())
    }

    fn search_block(&mut self, text: &[u8], prepared: &Prepared) -> ControlFlow<()> {
        if prepared.is_binary && self.selected_as_text.is_none() {
            self.turn_binary()?;
        }
        let block = Block::new(text, prepared, self.position);
        let (printer, outcome) = (&mut *self.printer, &mut self.outcome);
        match &mut self.searcher {
            Searcher::Lines(searcher) => searcher.take(&block, printer, outcome),
            Searcher::Count(counter) => counter.take(&block, &mut printer.offsets, outcome),
            Searcher::Occurrences(searcher) => searcher.take(&block, printer, outcome),
            Searcher::Filter(filter) => filter.take(text, printer, outcome),
            Searcher::PerPattern(counter) => {
                counter.take(&block);
                outcome.has_match = counter.has_match();
                ControlFlow::Continue(())
            }
        }
    }

    /// From here on nothing is printed, and it only matters whether anything more is selected.
    fn turn_binary(&mut self) -> ControlFlow<()> {
        if self.plan.binary == Binary::Skip {
            self.outcome.selected = 0;
            return ControlFlow::Break(());
        }
        let is_full = self.outcome.selected >= self.plan.max_count;
        match &mut self.searcher {
            Searcher::Count(_) | Searcher::PerPattern(_) | Searcher::Filter(_) => {
                return ControlFlow::Continue(());
            }
            _ if is_full => return ControlFlow::Break(()),
            Searcher::Occurrences(searcher) => searcher.mute(),
            Searcher::Lines(searcher) if self.plan.matcher.spans_lines() => searcher.mute(),
            Searcher::Lines(searcher) => {
                // A counter holds no line, however far a disk image goes without a terminator.
                let open_line = searcher.take_open_line();
                let mut counter = Counter::until_next(self.plan, self.outcome.selected);
                counter.push(&open_line, false);
                self.searcher = Searcher::Count(counter);
            }
        }
        self.selected_as_text = Some(self.outcome.selected);
        ControlFlow::Continue(())
    }

    pub fn finish(mut self) -> Outcome {
        let (plan, printer, outcome) = (self.plan, self.printer, &mut self.outcome);
        match &mut self.searcher {
            Searcher::PerPattern(counter) => {
                // Even for an input that is skipped, as this leaves the tally at zero.
                let counts = counter.finish();
                outcome.per_pattern = if self.has_stopped { Vec::new() } else { counts };
                outcome.selected = outcome.per_pattern.iter().map(|(_, count)| count).sum();
            }
            _ if self.has_stopped => {}
            Searcher::Lines(searcher) => searcher.finish(printer, outcome),
            Searcher::Count(counter) => counter.finish(outcome),
            Searcher::Filter(filter) => filter.finish(printer, outcome),
            Searcher::Occurrences(searcher) => searcher.finish(printer, outcome),
        }
        match plan.report {
            Report::LineCount | Report::MatchCount if !plan.total => {
                printer.count(outcome.selected)
            }
            Report::PatternCounts if !plan.total => print_counts(plan, outcome, printer),
            Report::NameIfSelected if outcome.selected > 0 => printer.name(),
            Report::NameUnlessSelected if outcome.selected == 0 => printer.name(),
            _ => {}
        }
        let selected_as_binary = self.selected_as_text.is_some_and(|n| outcome.selected > n);
        outcome.withheld =
            plan.format.announces_binary && (printer.has_withheld() || selected_as_binary);
        if plan.hints.is_some() && self.selected_as_text.is_none() {
            let shows_lines = matches!(plan.report, Report::Lines | Report::LineCount);
            let lines_matter =
                (shows_lines && outcome.has_match) || plan.matcher.heeds_line_ends() || plan.unwrap;
            let is_one_line = plan.matcher.terminator() == Terminator::NEWLINE
                && self.line_ends.are_carriage_returns();
            let cause = (outcome.withheld.then_some(Cause::NotUtf8))
                .or((lines_matter && is_one_line).then_some(Cause::CarriageReturns));
            outcome.hints.extend(cause.filter(|_| outcome.hints.is_empty()));
        }
        self.outcome
    }
}
