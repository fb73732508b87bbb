//! Slices seen from either end, so that a reverse search is a forward search in a mirror.
//!
//! Every offset in the engine counts from the end at which the search starts. A *mask* has one bit
//! for each of up to 64 consecutive windows, starting from the bit that the direction reads first.

use core::marker::PhantomData;

use crate::arch::lane::Lane;

/// # Safety
/// Kernels take addresses from the methods, so an implementation may set only `REVERSE`.
pub unsafe trait Direction: Copy {
    const REVERSE: bool;

    /// Converts the offset of `span` units in a slice of `len`, to or from this direction.
    #[inline(always)]
    fn mirror(offset: usize, span: usize, len: usize) -> usize {
        if Self::REVERSE { len - span - offset } else { offset }
    }

    /// Makes a mask of the low `len` bits of `bits`, which are in address order. `len` is 1 to 64.
    #[inline(always)]
    fn orient(bits: u64, len: usize) -> u64 {
        if Self::REVERSE { bits << (64 - len) } else { bits & (u64::MAX >> (64 - len)) }
    }

    /// The first window of `mask`, or 64 if there is none.
    #[inline(always)]
    fn first(mask: u64) -> usize {
        (if Self::REVERSE { mask.leading_zeros() } else { mask.trailing_zeros() }) as usize
    }

    /// One past the last window of `mask`, or 0 if there is none.
    #[inline(always)]
    fn end(mask: u64) -> usize {
        64 - (if Self::REVERSE { mask.trailing_zeros() } else { mask.leading_zeros() }) as usize
    }

    #[inline(always)]
    fn without_first(mask: u64) -> u64 {
        if Self::REVERSE {
            mask & (u64::MAX >> 1).wrapping_shr(mask.leading_zeros())
        } else {
            mask & mask.wrapping_sub(1)
        }
    }

    /// Moves every window of `mask` later by `count`, which is under 64.
    #[inline(always)]
    fn later(mask: u64, count: usize) -> u64 {
        if Self::REVERSE { mask >> count } else { mask << count }
    }

    /// Clears the windows before `window`, which may be any number.
    #[inline(always)]
    fn starting_at(mask: u64, window: usize) -> u64 {
        if window < 64 { mask & Self::later(u64::MAX, window) } else { 0 }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Forward;

// SAFETY: it overrides no method.
unsafe impl Direction for Forward {
    const REVERSE: bool = false;
}

#[derive(Clone, Copy, Debug)]
pub struct Reverse;

// SAFETY: it overrides no method.
unsafe impl Direction for Reverse {
    const REVERSE: bool = true;
}

/// A slice, read in direction `D`.
#[derive(Clone, Copy)]
pub struct View<'a, U, D>(&'a [U], PhantomData<D>);

impl<'a, U: Lane, D: Direction> View<'a, U, D> {
    #[inline(always)]
    pub fn new(units: &'a [U]) -> Self {
        Self(units, PhantomData)
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        self.0.len()
    }

    /// The units in memory order.
    #[inline(always)]
    pub fn units(self) -> &'a [U] {
        self.0
    }

    #[inline(always)]
    pub fn get(self, offset: usize) -> U {
        self.0[D::mirror(offset, 1, self.len())]
    }

    /// The `len` units from `offset`.
    #[inline(always)]
    pub fn slice(self, offset: usize, len: usize) -> Self {
        Self::new(&self.0[D::mirror(offset, len, self.len())..][..len])
    }

    /// [`Self::slice`] without its checks.
    ///
    /// # Safety
    /// `offset + len` must not exceed the length.
    #[inline(always)]
    pub(super) unsafe fn slice_unchecked(self, offset: usize, len: usize) -> Self {
        // SAFETY: the caller keeps the span inside the slice, whose lifetime it shares.
        Self::new(unsafe { core::slice::from_raw_parts(self.address(offset, len), len) })
    }

    /// The lowest address of the `span` units from `offset`.
    ///
    /// # Safety
    /// `offset + span` must not exceed the length.
    #[inline(always)]
    pub(super) unsafe fn address(self, offset: usize, span: usize) -> *const U {
        debug_assert!(offset + span <= self.len());
        // SAFETY: the caller keeps the span inside the slice.
        unsafe { self.0.as_ptr().add(D::mirror(offset, span, self.len())) }
    }

    /// How many units `offset` is past the last offset at which loads of `bytes` are aligned.
    #[inline(always)]
    pub fn misalignment(self, offset: usize, bytes: usize) -> usize {
        let range = self.0.as_ptr_range();
        let origin = if D::REVERSE { range.end.addr().wrapping_neg() } else { range.start.addr() };
        origin.wrapping_add(offset * U::BYTES) % bytes / U::BYTES
    }

    /// The `BYTES` bytes from `offset`, in memory order.
    ///
    /// # Safety
    /// They must be a whole number of units, and lie inside the slice.
    #[inline(always)]
    pub(super) unsafe fn bytes<const BYTES: usize>(self, offset: usize) -> [u8; BYTES] {
        // SAFETY: the caller keeps the bytes inside the slice.
        unsafe { self.address(offset, BYTES / U::BYTES).cast::<[u8; BYTES]>().read() }
    }
}
