//! libscout, the C interface. `include/scout.h` states each function's contract.
//!
//! Nothing unwinds into C. A `scout_multi` search unwinds if memory runs out, and `extern "C"`
//! then aborts.

mod byte_set;
mod bytes;
mod counted;
mod finder;
mod multi;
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

/// A match as libc gives it: a pointer into the haystack, or null.
#[inline]
fn pointer_to<T>(haystack: *const T, offset: Option<usize>) -> *mut T {
    offset.map_or(ptr::null(), |offset| haystack.wrapping_add(offset)).cast_mut()
}
