//! The one suite that every sound algorithm passes, on every width of unit.

use fastrand::Rng;
use scout_lab::{Algorithm, Unit};

// The first two wide letters share a table bucket, so a table alone cannot tell them apart.
const BYTES: [u8; 4] = [b'a', 0x00, 0xFF, b'e'];
const UTF16: [u16; 4] = [0x003E, 0x043E, 0xFFFF, 0x0000];
const UTF32: [u32; 4] = [0x0000_0061, 0x0001_0061, u32::MAX, 0x0000_0000];

fn naive<T: Eq>(haystack: &[T], needle: &[T]) -> Option<usize> {
    (0..=haystack.len()).find(|&start| haystack[start..].starts_with(needle))
}

fn sound_algorithms() -> impl Iterator<Item = &'static Algorithm> {
    Algorithm::all().iter().filter(|algorithm| algorithm.is_sound())
}

fn check<T: Unit>(haystack: &[T], needle: &[T]) {
    let expected = naive(haystack, needle);
    for algorithm in sound_algorithms() {
        let found = algorithm.find(haystack, needle);
        assert_eq!(found, expected, "{algorithm:?}: {needle:?} in {haystack:?}");
    }
}

/// Every string over `letters`, from the empty one up to `max_len`.
fn strings<T: Copy>(letters: &[T], max_len: usize) -> Vec<Vec<T>> {
    let mut strings = vec![Vec::new()];
    let mut next = 0;
    while strings[next].len() < max_len {
        for &letter in letters {
            strings.push([&strings[next][..], &[letter]].concat());
        }
        next += 1;
    }
    strings
}

fn check_all<T: Unit>(letters: &[T], max_haystack: usize, max_needle: usize) {
    let needles = strings(letters, max_needle);
    for haystack in strings(letters, max_haystack) {
        needles.iter().for_each(|needle| check(&haystack, needle));
    }
}

/// A nearly periodic needle in a haystack made of its pieces: many near misses, which is where
/// shift rules go wrong.
fn near_misses<T: Copy>(rng: &mut Rng, letters: &[T]) -> (Vec<T>, Vec<T>) {
    let letters = &letters[..rng.usize(2..=letters.len())];
    let letter = |rng: &mut Rng| letters[rng.usize(..letters.len())];
    let period: Vec<T> = (0..rng.usize(1..10)).map(|_| letter(rng)).collect();
    let len = if rng.u8(..50) == 0 { rng.usize(250..300) } else { rng.usize(1..24) };
    let mut needle: Vec<T> = period.into_iter().cycle().take(len).collect();
    for _ in 0..rng.usize(..3) {
        needle[rng.usize(..len)] = letter(rng);
    }
    let mut haystack = Vec::new();
    for _ in 0..rng.usize(..16) {
        let cut = rng.usize(..=len);
        match rng.u8(..3) {
            0 => haystack.extend(&needle[..cut]),
            1 => haystack.extend(&needle[cut..]),
            _ => haystack.push(letter(rng)),
        }
    }
    if rng.bool() {
        haystack.extend(&needle);
        haystack.extend((0..rng.usize(..3)).map(|_| letter(rng)));
    }
    (haystack, needle)
}

fn check_random<T: Unit>(letters: &[T]) {
    let mut rng = Rng::with_seed(2020);
    for round in 0..6_000 {
        let (haystack, needle) = near_misses(&mut rng, letters);
        check(&haystack, &needle);
        if round % 10 == 0 {
            for algorithm in Algorithm::all() {
                let (counted, _) = algorithm.find_counted(&haystack, &needle);
                assert_eq!(counted, algorithm.find(&haystack, &needle), "{algorithm:?}");
            }
        }
    }
}

macro_rules! suite {
    ($width:ident, $letters:ident) => {
        mod $width {
            use super::*;

            /// Nine and six are the lengths at which the published twin rule fails.
            #[test]
            fn every_pair_over_two_letters() {
                check_all(&$letters[..2], 9, 6);
            }

            #[test]
            fn every_pair_over_three_letters() {
                check_all(&$letters[..3], 5, 4);
            }

            #[test]
            fn random_near_misses() {
                check_random(&$letters);
            }
        }
    };
}

suite!(bytes, BYTES);
suite!(utf16, UTF16);
suite!(utf32, UTF32);

#[test]
fn text_in_several_scripts() {
    let text = "Быть или не быть > 生存还是毁灭 — 𝄞 to be 🎭, or not";
    let chars: Vec<char> = text.chars().collect();
    for needle in chars.windows(1).chain(chars.windows(5)).map(String::from_iter) {
        let utf16 = |text: &str| text.encode_utf16().collect::<Vec<_>>();
        let utf32 = |text: &str| text.chars().map(u32::from).collect::<Vec<_>>();
        check(text.as_bytes(), needle.as_bytes());
        check(&utf16(text), &utf16(&needle));
        check(&utf32(text), &utf32(&needle));
    }
}

/// SMART's Turbo Boyer-Moore misses both. At window 5 it remembers 3 units and has a safe
/// bad-character shift of 3, which it raises to 4, past the match at 8.
#[test]
fn a_bad_character_shift_may_be_as_short_as_the_remembered_suffix() {
    for (haystack, needle) in
        [(b"aaaaaabaabacaaba", b"abacaaba"), (b"aaaaaabbabbcbabb", b"abbcbabb")]
    {
        assert_eq!(naive(haystack, needle), Some(8));
        check(haystack, needle);
    }
}

#[test]
fn only_the_published_twin_rule_misses_matches() {
    let published = Algorithm::named("scout-published").unwrap();
    assert!(!published.is_sound());
    assert_eq!((Algorithm::all().len(), sound_algorithms().count()), (31, 30));
    for (haystack, needle, wrong, right) in [
        ("aabaabaaa", "aabaaa", None, 3),
        ("aabaabaaaxaabaaa", "aabaaa", Some(10), 3),
        ("1001001000", "001000", None, 4),
    ] {
        let (haystack, needle) = (haystack.as_bytes(), needle.as_bytes());
        assert_eq!(published.find(haystack, needle), wrong);
        assert_eq!(naive(haystack, needle), Some(right));
        check(haystack, needle);
    }
}
