//! Which parts of a scanned block the rest of the search will look at.

use std::ops::Range;

use super::scan::Scan;
use super::window::Window;
use crate::plan::{Plan, Report};

/// A gap of less than this share of the block is copied, which costs less than to step over it.
const SMALLEST_GAP_SHARE: usize = 512;
/// Finding more lines of context than this costs more than copying the whole block.
const MOST_CONTEXT_LINES: usize = 256;

/// Copies parts that come in order of their starts, and no byte twice.
pub struct Copier<'a> {
    text: &'a [u8],
    copy: &'a mut [u8],
    pending: Range<usize>,
}

impl<'a> Copier<'a> {
    pub fn new(text: &'a [u8], copy: &'a mut [u8]) -> Self {
        Self { text, copy, pending: 0..0 }
    }

    /// For a block whose whole lines, `interior`, have been scanned.
    pub fn copy_lines(mut self, plan: &Plan, interior: Range<usize>, scan: &Scan) {
        let is_printed = plan.report == Report::Lines;
        // Under a limit, the lines are searched again for the end of the last that is selected.
        let is_limited = plan.max_count != u64::MAX && (plan.invert || scan.matched > 0);
        let context = plan.lines_before.saturating_add(plan.lines_after);
        let has_much_context = context.saturating_mul(scan.hits.len() + 1) > MOST_CONTEXT_LINES;
        if is_limited || (is_printed && (scan.is_dense || has_much_context)) {
            return self.copy_all_but(0..0);
        }
        if !is_printed {
            return self.copy_all_but(interior);
        }
        // A line in another block may need context from either end of this one.
        self.add_with_context(plan, 0..interior.start);
        for hit in &scan.hits {
            let span = interior.start + hit.span.start..interior.start + hit.span.end;
            self.add_with_context(plan, span);
        }
        self.add_with_context(plan, interior.end..self.text.len());
        self.flush();
    }

    /// For a block that goes through a `Window`, and has no match within it.
    pub fn copy_barren(self, plan: &Plan) {
        let is_by_match = plan.report.ignores_lines() || plan.report == Report::MatchCount;
        let middle = Window::new(plan).middle(self.text.len());
        let unread = middle.filter(|_| is_by_match && !plan.format.line_numbers);
        self.copy_all_but(unread.unwrap_or_default());
    }

    pub fn copy_all_but(mut self, unread: Range<usize>) {
        self.add(0..unread.start);
        self.add(unread.end..self.text.len());
        self.flush();
    }

    #[inline]
    fn add_with_context(&mut self, plan: &Plan, lines: Range<usize>) {
        if !plan.format.has_context {
            return self.add(lines);
        }
        let (text, terminator) = (self.text, plan.matcher.terminator());
        let (mut start, mut end) = (lines.start, lines.end);
        for _ in 0..plan.lines_before {
            if start <= self.pending.end {
                break;
            }
            start = terminator.line_start(text, start - 1);
        }
        for _ in 0..plan.lines_after {
            end = terminator.line_end(text, end);
        }
        // The terminator before a line shows where the line starts.
        self.add(start.saturating_sub(1)..end);
    }

    #[inline]
    fn add(&mut self, part: Range<usize>) {
        if part.start > self.pending.end + self.text.len() / SMALLEST_GAP_SHARE {
            self.flush();
            self.pending.start = part.start;
        }
        self.pending.end = self.pending.end.max(part.end);
    }

    fn flush(&mut self) {
        self.copy[self.pending.clone()].copy_from_slice(&self.text[self.pending.clone()]);
    }
}
