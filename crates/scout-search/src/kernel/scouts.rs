//! The scout filter: it admits the windows that hold every scout's byte at that scout's offset.

use super::needle::Scout;
use super::scan::{Filter, ROUND, load};
use crate::arch::Simd;

/// A list of scouts, oldest first.
#[derive(Clone, Debug)]
pub struct Scouts {
    list: [Scout; Self::CAPACITY],
    len: usize,
    /// Greater than every offset.
    window_len: usize,
}

impl Scouts {
    /// Text of two letters needs about twelve (`first`, random2).
    pub const CAPACITY: usize = 16;

    /// Starts a list for a needle of `window_len` bytes.
    #[inline(always)]
    pub fn new(window_len: usize, first: Scout) -> Self {
        assert!((first.offset as usize) < window_len);
        Self { list: [first; Self::CAPACITY], len: 1, window_len }
    }

    #[inline(always)]
    pub fn as_slice(&self) -> &[Scout] {
        &self.list[..self.len.min(Self::CAPACITY)]
    }

    /// Adds `scout`, unless it is listed. If the list is full, the oldest makes room.
    #[inline]
    pub fn push(&mut self, scout: Scout) {
        assert!((scout.offset as usize) < self.window_len);
        if self.as_slice().iter().all(|listed| listed.offset != scout.offset) {
            if self.len == Self::CAPACITY {
                self.keep_newest(Self::CAPACITY - 1);
            }
            self.list[self.len] = scout;
            self.len += 1;
        }
    }

    /// Drops all but the last `count`, which must be at least 1.
    pub fn keep_newest(&mut self, count: usize) {
        self.list.copy_within(self.len - count..self.len, 0);
        self.len = count;
    }

    #[inline(always)]
    pub fn filter<S: Simd, const CASELESS: bool>(
        &self,
        simd: S,
    ) -> ScoutFilter<'_, S, 1, CASELESS> {
        let others = self.as_slice().get(1..).unwrap_or_default();
        ScoutFilter { others, ..ScoutFilter::new(simd, self.window_len, [self.list[0]]) }
    }
}

/// `N` scouts that stay in registers, 1 to 3, and any number of others.
/// Loose bits count only if `CASELESS`.
pub struct ScoutFilter<'a, S: Simd, const N: usize, const CASELESS: bool> {
    held: [Splat<S>; N],
    others: &'a [Scout],
    /// Greater than every offset.
    window_len: usize,
}

impl<S: Simd, const N: usize, const CASELESS: bool> ScoutFilter<'_, S, N, CASELESS> {
    #[inline(always)]
    pub fn new(simd: S, window_len: usize, scouts: [Scout; N]) -> Self {
        let (mut held, mut index) = ([Splat::new(simd, scouts[0]); N], 0);
        while index < N {
            assert!((scouts[index].offset as usize) < window_len);
            held[index] = Splat::new(simd, scouts[index]);
            index += 1;
        }
        Self { held, others: &[], window_len }
    }

    /// # Safety
    /// As for [`Filter::hits`].
    #[inline(always)]
    unsafe fn held_hits<const PARTIAL: bool>(
        &self,
        simd: S,
        start: *const u8,
        count: usize,
    ) -> S::Vector {
        // SAFETY: each offset is inside the window.
        unsafe {
            let mut hits = self.held[0].hits::<PARTIAL, CASELESS>(simd, start, count);
            if const { N > 1 } {
                hits = simd.both(hits, self.held[1].hits::<PARTIAL, CASELESS>(simd, start, count));
            }
            if const { N > 2 } {
                hits = simd.both(hits, self.held[2].hits::<PARTIAL, CASELESS>(simd, start, count));
            }
            hits
        }
    }
}

// SAFETY: both constructors keep every offset under `window_len`.
unsafe impl<S: Simd, const N: usize, const CASELESS: bool> Filter<S>
    for ScoutFilter<'_, S, N, CASELESS>
{
    #[inline(always)]
    fn window_len(&self) -> usize {
        self.window_len
    }

    #[inline(always)]
    fn aligned_offset(&self) -> usize {
        self.held[0].offset
    }

    #[inline(always)]
    unsafe fn hits<const PARTIAL: bool>(
        &self,
        simd: S,
        start: *const u8,
        count: usize,
    ) -> S::Vector {
        // SAFETY: the caller vouches for the windows, and each offset is inside a window.
        unsafe {
            let (mut hits, mut others) =
                (self.held_hits::<PARTIAL>(simd, start, count), self.others);
            while let [scout, rest @ ..] = others {
                let scout = Splat::new(simd, *scout);
                hits = simd.both(hits, scout.hits::<PARTIAL, CASELESS>(simd, start, count));
                others = rest;
            }
            hits
        }
    }

    /// Each of the other scouts is fetched once for the whole round.
    #[inline(always)]
    unsafe fn round_hits(&self, simd: S, start: *const u8) -> [S::Vector; ROUND] {
        macro_rules! for_each_vector {
            (|$index:ident, $start:ident| $hits:expr) => {
                for_each_vector!(|$index, $start| $hits, 0, 1, 2, 3)
            };
            (|$index:ident, $start:ident| $hits:expr, $($value:literal),*) => {
                [$({
                    let ($index, $start) = ($value, start.wrapping_add($value * S::BYTES));
                    // SAFETY: the caller vouches for the round, and each offset is inside a window.
                    unsafe { $hits }
                }),*]
            };
        }
        let mut hits = for_each_vector!(|_index, at| self.held_hits::<false>(simd, at, S::BYTES));
        let mut others = self.others;
        while let [scout, rest @ ..] = others {
            let scout = Splat::new(simd, *scout);
            hits = for_each_vector!(|index, at| simd
                .both(hits[index], scout.hits::<false, CASELESS>(simd, at, S::BYTES)));
            others = rest;
        }
        hits
    }
}

/// A scout in every lane.
#[derive(Clone, Copy)]
pub(super) struct Splat<S: Simd> {
    offset: usize,
    byte: S::Vector,
    loose_bits: S::Vector,
}

impl<S: Simd> Splat<S> {
    #[inline(always)]
    pub fn new(simd: S, scout: Scout) -> Self {
        let (byte, loose_bits) = (simd.splat(scout.byte), simd.splat(scout.loose_bits));
        Self { offset: scout.offset as usize, byte, loose_bits }
    }

    /// # Safety
    /// As for [`load`], from the scout's offset after `start`.
    #[inline(always)]
    pub unsafe fn hits<const PARTIAL: bool, const CASELESS: bool>(
        &self,
        simd: S,
        start: *const u8,
        count: usize,
    ) -> S::Vector {
        // SAFETY: this is the caller's promise.
        let bytes = unsafe { load::<S, PARTIAL>(simd, start.wrapping_add(self.offset), count) };
        simd.hits(
            if const { CASELESS } { simd.or(bytes, self.loose_bits) } else { bytes },
            self.byte,
        )
    }
}
