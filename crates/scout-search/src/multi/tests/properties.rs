//! Seeded random lists and texts, against the naive search.

use fastrand::Rng;

use super::oracle::{Options, check, occurrences};

const ALPHABETS: [&str; 7] = [
    "a",
    "ab",
    "aA b",
    "ACGT",
    "abcdefghijklmnopqrstuvwxyzETAOIN@`[{_09  .\0",
    "kK\u{212a}sſȺⱥ ßẞ",
    "аАбБя σςΣ\u{301}𐐀𐐨-語",
];

pub struct Input {
    pub needles: Vec<Vec<u8>>,
    pub options: Options,
    pub text: Vec<u8>,
}

/// Needles that are mostly cut from the text, at any byte, and often share their starts.
pub fn input(rng: &mut Rng) -> Input {
    let alphabet: Vec<char> = rng.choice(ALPHABETS).unwrap().chars().collect();
    let most_chars = rng.choice([10, 100, 100, 700, 700, 6000]).unwrap();
    let chars = rng.usize(1..most_chars);
    let period = if rng.u8(..4) == 0 { rng.usize(1..9) } else { chars };
    let unit: Vec<char> = (0..period).map(|_| *rng.choice(&alphabet).unwrap()).collect();
    let mut text = unit.iter().cycle().take(chars).collect::<String>().into_bytes();
    for _ in 0..rng.usize(..3) {
        let at = rng.usize(..text.len());
        text[at] = rng.u8(..);
    }
    let shortest = rng.choice([1, 2, 4, 7, 12, 25, 70]).unwrap();
    let spread = rng.choice([1, 4, 12, 300]).unwrap();
    let count = rng.choice([1, 3, 8, 30, 150]).unwrap();
    let mut start = 0;
    let needle = |_| {
        if rng.u8(..3) > 0 {
            start = rng.usize(..text.len());
        }
        let len = if rng.u8(..40) == 0 { rng.usize(1..4) } else { shortest + rng.usize(..spread) };
        let mut needle: Vec<u8> = text.iter().cycle().skip(start).take(len).copied().collect();
        match rng.u8(..6) {
            0 => needle[rng.usize(..len)] ^= 1 << rng.u8(..8),
            1 => needle = String::from_utf8_lossy(&needle).to_uppercase().into_bytes(),
            _ => {}
        }
        needle
    };
    Input { needles: (0..count).map(needle).collect(), options: Options::random(rng), text }
}

#[test]
fn slices_agree_with_the_naive_search() {
    for seed in 0..1500 {
        let Input { needles, options, text } = input(&mut Rng::with_seed(seed));
        check(&needles, options, &text, &format!("seed {seed}"));
    }
}

#[test]
fn skipping_drops_just_the_earlier_starts() {
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let Input { needles, options, text } = input(rng);
        let all = occurrences(&needles, options, &text);
        let finder = options.builder().build(&needles).unwrap();
        let overlaps = rng.bool();
        let mut matches =
            if overlaps { finder.find_overlapping_iter(&text) } else { finder.find_iter(&text) };
        let (mut expected, mut from, mut last) = (all.iter(), 0, 0usize);
        loop {
            let offset = (last + rng.choice([0, 3, 4, 5, 9, 400]).unwrap()).saturating_sub(3);
            matches.skip_to(offset);
            from = offset.max(from);
            let found = matches.next();
            assert_eq!(found.as_ref(), expected.find(|it| it.start >= from), "seed {seed}");
            let Some(found) = found else { break };
            (last, from) = (found.start, if overlaps { from } else { found.end });
        }
    }
}
