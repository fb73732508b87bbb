//! Bytes read as *symbols*: folded characters, and single bytes where the UTF-8 is invalid.

use super::fold::fold;

/// The code of a folded character, or [`INVALID`] plus a byte.
pub type Symbol = u32;

pub const INVALID: Symbol = char::MAX as u32 + 1;

/// The symbol that starts at `at`, which must be inside `text`, and its length.
#[inline(always)]
pub fn symbol_at(text: &[u8], at: usize) -> (Symbol, usize) {
    let (code, len) = code_at(text, at);
    (if code < INVALID { fold(code) } else { code }, len)
}

/// The same, not folded.
#[inline(always)]
pub fn code_at(text: &[u8], at: usize) -> (Symbol, usize) {
    let bits = |byte: u8, shift: u32| u32::from(byte & 0x3F) << shift;
    match text[at..] {
        [a @ ..0x80, ..] => (a.into(), 1),
        [a @ 0xC2..0xE0, b @ 0x80..0xC0, ..] => (bits(a, 6) | bits(b, 0), 2),
        [a @ 0xE0..0xF0, b @ 0x80..0xC0, c @ 0x80..0xC0, ..] => {
            match bits(a & 0xF, 12) | bits(b, 6) | bits(c, 0) {
                code @ (0x800..0xD800 | 0xE000..) => (code, 3),
                _ => (INVALID + u32::from(a), 1),
            }
        }
        [a @ 0xF0..0xF8, b @ 0x80..0xC0, c @ 0x80..0xC0, d @ 0x80..0xC0, ..] => {
            match bits(a & 0x7, 18) | bits(b, 12) | bits(c, 6) | bits(d, 0) {
                code @ 0x1_0000..INVALID => (code, 4),
                _ => (INVALID + u32::from(a), 1),
            }
        }
        _ => (INVALID + u32::from(text[at]), 1),
    }
}

/// The symbols of `text`.
pub fn symbols(text: &[u8]) -> impl Iterator<Item = Symbol> {
    let mut at = 0;
    core::iter::from_fn(move || {
        let (symbol, len) = (at < text.len()).then(|| symbol_at(text, at))?;
        at += len;
        Some(symbol)
    })
}

/// The character that `symbol` is, or else its invalid byte.
pub fn character(symbol: Symbol) -> Result<char, u8> {
    char::from_u32(symbol).ok_or(symbol as u8)
}

/// Where the symbol that holds the byte at `at` starts. UTF-8 tells that from the bytes nearby.
#[inline]
pub fn symbol_start(text: &[u8], at: usize) -> usize {
    let is_continuation = |offset: usize| matches!(text[offset], 0x80..0xC0);
    match (at.saturating_sub(3)..at + 1).rfind(|&offset| !is_continuation(offset)) {
        Some(lead) if lead == at || lead + code_at(text, lead).1 > at => lead,
        _ => at,
    }
}
