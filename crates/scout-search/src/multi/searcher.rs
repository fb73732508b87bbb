//! All that the searches for one list share, and the two ways to search a stretch of starts.

use alloc::vec::Vec;
use core::ops::Range;
use std::sync::OnceLock;

use super::automaton::Automaton;
use super::boundary::Boundary;
use super::group::Group;
use super::kernel::{Block, Offsets};
use super::needles::{Id, NO_NEEDLE, Needles};
use super::plan;
use super::settled::{Settle, Settled};
use crate::arch::Cpu;
use crate::meter::{self, Stage};

/// Needles up to this length take a bounded time to verify, so a list of them needs no fallback.
const ALWAYS_CHEAP: usize = 64;
/// Up to this total length the automaton is small, and even then worth having.
const SMALL_LIST: usize = 64 << 10;

/// A needle that occurs at an offset. These sort by offset, and then longest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Occurrence(u64);

impl Occurrence {
    #[inline(always)]
    fn new(offset: usize, id: Id) -> Self {
        // A needle sorts after its prefixes.
        Self((offset as u64) << 32 | u64::from(!id))
    }

    #[inline(always)]
    pub fn offset(self) -> usize {
        (self.0 >> 32) as usize
    }

    #[inline(always)]
    pub fn id(self) -> Id {
        !(self.0 as Id)
    }
}

pub struct Searcher {
    pub needles: Needles,
    pub cpu: Cpu,
    pub groups: Vec<Group>,
    /// Whether verification has a budget, past which the automaton takes over.
    pub is_budgeted: bool,
    /// It is large and few texts call for it, so the first search that does builds it.
    automaton: OnceLock<Automaton>,
}

impl Searcher {
    pub fn new(needles: Needles, cpu: Cpu) -> Self {
        let groups = plan::groups(&needles, cpu);
        let groups = groups.iter().map(|plan| Group::new(&needles, plan)).collect();
        let is_budgeted = needles.longest > ALWAYS_CHEAP || needles.total_len() <= SMALL_LIST;
        Self { needles, cpu, groups, is_budgeted, automaton: OnceLock::new() }
    }

    /// Adds to `found`, in order, the longest needle at each start of `block`, which begins at
    /// `base` in `text`. Shorter ones may follow it. Starts that `boundary` forbids are left out,
    /// and so may be those that `settle` gives.
    ///
    /// Returns what is left of `budget`, or `None` if verification has used it up and stopped.
    #[inline]
    pub fn filter(
        &self,
        (text, base, block): (&[u8], usize, Block),
        (boundary, settle): (Boundary, Option<Settle>),
        budget: usize,
        found: &mut Vec<Occurrence>,
    ) -> Option<usize> {
        let (mut runs, mut candidates, mut cost) = (Offsets::new(), Offsets::new(), 0);
        let mut settled = settle.map(|settle| Settled::new(settle, base..base + block.starts()));
        for group in &self.groups {
            group.filter(self.cpu, block, &mut runs);
            if runs.as_slice().is_empty() {
                continue;
            }
            for class in &group.classes {
                class.keys.refine(self.cpu, block, runs.as_slice(), group.stride, &mut candidates);
                let hash = |&offset: &u16| class.keys.gram.hash_in(block, offset.into());
                class.warm(&self.needles, candidates.as_slice().iter().map(hash));
                for offset in candidates.as_slice().iter().map(|&offset| usize::from(offset)) {
                    let start = base + offset;
                    if offset >= block.starts()
                        || settled.as_ref().is_some_and(|settled| settled.has(offset))
                        || !boundary.allows_start(text, start)
                    {
                        continue;
                    }
                    let hash = class.keys.gram.hash_in(block, offset);
                    let id = class.longest(&self.needles, hash, &text[start..], &mut cost, budget);
                    if cost > budget {
                        meter::record(Stage::Compare, cost);
                        return None;
                    } else if id != NO_NEEDLE {
                        found.push(Occurrence::new(offset, id));
                        if let Some(settled) = &mut settled {
                            settled.add(start..start + self.needles.get(id).len());
                        }
                    }
                }
            }
        }
        meter::record(Stage::Compare, cost);
        // Each class has added its own in order, and this sort merges such runs.
        found.sort();
        Some(budget - cost)
    }

    /// Finds the same with the automaton, for `starts` of `text`. `found` must be empty.
    #[cold]
    pub fn run_automaton(
        &self,
        text: &[u8],
        starts: Range<usize>,
        boundary: Boundary,
        found: &mut Vec<Occurrence>,
    ) {
        let automaton = self.automaton.get_or_init(|| Automaton::new(&self.needles));
        automaton.scan(&self.needles, text, starts.clone(), |start, id| {
            if boundary.allows_start(text, start) {
                found.push(Occurrence::new(start - starts.start, id));
            }
        });
        found.reverse();
    }
}
