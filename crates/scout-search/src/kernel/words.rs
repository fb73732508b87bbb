//! The word filter, for needles from 15 bytes, where vectors can look words up in registers.
//!
//! However a match is aligned, a *section* of 15 of its bytes holds one whole aligned word of eight
//! bytes, which is one of eight. So one aligned load tests a vector of windows on eight bytes.

use core::ops::Range;

use super::block::Direction;
use super::needle::{HASH_MULTIPLIER, Needle};
use super::scan::ROUND;
use crate::arch::{Simd, WordTable, enter, prefetch};
use crate::meter::{self, Stage};

const WORD: usize = 8;
/// One multiplier in eight separates eight words, so this many fail once in thousands of needles.
const TRIES: usize = 64;

pub struct Words {
    table: WordTable,
    /// Where the section's last word starts in the needle.
    last_word: usize,
    needle_len: usize,
}

impl Words {
    pub const SECTION_LEN: usize = 2 * WORD - 1;

    /// Takes the section that is centred nearest to `centre`, so that most words hold that byte.
    /// Fails if the needle is too short, or if no multiplier gives each word a slot of its own.
    pub fn new(needle: Needle, centre: usize) -> Option<Self> {
        let start =
            centre.saturating_sub(WORD - 1).min(needle.len().checked_sub(Self::SECTION_LEN)?);
        let (section, blur) =
            (needle.bytes[start..].first_chunk::<{ Self::SECTION_LEN }>()?, needle.blur());
        let words: [u64; WORD] = core::array::from_fn(|offset| {
            u64::from_le_bytes(core::array::from_fn(|byte| section[offset + byte])) | blur
        });
        // Spare slots hold a listed word too, so they let nothing else through.
        let mut table = WordTable { slots: [words[0]; 16], multiplier: 1, blur };
        for _ in 0..TRIES {
            table.multiplier = table.multiplier.wrapping_mul(HASH_MULTIPLIER);
            let slots = words.map(|word| table.slot(word));
            (0..WORD).for_each(|index| table.slots[slots[index]] = words[index]);
            if (0..WORD).fold(true, |fit, index| fit & (table.slots[slots[index]] == words[index]))
            {
                return Some(Self { table, last_word: start + WORD - 1, needle_len: needle.len() });
            }
        }
        None
    }

    /// The next windows from `from` on that the words cannot rule out. They may run past the last.
    #[cfg_attr(optimised, inline(always))]
    pub fn skip<S: Simd, D: Direction>(
        &self,
        simd: S,
        haystack: &[u8],
        from: usize,
    ) -> Range<usize> {
        let (words, round) = (self, ROUND * S::BYTES);
        // This spares the other instruction sets a function that is never called.
        if const { !S::LOOKS_UP_WORDS } {
            return from..from + round;
        }
        enter!(|simd, words, haystack, from| {
            let (windows, round) =
                ((haystack.len() + 1).saturating_sub(words.needle_len), ROUND * S::BYTES);
            let (mut at, rounds_end) = (from, (windows + 1).saturating_sub(round));
            while at < rounds_end {
                meter::record(Stage::Words, round);
                // For each window, these bytes hold the one whole word that is in its section.
                let start =
                    haystack.as_ptr().wrapping_add(D::mirror(at, round, windows) + words.last_word);
                // SAFETY: the round's last word is the first word of its last window's section.
                if unsafe { simd.has_listed_word(start, &words.table) } {
                    break;
                }
                prefetch(start.wrapping_add(D::AHEAD));
                at += round - D::misalignment(start, S::BYTES);
            }
            at..at + round
        })
    }
}
