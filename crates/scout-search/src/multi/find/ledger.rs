//! When to build an automaton, and for which needles.
//!
//! Most texts never call for one, and for a long list it is large. So searches note in the ledger
//! what they have spent beyond what an automaton would have cost them, and on which needles. Once
//! that *debt* would have paid for building one, it is built. That way no text costs more than
//! about twice what the better choice would have.
//!
//! If few needles are to blame, the list is *split*: they get an automaton, and the rest get new
//! filters. Searches on other threads never wait for a build. They go on with what there is.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cell::Cell;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize};
use std::sync::OnceLock;

use super::automaton::Automaton;
use super::filters::Filters;
use crate::arch::Cpu;
use crate::multi::kernel::BLOCK;
use crate::multi::memory::{self, OutOfMemory};
use crate::multi::needles::{Id, Needles};

/// Each split keeps its filters, as a search may still be using them. After this many, only an
/// automaton for all needles is built.
const MAX_PARTIAL_SPLITS: usize = 4;
/// The cost of building filters, for each needle.
const FILTER_PRICE: usize = 200;
/// A shorter list is not worth splitting.
const LEAST_SPLIT_LEN: usize = 16 << 10;
/// One in this many searches that could start with the automaton tries the filters instead.
const RETRY_INTERVAL: u8 = 128;

/// An automaton for some of the needles, and filters for the rest.
pub struct Split {
    /// Counts from 1.
    pub generation: usize,
    pub automaton: Automaton,
    pub rest: Option<Filters>,
    /// The total length of the automaton's needles.
    covered_len: usize,
}

pub struct Ledger {
    allowance: AtomicUsize,
    debt: AtomicUsize,
    /// A bit for each needle that has caused some, if the list can be split, and their total length.
    blamed: Vec<AtomicU32>,
    blamed_len: AtomicUsize,
    /// The process in which a thread is building, or 0. After a fork that thread is gone, and the
    /// child, which has another number, builds for itself.
    builder: AtomicU32,
    /// Each place is claimed before it is set, and so by one thread, which never has to wait. There
    /// are spare ones, since a fork can leave one claimed and unset.
    splits: [OnceLock<Box<[Split; 1]>>; 2 * MAX_PARTIAL_SPLITS],
    claimed: AtomicUsize,
    /// That of the latest split, or 0.
    generation: AtomicUsize,
    /// Whether a recent search needed the automaton, so that the next had best start with it.
    is_dense: AtomicBool,
}

impl Ledger {
    pub fn new(needles: &Needles) -> Result<Self, OutOfMemory> {
        let can_split = needles.total_len() >= LEAST_SPLIT_LEN;
        let words = if can_split { needles.ids().len().div_ceil(32) } else { 0 };
        Ok(Self {
            allowance: AtomicUsize::new(Automaton::cost(needles.total_len())),
            debt: AtomicUsize::new(0),
            blamed: memory::collect((0..words).map(|_| AtomicU32::new(0)))?,
            blamed_len: AtomicUsize::new(0),
            builder: AtomicU32::new(0),
            splits: Default::default(),
            claimed: AtomicUsize::new(0),
            generation: AtomicUsize::new(0),
            is_dense: AtomicBool::new(false),
        })
    }

    #[inline(always)]
    pub fn latest(&self) -> Option<&Split> {
        Some(&self.splits.get(self.generation.load(Acquire).wrapping_sub(1))?.get()?[0])
    }

    /// The latest split, if a new search had best start with it.
    #[inline(always)]
    pub fn preferred(&self) -> Option<&Split> {
        std::thread_local! {
            static SEARCHES: Cell<u8> = const { Cell::new(0) };
        }
        if !self.is_dense() {
            return None;
        }
        let searches = SEARCHES.with(|count| count.replace(count.get().wrapping_add(1)));
        if searches % RETRY_INTERVAL == RETRY_INTERVAL - 1 {
            self.is_dense.store(false, Relaxed);
            return None;
        }
        self.latest()
    }

    #[inline(always)]
    pub fn is_dense(&self) -> bool {
        self.is_dense.load(Relaxed)
    }

    #[inline]
    pub fn note_dense(&self) {
        if !self.is_dense() {
            self.is_dense.store(true, Relaxed);
        }
    }

    /// What the list's own filters may cost for each start before an automaton would be cheaper.
    #[inline(always)]
    pub fn allowance(&self) -> usize {
        self.allowance.load(Relaxed)
    }

    /// The same for the filters of `split`, which run beside its automaton.
    pub fn allowance_beside(&self, needles: &Needles, split: &Split) -> usize {
        Automaton::cost(needles.total_len()).saturating_sub(Automaton::cost(split.covered_len))
    }

