//! Verification: which needle of a *class* occurs at a start.
//!
//! A class holds needles of similar lengths. The *key* of each is as many of its first bytes as the
//! shortest has, up to 32. A key's hash leads into a Bloom filter, which rules out most starts
//! without a branch, and into buckets of needles in sorted order.

use alloc::boxed::Box;
use alloc::vec;

use super::kernel::{Gram, GramSet, shared_len};
use super::needles::{Case, Id, NO_NEEDLE, Needles};
use super::plan;
use crate::arch::prefetch;

/// What a step costs, in a bucket or along the needles' links, in bytes compared.
const STEP_COST: usize = 16;

pub struct Class {
    pub keys: GramSet,
    /// Bucket `b` is `members[bounds[b]..bounds[b + 1]]`.
    bounds: Box<[u32]>,
    members: Box<[Id]>,
    /// Leaves a hash's bucket.
    shift: u32,
}

impl Class {
    /// `ids` must ascend, and name needles of at least `key_len` bytes.
    pub fn new(needles: &Needles, ids: &[Id], key_len: usize) -> Self {
        let gram = Gram::new(key_len, needles.case != Case::Exact);
        let buckets = (2 * ids.len()).next_power_of_two().max(2);
        let shift = 64 - buckets.ilog2();
        let bucket = |id| (gram.hash(needles.padded(id)) >> shift) as usize;
        let mut keys = plan::key_set(gram, ids.len());
        let (mut bounds, mut members) = (vec![0; buckets + 1], vec![0; ids.len()]);
        for &id in ids {
            keys.insert(needles.padded(id));
            bounds[bucket(id)] += 1;
        }
        // Each bound is first its bucket's end, and moves down as the bucket fills.
        (1..=buckets).for_each(|index| bounds[index] += bounds[index - 1]);
        for &id in ids.iter().rev() {
            let bound = &mut bounds[bucket(id)];
            *bound -= 1;
            members[*bound as usize] = id;
        }
        Self { keys, bounds: bounds.into(), members: members.into(), shift }
    }

    /// Starts to load what `longest` will need for these hashes. It makes four loads for each, one
    /// after the other, and here those for different hashes overlap. That gains 10 to 15% on lists
    /// of 50,000 (`scout-bench multi`).
    #[inline(always)]
    pub fn warm(&self, needles: &Needles, hashes: impl Iterator<Item = u64>) {
        for hash in hashes {
            let first = self.bounds[(hash >> self.shift) as usize] as usize;
            prefetch(needles.padded(self.members[first.min(self.members.len() - 1)]).as_ptr());
        }
    }

    /// A needle that `text` starts with, and no shorter than any such of this class; or else
    /// `NO_NEEDLE`. `hash` is that of the text's key. The work done is added to `cost`, and the
    /// answer is void if that passes `budget`.
    #[inline(always)]
    pub fn longest(
        &self,
        needles: &Needles,
        hash: u64,
        text: &[u8],
        cost: &mut usize,
        budget: usize,
    ) -> Id {
        let bucket = (hash >> self.shift) as usize;
        let mut members =
            &self.members[self.bounds[bucket] as usize..self.bounds[bucket + 1] as usize];
        // The last member that sorts no later than the text has every match as a prefix.
        let (mut last, mut last_shared) = (NO_NEEDLE, 0);
        let ignores_case = needles.case != Case::Exact;
        while let Some(&id) = members.get(members.len() / 2) {
            let (needle, len) = (needles.padded(id), needles.get(id).len());
            let shared = shared_len(needle, len, text, ignores_case);
            *cost += STEP_COST + shared;
            let fold = |&byte: &u8| if ignores_case { byte.to_ascii_lowercase() } else { byte };
            if shared == len || Some(needle[shared]) < text.get(shared).map(fold) {
                (last, last_shared, members) = (id, shared, &members[members.len() / 2 + 1..]);
            } else {
                members = &members[..members.len() / 2];
            }
        }
        needles.first_prefix(last, |len| {
            *cost += STEP_COST;
            len <= last_shared || *cost > budget
        })
    }
}
