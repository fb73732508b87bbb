//! Chooses the groups, their filters and their classes, by estimating the cost of a byte of text.
//!
//! The text is unknown, so it is taken to be made of the same letters as the needles. Costs are in
//! *looks*: the time to hash one gram and test its bit. The constants were fitted to the cells of
//! `scout-bench multi`. A poor choice costs speed, but never an answer or the linear bound.

use alloc::vec::Vec;
use core::iter::successors;

use crate::arch::{Cpu, Simd, match_cpu};
use crate::multi::kernel::{Gram, GramSet, Nibbles, Shape};
use crate::multi::memory::{self, OutOfMemory};
use crate::multi::needles::{Id, Needles};

/// Two words. Even on DNA, a longer gram would rule out no more.
const MAX_GRAM: usize = 16;
/// Needles from this length on all allow the longest gram and stride, and count as one length.
const LONG: usize = MAX_GRAM + GramSet::MAX_STRIDE - 1;
/// A look at a gram of two words.
const LONG_LOOK: f64 = 1.3;
/// A look at a key, and the set-up for a stride of them.
const KEY_LOOK: f64 = 1.2;
const STRIDE_SET_UP: f64 = 2.0;
/// To find a key's bucket and compare its needles.
const VERIFICATION: f64 = 30.0;
/// One table of the nibble filter, on one vector.
const TABLE: f64 = 0.35;
/// More banks are slower than a look at every start.
const BANKS: [usize; 6] = [1, 2, 3, 4, 6, 8];
const MAX_NIBBLE_NEEDLES: usize = 512;

#[derive(Clone, Copy, Debug)]
pub enum Method {
    Nibbles { banks: usize, shape: Shape },
    Grams { len: usize, stride: usize },
}

#[derive(Debug)]
pub struct GroupPlan {
    pub method: Method,
    /// The shortest length in each class, ascending.
    pub classes: Vec<usize>,
    /// The length at which the next group begins.
    pub end: usize,
    /// The estimated cost of a start: to filter it, and in all.
    pub filter_cost: f64,
    pub cost: f64,
}

/// A length, and how many needles have it.
#[derive(Clone, Copy)]
struct Length {
    len: usize,
    count: usize,
}

/// The cheapest way to cut the needles `ids` into groups by their lengths. Their first `skip` bytes
/// do not count.
pub fn groups(
    needles: &Needles,
    ids: &[Id],
    skip: usize,
    cpu: Cpu,
) -> Result<Vec<GroupPlan>, OutOfMemory> {
    let mut counts = [0; LONG + 1];
    ids.iter().for_each(|&id| counts[(needles.get(id).len() - skip).min(LONG)] += 1);
    let lengths = counts.iter().enumerate().map(|(len, &count)| Length { len, count });
    let lengths = memory::collect(lengths.filter(|it| it.count > 0))?;
    let (model, all) = (Model::new(needles, ids, skip, cpu), lengths.len());
    // For the needles from each length on: the least cost, and the first group's end and method.
    let mut best = [(0.0, all, Method::Grams { len: 1, stride: 1 }); LONG + 1];
    for first in (0..all).rev() {
        // Only short needles can slow others enough to repay a pass of their own.
        let ends = (first + 1..=all).filter(|&end| end == all || lengths[end - 1].len < MAX_GRAM);
        let choices = ends.map(|end| {
            let (cost, method) = model.cheapest(&lengths[first..end]);
            (cost + best[end].0, end, method)
        });
        best[first] = choices.min_by(|a, b| a.0.total_cmp(&b.0)).expect("one group can take all");
    }
    let firsts = successors(Some(0), |&first| Some(best[first].1)).take_while(|&first| first < all);
    let mut plans = Vec::new();
    for first in firsts {
        let (cost, end, method) = best[first];
        let plan = GroupPlan {
            method,
            classes: memory::collect(classes(&lengths[first..end]))?,
            end: lengths.get(end).map_or(usize::MAX, |it| it.len),
            filter_cost: model.filter_cost(method),
            cost: cost - best[end].0,
        };
        memory::push(&mut plans, plan)?;
    }
    Ok(plans)
}

