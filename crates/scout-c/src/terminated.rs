//! Searches of NUL-terminated strings, which are measured a piece at a time, just ahead of the search.

use std::ffi::{c_char, c_int};

use scout_search::{Unit, find, find_ignoring_ascii_case};

use crate::{pointer_to, units};

/// Pieces start small, so that an early match costs little.
const FIRST_PIECE_BYTES: usize = 1 << 10;
/// They grow only so far, so that what was measured is still in the L1 cache when it is searched.
const LARGEST_PIECE_BYTES: usize = 8 << 10;
/// A needle this long lets the search skip, which repays its set-up only on larger pieces.
const LONG_NEEDLE_BYTES: usize = 128;
const LARGEST_PIECE_BYTES_IF_LONG: usize = 256 << 10;
const GROWTH: usize = 4;

/// `wchar_t`, whose sign does not matter to equality.
#[cfg(any(windows, target_os = "cygwin"))]
type Wide = u16;
#[cfg(not(any(windows, target_os = "cygwin")))]
type Wide = u32;

/// `strnlen`, or its like for wider units.
type Measure<C> = unsafe extern "C" fn(*const C, usize) -> usize;

unsafe extern "C" {
    fn strchr(string: *const c_char, byte: c_int) -> *mut c_char;
    pub fn strnlen(string: *const c_char, limit: usize) -> usize;
    fn wcsnlen(string: *const Wide, limit: usize) -> usize;
}

/// The first match of a needle of `needle_len` units, which `find` looks for in one piece. If there
/// is none, the error is the string's length.
///
/// # Safety
/// `haystack` is an aligned, NUL-terminated string that stays unchanged until the call returns, and
/// `measure` is `strnlen` for its type of unit.
#[inline(always)]
pub unsafe fn find_in_pieces<C, T: Unit>(
    haystack: *const T,
    measure: Measure<C>,
    first_piece_bytes: usize,
    needle_len: usize,
    find: impl Fn(&[T]) -> Option<usize>,
) -> Result<usize, usize> {
    let is_long = needle_len >= LONG_NEEDLE_BYTES / size_of::<T>();
    let largest = if is_long { LARGEST_PIECE_BYTES_IF_LONG } else { LARGEST_PIECE_BYTES };
    let (mut start, mut measured, mut piece_bytes) = (0, 0, first_piece_bytes);
    loop {
        // Pieces overlap by a needle, so they must outgrow it for the time to stay linear.
        let limit = (piece_bytes / size_of::<T>()).max(needle_len.saturating_mul(2));
        // SAFETY: the first `measured` units are not NUL, so the string goes on from there.
        let added = unsafe { measure(haystack.add(measured).cast(), limit) };
        measured += added;
        // SAFETY: `start <= measured`, and all units before `measured` are in the string.
        let piece = unsafe { units(haystack.add(start), measured - start) };
        if let Some(offset) = find(piece) {
            return Ok(start + offset);
        }
        if added < limit {
            return Err(measured);
        }
        // A full piece was added, so `measured` is at least `needle_len`.
        start = measured - needle_len;
        piece_bytes = (piece_bytes * GROWTH).min(largest);
    }
}

/// The needle's length, unless it proves longer than the haystack. The two are measured in step, so
/// the time is bounded by the shorter.
///
/// # Safety
/// As for [`first_match`].
#[inline(always)]
unsafe fn needle_len<C, T>(
    haystack: *const T,
    needle: *const T,
    measure: Measure<C>,
) -> Option<usize> {
    let (mut measured, mut limit) = (0, FIRST_PIECE_BYTES / size_of::<T>());
    loop {
        // SAFETY: the first `measured` units of both strings are not NUL.
        let added_to = |string: *const T| unsafe { measure(string.add(measured).cast(), limit) };
        let added = added_to(needle);
        if added < limit {
            return Some(measured + added);
        } else if added_to(haystack) < limit {
            return None;
        }
        measured += limit;
        limit = measured;
    }
}

/// libc's `strstr`, for any unit and any search of a slice.
///
/// # Safety
/// Both are aligned, NUL-terminated strings that stay unchanged until the call returns, and
/// `measure` is `strnlen` for their type of unit.
#[inline(always)]
unsafe fn first_match<C, T: Unit>(
    haystack: *const T,
    needle: *const T,
    measure: Measure<C>,
    find: impl Fn(&[T], &[T]) -> Option<usize>,
) -> *mut T {
    // SAFETY: the caller's promise.
    let found = unsafe {
        needle_len(haystack, needle, measure).and_then(|len| {
            let find = |piece: &[T]| find(piece, units(needle, len));
            find_in_pieces(haystack, measure, FIRST_PIECE_BYTES, len, find).ok()
        })
    };
    pointer_to(haystack, found)
}

/// # Safety
/// Both are aligned, NUL-terminated strings that stay unchanged until the call returns.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_strstr(haystack: *const u8, needle: *const u8) -> *mut u8 {
    // SAFETY: the caller's promise. A byte that is not NUL has another after it.
    unsafe {
        match *needle {
            0 => haystack.cast_mut(),
            // libc finds the byte and the NUL in one pass ("strstr in short strings", 1 byte).
            byte if *needle.add(1) == 0 => strchr(haystack.cast(), byte.into()).cast(),
            _ => strstr_of_several(haystack, needle),
        }
    }
}

/// # Safety
/// As for [`scout_strstr`].
#[inline(never)]
unsafe extern "C" fn strstr_of_several(haystack: *const u8, needle: *const u8) -> *mut u8 {
    // SAFETY: the caller's promise.
    unsafe { first_match(haystack, needle, strnlen, find) }
}

/// # Safety
/// As for [`scout_strstr`].
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_strcasestr(haystack: *const u8, needle: *const u8) -> *mut u8 {
    // SAFETY: the caller's promise.
    unsafe { first_match(haystack, needle, strnlen, find_ignoring_ascii_case) }
}

/// # Safety
/// As for [`scout_strstr`].
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_wcsstr(haystack: *const Wide, needle: *const Wide) -> *mut Wide {
    // SAFETY: the caller's promise.
    unsafe { first_match(haystack, needle, wcsnlen, find) }
}