    /// Adds `debt`, which `filters` ran up at the start of `text`, and builds a split if it is time.
    #[cold]
    pub fn charge(&self, needles: &Needles, filters: &Filters, text: &[u8], debt: usize) {
        if !self.blamed.is_empty() {
            filters.buckets(text).for_each(|bucket| self.blame(needles, bucket));
        }
        let add = |total: usize| Some(total.saturating_add(debt));
        let debt = self.debt.fetch_update(Relaxed, Relaxed, add).ok().and_then(add).unwrap_or(0);
        let (total_len, blamed_len) = (needles.total_len(), self.blamed_len.load(Relaxed));
        let (generation, covered_len) =
            self.latest().map_or((0, 0), |split| (split.generation, split.covered_len));
        let partial_price = Automaton::price(blamed_len)
            .saturating_add(FILTER_PRICE.saturating_mul(needles.ids().len()))
            .saturating_mul((2 << generation) - 1);
        if debt >= Automaton::price(total_len) {
            self.build(needles, filters.cpu, generation, |_| true);
        } else if debt >= partial_price
            && generation < MAX_PARTIAL_SPLITS
            && (covered_len + 1..=total_len / 4).contains(&blamed_len)
        {
            self.build(needles, filters.cpu, generation, |id| self.is_blamed(id));
        }
    }

    fn is_blamed(&self, id: Id) -> bool {
        self.blamed[id as usize / 32].load(Relaxed) >> (id % 32) & 1 == 1
    }

    fn blame(&self, needles: &Needles, bucket: &[Id]) {
        // A bucket is blamed as a whole, so its first needle tells whether it has been.
        if bucket.first().is_some_and(|&id| !self.is_blamed(id)) {
            for &id in bucket {
                let bit = 1 << (id % 32);
                if self.blamed[id as usize / 32].fetch_or(bit, Relaxed) & bit == 0 {
                    self.blamed_len.fetch_add(needles.get(id).len(), Relaxed);
                }
            }
        }
    }

    /// Builds the split that follows `generation`, unless another thread does or has done so.
    pub fn build(
        &self,
        needles: &Needles,
        cpu: Cpu,
        generation: usize,
        covers: impl Fn(Id) -> bool,
    ) {
        let process = process_number();
        if self.builder.swap(process, Acquire) == process {
            return;
        }
        if self.generation.load(Acquire) == generation {
            match Self::split(needles, cpu, covers).and_then(memory::boxed) {
                Ok(split) => self.publish(split),
                // The searches go on without it, and try again once they have paid for it again.
                Err(OutOfMemory) => self.debt.store(0, Relaxed),
            }
        }
        self.builder.store(0, Release);
    }

    fn split(
        needles: &Needles,
        cpu: Cpu,
        covers: impl Fn(Id) -> bool,
    ) -> Result<Split, OutOfMemory> {
        let (mut covered, mut others) = (Vec::new(), Vec::new());
        for id in needles.ids() {
            memory::push(if covers(id) { &mut covered } else { &mut others }, id)?;
        }
        let automaton = Automaton::new(needles, &covered)?;
        let rest = (!others.is_empty()).then(|| Filters::new(needles, &others, cpu)).transpose()?;
        let covered_len = covered.iter().map(|&id| needles.get(id).len()).sum();
        Ok(Split { generation: 0, automaton, rest, covered_len })
    }

    fn publish(&self, mut boxed: Box<[Split; 1]>) {
        let (generation, split) = (self.claimed.fetch_add(1, Relaxed) + 1, &mut boxed[0]);
        if let Some(place) = self.splits.get(generation - 1) {
            let filtering = split.rest.as_ref().map_or(0, |rest| rest.block_cost / BLOCK);
            self.allowance.store(Automaton::cost(split.covered_len) + filtering, Relaxed);
            split.generation = generation;
            place.get_or_init(|| boxed);
            self.generation.store(generation, Release);
        }
    }

    /// Leaves things as they are during a build by another thread, or by the parent of a fork.
    #[cfg(test)]
    pub fn pretend_to_build(&self, is_forked: bool) {
        self.builder.store(process_number() + u32::from(is_forked), Relaxed);
    }

    pub fn memory_usage(&self) -> usize {
        let splits =
            self.splits.iter().filter_map(OnceLock::get).map(|split| &split[0]).map(|split| {
                let rest = split.rest.as_ref().map_or(0, Filters::memory_usage);
                size_of::<Split>() + split.automaton.memory_usage() + rest
            });
        memory::usage(&self.blamed) + splits.sum::<usize>()
    }
}

/// Never 0. Only Unix has forks, and some other systems have no such number.
fn process_number() -> u32 {
    if cfg!(unix) { std::process::id().max(1) } else { 1 }
}
