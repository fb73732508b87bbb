//! A `str` as UTF-8, and the way back from bytes to characters.
//!
//! A lone surrogate takes three bytes, as with Python's `surrogatepass`, and so matches only itself.
//! Python's own encoder would refuse it, and would keep its copy for as long as the `str` lives.

use std::borrow::Cow;

use crate::memory::NoMemory;
use crate::units::Units;

/// Units that are classified together, so that no branch depends on a single one.
const BLOCK: usize = 32;

/// What offsets in a text count.
#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    Bytes,
    Chars,
}

impl Measure {
    /// The size of the first `len` bytes of `text`.
    #[inline(always)]
    pub fn of(self, text: &[u8], len: usize) -> usize {
        match self {
            Self::Bytes => len,
            Self::Chars => count_chars(text, len),
        }
    }
}

pub fn encode(text: Units<'_>) -> Result<Cow<'_, [u8]>, NoMemory> {
    if let Some(ascii) = as_ascii(text) {
        return Ok(ascii.into());
    }
    let mut bytes = Vec::new();
    encode_in(text, &mut bytes)?;
    Ok(bytes.into())
}

/// The same, with `room` for the bytes if they are not the text's own.
#[inline]
pub fn encode_in<'a>(text: Units<'a>, room: &'a mut Vec<u8>) -> Result<&'a [u8], NoMemory> {
    if let Some(ascii) = as_ascii(text) {
        return Ok(ascii);
    }
    room.clear();
    match text {
        Units::Ucs1(units) => append(room, units)?,
        Units::Ucs2(units) => append(room, units)?,
        Units::Ucs4(units) => append(room, units)?,
    }
    Ok(room)
}

#[inline]
fn as_ascii(text: Units<'_>) -> Option<&[u8]> {
    match text {
        Units::Ucs1(units) if units.is_ascii() => Some(units),
        _ => None,
    }
}

fn append<T: Copy + Into<u32>>(bytes: &mut Vec<u8>, units: &[T]) -> Result<(), NoMemory> {
    let mut encoded = [0; 4 * BLOCK + 4];
    bytes.try_reserve(units.len())?;
    for block in units.chunks(BLOCK) {
        bytes.try_reserve(4 * block.len())?;
        let codes = block.iter().map(|&unit| unit.into());
        let len = match codes.clone().fold(0, |all, code| all | code) {
            ..0x80 => {
                bytes.extend(codes.map(|code| code as u8));
                continue;
            }
            0x80..0x800 => pack::<2>(codes, &mut encoded),
            0x800..0x1_0000 => pack::<3>(codes, &mut encoded),
            _ => pack::<4>(codes, &mut encoded),
        };
        bytes.extend_from_slice(&encoded[..len]);
    }
    Ok(())
}

/// Encodes a block whose characters take at most `LONGEST` bytes each, and gives its length.
#[inline(always)]
fn pack<const LONGEST: usize>(
    codes: impl Iterator<Item = u32>,
    out: &mut [u8; 4 * BLOCK + 4],
) -> usize {
    // The first loop has no dependency between characters, so it becomes vector code.
    let (mut words, mut lens) = ([0; BLOCK], [0; BLOCK]);
    for ((word, len), code) in words.iter_mut().zip(&mut lens).zip(codes) {
        let tail = |shift: u32| 0x80 | code >> shift & 0x3F;
        (*word, *len) = if code < 0x80 {
            (code, 1u32)
        } else if LONGEST == 2 || code < 0x800 {
            (0xC0 | code >> 6 | tail(0) << 8, 2)
        } else if LONGEST == 3 || code < 0x1_0000 {
            (0xE0 | code >> 12 | tail(6) << 8 | tail(0) << 16, 3)
        } else {
            (0xF0 | code >> 18 | tail(12) << 8 | tail(6) << 16 | tail(0) << 24, 4)
        };
    }
    words.iter().zip(lens).fold(0, |at, (word, len)| {
        out[at.min(4 * BLOCK)..][..4].copy_from_slice(&word.to_le_bytes());
        at + len as usize
    })
}

/// How many characters start in the first `len` bytes of `text`. What follows them lets a short
/// count take one step.
#[inline(always)]
pub fn count_chars(text: &[u8], len: usize) -> usize {
    const STEP: usize = 64;
    static ONES_THEN_ZEROS: [[u8; STEP]; 2] = [[1; STEP], [0; STEP]];
    let starts_char = |byte: u8| byte as i8 >= -0x40;
    let (mut count, mut at) = (0, 0);
    while let Some(step) = text[at..].first_chunk::<STEP>() {
        let wanted = &ONES_THEN_ZEROS.as_flattened()[STEP - (len - at).min(STEP)..][..STEP];
        let counts = step.iter().zip(wanted).map(|(&byte, one)| u8::from(starts_char(byte)) & one);
        count += usize::from(counts.fold(0, u8::wrapping_add));
        at += STEP;
        if at >= len {
            return count;
        }
    }
    count + text[at..len].iter().filter(|&&byte| starts_char(byte)).count()
}
