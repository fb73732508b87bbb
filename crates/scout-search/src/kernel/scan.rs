//! The block loop: it runs a filter over a range of windows, and shows the blocks to a visitor.

use core::ops::Range;

use super::block::{Block, Direction};
use crate::arch::{Simd, prefetch};
use crate::meter::{self, Stage};

/// Vectors in a *round*, which the loop tests with one branch.
pub const ROUND: usize = 4;
/// Rounds and aligned loads start where this many vectors are ahead. On less, the extra loop exits
/// cost more than they save (`short`, 256 to 600 bytes).
const MIN_VECTORS_TO_ALIGN: usize = 8;

/// Loads of a whole cache line leave no time for a prefetch, which then pays only where the haystack
/// comes from memory (`scan` and `memory`).
const MAX_CACHED_BYTES: usize = 8 << 20;

/// The array of `$hits` for each vector of a round, whose windows are from the address `$at`.
macro_rules! each_vector {
    ($simd:ty, |$at:ident = $start:ident| $hits:expr) => {
        each_vector!($simd, |$at = $start| $hits, 0, 1, 2, 3)
    };
    ($simd:ty, |$at:ident = $start:ident| $hits:expr, $($index:literal),*) => {
        [$({
            let $at = $start.wrapping_add($index * <$simd>::BYTES);
            $hits
        }),*]
    };
}
pub(super) use each_vector;

/// A quick test of a vector of windows. It may admit windows that do not match, but never misses one.
///
/// # Safety
/// It must read only the first `window_len` bytes of each window. That length must not change, and
/// must be from 1 to `isize::MAX + 1`, so that adding a vector cannot overflow.
pub unsafe trait Filter<S: Simd> {
    /// Rounds save time only if the test is cheaper than a branch.
    const USES_ROUNDS: bool = true;

    /// Whether it runs over haystacks that are long enough to gain from a prefetch.
    const PREFETCHES: bool = false;

    fn window_len(&self) -> usize;

    /// The offset in a window of the load that gains most from being aligned.
    fn aligned_offset(&self) -> usize;

    /// Which of the `count` windows from the address `start` up it admits. Other lanes may hit.
    ///
    /// # Safety
    /// These windows must be readable. They must be a whole vector, or if `PARTIAL`, 1 to a vector.
    unsafe fn hits<const PARTIAL: bool>(
        &self,
        simd: S,
        start: *const u8,
        count: usize,
    ) -> S::Vector;

    /// The same for a round of vectors, in the order of their addresses.
    ///
    /// # Safety
    /// These windows must be readable.
    #[cfg_attr(optimised, inline(always))]
    unsafe fn round_hits(&self, simd: S, start: *const u8) -> [S::Vector; ROUND] {
        // SAFETY: these are the round's four vectors.
        each_vector!(S, |at = start| unsafe { self.hits::<false>(simd, at, S::BYTES) })
    }
}

/// The load for [`Filter::hits`].
///
/// # Safety
/// `count` bytes from `start` must be readable: a whole vector, or if `PARTIAL`, 1 to a vector.
#[inline(always)]
pub unsafe fn load<S: Simd, const PARTIAL: bool>(
    simd: S,
    start: *const u8,
    count: usize,
) -> S::Vector {
    // SAFETY: this is the caller's promise.
    unsafe { if const { PARTIAL } { simd.load_partial(start, count) } else { simd.load(start) } }
}

/// Keeps what a scan finds.
pub trait Visitor {
    /// Whether it is done as soon as it has seen a window, so that it cannot see one twice.
    const STOPS_AT_FIRST: bool = false;

    /// Whether so many rounds have hits that a branch to pass the others would be mispredicted.
    fn is_dense(&self) -> bool;

    /// Takes the next block, which may be empty.
    fn visit(&mut self, block: Block);

    /// Whether to stop. This is asked at least once in [`ROUND`] blocks.
    fn is_done(&self) -> bool;
}

/// The windows that `filter` admits in a haystack that has at most a vector of them.
#[cfg_attr(optimised, inline(always))]
pub fn only_block<S: Simd, D: Direction>(
    simd: S,
    filter: &impl Filter<S>,
    haystack: &[u8],
) -> Block {
    // A haystack with no window wraps around.
    let last = haystack.len().wrapping_sub(filter.window_len());
    if last >= S::BYTES {
        return Block::default();
    }
    meter::record(Stage::Scan, last + 1);
    // SAFETY: these are from one window to a vector.
    let hits = unsafe { filter.hits::<true>(simd, haystack.as_ptr(), last + 1) };
    Block { start: 0, mask: D::of_lanes(simd.mask(hits), last + 1) }
}

