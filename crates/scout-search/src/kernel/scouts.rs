//! The scout filter: it admits the windows that hold every scout's byte at that scout's offset.

use core::ops::Range;

use super::block::{Block, Direction, Forward};
use super::needle::Scout;
use super::scan::{Filter, ROUND, each_vector, load, only_block};
use super::windows::Windows;
use crate::arch::Simd;
use crate::meter::{self, Stage};

/// Follows the last scout of a list. A loop that ends on it, and not on a count, is one that the
/// compiler does not unroll, which would double the size of each kernel.
const END: Scout = Scout { offset: usize::MAX, byte: 0, loose_bits: 0 };

/// A list of scouts, oldest first.
#[derive(Clone, Debug)]
pub struct Scouts {
    /// From `len` on, each is [`END`].
    list: [Scout; Self::CAPACITY + 1],
    len: usize,
    /// Greater than every scout's offset. Without a scout, it is greater than every haystack.
    window_len: usize,
}

impl Scouts {
    /// Text of two letters needs about this many (`first`, random2).
    pub const CAPACITY: usize = 12;

    /// An empty list, which admits no window.
    #[cfg_attr(optimised, inline(always))]
    pub fn new() -> Self {
        Self { list: [END; Self::CAPACITY + 1], len: 0, window_len: usize::MAX / 2 + 1 }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn as_slice(&self) -> &[Scout] {
        &self.list[..self.len]
    }

    /// Adds a scout of a needle of `window_len` bytes, unless it is listed or the list is full.
    #[inline]
    pub fn push(&mut self, window_len: usize, scout: Scout) {
        assert!(window_len <= isize::MAX as usize);
        assert!(scout.offset < window_len && (self.len == 0 || window_len == self.window_len));
        if self.len < Self::CAPACITY
            && self.as_slice().iter().all(|listed| listed.offset != scout.offset)
        {
            self.list[self.len] = scout;
            (self.len, self.window_len) = (self.len + 1, window_len);
        }
    }

    /// Takes one of two or more scouts off the list.
    #[inline(never)]
    pub fn remove(&mut self, index: usize) {
        assert!(index < self.len && self.len > 1);
        self.list.copy_within(index + 1.., index);
        self.len -= 1;
    }

    /// The windows from `from` on that they admit, one by one, in a haystack with too few for a vector.
    #[inline(never)]
    pub fn admit_few<D: Direction>(&self, haystack: &[u8], from: usize) -> Block {
        let windows = (haystack.len() + 1).saturating_sub(self.window_len).min(64);
        let mut block = Block { start: from, mask: 0 };
        for window in from..windows {
            let text = &haystack[D::mirror(window, 1, windows)..];
            if self.as_slice().iter().all(|scout| scout.admits(text)) {
                block.mask |= D::bit(window - from);
            }
        }
        block
    }

    /// Passes rounds of `range` in which an exact list of up to three admits nothing, and returns the
    /// window that it has come to. Each length has a loop of its own, which is tighter than the list's
    /// (`words`, rare).
    #[inline(always)]
    pub fn pass_empty_rounds<S: Simd>(
        &self,
        simd: S,
        haystack: &[u8],
        range: Range<usize>,
    ) -> usize {
        let start = range.start;
        macro_rules! pass {
            ($len:literal: $($index:literal),*) => {{
                let scouts = [$(Splat::new(simd, self.list[$index])),*];
                let filter = ScoutFilter::<S, $len, false> { scouts, window_len: self.window_len };
                Windows::new(simd, &filter, haystack).map_or(start, |it| it.pass_empty_rounds::<Forward, true>(range).max(start))
            }};
        }
        match self.len {
            1 => pass!(1: 0),
            2 => pass!(2: 0, 1),
            3 => pass!(3: 0, 1, 2),
            _ => start,
        }
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn filter<S: Simd, const CASELESS: bool>(&self, simd: S) -> ListFilter<'_, S, CASELESS> {
        let [first, second, third, ..] = self.list;
        ListFilter {
            held: [Splat::new(simd, first), Splat::new(simd, second), Splat::new(simd, third)],
            scouts: self,
        }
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
    #[cfg_attr(optimised, inline(always))]
    pub fn new(simd: S, scout: Scout) -> Self {
        let (byte, loose_bits) = (simd.splat(scout.byte), simd.splat(scout.loose_bits));
        Self { offset: scout.offset, byte, loose_bits }
    }

    /// Which of `count` windows from `start` hold the scout. Loose bits count only if `CASELESS`.
    ///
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
        self.hits_in::<CASELESS>(simd, bytes)
    }

    /// Which lanes of `bytes` hold the scout's byte.
    #[inline(always)]
    fn hits_in<const CASELESS: bool>(&self, simd: S, bytes: S::Vector) -> S::Vector {
        simd.hits(
            if const { CASELESS } { simd.or(bytes, self.loose_bits) } else { bytes },
            self.byte,
        )
    }

    /// [`Self::hits`] for a round.
    ///
    /// # Safety
    /// A round from the scout's offset after `start` must be readable.
    #[cfg_attr(optimised, inline(always))]
    pub unsafe fn round_hits<const CASELESS: bool>(
        &self,
        simd: S,
        start: *const u8,
    ) -> [S::Vector; ROUND] {
        // SAFETY: these are the round's vectors.
        each_vector!(S, |at = start| unsafe { self.hits::<false, CASELESS>(simd, at, S::BYTES) })
    }
}

#[inline(always)]
pub(super) fn both<S: Simd>(
    simd: S,
    a: [S::Vector; ROUND],
    b: [S::Vector; ROUND],
) -> [S::Vector; ROUND] {
    [simd.both(a[0], b[0]), simd.both(a[1], b[1]), simd.both(a[2], b[2]), simd.both(a[3], b[3])]
}

/// `N` scouts that stay in registers.
pub struct ScoutFilter<S: Simd, const N: usize, const CASELESS: bool> {
    scouts: [Splat<S>; N],
    /// Greater than every offset.
    window_len: usize,
}

impl<S: Simd, const N: usize, const CASELESS: bool> ScoutFilter<S, N, CASELESS> {
    /// Takes the first `N` offsets. Any beyond the needle, which must not be empty, stands for its
    /// last byte.
    #[cfg_attr(optimised, inline(always))]
    pub fn new<const M: usize>(simd: S, needle: &[u8], offsets: [usize; M]) -> Self {
        let last = needle.len().wrapping_sub(1);
        let (mut scouts, mut index) = ([Splat::new(simd, END); N], 0);
        while index < N {
            let offset = offsets[index].min(last);
            let byte = simd.splat(needle[offset]);
            let loose_bits = if const { CASELESS } { simd.case_bits(byte) } else { simd.splat(0) };
            scouts[index] = Splat { offset, byte: simd.or(byte, loose_bits), loose_bits };
            index += 1;
        }
        Self { scouts, window_len: needle.len() }
    }

