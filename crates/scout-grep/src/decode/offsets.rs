//! The way back from a position in decoded text to a byte offset in the file.

use std::collections::VecDeque;

use encoding_rs::ISO_2022_JP;

use super::charset::Charset;

/// The length of an escape sequence of ISO-2022-JP, whose characters are all shorter.
const ESCAPE_LENGTH: u8 = 3;

/// Where line breaks have been taken out of the text, with the totals up to there.
#[derive(Clone, Copy, Default)]
struct Break {
    position: u64,
    bytes: u64,
    lines: u64,
}

/// Only the part of the text that may still be printed is remembered.
#[derive(Default)]
pub struct OffsetMap {
    /// For each byte of text from `first` on, the file bytes that it stands for. A character's
    /// first byte stands for all of them. Absent when the text is the file's own bytes.
    widths: Option<Vec<u8>>,
    first: u64,
    /// The position last asked for. The next is usually near.
    position: u64,
    /// The file offset of `position`.
    offset: u64,
    /// Whether a character's width may include an escape sequence before it.
    has_escapes: bool,
    breaks: VecDeque<Break>,
}

impl OffsetMap {
    /// For text that starts after a byte-order mark of `mark_length` bytes, and is decoded from
    /// `charset` if there is one.
    pub fn new(mark_length: usize, charset: Option<Charset>) -> Self {
        Self {
            widths: charset.map(|_| Vec::new()),
            offset: mark_length as u64,
            has_escapes: charset == Some(Charset::Standard(ISO_2022_JP)),
            ..Self::default()
        }
    }

    /// Adds text whose characters each came from `width(length in UTF-8)` bytes.
    pub fn push_chars(&mut self, text: &[u8], width: fn(usize) -> u8) {
        // Indexed by the leading ones of a byte, which are one for a continuation byte.
        let by_leading_ones = [width(1), 0, width(2), width(3), width(4)];
        let widths = text.iter().map(|b| by_leading_ones[b.leading_ones() as usize]);
        self.widths.get_or_insert_default().extend(widths);
    }

    /// Adds `length` bytes of text, at least one, that came from `width` bytes together.
    pub fn push_group(&mut self, length: usize, width: usize) {
        let widths = self.widths.get_or_insert_default();
        widths.push(u8::try_from(width).expect("no character takes 256 bytes"));
        widths.resize(widths.len() + length - 1, 0);
    }

    /// The widths of the text that has been decoded, if they are kept.
    pub(super) fn widths(&mut self) -> Option<&mut Vec<u8>> {
        self.widths.as_mut()
    }

    /// Records that a line break of `width` bytes stood before `position`.
    pub(super) fn push_break(&mut self, position: u64, width: u64) {
        let last = self.breaks.back().copied().unwrap_or_default();
        if last.position == position {
            self.breaks.pop_back();
        }
        self.breaks.push_back(Break { position, bytes: last.bytes + width, lines: last.lines + 1 });
    }

    fn break_before(&self, position: u64) -> Break {
        let passed = self.breaks.partition_point(|taken| taken.position <= position);
        passed.checked_sub(1).map(|last| self.breaks[last]).unwrap_or_default()
    }

    /// The line and the column, from 1, that a position of unwrapped text has in the file.
    pub fn wrapped_place(&self, position: u64) -> (u64, u64) {
        let last = self.break_before(position);
        (last.lines + 1, position - last.position + 1)
    }

    /// The offset of the character at `position` itself, past any escape sequence.
    #[inline]
    pub fn char_offset(&mut self, position: u64) -> u64 {
        let width = || self.widths.as_ref()?.get((position - self.first) as usize);
        let is_escaped = self.has_escapes && width().is_some_and(|&width| width > ESCAPE_LENGTH);
        self.file_offset(position) + if is_escaped { ESCAPE_LENGTH.into() } else { 0 }
    }

    /// The end of the text, and anything after it, maps to the end of what has been decoded.
    #[inline]
    pub fn file_offset(&mut self, position: u64) -> u64 {
        self.offset_without_breaks(position) + self.break_before(position).bytes
    }

    #[inline]
    fn offset_without_breaks(&mut self, position: u64) -> u64 {
        let Some(widths) = &self.widths else {
            return self.offset + position;
        };
        let index = |position: u64| widths.len().min((position - self.first) as usize);
        let (old, new) = (index(self.position), index(position));
        let sum = |widths: &[u8]| widths.iter().map(|&width| u64::from(width)).sum::<u64>();
        if new >= old {
            self.offset += sum(&widths[old..new]);
        } else {
            self.offset -= sum(&widths[new..old]);
        }
        self.position = self.first + new as u64;
        self.offset
    }

    /// Promises that nothing before `position` will be asked for.
    pub fn forget_before(&mut self, position: u64) {
        let passed = self.breaks.partition_point(|taken| taken.position <= position);
        self.breaks.drain(..passed.saturating_sub(1));
        let forgotten = (position - self.first) as usize;
        // Waiting until half can go keeps the moving linear.
        if self.widths.as_ref().is_some_and(|w| forgotten * 2 >= w.len()) {
            self.file_offset(position);
            let widths = self.widths.get_or_insert_default();
            widths.drain(..(self.position - self.first) as usize);
            self.first = self.position;
        }
    }
}
