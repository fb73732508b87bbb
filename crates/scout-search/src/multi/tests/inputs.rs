//! Seeded random lists, options and texts.

use fastrand::Rng;

use super::oracle::Options;

const ALPHABETS: [&str; 12] = [
    "a",
    "ab",
    "aA b",
    "ACGT",
    "abcdefghijklmnopqrstuvwxyzETAOIN@`[{_09  .\0",
    "kK\u{212a}sſȺⱥ ßẞ",
    "аАбБя σςΣ\u{301}𐐀𐐨-語",
    "eéÉeẹệ\u{301}\u{323}\u{302}\u{34f} øOłxİ",
    "sSßﬁfiǰᾳαι\u{345} ;\u{37e}",
    "a1.-_ ⚠\u{fe0f}\u{200d}é",
    "a.華为か\u{3099}がกี่ ",
    "가각\u{1100}\u{1161}\u{11a8}ক\u{9c7}\u{9be}\u{9cb}\u{9cd}a",
];

pub struct Input {
    pub needles: Vec<Vec<u8>>,
    pub options: Options,
    pub text: Vec<u8>,
}

impl Input {
    /// A replacement for each needle, some of them empty and some long.
    pub fn replacements(&self) -> Vec<String> {
        (0..self.needles.len())
            .map(|index| format!("<{index}>").repeat(index * index % 15))
            .collect()
    }
}

/// Needles that are mostly cut from the text, at any byte, and often share their starts.
pub fn input(rng: &mut Rng) -> Input {
    let alphabet: Vec<char> = rng.choice(ALPHABETS).unwrap().chars().collect();
    let most_chars = rng.choice([10, 10, 100, 100, 100, 700, 700, 4000]).unwrap();
    let chars = rng.usize(1..most_chars);
    let period = if rng.u8(..4) == 0 { rng.usize(1..9) } else { chars };
    let mut unit: Vec<char> = (0..period).map(|_| *rng.choice(&alphabet).unwrap()).collect();
    // The naive search looks back over only so many marks.
    if unit
        .iter()
        .all(|&it| matches!(u32::from(it), 0x300..0x370 | 0x9BE..0xE50 | 0x200D | 0x3099 | 0xFE0F))
    {
        unit.push('a');
    }
    let mut text = unit.iter().cycle().take(chars).collect::<String>().into_bytes();
    for _ in 0..rng.usize(..3) {
        let at = rng.usize(..text.len());
        text[at] = [rng.u8(..0x80), 0xFF, 0xC0][rng.usize(..3)];
    }
    let shortest = rng.choice([1, 1, 2, 4, 7, 12, 25, 70]).unwrap();
    let spread = rng.choice([1, 4, 12, 300]).unwrap();
    let count = rng.choice([1, 3, 8, 30, 100]).unwrap();
    let (mut start, keeps_chars) = (0, rng.bool());
    let needle = |_| {
        if rng.u8(..3) > 0 {
            start = rng.usize(..text.len());
        }
        let len = if rng.u8(..40) == 0 { rng.usize(1..4) } else { shortest + rng.usize(..spread) };
        let mut needle: Vec<u8> = text.iter().cycle().skip(start).take(len).copied().collect();
        match rng.u8(..6) {
            0 => needle[rng.usize(..len)] = rng.u8(..0x80),
            1 => needle = String::from_utf8_lossy(&needle).to_uppercase().into_bytes(),
            _ if keeps_chars => {
                needle = needle.utf8_chunks().flat_map(|it| it.valid().bytes()).collect()
            }
            _ => {}
        }
        needle
    };
    let mut needles: Vec<_> = (0..count).map(needle).collect();
    let options = Options::chosen(|odds| rng.usize(..odds));
    needles.retain(|needle| options.accepts(needle));
    Input { needles, options, text }
}

/// Ascending offsets from 0 to `len`, at most `most` apart.
pub fn cuts(rng: &mut Rng, len: usize, most: usize) -> Vec<usize> {
    let next = |&at: &usize| (at < len).then(|| len.min(at + rng.usize(..=most)));
    core::iter::successors(Some(0), next).collect()
}
