//! A guess at which bytes of a needle make good first scouts. The text corrects it later.

use crate::kernel::Needle;

/// How many units are ranked. More rarely hold a better scout, and slow `Finder::new` and the start
/// of a long search (`sweep`, 40 kB).
const RANKED_UNITS: usize = 64;
/// How far from a mismatch a better scout is sought.
const NEIGHBOURS: usize = 8;
/// They are ranked in rows that fill a vector.
const LANES: usize = 8;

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

/// The last, first and middle of `bytes`. In six or more, each moves by one from a space, a control or
/// the start of a UTF-8 character, all of which fill whole texts.
#[cfg_attr(optimised, inline(always))]
pub fn quick_offsets(bytes: &[u8]) -> [usize; 3] {
    let [last, first, middle] = ends_and_middle(bytes);
    if bytes.len() < 6 {
        return [last, first, middle];
    }
    let is_poor = |offset: usize| !matches!(bytes[offset], 0x21..0xC0) as usize;
    [last - is_poor(last), first + is_poor(first), middle - is_poor(middle)]
}

/// The last, first and middle of `bytes`. If there are none, they are out of bounds.
#[inline(always)]
pub fn ends_and_middle(bytes: &[u8]) -> [usize; 3] {
    [bytes.len().wrapping_sub(1), 0, bytes.len() / 2]
}

/// The same for units of any width: the low bytes of those within 256 bytes. A needle of two bytes gets
/// both, even if they are one unit, since the fixed scouts take them to cover it.
#[inline(always)]
pub fn spread_offsets(needle: Needle) -> [u8; 3] {
    if needle.len() <= 2 {
        let (low, last) = (needle.width.low_byte(0) as u8, needle.len().saturating_sub(1) as u8);
        return [low, last.saturating_sub(low), low];
    }
    let bytes = &needle.bytes[..needle.len().min(256)];
    let [first, middle, last] = Needle { bytes, ..needle }.spread();
    [last as u8, first as u8, middle as u8]
}

/// The rarest byte of the needle near `offset` in which `text` differs, as it does at `offset`. That one
/// is often a space, or the start of a UTF-8 character (`words`, russian).
#[inline(never)]
pub fn rarest_mismatch(needle: Needle, text: &[u8], offset: usize) -> usize {
    let mut rarest = offset;
    for other in offset.saturating_sub(NEIGHBOURS)..needle.len().min(offset + NEIGHBOURS) {
        let scout = needle.scout(other);
        if commonness(scout.byte) < commonness(needle.scout(rarest).byte) && !scout.admits(text) {
            rarest = other;
        }
    }
    rarest
}

/// The offsets of the three units, among the first few, that are most likely rare and independent
/// of each other.
pub fn rarest_offsets(needle: Needle) -> [u8; 3] {
    if needle.width.units(needle.len()) <= 2 {
        return spread_offsets(needle);
    }
    // A cost in the high byte and an index in the low one, so that a minimum gives both.
    let (mut ranks, mut bytes) =
        ([[0x5000i16; LANES]; RANKED_UNITS / LANES], [[0i16; LANES]; RANKED_UNITS / LANES]);
    let offset = |index: usize| needle.width.low_byte(0) + index * needle.width.bytes();
    let units = needle.width.units(needle.len()).min(RANKED_UNITS);
    for index in 0..units {
        let byte = needle.scout(offset(index)).byte;
        ranks.as_flattened_mut()[index] = i16::from_be_bytes([commonness(byte), index as u8]);
        bytes.as_flattened_mut()[index] = byte.into();
    }
    // A compiler that knows how few rows there are unrolls the loops, to 8 kB of code.
    let rows = core::hint::black_box(units.div_ceil(LANES));
    let mut take = || offset(take_rarest(&mut ranks[..rows], &bytes[..rows])) as u8;
    [take(), take(), take()]
}

/// The index with the best rank. Those that would add little beside it become worse: neighbours are
/// often one word or character, and runs repeat one byte.
#[inline(never)]
fn take_rarest(ranks: &mut [[i16; LANES]], bytes: &[[i16; LANES]]) -> usize {
    let least = ranks.iter().fold([i16::MAX; LANES], |least, row| {
        core::array::from_fn(|lane| least[lane].min(row[lane]))
    });
    let index = least.into_iter().fold(i16::MAX, i16::min) & 0xFF;
    let taken = bytes.as_flattened()[index as usize];
    for (ranks, bytes) in ranks.iter_mut().zip(bytes) {
        *ranks = core::array::from_fn(|lane| {
            let distance = ((ranks[lane] & 0xFF) - index).abs();
            let cost = |applies: bool, cost: i16| cost * i16::from(applies);
            let near = cost(distance == 0, 64)
                + cost(distance < 2, 5)
                + cost(distance < 3, 2)
                + cost(distance < 8, 2);
            ranks[lane].saturating_add((near + cost(bytes[lane] == taken, 8)) << 8)
        });
    }
    index as usize
}
