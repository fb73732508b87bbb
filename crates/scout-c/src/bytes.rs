//! libc's searches for one byte, and for any of several.

use std::ffi::{CStr, c_char, c_int};

use scout_search::{ByteSet, find, rfind};

use crate::terminated::{find_in_pieces, strnlen};
use crate::{pointer_to, units};

/// A tokeniser's next delimiter is seldom further off than this.
const FIRST_PIECE_BYTES: usize = 128;

/// # Safety
/// `haystack` and `len` are as [`units`] needs them, until the call returns.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_memchr(haystack: *const u8, byte: c_int, len: usize) -> *mut u8 {
    // SAFETY: the caller's promise.
    pointer_to(haystack, find(unsafe { units(haystack, len) }, &[byte as u8]))
}

/// # Safety
/// As for [`scout_memchr`].
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_memrchr(haystack: *const u8, byte: c_int, len: usize) -> *mut u8 {
    // SAFETY: the caller's promise.
    pointer_to(haystack, rfind(unsafe { units(haystack, len) }, &[byte as u8]))
}

/// The offset of the first byte that is in `members`, or that is not if `is_complement`. If there
/// is none, the error is the string's length.
///
/// # Safety
/// Both are NUL-terminated strings that stay unchanged until the call returns.
#[inline(always)]
unsafe fn first_member(
    string: *const u8,
    members: *const c_char,
    is_complement: bool,
) -> Result<usize, usize> {
    // SAFETY: the caller's promise.
    let set = ByteSet::new(unsafe { CStr::from_ptr(members) }.to_bytes());
    let set = if is_complement { set.complement() } else { set };
    // SAFETY: the caller's promise.
    unsafe { find_in_pieces(string, strnlen, FIRST_PIECE_BYTES, 0, |piece| set.find(piece)) }
}

/// # Safety
/// As for [`first_member`].
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_strpbrk(string: *const u8, members: *const c_char) -> *mut u8 {
    // SAFETY: the caller's promise.
    pointer_to(string, unsafe { first_member(string, members, false) }.ok())
}

/// # Safety
/// As for [`first_member`].
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_strspn(string: *const u8, members: *const c_char) -> usize {
    // SAFETY: the caller's promise.
    unsafe { first_member(string, members, true) }.unwrap_or_else(|len| len)
}

/// # Safety
/// As for [`first_member`].
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_strcspn(string: *const u8, members: *const c_char) -> usize {
    // SAFETY: the caller's promise.
    unsafe { first_member(string, members, false) }.unwrap_or_else(|len| len)
}
