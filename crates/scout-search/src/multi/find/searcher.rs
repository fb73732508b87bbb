//! All that the searches for one list share.

use super::automaton::{Automaton, Form};
use super::filters::Filters;
use super::found::INLINE_STARTS;
use super::ledger::Ledger;
use crate::Finder;
use crate::arch::Cpu;
use crate::engine::Plan;
use crate::kernel::{Block, Forward};
use crate::multi::kernel::BLOCK;
use crate::multi::matched::Match;
use crate::multi::memory::{self, OutOfMemory};
use crate::multi::needles::{Id, NO_NEEDLE, Needles};

/// A list up to this long that is likely to match densely gets its automaton at once, so that even
/// its first short searches are fast and allocate nothing.
const MAX_EAGER_LEN: usize = 128 << 10;

/// So does a much shorter list with a needle this short, which may well be a common word
/// (`multi-rows`, 3 and 30 common).
const COMMON_NEEDLE_LEN: usize = 3;
/// What a glance may spend beyond an automaton's cost: a few verifications.
const GLANCE_COST: usize = 128;

#[allow(clippy::large_enum_variant, reason = "there is one for each list")]
pub enum Method {
    /// The list has one needle, which the engine for one needle finds.
    Engine(Plan),
    Many {
        filters: Filters,
        ledger: Ledger,
    },
}

pub struct Searcher {
    pub needles: Needles,
    pub cpu: Cpu,
    pub method: Method,
}

impl Searcher {
    pub fn new(needles: Needles, cpu: Cpu) -> Result<Self, OutOfMemory> {
        if needles.ids().len() == 1 {
            let finder = Finder::new(needles.bytes(0));
            let finder =
                if needles.ignores_ascii_case { finder.ignore_ascii_case() } else { finder };
            let mut plan = finder.plan;
            plan.cpu = cpu;
            return Ok(Self { needles, cpu, method: Method::Engine(plan) });
        }
        let filters = Filters::new(&needles, &memory::collect(needles.ids())?, cpu)?;
        let (ledger, total_len) = (Ledger::new(&needles)?, needles.total_len());
        let is_dense = filters.expected_cost > 2.0 * Automaton::cost(total_len) as f64;
        let may_be_dense = filters.shortest <= COMMON_NEEDLE_LEN && total_len <= MAX_EAGER_LEN / 32;
        if may_be_dense || (is_dense && total_len <= MAX_EAGER_LEN) {
            ledger.build(&needles, cpu, 0, |_| true);
            if is_dense {
                ledger.note_dense();
            }
        }
        Ok(Self { needles, cpu, method: Method::Many { filters, ledger } })
    }

    /// Walks over the first starts of `text` from `from` on, without a cursor's set-up and accounts. Most
    /// searches of a short text end here. If it gives up, a cursor must go on from the start given.
    #[inline(always)]
    pub fn glance(&self, text: &[u8], from: usize) -> Result<Option<Match>, usize> {
        let Method::Many { filters, ledger } = &self.method else { return Err(from) };
        if ledger.is_dense() {
            return Err(from);
        }
        let (mut block, mut cost) = (Block { start: from, mask: 0 }, 0);
        while text.len().saturating_sub(block.start) >= filters.shortest {
            if block.start - from >= INLINE_STARTS {
                return Err(block.start);
            }
            block.mask = filters.admit(&text[block.start..]);
            if ledger.latest().is_some()
                && filters.is_crowded(block.mask, text.len() - block.start, ledger.allowance())
            {
                ledger.note_dense();
                return Err(block.start);
            }
            while let Some(start) = block.pop::<Forward>() {
                if cost > GLANCE_COST + (start - from) * ledger.allowance() {
                    return Err(start);
                }
                cost += filters.keys_cost;
                if let Some(id) =
                    filters.longest(&self.needles, &text[start..], NO_NEEDLE, &mut cost)
                {
                    return Ok(Some(self.needles.match_at(start, id)));
                }
            }
            block.start += BLOCK;
        }
        Ok(None)
    }

    /// The longest needle that `text` starts with.
    pub fn longest_at_start(&self, text: &[u8]) -> Option<Id> {
        match &self.method {
            Method::Engine(_) => {
                (self.needles.compare(0, text).0 == self.needles.longest).then_some(0)
            }
            Method::Many { filters, .. } => filters.longest(&self.needles, text, NO_NEEDLE, &mut 0),
        }
    }

    /// Whether any needle occurs in `text`, if there is a quicker way to tell than to find the first.
    /// An automaton that runs backwards can stop at any needle, but must read on to find the leftmost.
    #[inline]
    pub fn finds_any(&self, text: &[u8]) -> Option<bool> {
        match &self.method {
            Method::Many { ledger, .. } if ledger.is_dense() => finds_any_by_table(ledger, text),
            _ => None,
        }
    }

    pub fn memory_usage(&self) -> usize {
        self.needles.memory_usage()
            + match &self.method {
                Method::Engine(_) => 0,
                Method::Many { filters, ledger } => filters.memory_usage() + ledger.memory_usage(),
            }
    }
}

#[inline(never)]
fn finds_any_by_table(ledger: &Ledger, text: &[u8]) -> Option<bool> {
    let split = ledger.preferred().filter(|split| split.rest.is_none())?;
    let Form::Table(table) = &split.automaton.form else { return None };
    let first = &text[..text.len().min(INLINE_STARTS)];
    let is_found = table.finds_any(first, split.automaton.reach);
    (is_found || first.len() == text.len()).then_some(is_found)
}
