//! Verification: which needle of a *class* occurs at a start.
//!
//! A class holds needles of similar lengths. The *key* of each is as many of its first bytes as the
//! shortest has, up to 32. A key's hash leads into a Bloom filter, which rules out most starts
//! without a branch, and into buckets of needles in sorted order.

use alloc::vec::Vec;

use super::plan;
use crate::arch::prefetch;
use crate::meter::{self, Stage};
use crate::multi::kernel::{Gram, GramSet};
use crate::multi::memory::{self, OutOfMemory};
use crate::multi::needles::{Id, NO_NEEDLE, Needles};

/// The cost of testing a key against the Bloom filter.
pub const KEY_COST: usize = 4;
/// The cost of finding a key's bucket, mispredicted branches included.
pub const BUCKET_COST: usize = 30;
/// The cost of a step in a bucket, or along the needles' links.
const STEP_COST: usize = 8;
/// How many bytes are compared for a cost of 1.
const COMPARED_BYTES: usize = 4;

/// A key that this many needles share is *weak*: it leaves most of the work to its bucket.
const NEEDLES_PER_WEAK_KEY: usize = 64;

pub struct Class {
    pub keys: GramSet,
    /// How many of a needle's first bytes lie before its key.
    skip: usize,
    pub shortest: usize,
    /// Whether many needles share each key.
    pub has_weak_keys: bool,
    /// Bucket `b` is `members[bounds[b]..bounds[b + 1]]`.
    bounds: Vec<u32>,
    members: Vec<Id>,
    /// A hash shifted right by this is its bucket's index.
    shift: u32,
}

impl Class {
    /// `ids` must ascend, and name needles that have at least `len` bytes after the first `skip`.
    pub fn new(
        needles: &Needles,
        ids: &[Id],
        skip: usize,
        len: usize,
    ) -> Result<Self, OutOfMemory> {
        let gram = Gram::new(len.min(Gram::MAX_LEN), needles.ignores_ascii_case);
        let mut hashes = memory::with_capacity(ids.len())?;
        hashes.extend(ids.iter().map(|&id| gram.hash(&needles.padded(id)[skip..]).unwrap_or(0)));
        // Needles with one key are neighbours, and take the room of one.
        let distinct = hashes.windows(2).filter(|pair| pair[0] != pair[1]).count() + 1;
        let buckets = (2 * distinct).next_power_of_two();
        let shift = 64 - buckets.ilog2();
        let mut keys = plan::key_set(gram, distinct)?;
        let mut bounds = memory::filled(0, buckets + 1)?;
        let mut members = memory::filled(0, ids.len())?;
        for &hash in &hashes {
            keys.insert(hash);
            bounds[(hash >> shift) as usize] += 1;
        }
        // Each bound is first its bucket's end, and moves down as the bucket fills.
        (1..=buckets).for_each(|index| bounds[index] += bounds[index - 1]);
        for (&id, hash) in ids.iter().zip(hashes).rev() {
            let bound = &mut bounds[(hash >> shift) as usize];
            *bound -= 1;
            members[*bound as usize] = id;
        }
        let shortest = ids.iter().map(|&id| needles.get(id).len()).min().unwrap_or(0);
        Ok(Self {
            keys,
            skip,
            shortest,
            has_weak_keys: ids.len() / distinct >= NEEDLES_PER_WEAK_KEY,
            bounds,
            members,
            shift,
        })
    }

    /// The hash of the key at the start of `text`, if a needle of the class would fit there.
    #[inline(always)]
    pub fn hash(&self, text: &[u8]) -> Option<u64> {
        (text.len() >= self.shortest).then(|| self.keys.gram.hash(&text[self.skip..]))?
    }

    /// The same, if it passes the Bloom filter.
    #[inline(always)]
    pub fn passing_hash(&self, text: &[u8]) -> Option<u64> {
        self.hash(text).filter(|&hash| self.keys.may_hold(hash))
    }

    /// The needles whose keys may have this hash.
    #[inline(always)]
    pub fn bucket(&self, hash: u64) -> &[Id] {
        let bucket = (hash >> self.shift) as usize;
        &self.members[self.bounds[bucket] as usize..self.bounds[bucket + 1] as usize]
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

    /// The longest needle of the class that `text` starts with, or else `NO_NEEDLE`. `hash` is that
    /// of the text's key. The cost, beyond that of finding the bucket, is added to `cost`.
    #[inline(always)]
    pub fn longest(&self, needles: &Needles, hash: u64, text: &[u8], cost: &mut usize) -> Id {
        let (mut members, mut spent) = (self.bucket(hash), 0);
        // The last member that sorts no later than the text has every match as a prefix.
        let (mut last, mut last_shared) = (NO_NEEDLE, 0);
        while let Some(&id) = members.get(members.len() / 2) {
            let (shared, is_no_later) = needles.compare(id, text);
            spent += STEP_COST + shared / COMPARED_BYTES;
            if is_no_later {
                (last, last_shared, members) = (id, shared, &members[members.len() / 2 + 1..]);
            } else {
                members = &members[..members.len() / 2];
            }
        }
        let mut fits = false;
        if last_shared >= self.shortest {
            last = needles.first_prefix(last, |len| {
                spent += STEP_COST;
                fits = len >= self.shortest;
                len <= last_shared
            });
        }
        meter::record(Stage::Compare, spent);
        *cost += spent;
        if fits { last } else { NO_NEEDLE }
    }

    pub fn memory_usage(&self) -> usize {
        self.keys.memory_usage() + memory::usage(&self.bounds) + memory::usage(&self.members)
    }
}