/// The shortest length in each class of a group.
///
/// A further class costs a look at each start that passes the filter, and in return its longer keys
/// spare verifications. That pays where keys are short, or where they grow much for many needles.
fn classes(lengths: &[Length]) -> impl Iterator<Item = usize> {
    const SHORT_KEY: usize = 6;
    let count = |lengths: &[Length]| lengths.iter().map(|it| it.count).sum::<usize>();
    let rests = successors(Some(lengths), move |rest| {
        let key = rest[0].len;
        let end = if key <= SHORT_KEY { key + key.div_ceil(2) } else { 2 * key };
        let longer = &rest[rest.iter().position(|it| it.len >= end)?..];
        let pays = key <= SHORT_KEY || (end <= Gram::MAX_LEN && 8 * count(longer) >= count(rest));
        pays.then_some(longer)
    });
    rests.map(|rest| rest[0].len)
}

/// How much of a bucket a needle should have, when the nibble filter sees `width` of its bytes.
/// A short needle gets more of a bucket to itself, since sharing one would admit too many starts.
pub fn room(width: usize) -> usize {
    [12, 12, 12, 12, 12, 7, 5, 4, 3][width]
}

/// An empty set for the keys of `count` needles.
pub fn key_set(gram: Gram, count: usize) -> Result<GramSet, OutOfMemory> {
    gram_set_for(gram, count, VERIFICATION)
}

/// An empty set for the grams of `count` needles.
pub fn gram_set(gram: Gram, count: usize, stride: usize) -> Result<GramSet, OutOfMemory> {
    gram_set_for(gram, count * stride, stride_cost(stride))
}

/// A second bit for each gram makes looks slower, and false hits rarer. It pays only in a well-filled
/// set whose hits are costly, as for 2,000 hex IDs or more: there it gains 20 to 60%.
fn gram_set_for(gram: Gram, grams: usize, hit_cost: f64) -> Result<GramSet, OutOfMemory> {
    const SECOND_BIT: f64 = 0.5;
    let bits = table_bits(grams);
    GramSet::new(gram, bits, hit_cost * grams as f64 > SECOND_BIT * bits as f64)
}

/// What it costs to look at one class's keys in a stride of this many starts.
fn stride_cost(stride: usize) -> f64 {
    STRIDE_SET_UP + KEY_LOOK * stride as f64
}

/// The size of a Bloom filter: roomy while it fits a fast cache, and tighter beyond.
fn table_bits(grams: usize) -> usize {
    const L1_BITS: usize = 8 * (16 << 10);
    const L2_BITS: usize = 8 * (256 << 10);
    let bits = |per_gram: usize| grams.saturating_mul(per_gram);
    let bits = bits(512).min(L1_BITS).max(bits(64).min(L2_BITS)).max(bits(12));
    bits.checked_next_power_of_two().unwrap_or(bits)
}

struct Model {
    /// The chance that a byte of text equals a byte of a needle, if those before it did.
    chance: f64,
    /// The bytes in a vector, if it has the shuffle that the nibble filter needs.
    shuffle_bytes: Option<usize>,
}

