use fastrand::Rng;
use rayon::ThreadPoolBuilder;
use scout_search::Finder;

use super::texts;
use crate::meter::{self, Stage};

/// Units in a thread's piece. They are wide, so that few make a haystack worth threads.
const PIECE: usize = 1 << 18;
const LEN: usize = 16 * PIECE + 77;

fn wide(text: &[u8]) -> Vec<u32> {
    text.iter().map(|&byte| byte.into()).collect()
}

fn on_three_threads(test: impl FnOnce() + Send) {
    ThreadPoolBuilder::new().num_threads(3).build().unwrap().install(test);
}

#[track_caller]
fn check(haystack: &[u32], finder: &Finder<u32>) {
    assert_eq!(finder.par_find(haystack), finder.find(haystack));
    assert_eq!(finder.par_count(haystack), finder.count(haystack));
    assert!(finder.find_iter(haystack).eq(finder.par_find_all(haystack)));
    assert!(finder.find_overlapping_iter(haystack).eq(finder.par_find_all_overlapping(haystack)));
}

#[test]
fn a_match_is_found_at_every_offset_around_a_seam() {
    on_three_threads(|| {
        let (mut haystack, finder) = (vec![0; LEN], Finder::new(&[1, 2, 3]));
        check(&haystack, &finder);
        let around = |seam: usize| seam - 4..seam + 2;
        for start in [0, LEN - 3]
            .into_iter()
            .chain([1, 2, 3, 16].into_iter().flat_map(|index| around(index * PIECE)))
        {
            haystack[start..][..3].copy_from_slice(&[1, 2, 3]);
            assert_eq!(finder.par_find(&haystack), Some(start));
            check(&haystack, &finder);
            haystack[start..][..3].fill(0);
        }
    });
}

#[test]
fn the_first_match_wins_though_a_later_one_is_found_sooner() {
    on_three_threads(|| {
        let mut haystack = vec![0; LEN];
        haystack[2 * PIECE - 1..].fill(1);
        for _ in 0..50 {
            assert_eq!(Finder::new(&wide(b"\x01")).par_find(&haystack), Some(2 * PIECE - 1));
        }
    });
}

#[test]
fn chains_of_overlapping_matches_cross_seams() {
    on_three_threads(|| {
        for (before, after) in
            [(1, 1), (2, 9), (7, 2)].into_iter().chain((1026..1034).map(|it| (4, it)))
        {
            let mut haystack = vec![0; LEN];
            (1..4).for_each(|index| {
                haystack[index * PIECE - before..][..before + after].fill(u32::from('a'))
            });
            check(&haystack, &Finder::new(&wide(b"aa")));
            check(&haystack, &Finder::new(&wide(b"AAA")).ignore_ascii_case());
        }
        check(&vec![u32::from('a'); LEN], &Finder::new(&wide(b"aaa")));
    });
}

#[test]
fn random_texts_agree_with_one_thread() {
    on_three_threads(|| {
        let mut rng = Rng::with_seed(5);
        for _ in 0..25 {
            let (text, needle) = texts::haystack_and_needle(&mut rng, 5000);
            let (text, needle) = (wide(&text), wide(&needle));
            check(&text, &Finder::new(&needle));
            check(&text.repeat(LEN / text.len().max(1) + 1), &Finder::new(&needle));
        }
        check(&vec![0; LEN], &Finder::new(&wide(b"")));
    });
}

/// For `par_find` and each of the other three, the helpers and pieces that it used.
fn sharing(haystack: &[u32], needle: &[u32]) -> [(usize, usize); 4] {
    let finder = Finder::new(needle);
    let searches: [&dyn Fn() -> usize; 4] = [
        &|| finder.par_find(haystack).unwrap_or(0),
        &|| finder.par_count(haystack),
        &|| finder.par_find_all(haystack).len(),
        &|| finder.par_find_all_overlapping(haystack).len(),
    ];
    searches.map(|search| {
        meter::take();
        search();
        let work = meter::take();
        (work[Stage::Helpers as usize], work[Stage::Pieces as usize])
    })
}

#[test]
fn threads_are_used_from_16_mib_and_256_needles() {
    let (mut haystack, alone) = (vec![0; 16 * PIECE], [(0, 0); 4]);
    let shared = [(2, 0), (2, 16), (2, 16), (2, 16)];
    on_three_threads(|| {
        assert_eq!(sharing(&haystack, &[1]), shared);
        assert_eq!(sharing(&haystack[1..], &[1]), alone);
        assert_eq!(sharing(&haystack, &vec![1; PIECE / 16]), shared);
        assert_eq!(sharing(&haystack, &vec![1; PIECE / 16 + 1]), alone);
        // Matches lie across the first choice of each seam, which moves clear of them.
        (1..16).for_each(|index| haystack[index * PIECE - 3..][..1000].fill(1));
        assert_eq!(sharing(&haystack, &[1, 1])[1..], shared[1..]);
        assert_eq!(sharing(&haystack, &[1, 1])[0], (0, 0), "an early match needs no helper");
    });
    let one_thread = ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    assert_eq!(one_thread.install(|| sharing(&haystack, &[2])), alone);
}
