//! Unicode simple case folding, in both directions.
//!
//! Nothing here may ask `char` about case: its tables have the compiler's version of Unicode.

use super::table::RUNS;

/// The folded form of each character that takes one or two bytes in UTF-8.
static SHORT: [u16; 0x800] = {
    let (mut table, mut index) = ([0; 0x800], 0);
    while index < table.len() {
        table[index] = index as u16;
        index += 1;
    }
    index = 0;
    while RUNS[index].0 < table.len() as u32 {
        let (mut code, last, step, mut folded) = RUNS[index];
        while code <= last {
            table[code as usize] = folded as u16;
            (code, folded) = (code + step, folded + step);
        }
        index += 1;
    }
    table
};

/// A bit for each block of 128 characters, set if another character folds to one of them.
#[cfg(feature = "alloc")]
static FOLDED_BLOCKS: [u8; 128] = {
    let (mut bits, mut index) = ([0; 128], 0);
    while index < RUNS.len() {
        let (first, last, _, folded) = RUNS[index];
        let mut block = folded / 128;
        while block <= (folded + (last - first)) / 128 {
            bits[block as usize / 8] |= 1 << (block % 8);
            block += 1;
        }
        index += 1;
    }
    bits
};

/// The simple case folding of Unicode 18.0: two characters are equal but for case if they fold to
/// the same one. That is usually the lower case.
///
/// ```
/// use scout_search::fold_case;
///
/// assert_eq!(['Σ', 'σ', 'ς'].map(fold_case), ['σ'; 3]);
/// assert_eq!(fold_case('ẞ'), 'ß');
/// ```
#[inline]
pub fn fold_case(character: char) -> char {
    char::from_u32(fold(character.into())).unwrap_or(character)
}

#[inline(always)]
pub fn fold(code: u32) -> u32 {
    SHORT.get(code as usize).map_or_else(|| fold_by_runs(code), |&folded| folded.into())
}

fn fold_by_runs(code: u32) -> u32 {
    match RUNS.get(RUNS.partition_point(|&(_, last, ..)| last < code)) {
        Some(&(first, _, step, folded)) if code >= first && (code - first) & (step - 1) == 0 => {
            folded + (code - first)
        }
        _ => code,
    }
}

/// The characters that fold to `folded`, itself first.
#[cfg(feature = "alloc")]
pub fn variants(folded: char) -> impl Iterator<Item = char> {
    // Most needles are spared the walk through all runs. The first run is `A` to `Z`.
    let runs = if may_have_variant_beyond_ascii(folded) { &RUNS[..] } else { &RUNS[..1] };
    let others = runs.iter().filter_map(move |&(first, last, step, first_folded)| {
        let distance = u32::from(folded).wrapping_sub(first_folded);
        (distance <= last - first && distance & (step - 1) == 0).then(|| first + distance)
    });
    core::iter::once(folded).chain(others.filter_map(char::from_u32))
}

#[cfg(feature = "alloc")]
fn may_have_variant_beyond_ascii(character: char) -> bool {
    if character.is_ascii() {
        // The Kelvin sign and the long s fold to these.
        return matches!(character, 'K' | 'k' | 'S' | 's');
    }
    let block = character as usize / 128;
    FOLDED_BLOCKS.get(block / 8).is_some_and(|bits| bits >> (block % 8) & 1 != 0)
}

/// Whether ignoring ASCII case finds all that equals `character`.
#[cfg(feature = "alloc")]
pub fn only_ascii_case_matters(character: char) -> bool {
    if character.is_ascii() {
        !may_have_variant_beyond_ascii(character)
    } else {
        fold_case(character) == character && variants(character).nth(1).is_none()
    }
}
