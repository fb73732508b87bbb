//! Inputs of the kinds that have broken other searchers, with their right answers.

use super::oracle::check;
use crate::meter::{self, Stage};
use crate::{Backend, Finder};

#[test]
fn the_published_twin_rule_misses_these() {
    for (haystack, needle, first) in [
        ("aabaabaaa", "aabaaa", 3),
        ("aabaabaaaxaabaaa", "aabaaa", 3),
        ("1001001000", "001000", 4),
        ("ababaa", "abaa", 2),
    ] {
        assert_eq!(crate::paper::find(haystack.as_bytes(), needle.as_bytes()), Some(first));
        assert_eq!(check(haystack.as_bytes(), needle.as_bytes()).forward[0], first);
    }
}

#[test]
fn masked_off_lanes_are_not_zeros() {
    for len in 0..200 {
        assert_eq!(check(&vec![b'A'; len], &[0, 0]).overlapping, []);
        assert_eq!(check(&vec![0x41u16; len], &[0]).overlapping, []);
    }
}

#[test]
fn no_match_beyond_the_slice() {
    assert_eq!(check(&b"Hello, world!"[..11], b"world").overlapping, []);
}

#[test]
fn an_empty_needle_matches_everywhere() {
    assert_eq!((crate::rfind(b"Hello", b""), crate::count(b"Hello", b"")), (Some(5), 6));
    assert_eq!(check(b"Hello", b"").reverse, [5, 4, 3, 2, 1, 0]);
    assert_eq!(check(&vec![0u8; 100_000], b"").forward.len(), 100_001);
}

#[test]
fn no_match_across_units() {
    assert_eq!(check(&[0x6100u16, 0x6200], &[0x0061]).overlapping, []);
}

/// "Full speed" is a search that never stops to verify, or soon learns not to.
fn compared_units(search: impl FnOnce()) -> usize {
    meter::take();
    search();
    meter::take()[Stage::Compare as usize]
}

#[test]
fn colliding_low_bytes_run_at_full_speed() {
    let haystack = vec![0x043Eu16; 1_000_000];
    for needle in [&[0x3E][..], &[0x3E; 5]] {
        assert_eq!(check(&haystack, needle).overlapping, []);
        assert!(compared_units(|| assert!(!crate::contains(&haystack, needle))) < 200);
    }
}

#[test]
fn mostly_zero_bytes_run_at_full_speed() {
    let mut haystack = vec![0u8; 1_000_000];
    haystack[999_000] = 5;
    for needle in [&[5, 0, 0, 0][..], &[0, 5, 0, 0, 0, 0, 0, 0]] {
        assert_eq!(check(&haystack, needle).overlapping.len(), 1);
        assert!(compared_units(|| assert!(crate::contains(&haystack, needle))) < 4000);
    }
}

#[test]
fn a_long_needle_with_one_odd_unit_is_not_quadratic() {
    let (haystack, mut needle) = (vec![b'a'; 2_000_000], vec![b'a'; 10_001]);
    needle[5000] = b'b';
    assert!(compared_units(|| assert_eq!(crate::find(&haystack, &needle), None)) < haystack.len());
    assert!(compared_units(|| assert_eq!(crate::rfind(&haystack, &needle), None)) < haystack.len());
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs threads")]
fn a_finder_can_own_its_needle_and_cross_threads() {
    fn shareable<T: Clone + Send + Sync + 'static>(value: T) -> T {
        value
    }
    let finder =
        shareable(Finder::new("LL".to_string().as_bytes()).ignore_ascii_case().into_owned());
    assert_eq!(finder.needle(), b"LL");
    assert_eq!(std::thread::spawn(move || finder.find(b"hello")).join().unwrap(), Some(2));
}

#[test]
fn only_available_backends_can_be_chosen() {
    assert_eq!(Backend::available().next(), Some(Backend::current()));
    assert_eq!(Backend::available().last(), Some(Backend::Portable));
    for backend in [
        Backend::Avx512,
        Backend::Avx2,
        Backend::Sse2,
        Backend::Neon,
        Backend::Simd128,
        Backend::Portable,
    ] {
        let is_available = Backend::available().any(|available| available == backend);
        match Finder::new(b"a").with_backend(backend) {
            Ok(finder) => assert!(is_available && finder.backend() == backend),
            Err(error) => assert!(!is_available && error.to_string().contains(backend.name())),
        }
        let chosen = crate::str::Finder::new("a").with_backend(backend).map(|it| it.backend());
        assert_eq!(chosen.ok(), is_available.then_some(backend));
    }
}

/// CI names the back end that each emulated CPU must choose.
#[test]
fn the_fastest_backend_is_chosen() {
    match std::env::var("SCOUT_EXPECTED_BACKEND") {
        Ok(expected) => assert_eq!(Backend::current().name(), expected),
        Err(_) => {
            let has_vectors = cfg!(any(
                target_arch = "x86_64",
                all(target_arch = "aarch64", target_endian = "little"),
                target_feature = "simd128"
            ));
            assert_eq!(Backend::current() != Backend::Portable, has_vectors);
        }
    }
}

/// The scouts see bytes, and these hold the needle's from the middle of a unit on.
#[test]
fn no_match_inside_units_at_any_length() {
    for (len, needle_len) in
        [3, 40, 300, 5000, 40_000].into_iter().flat_map(|len| (1..6).map(move |units| (len, units)))
    {
        let (mut haystack, needle) = (vec![0x6100u16; len], vec![0x0061; needle_len]);
        assert_eq!(check(&haystack, &needle).overlapping, []);
        haystack.extend(&needle);
        assert_eq!(check(&haystack, &needle).overlapping, [len]);
    }
}

#[test]
fn public_types_keep_their_auto_traits() {
    use core::panic::{RefUnwindSafe, UnwindSafe};

    fn has_all<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone>() {}
    has_all::<(Finder<u16>, crate::FindIter<char>, crate::RFindIter<u8>, crate::Split<u32>)>();
    has_all::<(crate::str::Finder, crate::str::FindIter, crate::RowsContaining<u8, i32>)>();
    has_all::<(crate::Stream, crate::CaselessFinder, crate::CaselessFindIter)>();
    has_all::<crate::CodePointFinder<u16>>();
}
