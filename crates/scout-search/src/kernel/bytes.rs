//! Filters whose window is one byte. They admit just the bytes that are sought, so nothing is verified.

use super::block::{Block, Direction};
use super::scan::{Filter, load, only_block};
use super::windows::Windows;
use crate::arch::Simd;

/// A search that ends within this many bytes waits on the latency of its last step, which is lower
/// for narrow vectors and for less than a round. More slows long searches (`sets`, parse).
const NEAR_BYTES: usize = 192;

/// Which bytes are sought.
pub trait ByteTest: Copy {
    fn hits<S: Simd>(self, simd: S, bytes: S::Vector) -> S::Vector;
}

/// A few bytes are compared one by one.
impl<const N: usize> ByteTest for [u8; N] {
    #[cfg_attr(optimised, inline(always))]
    fn hits<S: Simd>(self, simd: S, bytes: S::Vector) -> S::Vector {
        let (mut hits, mut index) = (simd.hits(bytes, simd.splat(self[0])), 1);
        while index < N {
            (hits, index) =
                (simd.either(hits, simd.hits(bytes, simd.splat(self[index]))), index + 1);
        }
        hits
    }
}

pub struct ByteFilter<T>(pub T);

// SAFETY: it loads each window's one byte, and no other.
unsafe impl<S: Simd, T: ByteTest> Filter<S> for ByteFilter<T> {
    #[inline(always)]
    fn window_len(&self) -> usize {
        1
    }

    #[inline(always)]
    fn aligned_offset(&self) -> usize {
        0
    }

    #[cfg_attr(optimised, inline(always))]
    unsafe fn hits<const PARTIAL: bool>(
        &self,
        simd: S,
        start: *const u8,
        count: usize,
    ) -> S::Vector {
        // SAFETY: the caller vouches for these windows.
        self.0.hits(simd, unsafe { load::<S, PARTIAL>(simd, start, count) })
    }
}

/// The bytes that pass `test` in the first two vectors, where a parser's next delimiter mostly is. Fails
/// if the haystack has less than a vector.
#[cfg_attr(optimised, inline(always))]
pub fn probe<S: Simd, D: Direction>(
    simd: S,
    haystack: &[u8],
    test: impl ByteTest,
) -> Option<Block> {
    let mask = Windows::new(simd, &ByteFilter(test), haystack)?.first_vectors::<D>(2);
    Some(Block { start: 0, mask })
}

/// The offset of the first byte in direction `D` that passes `test`. The first `PROBED` are known not
/// to, if the haystack has more.
#[inline(always)]
pub fn first_byte<S: Simd, D: Direction, const PROBED: usize>(
    simd: S,
    haystack: &[u8],
    test: impl ByteTest,
) -> Option<usize> {
    let filter = &ByteFilter(test);
    let Some(wide) = Windows::new(simd, filter, haystack) else {
        return offset_of_first::<D>(only_block::<S, D>(simd, filter, haystack), haystack);
    };
    if const { S::IS_FALLBACK } {
        let mut at = wide.pass_empty_rounds::<D, false>(0..usize::MAX);
        while at + S::BYTES < haystack.len() && wide.vector::<D>(at).mask == 0 {
            at += S::BYTES;
        }
        return offset_of_first::<D>(wide.vector::<D>(at), haystack);
    } else if haystack.len() <= 64 {
        let mask = wide.first_vectors::<D>(64 / S::BYTES);
        return offset_of_first::<D>(Block { start: 0, mask }, haystack);
    }
    let narrow = Windows::new(simd.narrow(), filter, haystack)?;
    // What has had no probe gets one here.
    let (mut block, from) = match PROBED {
        0 => (narrow.vector::<D>(0), S::Narrow::BYTES),
        _ => (Block::default(), PROBED),
    };
    if block.mask == 0 {
        block = narrow.first_block::<D>(from..NEAR_BYTES);
    }
    if block.mask == 0 && block.start < haystack.len() {
        let at = wide.pass_empty_rounds::<D, false>(block.start..usize::MAX);
        block = wide.first_block::<D>(at..usize::MAX);
    }
    offset_of_first::<D>(block, haystack)
}

#[cfg_attr(optimised, inline(always))]
fn offset_of_first<D: Direction>(mut block: Block, haystack: &[u8]) -> Option<usize> {
    Some(D::mirror(block.pop::<D>()?, 1, haystack.len()))
}
