//! Every haystack up to 12 and needle up to 7 over {a, b}. Smaller bounds miss the paper's bug.

use super::oracle::{Expected, Sample, naive, on_every_backend, widen};
use super::texts::every_word;
use crate::Finder;

fn words<T: Sample>(longest: u32) -> Vec<Vec<T>> {
    every_word(b"ab", 0..=longest).iter().map(|word| widen(word)).collect()
}

fn every_pair<T: Sample>() {
    let haystacks = words::<T>(12);
    for needle in words::<T>(7) {
        let finders: Vec<_> = on_every_backend(Finder::new(&needle)).collect();
        for haystack in &haystacks {
            let expected = Expected::new(haystack, &needle);
            expected.check_one_shot(haystack, &needle);
            finders.iter().for_each(|finder| expected.check_finder(haystack, finder));
        }
    }
}

#[test]
fn every_pair_of_u8() {
    every_pair::<u8>();
}

#[test]
fn every_pair_of_u16() {
    every_pair::<u16>();
}

#[test]
fn every_pair_of_u32() {
    every_pair::<u32>();
}

#[test]
fn every_pair_of_char() {
    every_pair::<char>();
}

#[test]
fn the_papers_algorithm_on_every_pair() {
    let haystacks = words::<u8>(12);
    for needle in words::<u8>(7) {
        for haystack in &haystacks {
            let expected = naive(haystack, &needle).first().copied();
            assert_eq!(
                crate::paper::find(haystack, &needle),
                expected,
                "{needle:?} in {haystack:?}"
            );
        }
    }
}
