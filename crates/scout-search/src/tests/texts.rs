//! Seeded texts of the kinds that stress a search.

use core::ops::RangeInclusive;

use fastrand::Rng;

/// Every word over `alphabet` of each of these lengths.
pub fn every_word(alphabet: &[u8], lens: RangeInclusive<u32>) -> Vec<Vec<u8>> {
    let base = alphabet.len();
    let word = |len, index| (0..len).map(|at| alphabet[index / base.pow(at) % base]).collect();
    lens.flat_map(|len| (0..base.pow(len)).map(move |index| word(len, index))).collect()
}

pub fn random(rng: &mut Rng, alphabet: &[u8], len: usize) -> Vec<u8> {
    (0..len).map(|_| alphabet[rng.usize(..alphabet.len())]).collect()
}

pub fn periodic(period: &[u8], len: usize) -> Vec<u8> {
    period.iter().copied().cycle().take(len).collect()
}

/// Runs of `a`, each `run` long and then broken by a `b`.
pub fn broken_runs(run: usize, len: usize) -> Vec<u8> {
    (0..len).map(|at| if at % (run + 1) == run { b'b' } else { b'a' }).collect()
}

pub fn fibonacci(len: usize) -> Vec<u8> {
    let (mut word, mut shorter) = (b"ab".to_vec(), 1);
    while word.len() < len {
        let longer = word.len();
        word.extend_from_within(..shorter);
        shorter = longer;
    }
    word.truncate(len);
    word
}

pub fn thue_morse(len: usize) -> Vec<u8> {
    (0..len).map(|at| b'a' + (at.count_ones() % 2) as u8).collect()
}

/// Small and large alphabets, with zero, the neighbours of ASCII's letters and high bytes.
pub fn alphabet(rng: &mut Rng) -> &'static [u8] {
    let alphabets: [&[u8]; 6] = [
        b"ab",
        b"a\0",
        b"ACGT",
        b"aA\xC1\xE1",
        b"azAZ@[`{\xDA\xFF\0 ",
        b"   eeetttaaoinshrdlucmfwypvbgkqjxzTAI,.\n",
    ];
    alphabets[rng.usize(..alphabets.len())]
}

/// A text of any kind, sometimes with a few flaws, and sometimes two kinds joined.
pub fn any(rng: &mut Rng, len: usize) -> Vec<u8> {
    let alphabet = alphabet(rng);
    let mut text = match rng.u8(..9) {
        0 | 1 => {
            let period = 1 + up_to(rng, 300);
            periodic(&random(rng, alphabet, period), len)
        }
        2 => broken_runs(up_to(rng, 400), len),
        3 => fibonacci(len),
        4 => thue_morse(len),
        5 => [any(rng, len / 2), any(rng, len - len / 2)].concat(),
        _ => random(rng, alphabet, len),
    };
    if rng.bool() {
        for _ in 0..up_to(rng, len / 16) {
            text[rng.usize(..len)] = alphabet[rng.usize(..alphabet.len())];
        }
    }
    text
}

/// A needle cut from `text`, sometimes with one unit changed.
pub fn needle_from(rng: &mut Rng, text: &[u8], longest: usize) -> Vec<u8> {
    let len = up_to(rng, longest.min(text.len()));
    let mut needle = text[rng.usize(..=text.len() - len)..][..len].to_vec();
    if len > 0 && rng.bool() {
        needle[rng.usize(..len)] =
            if rng.bool() { text[rng.usize(..text.len())] } else { rng.u8(..) };
    }
    needle
}

/// A number up to `most`, as likely to be of any one order of magnitude as of another.
pub fn up_to(rng: &mut Rng, most: usize) -> usize {
    ((most as f64 + 2.0).powf(rng.f64()) as usize - 1).min(most)
}