    /// The candidates in a haystack that has at most 64 windows.
    #[cfg_attr(optimised, inline(always))]
    pub fn single_block<D: Direction>(&self, simd: S, haystack: &[u8]) -> Block {
        // AVX-512 has a masked load. Elsewhere, to load part of a vector for each scout is slow.
        if const { S::BYTES == 64 } {
            return only_block::<S, D>(simd, self, haystack);
        }
        let Some(last) = haystack.len().checked_sub(self.window_len) else {
            return Block::default();
        };
        let (mut mask, mut index) = (u64::MAX, 0);
        if haystack.len() <= S::BYTES {
            // SAFETY: the haystack has from one byte to a vector.
            let bytes = unsafe { simd.load_partial(haystack.as_ptr(), haystack.len()) };
            while index < N {
                let scout = &self.scouts[index];
                mask &= simd.mask(scout.hits_in::<CASELESS>(simd, bytes)) >> scout.offset;
                index += 1;
            }
        } else if let Some(windows) = Windows::new(simd, self, haystack) {
            return Block { start: 0, mask: windows.first_vectors::<D>(64 / S::BYTES) };
        } else {
            // A load that would pass the end starts earlier, and its mask is shifted back.
            while index < N {
                let scout = &self.scouts[index];
                let start = scout.offset.min(haystack.len() - S::BYTES);
                // SAFETY: this vector starts at or before the haystack's last.
                let bytes = unsafe { simd.load(haystack.as_ptr().wrapping_add(start)) };
                mask &= simd.mask(scout.hits_in::<CASELESS>(simd, bytes)) >> (scout.offset - start);
                index += 1;
            }
        }
        meter::record(Stage::Scan, last + 1);
        Block { start: 0, mask: D::of_lanes(mask, last + 1) }
    }
}

// SAFETY: each offset is inside the needle, whose length is `window_len`.
unsafe impl<S: Simd, const N: usize, const CASELESS: bool> Filter<S>
    for ScoutFilter<S, N, CASELESS>
{
    #[inline(always)]
    fn window_len(&self) -> usize {
        self.window_len
    }

    #[inline(always)]
    fn aligned_offset(&self) -> usize {
        self.scouts[0].offset
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn hits<const PARTIAL: bool>(
        &self,
        simd: S,
        start: *const u8,
        count: usize,
    ) -> S::Vector {
        // SAFETY: the caller vouches for the windows, and each offset is inside a window.
        unsafe {
            let (mut hits, mut index) =
                (self.scouts[0].hits::<PARTIAL, CASELESS>(simd, start, count), 1);
            while index < N {
                let more = self.scouts[index].hits::<PARTIAL, CASELESS>(simd, start, count);
                (hits, index) = (simd.both(hits, more), index + 1);
            }
            hits
        }
    }
}

/// The scouts of a list. The first three stay in registers, and the others are fetched once a round.
pub struct ListFilter<'a, S: Simd, const CASELESS: bool> {
    held: [Splat<S>; 3],
    scouts: &'a Scouts,
}

// SAFETY: a list keeps every offset under its `window_len`, and `END` is never used as a scout:
// an empty list has no windows.
unsafe impl<S: Simd, const CASELESS: bool> Filter<S> for ListFilter<'_, S, CASELESS> {
    const USES_ROUNDS: bool = S::BYTES > 8;
    const PREFETCHES: bool = true;

