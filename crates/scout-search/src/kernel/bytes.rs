//! Filters whose window is one byte. They admit just the bytes that are sought, so nothing is verified.

use super::block::Direction;
use super::scan::{Filter, load, scan, scan_vectors};
use super::visitors::FirstBlock;
use crate::arch::Simd;

/// A search that ends within this many bytes waits on the latency of its one vector, which is lower
/// for narrow ones. More slows long searches (`sets`, parse).
const NARROW_BYTES: usize = 192;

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

/// The offset of the first byte in direction `D` that passes `test`.
#[inline(always)]
pub fn first_byte<S: Simd, D: Direction>(
    simd: S,
    haystack: &[u8],
    test: impl ByteTest,
) -> Option<usize> {
    let (filter, mut found, mut at) = (ByteFilter(test), FirstBlock::default(), 0);
    if const { S::Narrow::BYTES < S::BYTES } && haystack.len() > NARROW_BYTES + S::BYTES {
        at = scan_vectors::<_, D, _, _>(
            simd.narrow(),
            &filter,
            haystack,
            0..NARROW_BYTES,
            &mut found,
        );
    }
    if found.0.mask == 0 {
        scan::<S, D, _, _>(simd, &filter, haystack, at..usize::MAX, &mut found);
    }
    Some(D::mirror(found.0.pop::<D>()?, 1, haystack.len()))
}
