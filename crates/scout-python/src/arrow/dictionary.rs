//! Dictionary-encoded columns, whose distinct values are searched once.

use super::Malformed;
use super::abi::Array;
use super::chunk::{Validity, buffers};
use super::layout::Index;
use crate::column::{Answer, Answers, Failure};

/// Whether two arrays, both alive and of one type, are the same memory. Chunks often share their
/// dictionary.
pub fn is_same(a: &Array, b: &Array) -> bool {
    let key = |array: &Array| (array.length, array.offset, array.null_count);
    key(a) == key(b) && buffers(a).is_ok_and(|it| buffers(b).is_ok_and(|other| it == other))
}

/// Adds to `answers` that of the value at each of `indices`.
pub fn take<A: Answer>(
    answers: &mut Answers<A>,
    distinct: &Answers<A>,
    (index, indices): (Index, &[u8]),
    validity: &Validity,
) -> Result<(), Failure> {
    macro_rules! take {
        ($integer:ty) => {{
            let indices = indices.as_chunks().0.iter().map(|&it| <$integer>::from_ne_bytes(it));
            let places = indices.map(|index| usize::try_from(index).unwrap_or(usize::MAX));
            answers.take(distinct, places, |row| validity.is_null(row))
        }};
    }
    let stray = match (index.bytes, index.is_signed) {
        (1, true) => take!(i8),
        (1, false) => take!(u8),
        (2, true) => take!(i16),
        (2, false) => take!(u16),
        (4, true) => take!(i32),
        (4, false) => take!(u32),
        _ => take!(i64),
    }?;
    match stray {
        Some(row) => Err(Malformed(format!("row {row} of a chunk lies outside its dictionary")))?,
        None => Ok(()),
    }
}
