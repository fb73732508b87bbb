//! The filters of a list: its groups, and the two ways to use them.

use alloc::vec::Vec;
use core::ops::Range;

use super::class::{BUCKET_COST, KEY_COST};
use super::found::{Found, tag_of};
use super::group::{Group, shared_prefix, with_lens};
use super::plan;
use super::runs::Runs;
use crate::arch::Cpu;
use crate::multi::kernel::{BLOCK, Offsets, Span};
use crate::multi::memory::{self, OutOfMemory};
use crate::multi::needles::{Id, NO_NEEDLE, Needles};
use crate::multi::words::starts_inside_word;

/// The cost of one of the plan's looks.
const LOOK_COST: f64 = 2.5;
/// The cost of turning to one start by itself, besides that of its keys.
const START_COST: usize = 20;
/// A shared prefix of this length is skipped, as far as leaves this many bytes of each needle.
/// Otherwise a text that is made of it passes every filter (`multi-hostile`, shared prefix).
const TELLING_BYTES: usize = 8;

pub struct Filters {
    pub cpu: Cpu,
    /// The longest needles come first.
    pub groups: Vec<Group>,
    pub runs: Runs,
    /// How many bytes must follow a span.
    pub read_ahead: usize,
    /// The length of the shortest needle.
    pub shortest: usize,
    /// The cost of filtering a block, and then of testing all keys at one start by itself.
    pub block_cost: usize,
    pub keys_cost: usize,
    /// The cost of a start in all, if the text is made of the same letters as the needles.
    pub expected_cost: f64,
}

impl Filters {
    /// `ids` must ascend.
    pub fn new(needles: &Needles, ids: &[Id], cpu: Cpu) -> Result<Self, OutOfMemory> {
        let (groups, read_ahead) = (Vec::new(), Span::READ_AHEAD);
        let mut filters = Self {
            cpu,
            groups,
            runs: Runs::new(needles, ids, cpu)?,
            read_ahead,
            shortest: usize::MAX,
            block_cost: 0,
            keys_cost: START_COST,
            expected_cost: 0.0,
        };
        filters.add_groups(needles, ids, 0)?;
        let classes = filters.groups.iter().flat_map(|group| &group.classes);
        filters.shortest = classes.map(|class| class.shortest).min().unwrap_or(usize::MAX);
        Ok(filters)
    }

    fn add_groups(
        &mut self,
        needles: &Needles,
        ids: &[Id],
        skip: usize,
    ) -> Result<(), OutOfMemory> {
        for plan in plan::groups(needles, ids, skip, self.cpu)?.iter().rev() {
            let ids = with_lens(needles, ids, skip, plan.classes[0]..plan.end)?;
            let shared = shared_prefix(needles, &ids);
            if skip == 0 && ids.len() > 1 && shared >= TELLING_BYTES {
                let shortest = ids.iter().map(|&id| needles.get(id).len()).min().unwrap_or(0);
                if let skip @ 1.. = shared.min(shortest - TELLING_BYTES) {
                    self.add_groups(needles, &ids, skip)?;
                    continue;
                }
            }
            let group = Group::new(needles, &ids, skip, plan)?;
            self.keys_cost += KEY_COST * group.classes.len();
            memory::push(&mut self.groups, group)?;
            self.read_ahead = self.read_ahead.max(skip + Span::READ_AHEAD);
            self.block_cost += (plan.filter_cost * LOOK_COST * BLOCK as f64) as usize;
            self.expected_cost += plan.cost * LOOK_COST;
        }
        Ok(())
    }

    /// The mask of those of the first 64 starts of `text` at which a needle may occur.
    #[inline(always)]
    pub fn admit(&self, text: &[u8]) -> u64 {
        let Some(last) = text.len().checked_sub(self.shortest) else { return 0 };
        let mut mask = 0;
        for group in &self.groups {
            mask |= group.admit(self.cpu, text);
        }
        mask & u64::MAX >> (BLOCK - 1).saturating_sub(last)
    }

