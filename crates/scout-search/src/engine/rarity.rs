//! A guess at which bytes of a needle make good first scouts. The text corrects it later.

use crate::kernel::{Needle, Width};

/// How many units are ranked. More rarely hold a better scout, and slow `Finder::new` and the start
/// of a long search (`sweep`, 40 kB). Their offsets must fit in a byte.
const RANKED_UNITS: usize = 64;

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
pub fn commonness(byte: u8) -> u8 {
    COMMONNESS[usize::from(byte)]
}

/// Without ranking: the needle's last, first and middle units. Each moves by one if it is a space,
/// a control or the start of a UTF-8 character, all of which fill whole texts.
#[inline(always)]
pub fn spread_offsets(needle: Needle) -> [u32; 3] {
    let last = (needle.len() - 1).min(u32::MAX as usize);
    let middle = last / 2;
    if needle.width != Width::One {
        return wide_offsets(needle, [last, 0, middle]);
    }
    if last < 5 {
        return [last as u32, 0, middle as u32];
    }
    let is_poor = |offset: usize| !matches!(needle.bytes[offset], 0x21..0xC0) as usize;
    [(last - is_poor(last)) as u32, is_poor(0) as u32, (middle + is_poor(middle)) as u32]
}

/// The low bytes of the units at these offsets. A needle of one unit gives its two lowest bytes.
#[inline(always)]
fn wide_offsets(needle: Needle, [a, b, c]: [usize; 3]) -> [u32; 3] {
    let low_byte = |offset| needle.width.low_byte(offset) as u32;
    [low_byte(a), low_byte(b) ^ u32::from(needle.len() == needle.width.bytes()), low_byte(c)]
}

/// The three units, among the first few, that are most likely rare and independent of each other.
pub fn rarest_offsets(needle: Needle) -> [u8; 3] {
    let width = needle.width.bytes();
    let count = (needle.len() >> width.ilog2()).min(RANKED_UNITS);
    // A cost in the high byte and its index in the low one, so that a minimum gives both.
    let (mut costs, mut bytes) = ([0u16; RANKED_UNITS], [0u8; RANKED_UNITS]);
    let (costs, bytes) = (&mut costs[..count], &mut bytes[..count]);
    for index in 0..count {
        let unit = needle.folded_unit(needle.bytes, index * width);
        // The low byte of a character beyond ASCII is no letter, whatever it looks like.
        let cost = commonness(if width == 1 || unit < 0x80 { unit as u8 } else { b'A' });
        (costs[index], bytes[index]) = (u16::from_be_bytes([cost, index as u8]), unit as u8);
    }
    let mut picks = [0; 3];
    for pick in picks.iter_mut().take(count) {
        let index = costs.iter().copied().fold(u16::MAX, u16::min) as u8;
        let taken = bytes[usize::from(index)];
        for (cost, &byte) in costs.iter_mut().zip(&*bytes) {
            *cost += u16::from(crowding(index.abs_diff(*cost as u8), byte == taken)) << 8;
        }
        *pick = usize::from(index) * width;
    }
    let [a, b, c] = wide_offsets(needle, picks);
    [a as u8, if needle.len() > 1 { b as u8 } else { 0 }, c as u8]
}

/// How much less a scout adds beside another, on the scale of [`commonness`]. Neighbours are often
/// one word or character, and runs repeat one byte. No sum of the other costs reaches that of being
/// taken, and three rounds of them all fit in a byte.
#[inline(always)]
fn crowding(distance: u8, is_same_byte: bool) -> u8 {
    100 * u8::from(distance == 0)
        + 8 * u8::from(distance == 1)
        + 3 * u8::from(distance == 2)
        + 8 * u8::from(is_same_byte)
}
