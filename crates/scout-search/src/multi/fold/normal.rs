//! Unicode's data for canonical decomposition, accents and full case folding.

use super::tables::{CLASSES, DECOMPOSITIONS, EXPANSIONS, JOINED, STROKES};
use crate::caseless::table::RUNS;
use crate::multi::kernel::PairSet;

/// Hangul's syllables are every leading consonant with every vowel and every trailing consonant,
/// of which the first stands for none.
const SYLLABLES: u32 = 0xAC00;
const LAST_SYLLABLE: u32 = 0xD7A3;
const LEADING: u32 = 0x1100;
const VOWELS: u32 = 0x1161;
const TRAILING: u32 = 0x11A7;
const LEADING_COUNT: u32 = 19;
const VOWEL_COUNT: u32 = 21;
const TRAILING_COUNT: u32 = 28;

/// Up to four characters, as many as one decomposes to.
#[derive(Clone, Copy, Default)]
pub struct Parts {
    codes: [u32; 4],
    len: usize,
}

impl Parts {
    #[inline(always)]
    fn push(&mut self, code: u32) {
        self.codes[self.len] = code;
        self.len += 1;
    }

    #[inline(always)]
    pub fn as_slice(&self) -> &[u32] {
        &self.codes[..self.len]
    }

    #[inline]
    pub fn into_codes(self) -> impl Iterator<Item = u32> + Clone {
        self.codes.into_iter().take(self.len)
    }
}

/// Calls `$add(first, last)` for each range of characters that normalising or ignoring accents may
/// change, or join to the one before. It is a macro because a `const` cannot call a closure.
macro_rules! for_each_affected {
    (|$first:ident, $last:ident| $add:expr) => {{
        for_each_affected!(DECOMPOSITIONS, 0, |$first, $last| $add);
        for_each_affected!(CLASSES, 1, |$first, $last| $add);
        for_each_affected!(JOINED, 0, |$first, $last| $add);
        for_each_affected!(STROKES, 0, |$first, $last| $add);
        const OTHERS: [(u32, u32); 3] =
            [(0x300, 0x36F), (VOWELS, TRAILING + TRAILING_COUNT - 1), (SYLLABLES, LAST_SYLLABLE)];
        for_each_affected!(OTHERS, 1, |$first, $last| $add);
    }};
    ($rows:ident, $column:tt, |$first:ident, $last:ident| $add:expr) => {{
        let mut index = 0;
        while index < $rows.len() {
            let ($first, $last) = ($rows[index].0, $rows[index].$column);
            $add;
            index += 1;
        }
    }};
}

pub static AFFECTED_PAIRS: PairSet = {
    let mut set = PairSet::EMPTY;
    for_each_affected!(|first, last| set.insert(first, last));
    set
};

/// The characters that simple or full case folding changes, beyond ASCII.
pub static CASED_PAIRS: PairSet = {
    let mut set = PairSet::EMPTY;
    for_each_affected!(EXPANSIONS, 0, |first, last| set.insert(first, last));
    for_each_affected!(RUNS, 1, |first, last| if first >= 0x80 {
        set.insert(first, last)
    });
    set
};

/// A bit for each affected character under U+10000.
static AFFECTED: [u64; 1024] = {
    let mut bits = [0; 1024];
    for_each_affected!(|first, last| {
        let mut code = first;
        while code <= last && code < 0x1_0000 {
            bits[code as usize / 64] |= 1 << (code % 64);
            code += 1;
        }
    });
    bits
};

/// False if neither normalising nor ignoring accents has anything to do with `code`.
#[inline(always)]
pub fn may_be_affected(code: u32) -> bool {
    AFFECTED.get(code as usize / 64).is_none_or(|bits| bits >> (code % 64) & 1 == 1)
}

