//! All that the searches for one list share.

use core::cell::Cell;

use super::automaton::{Automaton, Form};
use super::filters::Filters;
use super::found::INLINE_STARTS;
use super::ledger::Ledger;
use crate::Finder;
use crate::arch::Cpu;
use crate::engine::Plan;
use crate::kernel::{Block, Direction, Forward};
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
/// A glance keeps no accounts. But for a list whose automaton fits a fast cache, crowded blocks add
/// to the debt, or else short searches alone would never get one (`multi-rows`, 500 middling).
const MAX_GLANCED_DEBT_LEN: usize = 16 << 10;

#[allow(clippy::large_enum_variant, reason = "there is one for each list")]
pub enum Method {
    /// The list has one needle, which the engine for one needle finds.
    Engine(Plan),
    Many {
        filters: Filters,
        ledger: Ledger,
    },
}

/// A glance has left the search to a cursor.
pub struct GaveUp;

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
    /// searches of a short text end here. It moves `from` to where a later match could start. If it
    /// gives up, a cursor must go on from there.
    #[inline(always)]
    pub fn glance(&self, text: &[u8], from: &mut usize) -> Result<Option<Match>, GaveUp> {
        let Method::Many { filters, ledger } = &self.method else { return Err(GaveUp) };
        if ledger.is_dense() {
            return Err(GaveUp);
        }
        let (first, mut cost) = (*from, 0);
        while let Some(rest) = text.get(*from..).filter(|rest| rest.len() >= filters.shortest) {
            if *from - first >= INLINE_STARTS {
                return Err(GaveUp);
            }
            let mut block = Block { start: *from, mask: filters.admit(rest) };
            // Two starts are no crowd, and to tell that needs no count.
            let others = block.mask & block.mask.wrapping_sub(1);
            let is_crowded = others & others.wrapping_sub(1) != 0
                && filters.is_crowded(rest, block.mask, rest.len(), ledger.allowance());
            if are_many_crowded(is_crowded) && self.turns_to_automaton(filters, ledger, rest) {
                return Err(GaveUp);
            }
            *from += BLOCK;
            while let Some(start) = block.pop::<Forward>() {
                if cost > GLANCE_COST + (start - first) * ledger.allowance() {
                    *from = start;
                    return Err(GaveUp);
                }
                cost += filters.keys_cost;
                let next = filters.runs.pass(&self.needles, text, start..text.len(), &mut cost);
                if next > start {
                    block.drop_before::<Forward>(next);
                    *from = next.max(*from);
                } else if let Some(id) =
                    filters.longest(&self.needles, &text[start..], NO_NEEDLE, &mut cost)
                {
                    let found = self.needles.match_at(start, id);
                    block.drop_before::<Forward>(found.end);
                    *from = found.end.max(block.start + Forward::first(block.mask)).min(text.len());
                    return Ok(Some(found));
                }
            }
        }
        *from = text.len();
        Ok(None)
    }

    /// Answers a glance that meets many crowded blocks, the last at the start of `text`.
    #[cold]
    fn turns_to_automaton(&self, filters: &Filters, ledger: &Ledger, text: &[u8]) -> bool {
        let has_automaton = ledger.latest().is_some();
        if has_automaton {
            ledger.note_dense();
        } else if self.needles.total_len() < MAX_GLANCED_DEBT_LEN {
            ledger.charge(&self.needles, filters, text, GLANCE_COST);
        }
        has_automaton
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

    /// The automaton, if it is for all needles and a new search had best start with it.
    #[inline(always)]
    pub fn preferred_automaton(&self) -> Option<&Automaton> {
        let Method::Many { ledger, .. } = &self.method else { return None };
        ledger.preferred().filter(|split| split.rest.is_none()).map(|split| &split.automaton)
    }

    /// Whether any needle occurs in `text`, if there is a quicker way to tell than to find the first.
    /// An automaton that runs backwards can stop at any needle, but must read on to find the leftmost.
    #[inline]
    pub fn finds_any(&self, text: &[u8]) -> Option<bool> {
        finds_any_by_table(self.preferred_automaton()?, text)
    }

    pub fn memory_usage(&self) -> usize {
        self.needles.memory_usage()
            + match &self.method {
                Method::Engine(_) => 0,
                Method::Many { filters, ledger } => filters.memory_usage() + ledger.memory_usage(),
            }
    }
}

/// Notes whether a glance's block is crowded. Returns true if it is, and so were over a quarter of this
/// thread's last few. One alone says little about the next searches (`multi-rows`, 500 rare).
#[inline(always)]
fn are_many_crowded(is_crowded: bool) -> bool {
    const CROWDED: u8 = 3;
    const MANY: u8 = 7 * CROWDED;
    std::thread_local! {
        static SCORE: Cell<u8> = const { Cell::new(0) };
    }
    SCORE.with(|score| {
        let old = score.get();
        score.set(if is_crowded { old.min(2 * MANY) + CROWDED } else { old.saturating_sub(1) });
        is_crowded && score.get() >= MANY
    })
}

#[inline(never)]
fn finds_any_by_table(automaton: &Automaton, text: &[u8]) -> Option<bool> {
    let Form::Table(table) = &automaton.form else { return None };
    let first = &text[..text.len().min(INLINE_STARTS)];
    let is_found = table.finds_any(first, automaton.reach);
    (is_found || first.len() == text.len()).then_some(is_found)
}
