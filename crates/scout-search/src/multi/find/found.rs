//! What a search of a span leaves: the longest needle at each start that has one.

use core::ops::Range;

use crate::multi::kernel::{BLOCK, Buffer, mask_of};
use crate::multi::memory::OutOfMemory;
use crate::multi::needles::{Id, NO_NEEDLE};
use crate::multi::words::is_inside_word;

/// A span of this many starts needs no allocation.
pub const INLINE_STARTS: usize = 256;
const HALF_BLOCK: usize = BLOCK / 2;

#[derive(Clone)]
pub struct Found {
    starts: Range<usize>,
    /// A bit for each start that has a needle. Only the first `blocks` count.
    marks: Buffer<u64, { INLINE_STARTS / BLOCK }>,
    blocks: usize,
    /// The needle at each marked start.
    ids: Buffer<Id, INLINE_STARTS>,
}

impl Found {
    #[inline(always)]
    pub fn new() -> Self {
        Self { starts: 0..0, marks: Buffer::new(), blocks: 0, ids: Buffer::new() }
    }

    /// Turns to `starts`, none of which has a needle yet.
    #[inline(always)]
    pub fn reset(&mut self, starts: Range<usize>) {
        (self.starts, self.blocks) = (starts, 0);
    }

    #[inline(always)]
    pub fn starts(&self) -> Range<usize> {
        self.starts.clone()
    }

    /// The first start from `from` on that has a needle. `from` must not be before the span.
    #[inline(always)]
    pub fn first_from(&self, from: usize) -> Option<(usize, Id)> {
        let mut offset = from - self.starts.start;
        while offset / BLOCK < self.blocks {
            let mask = self.marks[offset / BLOCK] >> (offset % BLOCK);
            if mask != 0 {
                offset += mask.trailing_zeros() as usize;
                return Some((self.starts.start + offset, self.ids[offset]));
            }
            offset = (offset | (BLOCK - 1)) + 1;
        }
        None
    }

    /// Whether the start at `offset` in the span has a needle.
    #[inline(always)]
    pub fn has(&self, offset: usize) -> bool {
        self.blocks > 0 && self.marks[offset / BLOCK] >> (offset % BLOCK) & 1 == 1
    }

    #[inline(always)]
    pub fn add(&mut self, offset: usize, id: Id) -> Result<(), OutOfMemory> {
        if self.blocks == 0 {
            self.ids_for(self.starts.len())?;
            self.blocks = self.starts.len().div_ceil(BLOCK);
            self.marks[..self.blocks].fill(0);
        }
        self.marks[offset / BLOCK] |= 1 << (offset % BLOCK);
        self.ids[offset] = id;
        Ok(())
    }

    /// Room for the needles at `len` starts, which are the span's and perhaps more.
    #[inline(always)]
    pub fn ids_for(&mut self, len: usize) -> Result<&mut [Id], OutOfMemory> {
        self.marks.grow(len.div_ceil(BLOCK))?;
        self.ids.grow(len.next_multiple_of(HALF_BLOCK))?;
        Ok(&mut self.ids[..len])
    }

    /// Marks the starts at which [`Self::ids_for`] was given a needle. Given the `text`, it leaves
    /// out most of those that are inside a word.
    #[inline(always)]
    pub fn mark_ids(&mut self, text: Option<&[u8]>) {
        let (base, len) = (self.starts.start, self.starts.len());
        self.blocks = len.div_ceil(BLOCK);
        let marks = &mut self.marks[..self.blocks];
        let halves = self.ids[..len.next_multiple_of(HALF_BLOCK)].chunks_exact(HALF_BLOCK);
        for (index, ids) in halves.enumerate() {
            let mut mask = mask_of(|at| ids[at] != NO_NEEDLE);
            let before = (base + index * HALF_BLOCK).wrapping_sub(1);
            if let Some(bytes) = text.and_then(|it| it.get(before..)?.first_chunk::<33>()) {
                mask &= !mask_of(|at| is_inside_word(bytes[at], bytes[at + 1]));
            }
            marks[index / 2] = if index % 2 == 0 { mask } else { marks[index / 2] | mask << 32 };
        }
        if let Some(last) = marks.last_mut() {
            *last &= u64::MAX >> (len.wrapping_neg() % BLOCK);
        }
    }
}
