//! Searches of NUL-terminated strings, which are measured a piece at a time, just ahead of the search.

use std::ffi::c_char;

use scout_search::{Finder, Unit, find};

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
#[cfg(windows)]
type Wide = u16;
#[cfg(not(windows))]
type Wide = u32;

unsafe extern "C" {
    fn strlen(string: *const c_char) -> usize;
    pub fn strnlen(string: *const c_char, limit: usize) -> usize;
    fn wcslen(string: *const Wide) -> usize;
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
    measure: unsafe extern "C" fn(*const C, usize) -> usize,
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

/// # Safety
/// Both are aligned, NUL-terminated strings that stay unchanged until the call returns.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_strstr(haystack: *const u8, needle: *const u8) -> *mut u8 {
    // SAFETY: the caller's promise.
    let found = unsafe {
        let needle = units(needle, strlen(needle.cast()));
        find_in_pieces(haystack, strnlen, FIRST_PIECE_BYTES, needle.len(), |piece| {
            find(piece, needle)
        })
    };
    pointer_to(haystack, found.ok())
}

/// # Safety
/// As for [`scout_strstr`].
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_strcasestr(haystack: *const u8, needle: *const u8) -> *mut u8 {
    // SAFETY: the caller's promise.
    let found = unsafe {
        let needle = units(needle, strlen(needle.cast()));
        let finder = Finder::new(needle).ignore_ascii_case();
        find_in_pieces(haystack, strnlen, FIRST_PIECE_BYTES, needle.len(), |piece| {
            finder.find(piece)
        })
    };
    pointer_to(haystack, found.ok())
}

/// # Safety
/// As for [`scout_strstr`].
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_wcsstr(haystack: *const Wide, needle: *const Wide) -> *mut Wide {
    // SAFETY: the caller's promise.
    let found = unsafe {
        let needle = units(needle, wcslen(needle));
        find_in_pieces(haystack, wcsnlen, FIRST_PIECE_BYTES, needle.len(), |piece| {
            find(piece, needle)
        })
    };
    pointer_to(haystack, found.ok())
}