/// Shows `visitor` the windows that `filter` admits, from the start of `range` until the visitor is
/// done or the range is passed. Returns the first window that the visitor has not been shown, which
/// may lie up to a round beyond the range, but not beyond the haystack.
#[cfg_attr(optimised, inline(always))]
pub fn scan<S: Simd, D: Direction, F: Filter<S>, V: Visitor>(
    simd: S,
    filter: &F,
    haystack: &[u8],
    range: Range<usize>,
    visitor: &mut V,
) -> usize {
    let windows = haystack.len().saturating_sub(filter.window_len() - 1);
    if windows >= S::BYTES || range.start >= windows {
        return scan_vectors::<S, D, F, V>(simd, filter, haystack, range, visitor);
    }
    let mask = D::earlier(only_block::<S, D>(simd, filter, haystack).mask, range.start);
    visitor.visit(Block { start: range.start, mask });
    windows
}

/// [`scan`] for a haystack that has a vector of windows. In any other it tests nothing, and
/// returns `range.start`.
#[inline(always)]
pub fn scan_vectors<S: Simd, D: Direction, F: Filter<S>, V: Visitor>(
    simd: S,
    filter: &F,
    haystack: &[u8],
    range: Range<usize>,
    visitor: &mut V,
) -> usize {
    let Some(last) = haystack.len().checked_sub(filter.window_len() + (S::BYTES - 1)) else {
        return range.start;
    };
    let (windows, round) = (last + S::BYTES, ROUND * S::BYTES);
    let (mut at, end) = (range.start, range.end.min(windows));
    // The lowest address of `count` windows from `start`.
    let address = |start, count| haystack.as_ptr().wrapping_add(D::mirror(start, count, windows));
    let is_far = end.saturating_sub(at) >= MIN_VECTORS_TO_ALIGN * S::BYTES;
    // The first step is cut short, so that later loads are aligned.
    let mut step = S::BYTES;
    if is_far {
        step -=
            D::misalignment(address(at, S::BYTES).wrapping_add(filter.aligned_offset()), S::BYTES);
    }
    let stop = end.min(last);
    while at < stop {
        meter::record(Stage::Scan, S::BYTES);
        // SAFETY: a vector of windows from `at` ends before `windows`.
        let hits = unsafe { filter.hits::<false>(simd, address(at, S::BYTES), S::BYTES) };
        let shown = if V::STOPS_AT_FIRST { S::BYTES } else { step };
        let mask = D::of_lanes(simd.mask(hits), S::BYTES) & D::leading(shown);
        visitor.visit(Block { start: at, mask });
        if visitor.is_done() {
            return at + shown;
        }
        (at, step) = (at + step, S::BYTES);
        if const { F::USES_ROUNDS } && is_far {
            let prefetches = F::PREFETCHES && (S::BYTES < 64 || windows > MAX_CACHED_BYTES);
            let rounds_end = end.min(windows - round + 1);
            while at < rounds_end {
                meter::record(Stage::Scan, round);
                // SAFETY: the round ends at or before `windows`.
                let hits = unsafe { filter.round_hits(simd, address(at, round)) };
                let mut line = 0;
                while prefetches && line < round {
                    prefetch(address(at, round).wrapping_add(D::AHEAD).wrapping_add(line));
                    line += 64;
                }
                at += round;
                if visitor.is_dense() || any_in_round(simd, hits) {
                    visit_round::<S, D>(simd, at - round, hits, visitor);
                    if visitor.is_done() {
                        return at;
                    }
                }
            }
        }
    }
    if at >= end {
        return at;
    }
    // The last vector reaches back over windows that are done, so as not to pass the haystack's end.
    meter::record(Stage::Scan, S::BYTES);
    // SAFETY: this vector of windows ends at `windows`.
    let hits = unsafe { filter.hits::<false>(simd, address(last, S::BYTES), S::BYTES) };
    visitor.visit(Block {
        start: at,
        mask: D::earlier(D::of_lanes(simd.mask(hits), S::BYTES), at - last),
    });
    windows
}

#[cfg_attr(optimised, inline(always))]
pub fn any_in_round<S: Simd>(simd: S, [a, b, c, d]: [S::Vector; ROUND]) -> bool {
    simd.any(simd.either(simd.either(a, b), simd.either(c, d)))
}

/// Packs a round's hits into as few blocks as will hold them.
#[cfg_attr(optimised, inline(always))]
fn visit_round<S: Simd, D: Direction>(
    simd: S,
    start: usize,
    hits: [S::Vector; ROUND],
    visitor: &mut impl Visitor,
) {
    let (mut mask, mut index) = (0, 0);
    while index < ROUND {
        let (lanes, offset) = (simd.mask(hits[D::mirror(index, 1, ROUND)]), index * S::BYTES);
        mask |= D::later(D::of_lanes(lanes, S::BYTES), offset % 64);
        index += 1;
        if index == ROUND || index * S::BYTES % 64 == 0 {
            visitor.visit(Block { start: start + offset / 64 * 64, mask });
            mask = 0;
        }
    }
}
