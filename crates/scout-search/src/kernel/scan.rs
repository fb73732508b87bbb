//! The block loop: it runs a filter over a range of windows, and shows the blocks to a visitor.

use core::ops::Range;

use super::block::{Block, Direction};
use crate::arch::Simd;
use crate::meter::{self, Stage};

/// Vectors in a *round*, which the loop tests with one branch.
pub const ROUND: usize = 4;
/// Rounds and aligned loads start where this many vectors are ahead. On less, the extra loop exits
/// cost more than they save (`short`, 256 to 600 bytes).
const MIN_VECTORS_FOR_ROUNDS: usize = 2 * ROUND;

/// A quick test of a vector of windows. It may admit windows that do not match, but no fewer.
///
/// # Safety
/// It must read only the first `window_len` bytes of each window.
pub unsafe trait Filter<S: Simd> {
    /// At least 1.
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
    #[inline(always)]
    unsafe fn round_hits(&self, simd: S, start: *const u8) -> [S::Vector; ROUND] {
        // SAFETY: these are the round's four vectors.
        unsafe {
            [
                self.hits::<false>(simd, start, S::BYTES),
                self.hits::<false>(simd, start.add(S::BYTES), S::BYTES),
                self.hits::<false>(simd, start.add(2 * S::BYTES), S::BYTES),
                self.hits::<false>(simd, start.add(3 * S::BYTES), S::BYTES),
            ]
        }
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

/// Shows `visitor` the windows in `range` that `filter` admits, until it is done. Returns the first
/// window that was not tested.
#[inline(always)]
pub fn scan<S: Simd, D: Direction, F: Filter<S>, V: Visitor>(
    simd: S,
    filter: &F,
    haystack: &[u8],
    range: Range<usize>,
    visitor: &mut V,
) -> usize {
    let windows = haystack.len().saturating_sub(filter.window_len() - 1);
    let (mut at, end, base) = (range.start, range.end.min(windows), haystack.as_ptr());
    if at >= end {
        return at;
    }
    // The address of the lowest of `$count` windows from `$at`. Macros stand where closures would,
    // since a closure is not compiled with the instruction set of the function around it.
    macro_rules! address {
        ($at:expr, $count:expr) => {
            base.wrapping_add(D::mirror($at, $count, windows))
        };
    }
    macro_rules! vector {
        ($at:expr) => {{
            meter::record(Stage::Scan, S::BYTES);
            // SAFETY: each use below has a vector of windows from `$at`.
            let hits = unsafe { filter.hits::<false>(simd, address!($at, S::BYTES), S::BYTES) };
            D::of_lanes(simd.mask(hits), S::BYTES)
        }};
    }
    if windows < S::BYTES {
        meter::record(Stage::Scan, end - at);
        // SAFETY: these are from one window to under a vector, all before `windows`.
        let hits = unsafe { filter.hits::<true>(simd, address!(at, end - at), end - at) };
        visitor.visit(Block { start: at, mask: D::of_lanes(simd.mask(hits), end - at) });
        return end;
    }
    if end - at >= MIN_VECTORS_FOR_ROUNDS * S::BYTES {
        let address = address!(at, S::BYTES).addr() + filter.aligned_offset();
        let step =
            S::BYTES - if D::IS_REVERSE { address.wrapping_neg() } else { address } % S::BYTES;
        let count = if V::STOPS_AT_FIRST { S::BYTES } else { step };
        visitor.visit(Block { start: at, mask: vector!(at) & D::leading(count) });
        if visitor.is_done() {
            return at + count;
        }
        at += step;
        let last_round = end - ROUND * S::BYTES;
        while at <= last_round {
            meter::record(Stage::Scan, ROUND * S::BYTES);
            // SAFETY: the round ends at or before `end`.
            let hits = unsafe { filter.round_hits(simd, address!(at, ROUND * S::BYTES)) };
            let start = at;
            at += ROUND * S::BYTES;
            if visitor.is_dense() || any_in_round(simd, hits) {
                visit_round::<S, D>(simd, start, hits, visitor);
                if visitor.is_done() {
                    return at;
                }
            }
        }
        if at == end {
            return end;
        }
    }
    while end - at > S::BYTES {
        visitor.visit(Block { start: at, mask: vector!(at) });
        at += S::BYTES;
        if visitor.is_done() {
            return at;
        }
    }
    // The last vector reaches back over windows that are done, so as not to pass the haystack's end.
    let start = end.saturating_sub(S::BYTES);
    let mask = D::earlier(vector!(start), at - start) & D::leading(end - at);
    visitor.visit(Block { start: at, mask });
    end
}

#[inline(always)]
pub fn any_in_round<S: Simd>(simd: S, [a, b, c, d]: [S::Vector; ROUND]) -> bool {
    simd.any(simd.either(simd.either(a, b), simd.either(c, d)))
}

/// Packs a round's hits into as few blocks as will hold them.
#[inline(always)]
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
