//! `scout_byte_set`: a [`ByteSet`] on the heap, for haystacks that come with a length.

use std::alloc::{Layout, alloc};
use std::ffi::c_uint;
use std::ptr;

use scout_search::ByteSet;

use crate::{NOT_FOUND, units};

/// `SCOUT_COMPLEMENT`.
const COMPLEMENT: c_uint = 8;

/// # Safety
/// `members` and its length are as [`units`] needs them, until the call returns.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_byte_set_new(
    members: *const u8,
    members_len: usize,
    flags: c_uint,
) -> *mut ByteSet {
    // SAFETY: the caller's promise.
    let set = ByteSet::new(unsafe { units(members, members_len) });
    let set = match flags {
        0 => set,
        COMPLEMENT => set.complement(),
        _ => return ptr::null_mut(),
    };
    // `Box::new` would abort when memory runs out, where C expects a null pointer.
    // SAFETY: a set's size is not zero.
    let block: *mut ByteSet = unsafe { alloc(Layout::new::<ByteSet>()) }.cast();
    if !block.is_null() {
        // SAFETY: the block is new, and has a set's layout.
        unsafe { block.write(set) };
    }
    block
}

/// # Safety
/// `set` is null, or comes from [`scout_byte_set_new`] and is not used again. It then has the
/// allocator and the layout of a `Box`.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_byte_set_free(set: Option<Box<ByteSet>>) {
    drop(set);
}

/// # Safety
/// `set` comes from [`scout_byte_set_new`] and is not freed, and `haystack` and `len` are as
/// [`units`] needs them, until the call returns.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_byte_set_find(set: &ByteSet, haystack: *const u8, len: usize) -> usize {
    // SAFETY: the caller's promise.
    set.find(unsafe { units(haystack, len) }).unwrap_or(NOT_FOUND)
}

/// # Safety
/// As for [`scout_byte_set_find`].
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_byte_set_rfind(set: &ByteSet, haystack: *const u8, len: usize) -> usize {
    // SAFETY: the caller's promise.
    set.rfind(unsafe { units(haystack, len) }).unwrap_or(NOT_FOUND)
}

/// # Safety
/// As for [`scout_byte_set_find`].
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_byte_set_count(set: &ByteSet, haystack: *const u8, len: usize) -> usize {
    // SAFETY: the caller's promise.
    set.count(unsafe { units(haystack, len) })
}
