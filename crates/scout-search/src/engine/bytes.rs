//! The searches for any of a few bytes, which leave nothing to verify or learn.

use crate::arch::{BASELINE, Cpu, Simd, with_simd};
use crate::kernel::{self, ByteFilter, ByteTest, Direction, Forward, Reverse, Width};

/// An offset, or [`NONE`]. A result that fits in one register lets a call become a jump.
pub type Found = usize;
pub const NONE: Found = usize::MAX;

/// What [`kernel::probe`] reads.
pub const PROBED_BYTES: usize = 2 * vector_bytes(BASELINE);

const fn vector_bytes<S: Simd>(_: S) -> usize {
    S::BYTES
}

/// The offset of the first of one to three `bytes` in direction `D`. A `cpu` of `None` is the fastest.
///
/// A call would cost more than most such searches do. So each starts in the caller's own code, with
/// vectors that every CPU of the target has (`sets`, parse and fields).
#[inline(always)]
pub fn first_of<D: Direction, const N: usize>(
    haystack: &[u8],
    bytes: [u8; N],
    cpu: Option<Cpu>,
) -> Option<usize> {
    if let Some(mut block) = kernel::probe::<_, D>(BASELINE, haystack, bytes) {
        if let Some(window) = block.pop::<D>() {
            return Some(D::mirror(window, 1, haystack.len()));
        } else if haystack.len() <= PROBED_BYTES {
            return None;
        }
    }
    let cpu = cpu.unwrap_or_else(Cpu::fastest);
    let found = match (&bytes[..], D::IS_REVERSE) {
        (&[a], false) => first_of_one(haystack, [a], cpu),
        (&[a], true) => last_of_one(haystack, [a], cpu),
        (&[a, b], false) => first_of_two(haystack, [a, b], cpu),
        (&[a, b], true) => last_of_two(haystack, [a, b], cpu),
        (_, false) => first_of_three(haystack, [bytes[0], bytes[1], bytes[2]], cpu),
        (_, true) => last_of_three(haystack, [bytes[0], bytes[1], bytes[2]], cpu),
    };
    if found == NONE { None } else { Some(found) }
}

/// Defines ways in that are not generic. A program links only those that it uses.
macro_rules! entries {
    ($($name:ident: $direction:ty, $len:literal;)*) => {$(
        #[inline(never)]
        fn $name(haystack: &[u8], bytes: [u8; $len], cpu: Cpu) -> Found {
            find_byte::<$direction, PROBED_BYTES>(haystack, bytes, cpu)
        }
    )*};
}
entries! {
    first_of_one: Forward, 1;
    last_of_one: Reverse, 1;
    first_of_two: Forward, 2;
    last_of_two: Reverse, 2;
    first_of_three: Forward, 3;
    last_of_three: Reverse, 3;
}

/// The first byte in direction `D` that passes `test`. The first `PROBED` are known not to.
#[inline(always)]
pub fn find_byte<D: Direction, const PROBED: usize>(
    haystack: &[u8],
    test: impl ByteTest,
    cpu: Cpu,
) -> Found {
    with_simd!(cpu, |simd, haystack, test| {
        kernel::first_byte::<_, D, PROBED>(simd, haystack, test).unwrap_or(NONE)
    })
}

#[inline(never)]
pub fn count_byte(haystack: &[u8], byte: u8, cpu: Cpu) -> usize {
    count_bytes(haystack, [byte], cpu)
}

#[inline(always)]
pub fn count_bytes(haystack: &[u8], test: impl ByteTest, cpu: Cpu) -> usize {
    with_simd!(cpu, |simd, haystack, test| {
        kernel::count(simd, &ByteFilter(test), haystack, Width::One)
    })
}
