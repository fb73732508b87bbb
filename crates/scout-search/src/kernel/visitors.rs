//! What a scan can keep: the first block, or a batch of blocks.

use core::mem::MaybeUninit;
use core::ops::Range;

use super::block::{Block, Direction, Forward};
use super::scan::{Filter, ROUND, Visitor, scan, scan_vectors};
use crate::arch::Simd;

/// The first block that is not empty. Later blocks of the same round are dropped.
#[cfg(feature = "alloc")]
#[derive(Default)]
pub struct FirstBlock(pub Block);

#[cfg(feature = "alloc")]
impl Visitor for FirstBlock {
    const STOPS_AT_FIRST: bool = true;

    #[inline(always)]
    fn is_dense(&self) -> bool {
        false
    }

    #[inline(always)]
    fn visit(&mut self, block: Block) {
        if self.0.mask == 0 {
            self.0 = block;
        }
    }

    #[inline(always)]
    fn is_done(&self) -> bool {
        self.0.mask != 0
    }
}

/// A queue of blocks that are not empty. Every iterator holds one, so it is kept small.
#[derive(Clone, Debug)]
pub struct Batch {
    /// The first `len` of each are initialised. Clearing the rest would slow every short search.
    masks: [MaybeUninit<u64>; Self::CAPACITY],
    /// The low bits of each block's start.
    starts: [MaybeUninit<u16>; Self::CAPACITY],
    /// Where the last scan stopped. Every block starts less than 2¹⁶ windows before that.
    end: usize,
    /// The blocks before this have been taken.
    next: u32,
    len: u32,
    /// Whether a refill takes as many blocks as fit, and not just the first round that has any.
    pub is_dense: bool,
}

impl Batch {
    /// More blocks spread the cost of a call (`iter`, 1 to 4 bytes), but make an iterator larger.
    const CAPACITY: usize = 32;
    /// The most windows that a dense refill is given, so that their low bits tell them apart.
    const DENSE_SPAN: usize = 1 << 15;

    #[inline(always)]
    pub fn new() -> Self {
        Self {
            masks: [const { MaybeUninit::uninit() }; Self::CAPACITY],
            starts: [const { MaybeUninit::uninit() }; Self::CAPACITY],
            end: 0,
            next: 0,
            len: 0,
            is_dense: false,
        }
    }

    /// Replaces the blocks by the next that `filter` admits in `range`. Returns the first window that
    /// was not tested. Unless `MAY_BE_SHORT`, the haystack must have a vector of windows.
    #[inline(always)]
    pub fn refill<S: Simd, D: Direction, const MAY_BE_SHORT: bool>(
        &mut self,
        simd: S,
        filter: &impl Filter<S>,
        haystack: &[u8],
        mut range: Range<usize>,
    ) -> usize {
        let mut enough = 1;
        if self.is_dense {
            enough = Self::CAPACITY - ROUND;
            range.end = range.end.min(range.start.saturating_add(Self::DENSE_SPAN));
        }
        let mut filling = Filling { batch: self, len: 0, enough };
        let end = if const { MAY_BE_SHORT } {
            scan::<S, D, _, _>(simd, filter, haystack, range, &mut filling)
        } else {
            scan_vectors::<S, D, _, _>(simd, filter, haystack, range, &mut filling)
        };
        (self.len, self.next, self.end) = (filling.len as u32, 0, end);
        end
    }

    /// Replaces the blocks by this one, unless it is empty.
    #[inline(always)]
    pub fn replace(&mut self, block: Block) {
        self.write(0, block);
        (self.len, self.next, self.end) = ((block.mask != 0).into(), 0, block.start);
    }

    #[inline(always)]
    fn write(&mut self, index: usize, block: Block) {
        self.masks[index % Self::CAPACITY].write(block.mask);
        self.starts[index % Self::CAPACITY].write(block.start as u16);
    }

    /// How many blocks are yet to be taken.
    #[inline(always)]
    pub fn len(&self) -> usize {
        (self.len - self.next) as usize
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.next >= self.len
    }

    /// The block that is next to be taken.
    #[cfg_attr(optimised, inline(always))]
    pub fn peek(&self) -> Option<Block> {
        if self.is_empty() {
            return None;
        }
        let index = self.next as usize % Self::CAPACITY;
        // SAFETY: this is among the first `len`.
        let (start, mask) =
            unsafe { (self.starts[index].assume_init(), self.masks[index].assume_init()) };
        Some(Block { start: self.end - usize::from((self.end as u16).wrapping_sub(start)), mask })
    }

    /// The first window of `current`, a block that has been taken, or else of the next.
    #[inline]
    pub fn first_window<D: Direction>(&self, mut current: Block) -> Option<usize> {
        current.pop::<D>().or_else(|| self.peek()?.pop::<D>())
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn pop(&mut self) -> Option<Block> {
        let block = self.peek()?;
        self.next += 1;
        Some(block)
    }

    /// Gives each block the mask that `keep` returns for it, and drops those that become empty.
    #[inline(always)]
    pub fn retain(&mut self, mut keep: impl FnMut(Block) -> u64) {
        let mut kept = 0;
        while let Some(block) = self.pop() {
            let mask = keep(block);
            self.write(kept, Block { mask, ..block });
            kept += usize::from(mask != 0);
        }
        (self.next, self.len) = (0, kept as u32);
    }

    /// Drops the windows of a forward scan before `window`, and takes the first block that has any left.
    #[inline]
    pub fn pop_from(&mut self, window: usize) -> Option<Block> {
        loop {
            let mut block = self.pop()?;
            block.drop_before::<Forward>(window);
            if block.mask != 0 {
                return Some(block);
            }
        }
    }
}

/// Fills a batch. It has a length of its own, which can stay in a register.
struct Filling<'a> {
    batch: &'a mut Batch,
    len: usize,
    enough: usize,
}

impl Visitor for Filling<'_> {
    #[inline(always)]
    fn is_dense(&self) -> bool {
        self.enough > 1
    }

    /// An empty block is written too, and then overwritten, so that no branch depends on the text.
    #[inline(always)]
    fn visit(&mut self, block: Block) {
        self.batch.write(self.len, block);
        self.len += (block.mask != 0) as usize;
    }

    #[inline(always)]
    fn is_done(&self) -> bool {
        self.len >= self.enough
    }
}
