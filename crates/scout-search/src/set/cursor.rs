//! The state of an iterator over a set's members.

use core::ops::Range;

use super::members::Members;
use super::search::{count, first};
use crate::arch::{BASELINE, Cpu, with_simd};
use crate::engine::PROBED_BYTES;
use crate::kernel::{Batch, Block, ByteFilter, ByteTest, Direction, Forward, Reverse, probe};

/// Members are gathered without a branch while they lie closer than this. Less slows the iterator
/// over lines, and more over rare bytes (`sets`).
const DENSE_SPACING: usize = 2 << 10;

/// Parsers often drop an iterator after a hit or two. So it looks ahead no further than it has come,
/// but at least this far.
const FIRST_SPAN: usize = 128;

/// The members of a haystack that an iterator has yet to give. It borrows nothing, so every call must
/// bring the haystack and the direction of the first.
#[derive(Clone)]
pub struct Cursor {
    /// The members that are next to be given.
    block: Block,
    /// The first window that has not been tested.
    at: usize,
    /// The windows from here on have been given from the other end.
    end: usize,
    members: Members,
    /// `None` is the fastest.
    cpu: Option<Cpu>,
    batch: Batch,
}

impl Cursor {
    /// It probes the first bytes at once. Here a parser's members are still constants, and many of its
    /// iterators never get further (`bench/run programs`, quick-xml).
    #[inline(always)]
    pub fn new<D: Direction>(haystack: &[u8], members: Members, cpu: Option<Cpu>) -> Self {
        let probed = match members {
            Members::One(byte) => probe::<_, D>(BASELINE, haystack, [byte]),
            Members::Two(bytes) => probe::<_, D>(BASELINE, haystack, bytes),
            Members::Three(bytes) => probe::<_, D>(BASELINE, haystack, bytes),
            Members::Table(_) => None,
        };
        let end = haystack.len();
        let at = if probed.is_some() { PROBED_BYTES.min(end) } else { 0 };
        Self { block: probed.unwrap_or_default(), at, end, members, cpu, batch: Batch::new() }
    }

    #[inline(always)]
    pub fn next<D: Direction>(&mut self, haystack: &[u8]) -> Option<usize> {
        let mut block = self.block;
        let window = block.pop_or::<D>(
            #[inline(always)]
            || self.next_block::<D>(haystack),
        );
        self.block = block;
        Some(D::mirror(window?, 1, haystack.len()))
    }

    /// The member at the other end, which is in direction `Back`. It is sought by itself.
    #[inline]
    pub fn next_back<D: Direction, Back: Direction>(&mut self, haystack: &[u8]) -> Option<usize> {
        let rest = self.rest::<D>(haystack);
        let found = first::<Back>(&haystack[rest.clone()], &self.members, self.cpu)
            .map(|offset| rest.start + offset);
        let front = self.end - rest.len();
        self.end = found.map_or(front, |offset| D::mirror(offset, 1, haystack.len()));
        if self.at > self.end {
            // What was found ahead may include that member.
            (self.block, self.at) = (Block::default(), front);
            self.batch.replace(self.block);
        }
        found
    }

    /// The offsets that hold every member that is yet to be given, and no other.
    #[inline]
    pub fn rest<D: Direction>(&self, haystack: &[u8]) -> Range<usize> {
        let front = self.batch.first_window::<D>(self.block).unwrap_or(self.at);
        let start = D::mirror(front, self.end - front, haystack.len());
        start..start + (self.end - front)
    }

    /// How many members are yet to be given.
    #[inline]
    pub fn count<D: Direction>(&self, haystack: &[u8]) -> usize {
        count(
            &haystack[self.rest::<D>(haystack)],
            &self.members,
            self.cpu.unwrap_or_else(Cpu::fastest),
        )
    }

    /// The next few members, or an empty block at the end.
    #[cfg(feature = "multi")]
    #[inline]
    pub fn take_block(&mut self, haystack: &[u8]) -> Block {
        match core::mem::take(&mut self.block) {
            Block { mask: 0, .. } => self.next_block::<Forward>(haystack),
            block => block,
        }
    }

    /// The next block with members, or an empty one at the end.
    #[inline(always)]
    fn next_block<D: Direction>(&mut self, haystack: &[u8]) -> Block {
        match self.batch.pop() {
            Some(block) => block,
            None if self.at >= self.end => Block::default(),
            None if D::IS_REVERSE => self.refill_reverse(haystack),
            None => self.refill_forward(haystack),
        }
    }

    #[inline(never)]
    fn refill_forward(&mut self, haystack: &[u8]) -> Block {
        self.refill::<Forward>(haystack)
    }

    #[inline(never)]
    fn refill_reverse(&mut self, haystack: &[u8]) -> Block {
        self.refill::<Reverse>(haystack)
    }

    #[inline(always)]
    fn refill<D: Direction>(&mut self, haystack: &[u8]) -> Block {
        let haystack = &haystack[D::mirror(0, self.end, haystack.len())..][..self.end];
        let cpu = self.cpu.unwrap_or_else(Cpu::fastest);
        while self.batch.is_empty() && self.at < haystack.len() {
            let (from, batch) = (self.at, &mut self.batch);
            let is_bounded = batch.is_dense || from < FIRST_SPAN;
            let range = from..if is_bounded {
                from + from.clamp(FIRST_SPAN, 4 * DENSE_SPACING)
            } else {
                usize::MAX
            };
            self.at = match &self.members {
                Members::One(byte) => gather::<D>(cpu, haystack, [*byte], range, batch),
                Members::Two(bytes) => gather::<D>(cpu, haystack, *bytes, range, batch),
                Members::Three(bytes) => gather::<D>(cpu, haystack, *bytes, range, batch),
                Members::Table(table) => gather::<D>(cpu, haystack, table, range, batch),
            };
            batch.is_dense = from >= FIRST_SPAN && self.at - from < batch.len() * DENSE_SPACING;
        }
        self.batch.pop().unwrap_or_default()
    }
}

#[inline(always)]
fn gather<D: Direction>(
    cpu: Cpu,
    haystack: &[u8],
    test: impl ByteTest,
    range: Range<usize>,
    batch: &mut Batch,
) -> usize {
    with_simd!(cpu, |simd, haystack, test, range, batch| {
        batch.refill::<_, D, true>(simd, &ByteFilter(test), haystack, range)
    })
}