    /// Whether the first block of `text` is *crowded*: filtering its `len` starts and testing those that
    /// are `admitted` costs more than `allowance` for each. An automaton is slow to start, so the
    /// allowance is for at least half a block.
    #[inline(always)]
    pub fn is_crowded(&self, text: &[u8], admitted: u64, len: usize, allowance: usize) -> bool {
        let (len, keys) = (len.min(BLOCK), admitted.count_ones() as usize * self.keys_cost);
        self.block_cost * len / BLOCK + keys > len.max(BLOCK / 2) * allowance
            && !self.runs.lie_in_block(text)
    }

    /// The buckets that may have a needle at the start of `text`.
    pub fn buckets<'f>(&'f self, text: &'f [u8]) -> impl Iterator<Item = &'f [Id]> {
        let classes = self.groups.iter().flat_map(|group| &group.classes);
        classes.filter_map(|class| Some(class.bucket(class.passing_hash(text)?)))
    }

    /// The longest needle that `text` starts with. The cost of verifying is added to `cost`. No needle
    /// of the bucket that begins with `absent` may be there.
    #[inline(always)]
    pub fn longest(
        &self,
        needles: &Needles,
        text: &[u8],
        absent: Id,
        cost: &mut usize,
    ) -> Option<Id> {
        for group in &self.groups {
            for class in &group.classes {
                let is_wanted = |&hash: &u64| {
                    absent == NO_NEEDLE || class.bucket(hash).first() != Some(&absent)
                };
                if let Some(hash) = class.passing_hash(text).filter(is_wanted) {
                    *cost += BUCKET_COST;
                    match class.longest(needles, hash, text, cost) {
                        NO_NEEDLE => {}
                        id => return Some(id),
                    }
                }
            }
        }
        None
    }

    /// Gives `found` the longest needle at each of its starts, after which `text` must go on for
    /// `read_ahead`. Returns `None`, as soon as it can tell, if that costs more than `budget`.
    ///
    /// Each stage runs over the whole span, so that it has no branch on the text, and its waits for
    /// memory overlap.
    pub fn search_span(
        &self,
        needles: &Needles,
        text: &[u8],
        skips_inside_words: bool,
        budget: usize,
        found: &mut Found,
    ) -> Option<()> {
        let Range { start: base, end } = found.starts();
        let (mut strides, mut candidates) = (Offsets::new(), Offsets::new());
        let (starts, mut cost) = (end - base, (end - base) / BLOCK * self.block_cost);
        let spend = |cost: &mut usize, more: usize| {
            *cost += more;
            (*cost <= budget).then_some(())
        };
        for group in &self.groups {
            let span = Span::new(&text[base + group.skip..], starts);
            group.filter(self.cpu, span, &mut strides);
            let strides = strides.as_slice();
            if strides.is_empty() {
                continue;
            }
            spend(&mut cost, strides.len() * group.stride * group.classes.len() * KEY_COST)?;
            for class in &group.classes {
                class.keys.refine(self.cpu, span, strides, group.stride, &mut candidates);
                let offsets = || candidates.as_slice().iter().map(|&offset| usize::from(offset));
                spend(&mut cost, offsets().len() * BUCKET_COST)?;
                let hash = |offset: usize| class.hash(&text[base + offset..]).unwrap_or(0);
                class.warm(needles, offsets().map(hash));
                for offset in offsets() {
                    let start = base + offset;
                    if offset >= starts
                        || found.has(offset)
                        || (skips_inside_words && starts_inside_word(text, start))
                    {
                        continue;
                    }
                    let id = class.longest(needles, hash(offset), &text[start..], &mut cost);
                    spend(&mut cost, 0)?;
                    if id != NO_NEEDLE {
                        found.add(offset, tag_of(needles, id)).ok()?;
                    }
                }
            }
        }
        Some(())
    }

    pub fn memory_usage(&self) -> usize {
        let groups = self.groups.iter().map(Group::memory_usage).sum::<usize>();
        memory::usage(&self.groups) + groups + self.runs.memory_usage()
    }
}
