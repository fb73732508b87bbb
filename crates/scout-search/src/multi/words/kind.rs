//! What part a character plays in words.

use super::tables::{MARK_RANGES, UNSPACED_RANGES, WORD_RANGES};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Other,
    Word,
    /// A combining mark or a joiner. It belongs to the character before it.
    Mark,
    /// A character of a script that puts no spaces between words. It is a word of its own.
    Unspaced,
}

/// The kind of each character that takes one or two bytes in UTF-8. None of them is unspaced.
static SHORT: [Kind; 0x800] = {
    const fn fill(table: &mut [Kind; 0x800], ranges: &[(u32, u32)], kind: Kind) {
        let (mut code, mut index) = (0, 0);
        while code < table.len() {
            index += (ranges[index].1 < code as u32) as usize;
            if ranges[index].0 <= code as u32 {
                table[code] = kind;
            }
            code += 1;
        }
    }
    let mut table = [Kind::Other; 0x800];
    fill(&mut table, &WORD_RANGES, Kind::Word);
    fill(&mut table, &MARK_RANGES, Kind::Mark);
    table
};

/// Whether `character` is part of a word: a letter, a combining mark, a decimal digit, a connector
/// such as `_`, or a joiner. This is `\w` of Unicode's Technical Standard 18, in the version of
/// Unicode that [`fold_case`](crate::fold_case) has.
///
/// ```
/// use scout_search::multi::is_word_char;
///
/// assert!("é_9\u{301}".chars().all(is_word_char));
/// assert!(!"- ’".chars().any(is_word_char));
/// ```
#[inline]
pub fn is_word_char(character: char) -> bool {
    kind_of(character.into(), false) != Kind::Other
}

/// A code that is no character's is `Other`. Only with `tells_unspaced` is any `Unspaced`.
#[inline(always)]
pub fn kind_of(code: u32, tells_unspaced: bool) -> Kind {
    SHORT.get(code as usize).copied().unwrap_or_else(|| kind_by_ranges(code, tells_unspaced))
}

fn kind_by_ranges(code: u32, tells_unspaced: bool) -> Kind {
    let is_in = |ranges: &[(u32, u32)]| {
        let index = ranges.partition_point(|&(_, last)| last < code);
        ranges.get(index).is_some_and(|&(first, _)| first <= code)
    };
    match code {
        // Nearly all of Chinese and Korean, which are spared the searches.
        0x4E00..=0x9FFF | 0xAC00..=0xD7A3 if tells_unspaced => Kind::Unspaced,
        0x4E00..=0x9FFF | 0xAC00..=0xD7A3 => Kind::Word,
        _ if tells_unspaced && is_in(&UNSPACED_RANGES) => Kind::Unspaced,
        _ if !is_in(&WORD_RANGES) => Kind::Other,
        _ if is_in(&MARK_RANGES) => Kind::Mark,
        _ => Kind::Word,
    }
}
