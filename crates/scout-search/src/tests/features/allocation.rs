use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

use fastrand::Rng;
use scout_search::{CaselessFinder, Finder};

use super::texts;

thread_local! {
    static ALLOCATED: Cell<usize> = const { Cell::new(0) };
    static HELD: Cell<usize> = const { Cell::new(0) };
    /// Larger allocations fail, once this many more of them have been made.
    pub static LIMIT: Cell<(usize, usize)> = const { Cell::new((usize::MAX, 0)) };
}

struct Counting;

// SAFETY: the system's allocator does all the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        match LIMIT.get() {
            (most, _) if layout.size() <= most => {}
            (_, 0) => return core::ptr::null_mut(),
            (most, left) => LIMIT.set((most, left - 1)),
        }
        HELD.set(HELD.get().wrapping_add(layout.size()));
        ALLOCATED.set(ALLOCATED.get().wrapping_add(layout.size()));
        // SAFETY: the caller's promises are the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        HELD.set(HELD.get().wrapping_sub(layout.size()));
        // SAFETY: the caller's promises are the same.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

pub fn bytes_allocated_by<R>(work: impl FnOnce() -> R) -> usize {
    let before = ALLOCATED.get();
    black_box(work());
    ALLOCATED.get().wrapping_sub(before)
}

/// The result of `work`, and the bytes that it has allocated and not freed.
#[cfg(feature = "multi")]
pub fn with_bytes_held<R>(work: impl FnOnce() -> R) -> (R, usize) {
    let before = HELD.get();
    (work(), HELD.get().wrapping_sub(before))
}

#[test]
fn searches_do_not_allocate() {
    assert_eq!(bytes_allocated_by(|| vec![0u8; 5]), 5, "the count works");
    let mut rng = Rng::with_seed(6);
    for _ in 0..100 {
        let (haystack, needle) = texts::haystack_and_needle(&mut rng, 100_000);
        let (haystack, needle) = (&haystack[..], &needle[..]);
        let offsets = texts::cuts(&mut rng, haystack.len());
        let caseless = CaselessFinder::new(needle);
        let search = || {
            let finder = Finder::new(needle).ignore_ascii_case();
            (
                scout_search::find(haystack, needle),
                scout_search::rfind(haystack, needle),
                scout_search::count(haystack, needle),
                scout_search::split(haystack, needle).count(),
                finder.find_overlapping_iter(haystack).count(),
                finder.rfind_iter(haystack).count(),
                finder.rows_containing(haystack, &offsets).map(Iterator::count),
                caseless.find_iter(haystack).count(),
            )
        };
        assert_eq!(bytes_allocated_by(search), 0);
    }
}

#[test]
fn a_streams_memory_follows_the_needle_and_not_the_text() {
    let text = vec![b'a'; 4 << 20];
    for needle_len in [0, 3, 10_000] {
        for chunk_len in [7, 511, 9000, text.len()] {
            let mut stream = Finder::new(&text[..needle_len]).stream();
            let search = || text.chunks(chunk_len).for_each(|chunk| drop(stream.push(chunk)));
            assert!(bytes_allocated_by(search) <= 12 * needle_len + 20_000);
        }
    }
}
