//! The work on a block that needs no knowledge of the others.

use std::ops::Range;

use super::needed::Copier;
use super::scan::Scan;
use crate::hints::{Edges, Inspector, Layer, Piece};
use crate::plan::{Binary, Plan, Report};

/// Where a block lies, and who inspects it for the notes.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub inspector: Option<Inspector<'a>>,
    pub layer: Layer,
    pub offset: u64,
}

#[derive(Default)]
pub struct Prepared {
    pub is_binary: bool,
    pub edges: Edges,
    /// The whole lines, absent if there is no terminator or if lines cannot be scanned apart.
    interior: Option<Range<usize>>,
    scan: Scan,
    is_barren: bool,
}

impl Prepared {
    /// `starts_line` says that `text` is known to start where a line does.
    pub fn prepare(&mut self, plan: &Plan, text: &mut [u8], starts_line: bool, setting: Setting) {
        self.inspect(plan, text, 0..0, setting);
        if self.has_nul_line_ends(plan) {
            replace_nuls(plan, text);
        }
        self.scan_lines(plan, text, starts_line);
    }

    /// Prepares a block that will not be kept. `copy` stands for it from now on, and is given only
    /// the parts that will be looked at.
    pub fn prepare_copy(&mut self, plan: &Plan, text: &[u8], copy: &mut [u8], setting: Setting) {
        // The scan goes before the look for NULs, since its work hides the wait for memory. After a
        // binary block it would likely be wasted.
        let is_scanned = !self.has_nul_line_ends(plan);
        if is_scanned {
            self.scan_lines(plan, text, false);
        }
        let unheeded = self.interior.clone().filter(|_| is_scanned && self.ignores_nuls(plan));
        self.inspect(plan, text, unheeded.unwrap_or_default(), setting);
        if self.has_nul_line_ends(plan) {
            copy.copy_from_slice(text);
            replace_nuls(plan, copy);
            return self.scan_lines(plan, copy, false);
        }
        if !is_scanned {
            self.scan_lines(plan, text, false);
        }
        self.is_barren =
            self.interior.is_none() && !plan.matcher.terms().any(|term| term.may_match_in(text));
        let copier = Copier::new(text, copy);
        match self.interior.clone() {
            Some(interior) => copier.copy_lines(plan, interior, &self.scan),
            None if self.is_barren => copier.copy_barren(plan),
            None => copier.copy_all_but(0..0),
        }
    }

    /// The memory that grows with the number of matches.
    pub fn size(&self) -> usize {
        size_of_val(self.scan.hits.as_slice())
    }

    /// Lines with no match count for nothing, however NULs divide them.
    fn ignores_nuls(&self, plan: &Plan) -> bool {
        let only_counts = plan.report != Report::Lines && plan.binary != Binary::Skip;
        only_counts && self.scan.matched == 0 && !plan.invert && !plan.matcher.heeds_line_ends()
    }

    /// NULs in `unheeded` do not make the block binary.
    fn inspect(&mut self, plan: &Plan, text: &[u8], unheeded: Range<usize>, setting: Setting) {
        let heeded = [&text[..unheeded.start], &text[unheeded.end..]];
        self.is_binary = plan.binary != Binary::Text
            && heeded.iter().any(|part| scout_search::contains(part, &[0]));
        if let Setting { inspector: Some(inspector), layer, offset } = setting {
            let is_known = self.is_binary || (plan.binary != Binary::Text && unheeded.is_empty());
            let has_nul = is_known.then_some(self.is_binary);
            inspector
                .block(Piece { has_nul, ..inspector.piece(text, offset, layer) }, &mut self.edges);
        }
    }

    /// As in grep, a NUL ends a line of a binary file.
    fn has_nul_line_ends(&self, plan: &Plan) -> bool {
        self.is_binary && !plan.matcher.has_nul() && !plan.matcher.spans_lines()
    }

    fn scan_lines(&mut self, plan: &Plan, text: &[u8], starts_line: bool) {
        let terminator = plan.matcher.terminator();
        (self.interior, self.is_barren) = (None, false);
        if !plan.report.ignores_lines()
            && !plan.matcher.spans_lines()
            && let Some(last) = terminator.last(text)
        {
            let start = if starts_line { 0 } else { terminator.line_end(&text[..=last], 0) };
            self.scan.fill(plan, &text[start..=last]);
            self.interior = Some(start..last + 1);
        }
    }
}

fn replace_nuls(plan: &Plan, text: &mut [u8]) {
    let terminator = plan.matcher.terminator().byte();
    for byte in text {
        *byte = if *byte == 0 { terminator } else { *byte };
    }
}

/// A prepared block, in its three parts.
pub struct Block<'a> {
    /// The position of the block in the input's text.
    pub position: u64,
    /// The end of the line that earlier blocks left open, and the whole lines after it.
    pub closed: Option<Closed<'a>>,
    /// The text that is left open for the next block.
    pub tail: &'a [u8],
    /// Whether it is known that no match lies wholly within the tail.
    pub is_barren: bool,
}

pub struct Closed<'a> {
    pub head: &'a [u8],
    pub interior: &'a [u8],
    pub scan: &'a Scan,
}

impl<'a> Block<'a> {
    pub fn new(text: &'a [u8], prepared: &'a Prepared, position: u64) -> Self {
        let interior = prepared.interior.clone();
        Self {
            position,
            is_barren: prepared.is_barren,
            tail: &text[interior.as_ref().map_or(0, |interior| interior.end)..],
            closed: interior.map(|interior| Closed {
                head: &text[..interior.start],
                interior: &text[interior],
                scan: &prepared.scan,
            }),
        }
    }
}
