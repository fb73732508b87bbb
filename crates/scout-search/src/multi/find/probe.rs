//! The search that does no more than it is asked: it filters one block of starts, and verifies those
//! in order. It has no set-up, stops at the first needle, and never looks at starts that are skipped.
//!
//! It also keeps count of its work. What it spends beyond an automaton's cost goes to the ledger.

use core::ops::Range;

use super::filters::Filters;
use super::ledger::Ledger;
use crate::kernel::{Block, Direction, Forward};
use crate::multi::kernel::BLOCK;
use crate::multi::needles::{Id, Needles};
use crate::multi::words::is_inside_word;

/// A few verifications in a row are no sign of trouble.
const GRACE: isize = 256;

/// What stays the same from one call to the next.
#[derive(Clone, Copy)]
pub struct Terms<'a> {
    pub needles: &'a Needles,
    pub filters: &'a Filters,
    pub ledger: &'a Ledger,
    /// What a start may cost.
    pub allowance: usize,
    /// The probe gives way to any split of a later generation than this.
    pub generation: usize,
    pub skips_inside_words: bool,
}

pub enum Probed {
    Needle(usize, Id),
    /// No start before this has a needle.
    Passed(usize),
    /// The same, and a split had better take over from there.
    GaveWay(usize),
}

#[derive(Clone)]
pub struct Probe {
    /// The starts that the filters have admitted, of those before `filtered_to`.
    block: Block,
    filtered_to: usize,
    /// What may still be spent. Each start that is passed or skipped adds the allowance.
    credit: isize,
    /// The last start that was verified, which takes the blame for a debt.
    verified: usize,
}

impl Probe {
    /// A probe that begins at `start`.
    #[inline(always)]
    pub fn new(start: usize) -> Self {
        Self { block: Block { start, mask: 0 }, filtered_to: start, credit: GRACE, verified: start }
    }

    /// The first of `starts` that has a needle. It stops early once it has passed `enough`.
    #[inline(always)]
    pub fn next(
        &mut self,
        terms: Terms,
        text: &[u8],
        starts: Range<usize>,
        enough: usize,
    ) -> Probed {
        let Terms { needles, filters, ledger, allowance, .. } = terms;
        let has_successor = || ledger.latest().is_some_and(|it| it.generation > terms.generation);
        self.block.drop_before::<Forward>(starts.start);
        loop {
            while self.block.mask != 0 {
                let start = self.block.start + Forward::first(self.block.mask);
                if start >= starts.end {
                    return Probed::Passed(start);
                }
                self.block.mask &= self.block.mask - 1;
                if terms.skips_inside_words
                    && start > 0
                    && is_inside_word(text[start - 1], text[start])
                {
                    continue;
                }
                if self.credit < 0 {
                    let debt = (GRACE - self.credit) as usize;
                    if !has_successor() {
                        ledger.charge(needles, filters, &text[self.verified..], debt);
                    }
                    if has_successor() {
                        return Probed::GaveWay(start);
                    }
                    self.credit = GRACE;
                }
                let mut cost = filters.keys_cost;
                let id = filters.longest(needles, &text[start..], &mut cost);
                (self.credit, self.verified) = (self.credit.saturating_sub_unsigned(cost), start);
                if let Some(id) = id {
                    return Probed::Needle(start, id);
                }
            }
            let start = self.filtered_to.max(starts.start);
            if start >= enough.min(starts.end) {
                return Probed::Passed(start);
            }
            let len = BLOCK.min(starts.end - start);
            let mask = filters.admit(&text[start..]) & Forward::leading(len);
            let filtering = filters.block_cost * len / BLOCK;
            let keys = mask.count_ones() as usize * filters.keys_cost;
            if filtering + keys > len.max(BLOCK / 2) * allowance && has_successor() {
                return Probed::GaveWay(start);
            }
            // Credit is capped, or else a long easy text would pay for a quadratic end.
            let earned = (start + len - self.filtered_to).saturating_mul(allowance);
            let credit = self.credit.min(GRACE).saturating_add_unsigned(earned);
            self.credit = credit.min(GRACE + (BLOCK * allowance) as isize) - filtering as isize;
            (self.block, self.filtered_to) = (Block { start, mask }, start + len);
        }
    }
}
