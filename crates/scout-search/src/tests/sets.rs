//! Byte sets against a plain loop, on every instruction set.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use fastrand::Rng;

use super::oracle::every_cpu;
use super::texts;
use crate::ByteSet;
use crate::meter::{self, Stage};

/// Checks every operation of the set of `members`, and of its complement.
pub fn check_set(haystack: &[u8], members: &[u8]) {
    for (mut set, is_member) in
        [(ByteSet::new(members), true), (ByteSet::new(members).complement(), false)]
    {
        let all: Vec<_> = (0..haystack.len())
            .filter(|&at| members.contains(&haystack[at]) == is_member)
            .collect();
        let ends = (all.first().copied(), all.last().copied());
        for cpu in every_cpu().map(Some).chain([None]) {
            set.cpu = cpu;
            let found = (
                (set.find(haystack), set.rfind(haystack)),
                set.contains(haystack),
                set.count(haystack),
            );
            assert_eq!(
                found,
                (ends, !all.is_empty(), all.len()),
                "{set:?} on {cpu:?} in {haystack:?}"
            );
            assert!(set.find_iter(haystack).eq(all.iter().copied()), "{set:?} on {cpu:?}");
            assert!(set.rfind_iter(haystack).eq(all.iter().rev().copied()), "{set:?} on {cpu:?}");
        }
        check_both_ends(set.find_iter(haystack), all.iter().copied());
        check_both_ends(set.rfind_iter(haystack), all.iter().rev().copied());
        assert!((0..=255).all(|byte| set.has(byte) == (members.contains(&byte) == is_member)));
    }
}

/// Takes from both ends in runs, until well after they have met.
fn check_both_ends(
    mut offsets: impl DoubleEndedIterator<Item = usize> + Clone,
    mut expected: impl DoubleEndedIterator<Item = usize> + ExactSizeIterator,
) {
    let (mut rng, steps) = (Rng::with_seed(expected.len() as u64), expected.len() + 4);
    let mut is_back = rng.bool();
    for step in 0..steps {
        assert!(offsets.size_hint().1.unwrap() >= expected.len());
        if step.is_power_of_two() || expected.len() < 3 {
            assert_eq!(offsets.clone().count(), expected.len());
        }
        is_back ^= rng.u8(..4) == 0;
        match is_back {
            true => assert_eq!(offsets.next_back(), expected.next_back()),
            false => assert_eq!(offsets.next(), expected.next()),
        }
    }
}

/// More than a lane can count, and at every alignment.
#[test]
fn a_long_run_is_counted() {
    let run = vec![b'a'; 100_000];
    for cpu in every_cpu() {
        for (start, members) in (0..64).zip([&b"a"[..], b"ba", b"cba", b"dcba"].into_iter().cycle())
        {
            let mut set = ByteSet::new(members);
            set.cpu = Some(cpu);
            assert_eq!(set.count(&run[start..]), run.len() - start, "{set:?} on {cpu:?}");
        }
    }
}

#[test]
fn every_byte_is_told_from_every_other_in_sets_of_each_form() {
    let every_byte: Vec<u8> = (0..=255).collect();
    for byte in 0..=255u8 {
        let others = [byte, byte ^ 0x80, byte.wrapping_mul(7), byte ^ 0x10, byte ^ 1];
        (1..=5).for_each(|len| check_set(&every_byte, &others[..len]));
    }
    check_set(&every_byte, &[]);
    check_set(&every_byte, &every_byte);
}

#[test]
fn the_lanes_past_a_short_haystack_are_not_zeros() {
    for (len, members) in (0..70).flat_map(|len| (1..=4).map(move |members| (len, members))) {
        check_set(&vec![b'A'; len], &b"\0\x80\xFF\x01"[..members]);
    }
}

#[test]
fn a_lone_member_at_every_place() {
    let mut text = vec![b'a'; 900];
    for at in 0..830 {
        text[at + at % 64] = 0xE9;
        check_set(&text[at % 64..], &b"\xE9\0\xFFb"[..1 + at % 4]);
        text[at + at % 64] = b'a';
    }
}

#[test]
fn random_sets_in_dense_and_sparse_text() {
    let mut rng = Rng::with_seed(1400);
    for _ in 0..300 {
        let len = texts::up_to(&mut rng, 40_000);
        let mut text = texts::any(&mut rng, len + 1);
        let members: Vec<u8> = (0..texts::up_to(&mut rng, 300))
            .map(|_| if rng.u8(..4) == 0 { text[rng.usize(..=len)] } else { rng.u8(..) })
            .collect();
        for &member in members.iter().take(3) {
            text[rng.usize(..=len)] = member;
        }
        check_set(&text[1..], &members);
    }
}

#[test]
fn sets_are_equal_by_their_members() {
    const TWO: ByteSet = ByteSet::new(b"\n\xFF");
    assert_eq!(TWO, ByteSet::new(b"\xFF\n\n\xFF"));
    assert_eq!(TWO, TWO.complement().complement());
    assert_ne!(TWO, ByteSet::new(b"\n"));
    let hash = |set| BuildHasherDefault::<DefaultHasher>::default().hash_one(set);
    assert_eq!(hash(TWO), hash(TWO.complement().complement()));
    assert_ne!(hash(TWO), hash(TWO.complement()));
    assert_eq!(format!("{TWO:?}"), r#"ByteSet(b"\n\xff")"#);
}

#[test]
fn a_search_goes_on_from_any_offset() {
    let (set, finder) = (ByteSet::new(b",;"), crate::Finder::new(b","));
    let expected = [Some(1), Some(1), Some(3), Some(3), None, None, None];
    for (start, expected) in [0, 1, 2, 3, 4, 5, usize::MAX].into_iter().zip(expected) {
        assert_eq!(
            (set.find_at(b"a,b,", start), finder.find_at(b"a,b,", start)),
            (expected, expected)
        );
    }
    let empty = crate::str::Finder::new("");
    assert_eq!(
        [0, 1, 3, 4].map(|start| empty.find_at("永", start)),
        [Some(0), Some(3), Some(3), None]
    );
}

#[test]
fn an_iterator_that_is_dropped_early_has_not_looked_far() {
    let mut text = vec![b'a'; 1 << 20];
    text[100..400].fill(b',');
    meter::take();
    assert_eq!(ByteSet::new(b",\n").find_iter(&text).nth(299), Some(399));
    assert!(meter::take()[Stage::Scan as usize] < 10_000);
}
