//! What is amiss with a list of patterns, as it was saved.

use super::cause::Cause;
use crate::matching::utf8;

/// The causes that lie in the list's encoding and line ends.
pub fn misread_list(lines: &[Vec<u8>]) -> Option<Cause> {
    let any_holds = |byte| lines.iter().any(|line| line.contains(&byte));
    if !lines.iter().all(|line| utf8::is_valid(line)) {
        Some(Cause::PatternsNotUtf8)
    } else {
        any_holds(b'\r').then_some(Cause::CarriageReturns)
    }
}

/// The causes that lie in what was typed or exported. Where whole lines are sought, blank lines
/// and indentation are usually meant.
pub fn stray_characters(lines: &[Vec<u8>], whole_lines: bool) -> impl Iterator<Item = Cause> {
    let is_space = |c: char| (c.is_whitespace() && c != '\r') || c == '\u{200B}';
    let is_spaced = |line: &Vec<u8>| {
        !(line.first().is_some_and(u8::is_ascii_graphic)
            && line.last().is_some_and(u8::is_ascii_graphic))
            && (utf8::last_char(line).is_some_and(is_space)
                || (!whole_lines && utf8::first_char(line).is_some_and(is_space)))
    };
    let blank = lines.iter().position(Vec::is_empty).filter(|_| !whole_lines);
    let spaced = lines.iter().position(is_spaced);
    let is_in_all = |&c: &u8| {
        let has_it =
            |line: &Vec<u8>| if c == b'"' { line.ends_with(&[c]) } else { line.contains(&c) };
        !lines.is_empty() && lines.iter().all(has_it)
    };
    [
        blank.map(|index| Cause::BlankPattern(index + 1)),
        spaced.map(|index| Cause::SpacedPattern(index + 1)),
        b"\",;".iter().copied().find(is_in_all).map(|c| Cause::PatternsAsCells(c.into())),
    ]
    .into_iter()
    .flatten()
}
