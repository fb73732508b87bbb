//! Asks Linux for huge pages for large allocations, as NumPy does.
//!
//! A result for a million rows is tens of megabytes of new memory, and a fault for each 4 kB of it
//! takes longer than a search for rare words (`bench/run python --suite polars`, redact).
#![cfg(target_os = "linux")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::{c_int, c_void};

const LARGE_BYTES: usize = 4 << 20;
const MADV_HUGEPAGE: c_int = 14;

unsafe extern "C" {
    fn madvise(start: *mut c_void, len: usize, advice: c_int) -> c_int;
    safe fn getpagesize() -> c_int;
}

struct HugePages;

#[global_allocator]
static ALLOCATOR: HugePages = HugePages;

#[inline(always)]
fn advise(start: *mut u8, len: usize) -> *mut u8 {
    if len >= LARGE_BYTES && !start.is_null() {
        // The whole first page is included, or the mapping would be split and could not grow in place.
        let before = start.addr() % getpagesize() as usize;
        // SAFETY: this advice changes no memory's content or protection, and may be refused.
        unsafe { madvise(start.wrapping_sub(before).cast(), before + len, MADV_HUGEPAGE) };
    }
    start
}

// SAFETY: each call goes to the system's allocator as it came, and returns what that gives.
unsafe impl GlobalAlloc for HugePages {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        advise(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        advise(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    unsafe fn realloc(&self, start: *mut u8, layout: Layout, len: usize) -> *mut u8 {
        // SAFETY: the caller's promise.
        advise(unsafe { System.realloc(start, layout, len) }, len)
    }

    unsafe fn dealloc(&self, start: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(start, layout) }
    }
}
