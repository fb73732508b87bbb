//! A guess at which bytes of a needle make good first scouts. The text corrects it later.

use crate::kernel::{Needle, Width};

/// How many units are ranked. More rarely hold a better scout, and slow `Finder::new` and the start
/// of a long search (`sweep`, 40 kB).
const RANKED_UNITS: usize = 32;

/// How common each byte is in text and data, at about four points for a factor of two.
static COMMONNESS: [u8; 256] = {
    let (mut table, mut byte) = ([0; 256], 0);
    while byte < 256 {
        table[byte] = match byte as u8 {
            0 | b' ' | 0xD0 | 0xD1 => 28,
            b'e' | b't' => 23,
            b'a' | b'o' | b'i' | b'n' | b's' | b'r' | b'h' | 0xC2..=0xE9 | 0xFF => 20,
            b'l' | b'd' | b'u' | b'c' | b'm' | b'\n' | b'0' | b'_' => 16,
            b'j' | b'q' | b'x' | b'z' => 4,
            b'k' | b'v' | b'1'..=b'9' | b'A'..=b'Z' => 8,
            b'a'..=b'z' | b',' | b'.' | b'\t' | b'\r' | 1 | 0x80..=0x83 | 0xB0..=0xBF => 13,
            _ => 8,
        };
        byte += 1;
    }
    table
};

#[inline(always)]
fn commonness(byte: u8) -> u8 {
    COMMONNESS[usize::from(byte)]
}

/// The offsets of the last, first and middle units of a needle that is not empty.
#[inline(always)]
pub fn ends_and_middle(needle: Needle) -> [usize; 3] {
    let (last, width) = (needle.len() - 1, needle.width);
    [width.low_byte(last), width.low_byte(0), width.low_byte(last / 2)]
}

/// The same, but each moves by one from a space, a control or the start of a UTF-8 character, all
/// of which fill whole texts.
#[inline(always)]
pub fn quick_offsets(needle: Needle) -> [usize; 3] {
    if needle.width != Width::One || needle.len() < 6 {
        return ends_and_middle(needle);
    }
    let (last, middle) = (needle.len() - 1, (needle.len() - 1) / 2);
    let is_poor = |offset: usize| !matches!(needle.bytes[offset], 0x21..0xC0) as usize;
    [last - is_poor(last), is_poor(0), middle + is_poor(middle)]
}

/// The offsets of the three units, among the first few, that are most likely rare and independent
/// of each other.
pub fn rarest_offsets(needle: Needle) -> [u8; 3] {
    if needle.width.units(needle.len()) <= 2 {
        return if needle.len() == 0 {
            [0; 3]
        } else {
            ends_and_middle(needle).map(|offset| offset as u8)
        };
    }
    // A cost in the high byte and an index in the low one, so that a minimum gives both.
    let (mut ranks, mut bytes) = ([0x5000i16; RANKED_UNITS], [0i16; RANKED_UNITS]);
    let offset = |index: usize| needle.width.low_byte(index * needle.width.bytes());
    for index in 0..RANKED_UNITS {
        let Some(&byte) = needle.bytes.get(offset(index)) else { break };
        let byte = if needle.ignores_case { byte.to_ascii_lowercase() } else { byte };
        ranks[index] = i16::from_be_bytes([commonness(byte), index as u8]);
        bytes[index] = byte.into();
    }
    [(); 3].map(|()| offset(take_rarest(&mut ranks, &bytes)) as u8)
}

/// The index with the best rank. Those that would add little beside it become worse: neighbours are
/// often one word or character, and runs repeat one byte.
#[inline(never)]
fn take_rarest(ranks: &mut [i16; RANKED_UNITS], bytes: &[i16; RANKED_UNITS]) -> usize {
    let index = ranks.iter().copied().fold(i16::MAX, i16::min) & 0xFF;
    let taken = bytes[index as usize % RANKED_UNITS];
    for (rank, &byte) in ranks.iter_mut().zip(bytes) {
        let distance = ((*rank & 0xFF) - index).abs();
        let crowding =
            [(distance == 0, 64), (distance < 2, 5), (distance < 3, 3), (byte == taken, 8)];
        let cost: i16 = crowding.iter().map(|&(applies, cost)| cost * i16::from(applies)).sum();
        *rank = rank.saturating_add(cost << 8);
    }
    index as usize % RANKED_UNITS
}
