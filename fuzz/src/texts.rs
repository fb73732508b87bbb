//! Haystacks and needles built by a recipe. The engine reviews its scouts, skips and falls back on
//! Two-Way only after many kilobytes, which a fuzzer would never write out byte by byte.

use fastrand::Rng;
use scout_search::Unit;

use crate::Choices;

const NEEDLE_BITS: usize = 11;
const HAYSTACK_BITS: usize = 17;

/// Each text has an allocation of just its size, so that AddressSanitizer sees any overrun.
pub struct Texts<T> {
    pub haystack: Box<[T]>,
    pub needle: Box<[T]>,
}

impl Texts<u8> {
    /// Uses up `choices`.
    pub fn new(choices: &mut Choices) -> Self {
        Self::with_bits(choices, NEEDLE_BITS, HAYSTACK_BITS)
    }

    /// The same, with pieces of up to `2^needle_bits` and `2^haystack_bits` bytes.
    pub fn with_bits(choices: &mut Choices, needle_bits: usize, haystack_bits: usize) -> Self {
        let alphabet: Vec<u8> = (0..=choices.size(5)).map(|_| choices.byte()).collect();
        let mut needle = Vec::new();
        for _ in 0..choices.below(6) {
            grow(&mut needle, choices, &alphabet, &alphabet, needle_bits);
        }
        let mut haystack = Vec::new();
        while choices.are_left() && haystack.len() < 1 << haystack_bits {
            grow(&mut haystack, choices, &alphabet, &needle, haystack_bits);
        }
        Self { haystack: haystack.into(), needle: needle.into() }
    }

    /// Puts what `spell` gives in place of each byte.
    pub fn spelled<T, I: IntoIterator<Item = T>>(&self, spell: impl Fn(u8) -> I) -> Texts<T> {
        let spelled = |text: &[u8]| text.iter().flat_map(|&byte| spell(byte)).collect();
        Texts { haystack: spelled(&self.haystack), needle: spelled(&self.needle) }
    }
}

/// Adds a piece of up to `2^bits` bytes to `text`, often a likeness of `model`.
fn grow(text: &mut Vec<u8>, choices: &mut Choices, alphabet: &[u8], model: &[u8], bits: usize) {
    let start = text.len();
    match choices.below(8) {
        0 => text.push(choices.byte()),
        1 => {
            let (mut rng, len) = (Rng::with_seed(choices.byte().into()), choices.size(bits));
            let letters = &alphabet[choices.below(alphabet.len())..];
            text.extend((0..len).map(|_| letters[rng.usize(..letters.len())]));
        }
        2 if start > 0 => {
            let period = 1 + choices.size(bits) % start;
            (start..start + choices.size(bits)).for_each(|at| text.push(text[at - period]));
        }
        3 => text.extend(&model[..choices.below(model.len())]),
        4 => text.extend(&model[choices.below(model.len())..]),
        5 if !model.is_empty() => {
            text.extend(model);
            text[start + choices.below(model.len())] ^= choices.byte();
        }
        6 => text.extend(model.to_ascii_uppercase()),
        _ => text.extend(model),
    }
}

/// `text` as numbers, with `A` to `Z` in lower case if `ignores_case`.
pub fn lowercase<T: Unit + Into<u32>>(text: &[T], ignores_case: bool) -> Vec<u32> {
    let lower = |unit: u32| match u8::try_from(unit) {
        Ok(byte) if ignores_case => byte.to_ascii_lowercase().into(),
        _ => unit,
    };
    text.iter().map(|&unit| lower(unit.into())).collect()
}