/// For each character of one or two bytes that is a letter with accents or a stroke, that letter.
/// It spares nearly all of Latin, Greek and Cyrillic the searches of the tables.
static PLAIN_LETTERS: [u16; 0x800] = {
    let (mut table, mut index) = ([0; 0x800], 0);
    while STROKES[index].0 < 0x800 {
        table[STROKES[index].0 as usize] = STROKES[index].1 as u16;
        index += 1;
    }
    // A letter may decompose to a later one that decomposes further, so this takes two passes.
    let mut pass = 0;
    while pass < 2 {
        index = 0;
        while DECOMPOSITIONS[index].0 < 0x800 {
            let (code, first, second) = DECOMPOSITIONS[index];
            if is_accent(second) && !is_accent(first) {
                let plain = table[first as usize];
                table[code as usize] = if plain == 0 { first as u16 } else { plain };
            }
            index += 1;
        }
        pass += 1;
    }
    table
};

#[inline(always)]
pub fn plain_letter(code: u32) -> Option<u32> {
    PLAIN_LETTERS.get(code as usize).filter(|&&plain| plain != 0).map(|&plain| plain.into())
}

#[inline(always)]
pub const fn is_accent(code: u32) -> bool {
    matches!(code, 0x300..=0x36F)
}

pub fn without_stroke(code: u32) -> u32 {
    STROKES.binary_search_by_key(&code, |row| row.0).map_or(code, |index| STROKES[index].1)
}

/// The canonical combining class. Marks of different classes may stand in any order.
#[inline]
pub fn class(code: u32) -> u32 {
    if code < 0x300 || !may_be_affected(code) {
        return 0;
    }
    let index = CLASSES.partition_point(|&(_, last, _)| last < code);
    CLASSES.get(index).filter(|row| row.0 <= code).map_or(0, |row| row.2)
}

/// The full canonical decomposition, which is `code` itself if it has none.
#[inline]
pub fn decomposed(code: u32) -> Parts {
    let mut parts = Parts::default();
    if let SYLLABLES..=LAST_SYLLABLE = code {
        let index = code - SYLLABLES;
        parts.push(LEADING + index / (VOWEL_COUNT * TRAILING_COUNT));
        parts.push(VOWELS + index / TRAILING_COUNT % VOWEL_COUNT);
        if index % TRAILING_COUNT != 0 {
            parts.push(TRAILING + index % TRAILING_COUNT);
        }
    } else {
        decompose_into(&mut parts, code);
    }
    parts
}

fn decompose_into(parts: &mut Parts, code: u32) {
    let search = || DECOMPOSITIONS.binary_search_by_key(&code, |row| row.0).ok();
    let Some(index) = may_be_affected(code).then(search).flatten() else { return parts.push(code) };
    let (_, first, second) = DECOMPOSITIONS[index];
    decompose_into(parts, first);
    if second != 0 {
        decompose_into(parts, second);
    }
}

/// Whether `second`, which is of class 0, follows `first` in some character's decomposition.
pub fn are_joined(first: u32, second: u32) -> bool {
    let is_vowel = |code: u32| (VOWELS..VOWELS + VOWEL_COUNT).contains(&code);
    if is_vowel(second) {
        (LEADING..LEADING + LEADING_COUNT).contains(&first)
    } else if (TRAILING + 1..TRAILING + TRAILING_COUNT).contains(&second) {
        is_vowel(first)
    } else {
        may_be_affected(second) && JOINED.binary_search(&(second, first)).is_ok()
    }
}

/// The full case folding of a character for which that is two or three, with 0 for no third.
#[inline]
pub fn expansion(code: u32) -> Option<[u32; 3]> {
    if !matches!(code, 0xDF | 0x130..=0x1F0 | 0x390 | 0x3B0 | 0x587 | 0x1E96..=0x1FFC | 0xFB00..) {
        return None;
    }
    let (_, first, second, third) =
        EXPANSIONS[EXPANSIONS.binary_search_by_key(&code, |row| row.0).ok()?];
    Some([first, second, third])
}
