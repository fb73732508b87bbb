//! Telling an encoding from the first bytes of an input.

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

use super::charset::Charset;
use crate::matching::utf8;

/// How much of an input is looked at.
pub const SAMPLE_SIZE: usize = 4096;
/// With no space or line end among them, fewer characters than this could be anything.
const FEWEST_CHARS: usize = 4;
/// Almost any two bytes spell an ideograph, so East Asian text must show more of itself.
const FEWEST_EAST_ASIAN_CHARS: usize = 8;

/// UTF-32LE comes before UTF-16LE, whose mark is the start of its own.
fn marks() -> [(&'static [u8], Charset); 5] {
    [
        (b"\xEF\xBB\xBF", Charset::Standard(UTF_8)),
        (b"\xFF\xFE\0\0", Charset::Utf32 { big_endian: false }),
        (b"\0\0\xFE\xFF", Charset::Utf32 { big_endian: true }),
        (b"\xFF\xFE", Charset::Standard(UTF_16LE)),
        (b"\xFE\xFF", Charset::Standard(UTF_16BE)),
    ]
}

/// The encoding that a mark at the start names, and the mark's length.
pub fn byte_order_mark(start: &[u8]) -> Option<(Charset, usize)> {
    let (mark, charset) = marks().into_iter().find(|(m, _)| start.starts_with(m))?;
    Some((charset, mark.len()))
}

pub fn may_become_mark(start: &[u8]) -> bool {
    let is_prefix = |mark: &[u8]| mark.len() > start.len() && mark.starts_with(start);
    marks().iter().any(|(mark, _)| is_prefix(mark))
}

/// Whether `start` could be the first few bytes of UTF-16, and holds no line to answer yet.
pub fn may_become_utf16(start: &[u8]) -> bool {
    let is_short = start.len() < 2 * FEWEST_CHARS;
    is_short && !start.contains(&b'\n') && (start.len() < 2 || start.contains(&0))
}

/// Whether `bytes` are UTF-8 with no byte-order mark and no NUL.
pub fn is_plain_text(bytes: &[u8]) -> bool {
    byte_order_mark(bytes).is_none() && !bytes.contains(&0) && utf8::is_valid(bytes)
}

/// UTF-16 with no mark, where that is the only sensible reading. To take a binary file for UTF-16
/// would hide its strings, so one character that does not belong in text rules it out.
pub fn evident_utf16(start: &[u8], is_whole: bool) -> Option<Charset> {
    let sample = &start[..start.len().min(SAMPLE_SIZE)];
    let is_odd = is_whole && start.len() <= SAMPLE_SIZE && start.len() % 2 == 1;
    if is_odd || !scout_search::contains(sample, &[0]) {
        return None;
    }
    let little: fn([u8; 2]) -> u16 = u16::from_le_bytes;
    let readings = [(UTF_16LE, little), (UTF_16BE, u16::from_be_bytes)]
        .map(|(encoding, unit)| Some((encoding, read_as_text(sample, unit)?)));
    let pick = |is_evident: &dyn Fn(&[char]) -> bool| {
        let mut readings = readings.iter().flatten();
        let (encoding, _) = readings.find(|(_, text)| is_evident(text))?;
        Some(Charset::Standard(encoding))
    };
    let alphabetic = pick(&is_alphabetic_text).filter(|_| !has_8_bit_line(sample));
    alphabetic.or_else(|| pick(&|text| is_east_asian_text(text, sample)))
}

/// Whether `bytes` hold a whole line of UTF-8, as they do where two programs have written one file.
pub fn has_8_bit_line(bytes: &[u8]) -> bool {
    /// A few ideographs of UTF-16 may read as a shorter line.
    const CONVINCING_LENGTH: usize = 8;
    let mut end = 0;
    bytes.split_inclusive(|&byte| byte == b'\n').any(|piece| {
        let is_first = end == 0;
        end += piece.len();
        // The NUL is the second half of a newline in UTF-16LE.
        let line = piece.strip_prefix(b"\0").unwrap_or(piece);
        let Some(Ok(line)) = line.strip_suffix(b"\n").map(str::from_utf8) else {
            return false;
        };
        let is_text = line.chars().all(|c| !c.is_control() || matches!(c, '\t' | '\r' | '\x1B'));
        let is_convincing = line.len() >= CONVINCING_LENGTH
            || line.ends_with('\r')
            || (is_first && piece[0] != 0 && bytes.get(end) != Some(&0));
        is_text && is_convincing && !line.is_empty()
    })
}

/// The characters of `sample`, unless one of them has no place in text.
fn read_as_text(sample: &[u8], unit: fn([u8; 2]) -> u16) -> Option<Vec<char>> {
    let mut units = sample.as_chunks().0;
    if let [whole @ .., last] = units
        && (0xD800..0xDC00).contains(&unit(*last))
    {
        // The sample ends in the middle of a surrogate pair.
        units = whole;
    }
    let belongs = |c: &char| match c {
        '\t'..='\r' | '\x1A' | '\x1B' => true,
        '\u{FFFE}' | '\u{FFFF}' => false,
        _ => !c.is_control(),
    };
    char::decode_utf16(units.iter().map(|&pair| unit(pair)))
        .map(|c| c.ok().filter(belongs))
        .collect()
}

/// In most alphabets a character's high byte is a control code, which 8-bit text is not full of.
fn is_alphabetic_text(text: &[char]) -> bool {
    let is_telling = |c: &&char| matches!(**c as u32 >> 8, 0x00..=0x09 | 0x0E..=0x1F);
    let telling = text.iter().filter(is_telling).count();
    let is_long = text.len() >= FEWEST_CHARS;
    let has_words = text.contains(&'\n') || (is_long && text.contains(&' '));
    let is_one_word = is_long && text.iter().all(|&c| c <= '\u{FF}');
    telling * 4 >= text.len() * 3 && text.len() > 1 && (has_words || is_one_word)
}

fn is_east_asian_text(text: &[char], sample: &[u8]) -> bool {
    let is_usual = |c: &char| {
        matches!(*c as u32,
            0..=0x4FF // Latin, Greek and Cyrillic
            | 0x2000..=0x27FF // punctuation and symbols
            | 0x3000..=0x33FF // kana and their punctuation
            | 0x4E00..=0x9FFF // ideographs
            | 0xAC00..=0xD7A3 // Hangul
            | 0xFE00..=0xFFEF // variation selectors and full-width forms
            | 0x1F000..=0x2FFFF // emoji and rare ideographs
        )
    };
    // ASCII with a few NULs reads as ideographs too, but has no high bytes.
    let high_bytes = sample.iter().filter(|byte| !byte.is_ascii()).count();
    let is_utf8 = str::from_utf8(sample).map_or_else(|e| e.error_len().is_none(), |_| true);
    text.len() >= FEWEST_EAST_ASIAN_CHARS
        && text.contains(&'\n')
        && text.iter().all(is_usual)
        && high_bytes * 8 >= text.iter().filter(|c| !c.is_ascii()).count()
        && !is_utf8
}
