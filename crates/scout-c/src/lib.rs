//! libscout, the C interface. `include/scout.h` states each function's contract.
//!
//! Nothing unwinds into C, and a lack of memory is an error that the caller is given.

mod buffer;
mod byte_set;
mod bytes;
mod counted;
mod failure;
mod finder;
mod multi;
mod multi_options;
mod replacer;
mod terminated;

use std::{ptr, slice};

/// `SCOUT_NOT_FOUND`. No offset equals it, as no object is that large.
const NOT_FOUND: usize = usize::MAX;

/// C's pointer and length as a slice. Unlike a slice's, the pointer may be null if `len` is zero.
///
/// # Safety
/// Unless `len` is zero, `start` points to `len` aligned units that stay unchanged for `'a`.
#[inline]
unsafe fn units<'a, T>(start: *const T, len: usize) -> &'a [T] {
    if len == 0 {
        return &[];
    }
    // SAFETY: `len` is not zero, so the caller vouches for the units.
    unsafe { slice::from_raw_parts(start, len) }
}

/// C's list of strings: an array of their starts, and one of their lengths.
///
/// # Safety
/// Both arrays are as [`units`] needs them for `count`, and so is each string for its length.
unsafe fn strings<'a>(
    starts: *const *const u8,
    lens: *const usize,
    count: usize,
) -> impl ExactSizeIterator<Item = &'a [u8]> {
    // SAFETY: the caller's promise.
    let (starts, lens) = unsafe { (units(starts, count), units(lens, count)) };
    // SAFETY: the caller's promise.
    starts.iter().zip(lens).map(|(&start, &len)| unsafe { units(start, len) })
}

/// A match as libc gives it: a pointer into the haystack, or null.
#[inline]
fn pointer_to<T>(haystack: *const T, offset: Option<usize>) -> *mut T {
    offset.map_or(ptr::null(), |offset| haystack.wrapping_add(offset)).cast_mut()
}
