//! What filters read and write: a span of starts, and the offsets of those that remain.

use core::mem::MaybeUninit;

use crate::arch::prefetch;

/// Starts to filter, with enough bytes after them that no filter has to look out for the end.
#[derive(Clone, Copy)]
pub struct Span<'t> {
    /// At least `starts + READ_AHEAD` of them.
    pub(super) bytes: &'t [u8],
    /// At most `MAX_STARTS`.
    pub(super) starts: usize,
}

impl<'t> Span<'t> {
    /// A span and its offsets stay in the L1 cache from one filter to the next.
    pub const MAX_STARTS: usize = 8192;
    pub const READ_AHEAD: usize = 128;

    /// The first `starts` of `text`, which must go on for [`Self::READ_AHEAD`] after them.
    #[inline]
    pub fn new(text: &'t [u8], starts: usize) -> Self {
        assert!(starts <= Self::MAX_STARTS && starts + Self::READ_AHEAD <= text.len());
        Self { bytes: text, starts }
    }
}

/// Asks early for `len` bytes that lie a page past `start`. That gains half on a text in main memory.
#[inline(always)]
pub(super) fn prefetch_ahead(start: *const u8, len: usize) {
    const PAGE: usize = 4096;
    const CACHE_LINE: usize = 64;
    for offset in (0..len).step_by(CACHE_LINE) {
        prefetch(start.wrapping_add(PAGE + offset));
    }
}

/// Filters test a block of 64 things at a time, and gather the answers in a mask before they branch.
pub const BLOCK: usize = 64;
/// Room for every start of a span, for a last block that passes its end, and for `SURE`.
const CAPACITY: usize = Span::MAX_STARTS + 2 * BLOCK;

/// Ascending offsets in a span. The last few may lie past its starts.
pub struct Offsets {
    items: [MaybeUninit<u16>; CAPACITY],
    len: usize,
}

/// This many offsets are written for each mask, whatever it holds, to spare a branch on each.
const SURE: usize = 4;

impl Offsets {
    #[inline(always)]
    pub fn new() -> Self {
        Self { items: [const { MaybeUninit::uninit() }; CAPACITY], len: 0 }
    }

    #[inline(always)]
    pub fn as_slice(&self) -> &[u16] {
        // SAFETY: `fill` has written the first `len` items.
        unsafe { core::slice::from_raw_parts(self.items.as_ptr().cast(), self.len) }
    }

    /// Becomes `offset(block, bit)` for each bit of `mask(block)`, for each of `blocks`.
    /// `offset` may also be called with a bit of 64, and what it gives then is not used.
    #[inline(always)]
    pub(super) fn fill(
        &mut self,
        blocks: usize,
        mut mask: impl FnMut(usize) -> u64,
        offset: impl Fn(usize, usize) -> usize,
    ) {
        let mut len = 0;
        for first in (0..blocks).step_by(64) {
            // All masks come first. Where the CPU does not guess past a store whose address is
            // still unknown, as in many virtual machines, to write offsets would stall the loads.
            let (mut masks, mut occupied) = ([MaybeUninit::uninit(); 64], 0u64);
            for (index, slot) in masks.iter_mut().enumerate().take(blocks - first) {
                occupied |= u64::from(*slot.write(mask(first + index)) != 0) << index;
            }
            while occupied != 0 {
                let index = occupied.trailing_zeros() as usize;
                // SAFETY: only masks that were written are marked as occupied.
                let mut mask = unsafe { masks[index].assume_init() };
                let end = len + mask.count_ones() as usize;
                while len < end {
                    for item in &mut self.items[len..len + SURE] {
                        item.write(offset(first + index, mask.trailing_zeros() as usize) as u16);
                        mask &= mask.wrapping_sub(1);
                    }
                    len += SURE;
                }
                (len, occupied) = (end, occupied & (occupied - 1));
            }
        }
        self.len = len;
    }
}
