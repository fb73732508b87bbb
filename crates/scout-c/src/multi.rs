//! `scout_multi`: a boxed [`MultiFinder`].

use std::ffi::{CStr, c_char, c_int, c_uint, c_void};
use std::ptr;

use scout_search::multi::{BuildError, Matches};
use scout_search::{Match, MultiFinder};

use crate::failure::{report, try_box};
use crate::{multi_options, strings, units};

/// `scout_match`.
#[repr(C)]
struct CMatch {
    start: usize,
    end: usize,
    needle: usize,
}

impl From<Match> for CMatch {
    fn from(Match { start, end, needle }: Match) -> Self {
        Self { start, end, needle }
    }
}

/// `scout_visitor`.
type Visitor = unsafe extern "C" fn(found: &CMatch, context: *mut c_void) -> c_int;

/// # Safety
/// As for [`scout_multi_new_with_mid_word`].
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_multi_new(
    needles: *const *const u8,
    lens: *const usize,
    count: usize,
    flags: c_uint,
    error: *mut c_char,
    error_size: usize,
) -> Option<Box<MultiFinder>> {
    // SAFETY: the caller's promise.
    unsafe {
        scout_multi_new_with_mid_word(needles, lens, count, flags, ptr::null(), error, error_size)
    }
}

/// # Safety
/// Until the call returns, `needles`, `lens` and `count` are as [`strings`] needs them, `mid_word` is
/// null or a NUL-terminated string, and `error` and its size are as [`report`] needs them.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_multi_new_with_mid_word(
    needles: *const *const u8,
    lens: *const usize,
    count: usize,
    flags: c_uint,
    mid_word: *const c_char,
    error: *mut c_char,
    error_size: usize,
) -> Option<Box<MultiFinder>> {
    // SAFETY: the caller's promise.
    let needles = unsafe { strings(needles, lens, count) };
    // SAFETY: the caller's promise.
    let mid_word = if mid_word.is_null() { c"" } else { unsafe { CStr::from_ptr(mid_word) } };
    let builder = multi_options::builder(flags, mid_word.to_bytes());
    // SAFETY: the caller's promise.
    let builder = unsafe { report(builder, error, error_size) }?;
    let multi = builder.build(needles).and_then(|it| try_box(it).map_err(BuildError::from));
    // SAFETY: the caller's promise.
    unsafe { report(multi, error, error_size) }
}

/// # Safety
/// `multi` is null, or comes from [`scout_multi_new`] and is not used again.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_multi_free(multi: Option<Box<MultiFinder>>) {
    drop(multi);
}

/// # Safety
/// `multi` comes from [`scout_multi_new`] and is not freed until the call returns.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_multi_memory_usage(multi: &MultiFinder) -> usize {
    multi.memory_usage()
}

/// # Safety
/// `multi` comes from [`scout_multi_new`] and is not freed, and `haystack` and `len` are as
/// [`units`] needs them, until the call returns.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_multi_count(
    multi: &MultiFinder,
    haystack: *const u8,
    len: usize,
) -> usize {
    // SAFETY: the caller's promise.
    multi.count(unsafe { units(haystack, len) })
}

/// # Safety
/// As for [`scout_multi_count`]. `first` is null, or has room for a match.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_multi_find(
    multi: &MultiFinder,
    haystack: *const u8,
    len: usize,
    first: *mut CMatch,
) -> c_int {
    // SAFETY: the caller's promise.
    let Some(found) = multi.find(unsafe { units(haystack, len) }) else { return 0 };
    if !first.is_null() {
        // SAFETY: the caller's promise.
        unsafe { first.write(found.into()) };
    }
    1
}

/// # Safety
/// As for [`scout_multi_count`], and as for [`visit_all`].
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_multi_each(
    multi: &MultiFinder,
    haystack: *const u8,
    len: usize,
    visit: Visitor,
    context: *mut c_void,
) -> c_int {
    // SAFETY: the caller's promise.
    unsafe { visit_all(multi.find_iter(units(haystack, len)), visit, context) }
}

/// # Safety
/// As for [`scout_multi_each`].
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_multi_each_overlapping(
    multi: &MultiFinder,
    haystack: *const u8,
    len: usize,
    visit: Visitor,
    context: *mut c_void,
) -> c_int {
    // SAFETY: the caller's promise.
    unsafe { visit_all(multi.find_overlapping_iter(units(haystack, len)), visit, context) }
}

/// # Safety
/// `visit` can be called with any match and `context`, and returns.
unsafe fn visit_all(matches: Matches, visit: Visitor, context: *mut c_void) -> c_int {
    // SAFETY: the caller's promise.
    let mut answers = matches.map(|found| unsafe { visit(&found.into(), context) });
    answers.find(|&answer| answer != 0).unwrap_or(0)
}
