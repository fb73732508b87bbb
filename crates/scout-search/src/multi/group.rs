//! A *group* is the needles in one range of lengths. One filter passes over the text for all of it.

use alloc::vec::Vec;
use core::ops::Range;

use super::class::Class;
use super::kernel::{Block, Gram, GramSet, Nibbles, Offsets, Shape};
use super::needles::{Case, Id, Needles};
use super::plan::{self, GroupPlan, Method};
use crate::arch::Cpu;

enum Filter {
    Nibbles(Nibbles),
    Grams(GramSet),
}

pub struct Group {
    filter: Filter,
    /// How many starts each offset from the filter stands for.
    pub stride: usize,
    pub classes: Vec<Class>,
}

impl Group {
    pub fn new(needles: &Needles, plan: &GroupPlan) -> Self {
        let with_lens = |ids: &mut dyn Iterator<Item = Id>, lens: Range<usize>| -> Vec<Id> {
            ids.filter(|&id| lens.contains(&needles.get(id).len())).collect()
        };
        let ids = with_lens(&mut (0..needles.len() as Id), plan.classes[0]..plan.end);
        let (filter, stride) = match plan.method {
            Method::Nibbles { banks, shape } => {
                (Filter::Nibbles(nibbles(needles, &ids, banks, shape)), 1)
            }
            Method::Grams { len, stride } => {
                (Filter::Grams(grams(needles, &ids, len, stride)), stride)
            }
        };
        let ends = plan.classes[1..].iter().chain([&plan.end]);
        let class = |(&shortest, &end): (&usize, &usize)| {
            let members = with_lens(&mut ids.iter().copied(), shortest..end);
            Class::new(needles, &members, shortest.min(Gram::MAX_LEN))
        };
        let classes = plan.classes.iter().zip(ends).map(class).collect();
        Self { filter, stride, classes }
    }

    /// Finds the runs of `stride` starts in which a needle may start.
    #[inline]
    pub fn filter(&self, cpu: Cpu, block: Block, runs: &mut Offsets) {
        match &self.filter {
            Filter::Nibbles(nibbles) => nibbles.scan(cpu, block, runs),
            Filter::Grams(grams) => grams.sample(cpu, block, self.stride, runs),
        }
    }
}

fn grams(needles: &Needles, ids: &[Id], len: usize, stride: usize) -> GramSet {
    let gram = Gram::new(len, needles.case != Case::Exact);
    let mut set = plan::gram_set(gram, ids.len(), stride);
    for &id in ids {
        let needle = needles.padded(id);
        (0..stride).for_each(|offset| set.insert(&needle[offset..]));
    }
    set
}

fn nibbles(needles: &Needles, ids: &[Id], banks: usize, shape: Shape) -> Nibbles {
    let width = shape.width();
    let mut members: Vec<&[u8]> = ids.iter().map(|&id| needles.bytes(id)).collect();
    // A prefix that all share tells them from nothing, and may well be common in the text.
    let (first, last) = (members[0], members[members.len() - 1]);
    let shared = first.iter().zip(last).take_while(|(a, b)| a == b).count();
    let mean_len = members.iter().map(|it| it.len()).sum::<usize>() / members.len();
    let offset = shared.min(mean_len.saturating_sub(width)).min(Nibbles::MAX_OFFSET);
    // A bucket is only as strict as its shortest needle, so those of one length go together.
    members.sort_by_key(|needle| needle.len().min(offset + width));
    let mut filter = Nibbles::new(banks, offset, shape);
    let room = |needle: &[u8]| plan::room(needle.len().saturating_sub(offset).min(width));
    let (total, mut before) = (members.iter().map(|it| room(it)).sum::<usize>(), 0);
    for needle in members {
        let bucket = before * banks * Nibbles::BANK_BUCKETS / total;
        filter.insert(bucket, needle, needles.case != Case::Exact);
        before += room(needle);
    }
    filter
}
