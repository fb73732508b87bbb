//! All that the searches for one list share.

use super::automaton::{Automaton, Form};
use super::filters::Filters;
use super::found::INLINE_STARTS;
use super::ledger::Ledger;
use crate::Finder;
use crate::arch::Cpu;
use crate::engine::Plan;
use crate::multi::memory::{self, OutOfMemory};
use crate::multi::needles::{Id, NO_NEEDLE, Needles};

/// A list up to this long that is likely to match densely gets its automaton at once, so that even
/// its first short searches are fast and allocate nothing.
const MAX_EAGER_LEN: usize = 128 << 10;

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
        if total_len <= MAX_EAGER_LEN
            && filters.expected_cost > 2.0 * Automaton::cost(total_len) as f64
        {
            ledger.build(&needles, cpu, 0, |_| true);
            ledger.note_dense();
        }
        Ok(Self { needles, cpu, method: Method::Many { filters, ledger } })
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
        let Method::Many { ledger, .. } = &self.method else { return None };
        let split =
            ledger.preferred().filter(|it| it.rest.is_none() && text.len() <= INLINE_STARTS)?;
        let Form::Table(table) = &split.automaton.form else { return None };
        Some(table.finds_any(text, split.automaton.reach))
    }

    pub fn memory_usage(&self) -> usize {
        self.needles.memory_usage()
            + match &self.method {
                Method::Engine(_) => 0,
                Method::Many { filters, ledger } => filters.memory_usage() + ledger.memory_usage(),
            }
    }
}
