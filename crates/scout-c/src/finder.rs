//! `scout_finder`: a [`Finder`] and the copy of its needle, in one block from `malloc`.
//!
//! Rust's own allocation aborts when memory runs out, where C expects a null pointer.

use std::ffi::{c_uint, c_void};
use std::ptr;

use scout_search::Finder;

use crate::{NOT_FOUND, units};

/// `SCOUT_IGNORE_ASCII_CASE`.
pub const IGNORE_ASCII_CASE: c_uint = 1;

const _: () = assert!(align_of::<Finder>() <= align_of::<u64>(), "malloc must align a finder");

unsafe extern "C" {
    safe fn malloc(size: usize) -> *mut c_void;
    fn free(block: *mut c_void);
}

/// # Safety
/// `needle` and its length are as [`units`] needs them, until the call returns.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_finder_new(
    needle: *const u8,
    needle_len: usize,
    flags: c_uint,
) -> *mut Finder<'static> {
    if flags & !IGNORE_ASCII_CASE != 0 {
        return ptr::null_mut();
    }
    let block: *mut Finder = malloc(size_of::<Finder>().saturating_add(needle_len)).cast();
    if block.is_null() {
        return block;
    }
    // SAFETY: the caller vouches for the needle. The block is new, and has `needle_len` bytes after
    // the finder, since `malloc` refuses a saturated size. Nothing changes them until they are freed
    // along with the finder that borrows them.
    let finder = Finder::new(unsafe {
        let copy = block.add(1).cast::<u8>();
        copy.copy_from_nonoverlapping(units(needle, needle_len).as_ptr(), needle_len);
        units(copy, needle_len)
    });
    let finder = if flags & IGNORE_ASCII_CASE == 0 { finder } else { finder.ignore_ascii_case() };
    // SAFETY: the block starts with aligned room for a finder.
    unsafe { block.write(finder) };
    block
}

/// # Safety
/// `finder` is null, or comes from [`scout_finder_new`] and is not used again.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_finder_free(finder: *mut Finder) {
    if !finder.is_null() {
        // SAFETY: the caller gives up a finder that is at the start of a block from `malloc`.
        unsafe {
            finder.drop_in_place();
            free(finder.cast());
        }
    }
}

/// # Safety
/// `finder` comes from [`scout_finder_new`] and is not freed, and `haystack` and `len` are as
/// [`units`] needs them, until the call returns.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_finder_find(finder: &Finder, haystack: *const u8, len: usize) -> usize {
    // SAFETY: the caller's promise.
    finder.find(unsafe { units(haystack, len) }).unwrap_or(NOT_FOUND)
}

/// # Safety
/// As for [`scout_finder_find`].
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_finder_rfind(finder: &Finder, haystack: *const u8, len: usize) -> usize {
    // SAFETY: the caller's promise.
    finder.rfind(unsafe { units(haystack, len) }).unwrap_or(NOT_FOUND)
}

/// # Safety
/// As for [`scout_finder_find`].
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_finder_count(finder: &Finder, haystack: *const u8, len: usize) -> usize {
    // SAFETY: the caller's promise.
    finder.count(unsafe { units(haystack, len) })
}
