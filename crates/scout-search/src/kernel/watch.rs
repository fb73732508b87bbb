//! The filter for Unicode case: scouts, and in the same pass a watch for a few pairs of bytes.

use super::needle::Scout;
use super::scan::{Filter, ROUND, any_in_round};
use super::scouts::{ListFilter, Splat};
use crate::arch::Simd;

/// Admits the windows that `scouts` admit, and those that start with one of `pairs`.
pub struct WatchFilter<'a, S: Simd> {
    scouts: ListFilter<'a, S, true>,
    /// The first byte of a pair has no loose bits.
    pairs: &'a [[Scout; 2]],
}

impl<'a, S: Simd> WatchFilter<'a, S> {
    #[cfg_attr(optimised, inline(always))]
    pub fn new(scouts: ListFilter<'a, S, true>, pairs: &'a [[Scout; 2]]) -> Self {
        let is_inside = |scout: &Scout| scout.offset < scouts.window_len();
        assert!(pairs.as_flattened().iter().all(is_inside));
        Self { scouts, pairs }
    }

    /// Adds the windows that start with `pair` to `hits`.
    ///
    /// # Safety
    /// As for [`Filter::hits`], and each scout's offset must be inside a window.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn or_pair<const PARTIAL: bool>(
        simd: S,
        hits: S::Vector,
        [first, second]: [Scout; 2],
        (start, count): (*const u8, usize),
    ) -> S::Vector {
        // SAFETY: this is the caller's promise.
        let (first, second) = unsafe {
            (
                Splat::new(simd, first).hits::<PARTIAL, false>(simd, start, count),
                Splat::new(simd, second).hits::<PARTIAL, true>(simd, start, count),
            )
        };
        simd.either(hits, simd.both(first, second))
    }
}

// SAFETY: it reads what the scouts do, and the offsets that `new` checked.
unsafe impl<S: Simd> Filter<S> for WatchFilter<'_, S> {
    #[inline(always)]
    fn window_len(&self) -> usize {
        self.scouts.window_len()
    }

    #[inline(always)]
    fn aligned_offset(&self) -> usize {
        self.scouts.aligned_offset()
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn hits<const PARTIAL: bool>(
        &self,
        simd: S,
        start: *const u8,
        count: usize,
    ) -> S::Vector {
        // SAFETY: the contracts are the same.
        unsafe {
            let mut hits = self.scouts.hits::<PARTIAL>(simd, start, count);
            for &pair in self.pairs {
                hits = Self::or_pair::<PARTIAL>(simd, hits, pair, (start, count));
            }
            hits
        }
    }

    #[inline(always)]
    unsafe fn round_hits(&self, simd: S, start: *const u8) -> [S::Vector; ROUND] {
        // SAFETY: the contracts are the same, and each vector is one of the round's.
        unsafe {
            let mut round = self.scouts.round_hits(simd, start);
            for &pair in self.pairs {
                // Most texts lack even the first byte, which takes half the loads to see.
                if any_in_round(simd, Splat::new(simd, pair[0]).round_hits::<false>(simd, start)) {
                    for (index, hits) in round.iter_mut().enumerate() {
                        let windows = (start.add(index * S::BYTES), S::BYTES);
                        *hits = Self::or_pair::<false>(simd, *hits, pair, windows);
                    }
                }
            }
            round
        }
    }
}
