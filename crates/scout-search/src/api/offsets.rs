//! The offsets that cut a column's buffer into rows, and their validation.

use core::fmt;
use core::ops::Range;

/// An integer that says where a row starts: `i32`, `i64`, `u32`, `u64` or `usize`. It is sealed.
pub trait Offset: Integer + Copy + Ord + Send + Sync + 'static {}

/// Outside crates cannot name this trait, which seals [`Offset`].
pub trait Integer: Copy + Ord {
    fn wide(self) -> i128;

    /// The value of an offset that has been checked.
    fn index(self) -> usize;

    /// Whether no offset is less than the one before. The first and last must be valid.
    fn ascend(offsets: &[Self]) -> bool;
}

macro_rules! offsets {
    ($($integer:ty),*) => {$(
        impl Offset for $integer {}

        impl Integer for $integer {
            #[inline]
            fn wide(self) -> i128 {
                self as i128
            }

            #[inline(always)]
            fn index(self) -> usize {
                self as usize
            }

            fn ascend(offsets: &[Self]) -> bool {
                let rows = offsets.iter().zip(offsets.get(1..).unwrap_or_default());
                if size_of::<Self>() < 8 {
                    return rows.fold(true, |ascend, (start, end)| ascend & (start <= end));
                }
                // Baseline x86-64 has no 64-bit vector comparison, but can gather sign bits.
                let signs = rows.fold(0, |signs, (&start, &end)| signs | end | end.wrapping_sub(start));
                signs.leading_zeros() > 0
            }
        }
    )*};
}
offsets!(i32, i64, u32, u64, usize);

/// The part of a buffer of `len` units that the rows cover.
pub fn check<O: Offset>(offsets: &[O], len: usize) -> Result<Range<usize>, OffsetsError> {
    let (Some(first), Some(last)) = (offsets.first(), offsets.last()) else { return Ok(0..0) };
    let is_inside = |offset: &O| (0..=len as i128).contains(&offset.wide());
    if is_inside(first) && is_inside(last) && O::ascend(offsets) {
        return Ok(first.index()..last.index());
    }
    let is_bad = |&at: &usize| !is_inside(&offsets[at]) || offsets[at] < offsets[at.max(1) - 1];
    let index = (0..offsets.len()).find(is_bad).unwrap_or(0);
    Err(OffsetsError { index, offset: offsets[index].wide(), len })
}

/// The first row from `row` on that ends after `at`, or else the number of rows.
#[inline(always)]
pub fn row_holding<O: Offset>(offsets: &[O], mut row: usize, at: usize) -> usize {
    const FAR_STRIDE: usize = 256;
    const NEAR_STRIDE: usize = 16;
    let (ends, is_passed) = (&offsets[1..], |end: &O| end.index() <= at);
    // A binary search would take fewer steps, but each would wait for the one before.
    for stride in [FAR_STRIDE, NEAR_STRIDE] {
        while ends.get(row + stride - 1).is_some_and(is_passed) {
            row += stride;
        }
    }
    row + match ends[row..].first_chunk::<NEAR_STRIDE>() {
        Some(near) => near.iter().map(|end| usize::from(is_passed(end))).sum::<usize>(),
        None => ends[row..].iter().take_while(|end| is_passed(end)).count(),
    }
}

/// The error of offsets that do not describe rows of their buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OffsetsError {
    index: usize,
    offset: i128,
    len: usize,
}

impl OffsetsError {
    /// The position of the first bad offset.
    pub fn index(&self) -> usize {
        self.index
    }
}

impl fmt::Display for OffsetsError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { index, offset, len } = *self;
        write!(f, "offsets[{index}] is {offset}, which is ")?;
        if offset < 0 {
            write!(f, "negative")
        } else if offset > len as i128 {
            write!(f, "past the end of the values at {len}")
        } else {
            write!(f, "less than the offset before it")
        }
    }
}

impl core::error::Error for OffsetsError {}
