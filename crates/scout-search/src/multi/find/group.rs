//! A *group* is the needles in one range of lengths. One filter passes over the text for all of it.

use alloc::vec::Vec;
use core::ops::Range;

use super::class::Class;
use super::plan::{self, GroupPlan, Method};
use crate::arch::Cpu;
use crate::multi::kernel::{Gram, GramSet, Nibbles, Offsets, Shape, Span};
use crate::multi::memory::{self, OutOfMemory};
use crate::multi::needles::{Id, Needles};

/// A class with weak keys is cut into one for each of this many lengths, whose longer keys tell its
/// needles apart. Its large buckets would miss the cache at each step (`multi-million`, IPv4).
const MOST_CUTS: usize = 8;

enum Filter {
    Nibbles(Nibbles),
    Grams(GramSet),
}

pub struct Group {
    filter: Filter,
    /// How many of a needle's first bytes the filter and the keys leave out.
    pub skip: usize,
    /// How many starts each offset from the filter stands for.
    pub stride: usize,
    /// The longest needles come first.
    pub classes: Vec<Class>,
}

/// Those of `ids` whose lengths after `skip` are among `lens`.
pub fn with_lens(
    needles: &Needles,
    ids: &[Id],
    skip: usize,
    lens: Range<usize>,
) -> Result<Vec<Id>, OutOfMemory> {
    let mut kept = memory::with_capacity(ids.len())?;
    kept.extend(ids.iter().filter(|&&id| lens.contains(&(needles.get(id).len() - skip))));
    Ok(kept)
}

/// The length of the prefix that all of `ids` share. They must ascend, and not be none.
pub fn shared_prefix(needles: &Needles, ids: &[Id]) -> usize {
    needles.compare(ids[0], needles.bytes(ids[ids.len() - 1])).0
}

impl Group {
    /// `ids` are the needles that `plan` is for.
    pub fn new(
        needles: &Needles,
        ids: &[Id],
        skip: usize,
        plan: &GroupPlan,
    ) -> Result<Self, OutOfMemory> {
        let (mut classes, mut end) = (Vec::new(), plan.end);
        for &shortest in plan.classes.iter().rev() {
            let ids = with_lens(needles, ids, skip, shortest..end)?;
            let class = Class::new(needles, &ids, skip, shortest)?;
            if !class.has_weak_keys || shortest >= Gram::MAX_LEN {
                memory::push(&mut classes, class)?;
            } else {
                drop(class);
                for len in (shortest..end.min(shortest + MOST_CUTS)).rev() {
                    let ids = with_lens(needles, &ids, skip, len..end)?;
                    if !ids.is_empty() {
                        memory::push(&mut classes, Class::new(needles, &ids, skip, len)?)?;
                    }
                    end = len;
                }
            }
            end = shortest;
        }
        let (filter, stride) = match plan.method {
            Method::Nibbles { banks, shape } => {
                (Filter::Nibbles(nibbles(needles, ids, skip, banks, shape)?), 1)
            }
            // A class was cut, so its needles are more alike than the plan assumed. The plan may have
            // found them too many to filter, but they have few different first grams.
            Method::Grams { .. } if classes.len() > plan.classes.len() => {
                (Filter::Grams(grams(needles, ids, skip, plan.classes[0].min(8), 1)?), 1)
            }
            Method::Grams { len, stride } => {
                (Filter::Grams(grams(needles, ids, skip, len, stride)?), stride)
            }
        };
        Ok(Self { filter, skip, stride, classes })
    }

    /// Finds the strides in which a needle may start. The span must begin `skip`
    /// bytes after those starts.
    #[inline]
    pub fn filter(&self, cpu: Cpu, span: Span, strides: &mut Offsets) {
        match &self.filter {
            Filter::Nibbles(nibbles) => nibbles.scan(cpu, span, strides),
            Filter::Grams(grams) => grams.sample(cpu, span, self.stride, strides),
        }
    }

    /// The mask of those of the first 64 starts of `text` at which a needle may occur. It may have
    /// bits past the end.
    #[inline(always)]
    pub fn admit(&self, cpu: Cpu, text: &[u8]) -> u64 {
        let text = text.get(self.skip..).unwrap_or_default();
        match &self.filter {
            Filter::Nibbles(nibbles) => nibbles.admit(cpu, text),
            Filter::Grams(grams) => grams.admit(cpu, text, self.stride),
        }
    }

    pub fn memory_usage(&self) -> usize {
        let filter = match &self.filter {
            Filter::Nibbles(nibbles) => nibbles.memory_usage(),
            Filter::Grams(grams) => grams.memory_usage(),
        };
        let classes = self.classes.iter().map(Class::memory_usage);
        filter + memory::usage(&self.classes) + classes.sum::<usize>()
    }
}

fn grams(
    needles: &Needles,
    ids: &[Id],
    skip: usize,
    len: usize,
    stride: usize,
) -> Result<GramSet, OutOfMemory> {
    let gram = Gram::new(len, needles.ignores_ascii_case);
    // Neighbours with one gram take the room of one.
    let hash = |id: Id| gram.hash(&needles.padded(id)[skip..]);
    let is_same = |pair: &&[Id]| stride == 1 && hash(pair[0]) == hash(pair[1]);
    let mut set = plan::gram_set(gram, ids.len() - ids.windows(2).filter(is_same).count(), stride)?;
    ids.iter().for_each(|&id| set.insert_all(&needles.padded(id)[skip..], stride));
    Ok(set)
}

fn nibbles(
    needles: &Needles,
    ids: &[Id],
    skip: usize,
    banks: usize,
    shape: Shape,
) -> Result<Nibbles, OutOfMemory> {
    let width = shape.width();
    let bytes = |id: Id| &needles.bytes(id)[skip..];
    // Skip the prefix that all needles share: it rules out no needle, and may be common in the text.
    let mean_len = ids.iter().map(|&id| bytes(id).len()).sum::<usize>() / ids.len();
    let shared = shared_prefix(needles, ids) - skip;
    let offset = shared.min(mean_len.saturating_sub(width)).min(Nibbles::MAX_OFFSET);
    // A bucket is only as strict as its shortest needle, so those of one length go together.
    let seen = |id: Id| bytes(id).len().saturating_sub(offset).min(width);
    let members = (0..=width).flat_map(|len| ids.iter().filter(move |&&id| seen(id) == len));
    let mut filter = Nibbles::new(banks, offset, shape)?;
    let (total, mut before) = (ids.iter().map(|&id| plan::room(seen(id))).sum::<usize>(), 0);
    for &id in members {
        let bucket = before * banks * Nibbles::BANK_BUCKETS / total;
        filter.insert(bucket, bytes(id), needles.ignores_ascii_case);
        before += plan::room(seen(id));
    }
    Ok(filter)
}
