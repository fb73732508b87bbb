//! The search that does no more than it is asked: it filters one block of starts, and verifies those
//! in order. It has no set-up, stops at the first needle, and never looks at starts that are skipped.
//!
//! It also keeps count of its work. What it spends beyond an automaton's cost goes to the ledger.

use core::ops::Range;

use super::filters::Filters;
use super::ledger::Ledger;
use crate::engine::{self, Plan};
use crate::kernel::{Block, Direction, Forward, Width};
use crate::multi::kernel::BLOCK;
use crate::multi::needles::{Id, NO_NEEDLE, Needles};
use crate::multi::words::starts_inside_word;

/// The credit that a walker starts with, since a few verifications in a row are no sign of trouble.
const GRACE: isize = 256;

/// What stays the same from one call to the next.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub needles: &'a Needles,
    pub filters: &'a Filters,
    pub ledger: &'a Ledger,
    /// What a start may cost.
    pub allowance: usize,
    /// The walker gives way to any split of a later generation than this.
    pub generation: usize,
    pub skips_inside_words: bool,
}

impl Context<'_> {
    /// Whether there is a split that could take over.
    #[inline(always)]
    fn has_successor(&self) -> bool {
        self.ledger.latest().is_some_and(|split| split.generation > self.generation)
    }
}

pub enum Walked {
    Needle(usize, Id),
    /// No start before this has a needle.
    Passed(usize),
    /// The same, and a split had better take over from there.
    GaveWay(usize),
}

#[derive(Clone)]
pub struct Walker {
    /// The starts that the filters have admitted, of those before `filtered_to`.
    block: Block,
    filtered_to: usize,
    /// What may still be spent. Each start that is passed or skipped adds the allowance.
    credit: isize,
    /// The last start that was verified, which takes the blame for a debt.
    verified: usize,
    /// The debt that has brought no automaton so far.
    unpaid: usize,
    /// The first needle of a bucket, and the start before which no needle of that occurs.
    absent: (Id, usize),
}

impl Walker {
    /// A walker that begins at `start`.
    #[inline(always)]
    pub fn new(start: usize) -> Self {
        let block = Block { start, mask: 0 };
        Self {
            block,
            filtered_to: start,
            credit: GRACE,
            verified: start,
            unpaid: 0,
            absent: (NO_NEEDLE, 0),
        }
    }

    /// Goes on at a later `start` of the same text.
    pub fn resume(&mut self, start: usize) {
        *self = Self { unpaid: self.unpaid, absent: self.absent, ..Self::new(start) };
    }

    /// Notes a debt, and says whether a split should take over.
    #[cold]
    #[inline(never)]
    fn overdraw(&mut self, context: &Context, text: &[u8], start: usize) -> bool {
        let debt = (GRACE - self.credit) as usize;
        if !context.has_successor() {
            context.ledger.charge(context.needles, context.filters, &text[self.verified..], debt);
        }
        (self.credit, self.unpaid) = (GRACE, self.unpaid.saturating_add(debt));
        if !context.has_successor() && self.unpaid > text.len() - start + context.needles.longest {
            self.rule_out_bucket(context, text, start);
        }
        context.has_successor()
    }

    /// Asks the engine for one needle how far on the needles to blame next occur, if the debt pays for
    /// that. It needs no memory, so a few awkward needles stay linear even where no automaton fits.
    fn rule_out_bucket(&mut self, context: &Context, text: &[u8], start: usize) {
        let (needles, rest) = (context.needles, &text[start..]);
        let is_open =
            |bucket: &&[Id]| start >= self.absent.1 || bucket.first() != Some(&self.absent.0);
        let Some(bucket @ [first, ..]) =
            context.filters.buckets(&text[self.verified..]).find(is_open)
        else {
            return;
        };
        if self.unpaid / bucket.len() > rest.len() + needles.longest {
            let mut plan = Plan::on(context.filters.cpu, Width::One);
            plan.ignores_case = needles.ignores_ascii_case;
            let next = bucket
                .iter()
                .filter_map(|&id| engine::first::<Forward>(rest, needles.bytes(id), plan));
            (self.absent, self.unpaid) = ((*first, start + next.min().unwrap_or(rest.len())), 0);
        }
    }

    /// The first of `starts` that has a needle. It stops early once it has passed `enough`.
    #[inline(always)]
    pub fn next(
        &mut self,
        context: Context,
        text: &[u8],
        mut starts: Range<usize>,
        enough: usize,
    ) -> Walked {
        let Context { needles, filters, allowance, .. } = context;
        self.block.drop_before::<Forward>(starts.start);
        loop {
            while self.block.mask != 0 {
                let start = self.block.start + Forward::first(self.block.mask);
                if start >= starts.end {
                    return Walked::Passed(start);
                }
                self.block.mask &= self.block.mask - 1;
                if context.skips_inside_words && starts_inside_word(text, start) {
                    continue;
                }
                if self.credit < 0 && self.overdraw(&context, text, start) {
                    return Walked::GaveWay(start);
                }
                let mut cost = filters.keys_cost;
                let absent = if start < self.absent.1 { self.absent.0 } else { NO_NEEDLE };
                let next = filters.runs.pass(needles, text, start..starts.end, &mut cost);
                let id = if next == start {
                    filters.longest(needles, &text[start..], absent, &mut cost)
                } else {
                    starts.start = next;
                    self.block.drop_before::<Forward>(next);
                    None
                };
                (self.credit, self.verified) = (self.credit.saturating_sub_unsigned(cost), start);
                if let Some(id) = id {
                    return Walked::Needle(start, id);
                }
            }
            let start = self.filtered_to.max(starts.start);
            if start >= enough.min(starts.end) {
                return Walked::Passed(start);
            }
            let len = BLOCK.min(starts.end - start);
            let mask = filters.admit(&text[start..]) & Forward::leading(len);
            let filtering = filters.block_cost * len / BLOCK;
            if context.has_successor() && filters.is_crowded(&text[start..], mask, len, allowance) {
                return Walked::GaveWay(start);
            }
            // Credit is capped, or else a long easy text would pay for a quadratic end.
            let earned = (start + len - self.filtered_to).saturating_mul(allowance);
            let credit = self.credit.min(GRACE).saturating_add_unsigned(earned);
            self.credit = credit.min(GRACE + (BLOCK * allowance) as isize) - filtering as isize;
            (self.block, self.filtered_to) = (Block { start, mask }, start + len);
        }
    }
}