    #[inline(always)]
    fn window_len(&self) -> usize {
        self.scouts.window_len
    }

    #[inline(always)]
    fn aligned_offset(&self) -> usize {
        self.held[0].offset
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn hits<const PARTIAL: bool>(
        &self,
        simd: S,
        start: *const u8,
        count: usize,
    ) -> S::Vector {
        // SAFETY: the caller vouches for the windows, and the walk stops inside the list, at `END`.
        unsafe {
            let (mut hits, mut scout) =
                (simd.hits(simd.splat(0), simd.splat(0)), self.scouts.list.as_ptr());
            loop {
                let splat = Splat::new(simd, *scout);
                hits = simd.both(hits, splat.hits::<PARTIAL, CASELESS>(simd, start, count));
                scout = scout.wrapping_add(1);
                if (*scout).offset == END.offset {
                    return hits;
                }
            }
        }
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn round_hits(&self, simd: S, start: *const u8) -> [S::Vector; ROUND] {
        // SAFETY: as for `hits`.
        unsafe {
            let mut hits = self.held[0].round_hits::<CASELESS>(simd, start);
            if self.held[1].offset == END.offset {
                return hits;
            }
            hits = both(simd, hits, self.held[1].round_hits::<CASELESS>(simd, start));
            if self.held[2].offset == END.offset {
                return hits;
            }
            hits = both(simd, hits, self.held[2].round_hits::<CASELESS>(simd, start));
            let mut scout = self.scouts.list.as_ptr().wrapping_add(3);
            while (*scout).offset != END.offset {
                hits =
                    both(simd, hits, Splat::new(simd, *scout).round_hits::<CASELESS>(simd, start));
                scout = scout.wrapping_add(1);
            }
            hits
        }
    }
}
