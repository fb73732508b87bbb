//! A guess at which bytes of a needle make good first scouts. The text corrects it later.

use crate::kernel::{Needle, Width};

/// How many units are ranked. More rarely hold a better scout, and slow `Finder::new` and the start
/// of a long search (`sweep`, 40 kB).
const RANKED_UNITS: usize = 48;

/// How common each byte is in text and data, at about four points for a factor of two.
static COMMONNESS: [u8; 256] = {
    let (mut table, mut byte) = ([0; 256], 0);
    while byte < 256 {
        table[byte] = match byte as u8 {
            0 | b' ' | 0xD0 | 0xD1 => 30,
            b'e' => 26,
            b't' => 24,
            b'a' | b'o' | b'i' | b'n' | b's' | 0xC2..=0xE9 | 0xFF => 23,
            b'r' | b'h' => 21,
            // The second bytes of Russian's commonest letters go with English's middling ones.
            b'l' | b'd' | b'0' | 0xB0 | 0xB5 | 0xB8 | 0xBD | 0xBE | 0x82 => 19,
            b'c' | b'u' | b'm' | b'f' | b'_' | b'\n' | 0x80 | 0x81 | 0xB2 | 0xBA..=0xBC => 17,
            b'p' | b'g' | b'w' | b'y' | b',' | b'\t' | b'1' | 0x83 | 0xB4 | 0xBF => 15,
            b'b' | b'.' | b'\r' | b'"' | b'2'..=b'9' | 1 | 0xB1..=0xB9 | 0x87 | 0x8B..=0x8F => 13,
            b'v' | b'k' | b'-' | b'/' | b':' | b'(' | b')' | b'A' | b'E' | b'I' | b'S' | b'T' => 10,
            b'j' | b'q' | b'x' | b'z' => 5,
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

/// The needle's ends and middle. Each moves by one from a space, a control or the start of a UTF-8
/// character, all of which fill whole texts.
#[cfg_attr(optimised, inline(always))]
pub fn quick_offsets(needle: Needle) -> [usize; 3] {
    let (Width::One, [first_byte, _, _, _, _, .., last_byte]) = (needle.width, needle.bytes) else {
        return needle.ends_and_middle();
    };
    let (last, middle) = (needle.len() - 1, needle.len() / 2);
    let is_poor = |byte: u8| !matches!(byte, 0x21..0xC0) as usize;
    [last - is_poor(*last_byte), is_poor(*first_byte), middle - is_poor(needle.bytes[middle])]
}

/// The offsets of the three units, among the first few, that are most likely rare and independent
/// of each other.
pub fn rarest_offsets(needle: Needle) -> [u8; 3] {
    if needle.width.units(needle.len()) <= 2 {
        return if needle.len() == 0 {
            [0; 3]
        } else {
            quick_offsets(needle).map(|offset| offset as u8)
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
        let crowding = [
            (distance == 0, 64),
            (distance < 2, 5),
            (distance < 3, 2),
            (distance < 8, 2),
            (byte == taken, 8),
        ];
        let cost: i16 = crowding.iter().map(|&(applies, cost)| cost * i16::from(applies)).sum();
        *rank = rank.saturating_add(cost << 8);
    }
    index as usize % RANKED_UNITS
}
