//! Single characters of text that need not be valid UTF-8.

/// The most bytes that a character takes.
pub const LONGEST_CHAR: usize = 4;
/// The byte-order mark.
pub const MARK: &[u8] = "\u{FEFF}".as_bytes();

/// The character that `text` starts with, if it starts with a valid one.
pub fn first_char(text: &[u8]) -> Option<char> {
    let length = text.first()?.leading_ones().max(1) as usize;
    only_char(text.get(..length)?)
}

/// The character that `text` ends with, if it ends with a valid one.
pub fn last_char(text: &[u8]) -> Option<char> {
    let end = &text[text.len().saturating_sub(LONGEST_CHAR)..];
    let start = end.iter().rposition(|byte| byte.leading_ones() != 1)?;
    only_char(&end[start..])
}

/// Decodes a copy, since the bytes of a mapped file could change once they had been validated.
fn only_char(bytes: &[u8]) -> Option<char> {
    let mut copy = [0; LONGEST_CHAR];
    let copy = copy.get_mut(..bytes.len())?;
    copy.copy_from_slice(bytes);
    str::from_utf8(copy).ok()?.chars().next().filter(|c| c.len_utf8() == bytes.len())
}

/// Whether position `at` falls between the bytes of a valid character.
pub fn is_inside_char(text: &[u8], at: usize) -> bool {
    (at.saturating_sub(LONGEST_CHAR - 1)..at)
        .any(|start| first_char(&text[start..]).is_some_and(|c| start + c.len_utf8() > at))
}

#[inline]
pub fn is_valid(text: &[u8]) -> bool {
    /// Too short to repay the call of a vectorised check.
    const SHORT: usize = 256;
    (text.len() < SHORT && text.is_ascii()) || simdutf8::basic::from_utf8(text).is_ok()
}

/// Bytes as `--hex` takes them.
pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// `text` without what may be part of a character, at those of its ends that were cut.
pub fn without_cut_chars(mut text: &[u8], is_start_cut: bool, is_end_cut: bool) -> &[u8] {
    let continues = |byte: &&u8| byte.leading_ones() == 1;
    if is_start_cut {
        text = &text[text.iter().take(LONGEST_CHAR - 1).take_while(continues).count()..];
    }
    let length = 1 + text.iter().rev().take(LONGEST_CHAR - 1).take_while(continues).count();
    match text.len().checked_sub(length) {
        Some(last) if is_end_cut && text[last].leading_ones() as usize > length => &text[..last],
        _ => text,
    }
}
