//! Seeded searches of periodic, nearly periodic and random text, against the naive search.

use fastrand::Rng;

use super::oracle::{Sample, at_every_width, check, check_ignoring_case, widen};
use super::texts;
use crate::meter::{self, Stage};
use crate::str;

fn check_random<T: Sample>(
    seed: u64,
    rounds: usize,
    haystack_lens: core::ops::Range<usize>,
    longest_needle: usize,
) {
    let mut rng = Rng::with_seed(seed + size_of::<T>() as u64);
    for round in 0..rounds {
        let len = haystack_lens.start + texts::up_to(&mut rng, haystack_lens.len());
        let (margin, mut text) = (rng.usize(..64), texts::any(&mut rng, len + 64));
        let needle = texts::needle_from(&mut rng, &text, longest_needle);
        for _ in 0..rng.usize(..3) {
            let at = rng.usize(..=text.len() - needle.len());
            text[at..][..needle.len()].copy_from_slice(&needle);
        }
        let needle = widen::<T>(&needle);
        if round % 3 == 0 {
            text.iter_mut().filter(|_| rng.bool()).for_each(u8::make_ascii_uppercase);
            check_ignoring_case(&widen::<T>(&text)[margin..][..len], &needle);
        } else {
            check(&widen::<T>(&text)[margin..][..len], &needle);
        }
    }
}

#[test]
fn short_texts() {
    at_every_width!(check_random(100, 4000, 0..3000, 200));
}

#[test]
fn long_texts_reach_every_stage() {
    fn at_width<T: Sample>() {
        meter::take();
        check_random::<T>(200, 60, 50_000..200_000, 40);
        check_random::<T>(300, 60, 50_000..200_000, 3000);
        // Random text seldom has runs that fall just short of the needle.
        check(&widen::<T>(&texts::broken_runs(299, 60_000)), &widen::<T>(&[b'a'; 300]));
        let work = meter::take();
        use Stage::*;
        for stage in [Scan, Compare, Learn, Skip, Factorise, Leap] {
            assert!(work[stage as usize] > 0, "{stage:?}");
        }
    }
    at_every_width!(at_width());
}

/// One match is moved through every alignment around the places where stages hand over, and
/// through both ends of the haystack.
#[test]
fn a_lone_match_at_every_boundary() {
    fn at_width<T: Sample>() {
        let mut rng = Rng::with_seed(400);
        let len = 36_000 / size_of::<T>();
        let mut haystack = widen::<T>(&texts::random(&mut rng, b"abcdefgh", len));
        for needle_len in [1, 2, 3, 4, 6, 7, 14, 15, 17, 64, 65, 257] {
            let mut needle = widen::<T>(&texts::random(&mut rng, b"abcdefgh", needle_len));
            if needle_len < 8 {
                needle[needle_len / 2] = T::from_byte(b'z');
            }
            let finders: Vec<_> =
                super::oracle::on_every_backend(crate::Finder::new(&needle)).collect();
            let last = len - needle_len;
            let boundaries = [0, 1 << 10, 4 << 10, 16 << 10].map(|bytes| bytes / size_of::<T>());
            for distance in boundaries
                .into_iter()
                .flat_map(|at| at.saturating_sub(20)..at + 280 / size_of::<T>())
            {
                for (at, is_from_start) in [(distance, true), (last - distance, false)] {
                    let displaced = haystack[at..][..needle_len].to_vec();
                    haystack[at..][..needle_len].copy_from_slice(&needle);
                    for finder in &finders {
                        // Far from the ends, only one direction has a boundary here.
                        if is_from_start || distance < 300 {
                            assert_eq!(finder.find(&haystack), Some(at), "{finder:?}");
                        }
                        if !is_from_start || distance < 300 {
                            assert_eq!(finder.rfind(&haystack), Some(at), "{finder:?}");
                        }
                    }
                    haystack[at..][..needle_len].copy_from_slice(&displaced);
                }
            }
        }
    }
    at_width::<u8>();
    at_width::<u16>();
    at_width::<u32>();
}

/// A search takes another path at each of these numbers of windows.
#[test]
fn haystacks_of_every_length_around_a_change_of_path() {
    fn at_width<T: Sample>() {
        let mut rng = Rng::with_seed(450);
        for bytes in [8, 16, 32, 64, 128, 192, 256, 512, 8 << 10, 16 << 10] {
            for windows in bytes / size_of::<T>() - 1..bytes / size_of::<T>() + 3 {
                for needle_len in [2, 3, 4, 5, 6, 17, 65] {
                    let text = texts::random(&mut rng, b"ab  \xD0", windows + needle_len - 1);
                    let haystack = widen::<T>(&text);
                    check(&haystack, &haystack[..needle_len]);
                    check(&haystack, &haystack[windows - 1..]);
                }
            }
        }
    }
    at_every_width!(at_width());
}

#[test]
fn ascii_case_pairs_only_letters() {
    fn at_width<T: Sample>() {
        let every_unit = widen::<T>(&(0..=255).collect::<Vec<u8>>());
        for unit in &every_unit {
            check_ignoring_case(&every_unit, &[*unit]);
        }
        // The same, where the unit is verified and is no scout.
        for byte in 0..=255 {
            let [haystack, needle] =
                [byte ^ 0x20, byte].map(|byte| widen::<T>(&[b'q', byte, b'e', b'z', b'e', b'j']));
            check_ignoring_case(&haystack, &needle);
        }
    }
    at_every_width!(at_width());
}

#[test]
fn str_agrees_with_std() {
    let mut rng = Rng::with_seed(500);
    let mut text = |longest| -> String {
        (0..rng.usize(..=longest)).map(|_| ['a', 'é', '永', '🦀'][rng.usize(..4)]).collect()
    };
    for _ in 0..3000 {
        let (haystack, needle) = (&*text(40), &*text(3));
        let forward: Vec<_> = haystack.match_indices(needle).map(|(at, _)| at).collect();
        let reverse: Vec<_> = haystack.rmatch_indices(needle).map(|(at, _)| at).collect();
        let all: Vec<_> = (0..=haystack.len())
            .filter(|&at| haystack.get(at..).is_some_and(|rest| rest.starts_with(needle)))
            .collect();
        let expected = (
            haystack.find(needle),
            haystack.rfind(needle),
            haystack.contains(needle),
            forward.len(),
            forward,
            reverse,
            all,
        );
        let one_shot = (
            str::find(haystack, needle),
            str::rfind(haystack, needle),
            str::contains(haystack, needle),
            str::count(haystack, needle),
            str::find_iter(haystack, needle).collect(),
            str::rfind_iter(haystack, needle).collect(),
            str::find_overlapping_iter(haystack, needle).collect(),
        );
        assert_eq!(one_shot, expected, "{needle:?} in {haystack:?}");
        let finder = str::Finder::new(needle);
        let prepared = (
            finder.find(haystack),
            finder.rfind(haystack),
            finder.contains(haystack),
            finder.count(haystack),
            finder.find_iter(haystack).collect(),
            finder.rfind_iter(haystack).collect(),
            finder.find_overlapping_iter(haystack).collect(),
        );
        assert_eq!(prepared, expected, "{needle:?} in {haystack:?}");
    }
}

#[test]
fn the_papers_algorithm_on_random_text() {
    let mut rng = Rng::with_seed(600);
    for _ in 0..5000 {
        let haystack = texts::any(&mut rng, 400);
        let needle = texts::needle_from(&mut rng, &haystack, 40);
        assert_eq!(
            crate::paper::find(&haystack, &needle),
            super::oracle::naive(&haystack, &needle).first().copied()
        );
    }
}
