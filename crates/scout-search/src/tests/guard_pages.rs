//! Slices that start and end at unreadable pages: a read outside one kills the test.

use fastrand::Rng;

use super::oracle::{Sample, at_every_width, check, check_ignoring_case, every_cpu, widen};
use super::sets::check_set;
use super::texts;
use crate::arch::match_cpu;
use crate::kernel::{Direction, Forward, GramTable, Needle, Reverse, Width, Words};

/// Zeroed memory between two unreadable pages.
struct Fenced<T> {
    mapping: *mut T,
    page: usize,
    bytes: usize,
}

impl<T: Sample> Fenced<T> {
    fn new(bytes: usize) -> Self {
        // SAFETY: a fresh anonymous mapping aliases nothing, and only its own pages are changed.
        unsafe {
            let page = libc::sysconf(libc::_SC_PAGESIZE) as usize;
            let bytes = bytes.next_multiple_of(page);
            let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
            let mapping =
                libc::mmap(core::ptr::null_mut(), bytes + 2 * page, libc::PROT_NONE, flags, -1, 0);
            assert_ne!(mapping, libc::MAP_FAILED);
            assert_eq!(
                libc::mprotect(mapping.byte_add(page), bytes, libc::PROT_READ | libc::PROT_WRITE),
                0
            );
            Self { mapping: mapping.cast(), page, bytes }
        }
    }

    /// Copies `units` up against one fence.
    fn place(&mut self, units: &[T], at_end: bool) -> &[T] {
        let len = self.bytes / size_of::<T>();
        // SAFETY: the pages are writable, aligned and borrowed with `self`. They hold only
        // zeros and copies of `T`, and zero is a valid `Sample`.
        let all = unsafe { core::slice::from_raw_parts_mut(self.mapping.byte_add(self.page), len) };
        let place = &mut all[if at_end { len - units.len() } else { 0 }..][..units.len()];
        place.copy_from_slice(units);
        place
    }
}

impl<T> Drop for Fenced<T> {
    fn drop(&mut self) {
        // SAFETY: this is the mapping that `new` made, and nothing borrows it.
        unsafe { libc::munmap(self.mapping.cast(), self.bytes + 2 * self.page) };
    }
}

#[test]
fn no_search_reads_past_either_end() {
    fn at_width<T: Sample>() {
        let mut rng = Rng::with_seed(700);
        let (mut haystacks, mut needles) = (Fenced::new(1 << 18), Fenced::new(1 << 12));
        for len in (0..400).chain((40_000..41_000).step_by(67)) {
            for at_end in [false, true] {
                let text = if len > 400 {
                    texts::random(&mut rng, b"abcdefgh", len)
                } else {
                    texts::any(&mut rng, len)
                };
                let needle = widen::<T>(&texts::needle_from(&mut rng, &text, 600));
                let (haystack, needle) =
                    (haystacks.place(&widen::<T>(&text), at_end), needles.place(&needle, at_end));
                check(haystack, needle);
                check_ignoring_case(haystack, needle);
            }
        }
    }
    at_every_width!(at_width());
}

#[test]
fn a_prefix_of_the_needle_at_the_fence_is_no_match() {
    assert_eq!(check(Fenced::new(1).place(b"xxxa", true), b"abc").overlapping, []);
}

#[test]
fn megabytes_of_zeros_up_to_the_fence() {
    let zeros = std::vec![0u8; 8 << 20];
    assert_eq!(check(Fenced::new(zeros.len()).place(&zeros, true), b"fo").overlapping, []);
}

/// A whole search starts these two only in a long haystack, and so tries few of their last steps.
#[test]
fn no_filter_that_skips_reads_past_either_end() {
    fn assert_all_skipped<D: Direction>(haystack: &[u8], needle: Needle) {
        let windows = haystack.len() + 1 - needle.len();
        for words in [1, 2, 4] {
            let mut table = GramTable::new();
            table.fill(needle, needle.len(), words);
            assert!(table.skip::<D>(haystack, 0).is_empty());
        }
        let words = &Words::new(needle, if D::IS_REVERSE { 0 } else { needle.len() }).unwrap();
        for cpu in every_cpu().filter(|cpu| cpu.looks_up_words()) {
            assert!(match_cpu!(cpu, |simd| words.skip::<_, D>(simd, haystack, 0)).end >= windows);
        }
    }
    let mut fenced = Fenced::new(1 << 12);
    for needle_len in [32, 150] {
        let bytes = &vec![b'b'; needle_len];
        let needle = Needle { bytes, width: Width::One, ignores_case: false };
        for text in (needle_len..1000).map(|len| vec![b'a'; len]) {
            assert_all_skipped::<Forward>(fenced.place(&text, true), needle);
            assert_all_skipped::<Reverse>(fenced.place(&text, false), needle);
        }
    }
}

#[cfg(feature = "alloc")]
#[test]
fn no_search_that_ignores_unicode_case_reads_past_either_end() {
    let mut fenced = Fenced::new(1 << 12);
    for needle in ["я", "kelvin", "straße и улица, rue et street"] {
        for backend in crate::Backend::available() {
            let finder =
                crate::CaselessFinder::new(needle.as_bytes()).with_backend(backend).unwrap();
            for (len, at_end) in (0..700).flat_map(|len| [(len, false), (len, true)]) {
                let text = " ".repeat(len) + needle;
                let haystack = fenced.place(text.as_bytes(), at_end);
                assert_eq!(finder.find(haystack), Some(len..text.len()), "{backend}");
            }
        }
    }
}

#[cfg(feature = "multi")]
#[test]
fn no_search_for_many_needles_reads_past_either_end() {
    let (mut rng, mut haystacks) = (Rng::with_seed(701), Fenced::new(1 << 15));
    for len in (1..330).chain((16_300..16_600).step_by(43)) {
        let text = texts::random(&mut rng, b"abcdefgh", len);
        let shortest = rng.usize(1..60).min(len);
        // Some end with the text, and some would run on past it.
        let needle = |index: usize| {
            let start = len.saturating_sub(shortest + rng.usize(..1 + 20 * index));
            let piece = text[start..].iter().chain(b"\0a").take(shortest + rng.usize(..3));
            piece.copied().collect()
        };
        let needles: Vec<Vec<u8>> = (0..1 + len % 40).map(needle).collect();
        for at_end in [false, true] {
            let haystack = haystacks.place(&text, at_end);
            crate::multi::tests::check(&needles, Default::default(), haystack, "at a fence");
        }
    }
}

#[test]
fn no_search_for_a_set_reads_past_either_end() {
    let mut fenced = Fenced::new(1 << 12);
    for (len, at_end) in (0..700).flat_map(|len| [(len, false), (len, true)]) {
        check_set(fenced.place(&vec![b'a'; len], at_end), &b"\0\xFFbc"[..1 + len % 4]);
    }
}
