//! Lets a search pass over the starts that an occurrence has made needless.
//!
//! A column's search asks only whether each row has a match, so one match *settles* its row. That
//! gains 20 to 40% with 10,000 words (`bench/run python`, columns), and more with common ones.

use core::ops::Range;

use super::kernel::Block;

/// Given an occurrence, says which starts it settles.
pub type Settle<'a> = &'a dyn Fn(Range<usize>) -> Range<usize>;

/// The settled starts of one block.
pub struct Settled<'a> {
    settle: Settle<'a>,
    block: Range<usize>,
    bits: [u64; Block::MAX_STARTS / 64],
}

impl<'a> Settled<'a> {
    pub fn new(settle: Settle<'a>, block: Range<usize>) -> Self {
        Self { settle, block, bits: [0; Block::MAX_STARTS / 64] }
    }

    /// Whether the start at `offset` in the block is settled.
    #[inline(always)]
    pub fn has(&self, offset: usize) -> bool {
        self.bits[offset / 64] >> (offset % 64) & 1 == 1
    }

    pub fn add(&mut self, occurrence: Range<usize>) {
        let (starts, block) = ((self.settle)(occurrence), &self.block);
        let [mut offset, end] =
            [starts.start, starts.end].map(|at| at.clamp(block.start, block.end) - block.start);
        while offset < end {
            let len = (64 - offset % 64).min(end - offset);
            self.bits[offset / 64] |= u64::MAX >> (64 - len) << (offset % 64);
            offset += len;
        }
    }
}
