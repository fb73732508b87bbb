use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

use fastrand::Rng;
use scout_search::{CaselessFinder, Finder};

use super::texts;

thread_local! {
    static ALLOCATED: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: the system's allocator does all the work.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED.set(ALLOCATED.get().wrapping_add(layout.size()));
        // SAFETY: the caller's promises are the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises are the same.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn bytes_allocated_by<R>(work: impl FnOnce() -> R) -> usize {
    let before = ALLOCATED.get();
    black_box(work());
    ALLOCATED.get().wrapping_sub(before)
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

/// All that is ever allocated counts here, the buffers that were outgrown too.
#[cfg(feature = "multi")]
#[test]
fn many_needles_take_a_small_multiple_of_their_length() {
    use scout_search::MultiFinder;

    let mut rng = Rng::with_seed(7);
    let mut random = |count: usize, len: usize| -> Vec<Vec<u8>> {
        (0..count).map(|_| (0..len).map(|_| rng.u8(..)).collect()).collect()
    };
    let runs: Vec<_> = (1..500).chain([125_000]).map(|len| vec![b'a'; len]).collect();
    let text = vec![b'a'; 150_000];
    // Only the runs call for the automaton, whose check for room reserves 80 times their length.
    for (needles, multiple) in [(random(50_000, 32), 10), (random(100, 10_000), 4), (runs, 200)] {
        let total_len: usize = needles.iter().map(Vec::len).sum();
        let allocated = bytes_allocated_by(|| MultiFinder::new(&needles).unwrap().count(&text));
        assert!(allocated < multiple * total_len, "{allocated} bytes for {total_len}");
    }
}

#[cfg(feature = "multi")]
#[test]
fn a_search_for_many_needles_copies_little_of_the_text() {
    let text = vec![b'a'; 2 << 20];
    for ignores_case in [false, true] {
        let builder = scout_search::MultiFinder::builder().ignore_case(ignores_case);
        let finder = builder.build(["needle", &"thread".repeat(100)]).unwrap();
        assert!(bytes_allocated_by(|| finder.count(&text)) < text.len() / 8);
        for chunk_len in [100, text.len()] {
            let mut stream = finder.stream();
            let search = || text.chunks(chunk_len).for_each(|chunk| drop(stream.push(chunk)));
            assert!(bytes_allocated_by(search) < text.len() / 8);
        }
    }
}
