//! The three things that a scan can keep: the first block, a batch of blocks, or a count.

use core::mem::MaybeUninit;

use super::block::{Block, Forward};
use super::scan::{ROUND, Visitor};
use super::unit::Width;

/// The first block that is not empty. Later blocks of the same round are dropped.
#[derive(Default)]
pub struct FirstBlock(pub Block);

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

/// Counts the windows of a forward scan that start between units.
pub struct Tally {
    pub count: usize,
    unit_starts: u64,
}

impl Tally {
    #[inline(always)]
    pub fn new(width: Width) -> Self {
        Self { count: 0, unit_starts: width.starts() }
    }
}

impl Visitor for Tally {
    #[inline(always)]
    fn is_dense(&self) -> bool {
        true
    }

    #[inline(always)]
    fn visit(&mut self, block: Block) {
        let starts = self.unit_starts.rotate_right(block.start as u32);
        self.count += (block.mask & starts).count_ones() as usize;
    }

    #[inline(always)]
    fn is_done(&self) -> bool {
        false
    }
}

/// A queue of blocks that are not empty.
#[derive(Clone, Debug)]
pub struct Batch {
    /// The first `len` are initialised. Clearing the rest would slow every short search.
    blocks: [MaybeUninit<Block>; Self::CAPACITY],
    /// The blocks before this have been taken.
    next: usize,
    len: usize,
    /// Whether a refill takes as many blocks as fit, and not just the first round that has any.
    pub is_dense: bool,
}

impl Batch {
    /// More blocks spread the cost of a call (`iter`, 1 to 4 bytes), but make an iterator slower to
    /// start (`short-iter`).
    const CAPACITY: usize = 32;

    #[inline(always)]
    pub fn new() -> Self {
        Self { blocks: [MaybeUninit::uninit(); Self::CAPACITY], next: 0, len: 0, is_dense: false }
    }

    /// Empties the queue, and gives a visitor that fills it.
    #[cfg_attr(optimised, inline(always))]
    pub fn refill(&mut self) -> Filling<'_> {
        (self.next, self.len) = (0, 0);
        let enough = if self.is_dense { Self::CAPACITY - ROUND } else { 1 };
        Filling { batch: self, len: 0, enough }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.next >= self.len
    }

    /// The blocks that are yet to be taken.
    #[inline(always)]
    pub fn blocks(&mut self) -> &mut [Block] {
        let blocks: *mut [MaybeUninit<Block>] = &mut self.blocks[self.next..self.len];
        // SAFETY: these are among the first `len`.
        unsafe { &mut *(blocks as *mut [Block]) }
    }

    /// Keeps only the first `len` of [`Self::blocks`].
    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(self.next + len);
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn pop(&mut self) -> Option<Block> {
        (self.next < self.len).then(|| {
            self.next += 1;
            // SAFETY: this is among the first `len`.
            unsafe { self.blocks[(self.next - 1) % Self::CAPACITY].assume_init() }
        })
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

/// Made by [`Batch::refill`]. It has a length of its own, which can stay in a register.
pub struct Filling<'a> {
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
        self.batch.blocks[self.len % Batch::CAPACITY].write(block);
        self.len += (block.mask != 0) as usize;
    }

    #[inline(always)]
    fn is_done(&self) -> bool {
        self.len >= self.enough
    }
}

impl Drop for Filling<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.batch.len = self.len;
    }
}