impl Model {
    fn new(needles: &Needles, ids: &[Id], skip: usize, cpu: Cpu) -> Self {
        const SAMPLE: usize = 256;
        /// How often two letters of English are equal. A few needles cannot show less.
        const LEAST_CHANCE: f64 = 0.06;
        /// Neighbouring letters depend on each other, so each tells this much of what it would alone.
        const TELLS: f64 = 0.87;
        let mut counts = [0.0f64; 256];
        let sample = ids.iter().step_by(ids.len() / SAMPLE + 1);
        let bytes = sample.flat_map(|&id| needles.bytes(id)[skip..].iter().take(LONG));
        bytes.for_each(|&byte| counts[usize::from(byte)] += 1.0);
        // The first byte of a longer UTF-8 character tells little more than the script.
        let letters = &counts[..0xC0];
        let [all, total] = [&counts[..], letters].map(|it| it.iter().sum::<f64>().max(1.0));
        let pairs: f64 = letters.iter().map(|count| count * (count - 1.0)).sum();
        let letter = (pairs / (total * total)).max(LEAST_CHANCE);
        let chance = letter.powf(TELLS * (total / all).max(0.5).powf(1.4));

        fn shuffle_bytes<S: Simd>(_: S) -> Option<usize> {
            S::HAS_SHUFFLE.then_some(S::BYTES)
        }
        Self { chance, shuffle_bytes: match_cpu!(cpu, |simd| shuffle_bytes(simd)) }
    }

    /// The best filter for one group, and its cost.
    fn cheapest(&self, lengths: &[Length]) -> (f64, Method) {
        let (shortest, count) = (lengths[0].len, lengths.iter().map(|it| it.count).sum::<usize>());
        let classes = classes(lengths).count() as f64;
        let grams = (1..=shortest.min(MAX_GRAM)).map(|len| {
            let stride = (shortest + 1 - len).min(GramSet::MAX_STRIDE);
            let keys = self.grams_passed(count * stride, len) * classes * stride_cost(stride);
            (keys / stride as f64, Method::Grams { len, stride })
        });
        let shape = |is_half| Shape { is_half, uses_high: shortest < 4 };
        let half = [(1, shape(true))].into_iter();
        let useful = BANKS.into_iter().filter(|banks| (banks - 1) * Nibbles::BANK_BUCKETS < count);
        let choices = half.chain(useful.map(|banks| (banks, shape(false))));
        let are_possible = self.shuffle_bytes.is_some() && count <= MAX_NIBBLE_NEEDLES;
        let nibbles = choices.take_while(|_| are_possible).map(|(banks, shape)| {
            let keys = self.nibbles_passed(lengths, banks, shape) * classes * stride_cost(1);
            (keys, Method::Nibbles { banks, shape })
        });
        let all = grams.chain(nibbles).map(|(keys, it)| (self.filter_cost(it) + keys, it));
        all.min_by(|a, b| a.0.total_cmp(&b.0)).expect("a gram of one byte fits")
    }

    fn filter_cost(&self, method: Method) -> f64 {
        match method {
            Method::Grams { len, stride } => {
                (if len > 8 { LONG_LOOK } else { 1.0 }) / stride as f64
            }
            Method::Nibbles { banks, shape } => {
                TABLE * (banks * shape.tables()) as f64 / self.shuffle_bytes.unwrap_or(1) as f64
            }
        }
    }

    /// The share of looks that pass a set of this many grams: by equality, or by their hashes.
    fn grams_passed(&self, grams: usize, len: usize) -> f64 {
        let for_each = self.chance.powi(len as i32) + 1.0 / table_bits(grams) as f64;
        (grams as f64 * for_each).min(1.0)
    }

    /// The share of starts that pass the nibble filter.
    fn nibbles_passed(&self, lengths: &[Length], banks: usize, shape: Shape) -> f64 {
        let width = |it: &Length| it.len.min(shape.width());
        let total_room: usize = lengths.iter().map(|it| it.count * room(width(it))).sum();
        let bucket_room = total_room as f64 / (banks * Nibbles::BANK_BUCKETS) as f64;
        let log_of_miss = (1.0 - self.chance).ln();
        let passed = |it: &Length| {
            let per_bucket = (bucket_room / room(width(it)) as f64).max(1.0);
            let position = 1.0 - (log_of_miss * per_bucket).exp();
            it.count as f64 / per_bucket * position.powi(width(it) as i32)
        };
        lengths.iter().map(passed).sum()
    }
}
