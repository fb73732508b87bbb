//! Blocks of windows, and the direction in which they are counted.
//!
//! A *window* is a place where the needle could start. Windows are numbered from the end of the
//! haystack at which the search starts, so that one strategy serves both directions.

use super::unit::Width;

/// Some of the 64 windows from `start` on, with a bit for each.
#[derive(Clone, Copy, Debug, Default)]
pub struct Block {
    pub start: usize,
    /// The first window has the lowest bit going forward, and the highest in reverse. Either way,
    /// the bits are in the order of addresses, as vectors give them.
    pub mask: u64,
}

impl Block {
    #[inline(always)]
    pub fn single<D: Direction>(window: usize) -> Self {
        Self { start: window, mask: D::bit(0) }
    }

    /// Removes the first window and returns it.
    #[cfg_attr(optimised, inline(always))]
    pub fn pop<D: Direction>(&mut self) -> Option<usize> {
        if self.mask == 0 {
            return None;
        }
        let index = D::first(self.mask);
        self.mask &= if D::IS_REVERSE { !D::bit(index) } else { self.mask - 1 };
        Some(self.start + index)
    }

    /// The same, but an empty block is first replaced by `next`. This is every iterator's step.
    #[inline(always)]
    pub fn pop_or<D: Direction>(&mut self, next: impl FnOnce() -> Self) -> Option<usize> {
        if self.mask == 0 {
            *self = next();
        }
        self.pop::<D>()
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn drop_before<D: Direction>(&mut self, window: usize) {
        let passed = window.saturating_sub(self.start);
        self.mask &= if passed < 64 { D::later(u64::MAX, passed) } else { 0 };
    }

    /// Drops the windows that start inside a unit.
    #[cfg_attr(optimised, inline(always))]
    pub fn keep_whole_units<D: Direction>(&mut self, width: Width) {
        let starts = width.starts();
        self.mask &= match D::IS_REVERSE {
            false => starts.rotate_right(self.start as u32),
            true => starts.rotate_right(1).rotate_left(self.start as u32),
        };
    }
}

/// Kernels take addresses from a direction, so no other module may define one.
pub trait Sealed {}

impl Sealed for Forward {}

impl Sealed for Reverse {}

/// The end of the haystack at which a search starts. Shifts must be under 64.
pub trait Direction: Copy + Sealed {
    const IS_REVERSE: bool;

    /// The distance, which wraps, from an address that is being read to one that is worth
    /// prefetching. Less comes too late from memory, and more gains nothing (`memory`).
    const AHEAD: usize = if Self::IS_REVERSE { 4096usize.wrapping_neg() } else { 4096 };

    /// How far `address` has passed a multiple of `alignment`.
    #[cfg_attr(optimised, inline(always))]
    fn misalignment(address: *const u8, alignment: usize) -> usize {
        (if Self::IS_REVERSE { address.addr().wrapping_neg() } else { address.addr() }) % alignment
    }

    /// Turns the offset of `len` items among `total` from one end into that from the other, if the
    /// search runs in reverse. It is its own inverse.
    #[inline(always)]
    fn mirror(offset: usize, len: usize, total: usize) -> usize {
        if Self::IS_REVERSE { total - offset - len } else { offset }
    }

    /// The index of a mask's first window.
    #[cfg_attr(optimised, inline(always))]
    fn first(mask: u64) -> usize {
        (if Self::IS_REVERSE { mask.leading_zeros() } else { mask.trailing_zeros() }) as usize
    }

    /// The index of the last window of a mask that is not empty.
    #[cfg_attr(optimised, inline(always))]
    fn last(mask: u64) -> usize {
        63 - (if Self::IS_REVERSE { mask.trailing_zeros() } else { mask.leading_zeros() }) as usize
    }

    #[cfg_attr(optimised, inline(always))]
    fn bit(index: usize) -> u64 {
        Self::later(if Self::IS_REVERSE { 1 << 63 } else { 1 }, index)
    }

    /// Moves each bit this many windows on.
    #[inline(always)]
    fn later(mask: u64, shift: usize) -> u64 {
        if Self::IS_REVERSE { mask >> shift } else { mask << shift }
    }

    /// Moves each bit this many windows back.
    #[cfg_attr(optimised, inline(always))]
    fn earlier(mask: u64, shift: usize) -> u64 {
        if Self::IS_REVERSE { mask << shift } else { mask >> shift }
    }

    /// The mask of the first `count` windows, 1 to 64.
    #[cfg_attr(optimised, inline(always))]
    fn leading(count: usize) -> u64 {
        Self::earlier(u64::MAX, count.wrapping_neg() % 64)
    }

    /// A block's mask, from that of a vector's lowest `lanes`, 1 to 64.
    #[cfg_attr(optimised, inline(always))]
    fn of_lanes(mask: u64, lanes: usize) -> u64 {
        if Self::IS_REVERSE {
            mask << (lanes.wrapping_neg() % 64)
        } else {
            mask & Self::leading(lanes)
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Forward;

#[derive(Clone, Copy, Debug)]
pub struct Reverse;

impl Direction for Forward {
    const IS_REVERSE: bool = false;
}

impl Direction for Reverse {
    const IS_REVERSE: bool = true;
}
