//! Writing results, in grep's format or as JSON Lines.

mod color;
mod console;
mod json;
mod progress;
mod text;

use std::borrow::Cow;
use std::io;
use std::ops::Range;

pub use color::Colors;
pub use console::{Console, FOUND, NOT_FOUND, TROUBLE, tell};
pub use progress::Progress;

use crate::decode::OffsetMap;

/// Output is handed on in pieces of about this size, since each may wake the reader of a pipe.
const SPILL_SIZE: usize = 256 * 1024;

pub struct Format {
    pub json: bool,
    pub colors: Colors,
    pub file_names: bool,
    /// Whether the members of archives are named, as they are even where files are not.
    pub member_names: bool,
    /// Whether a NUL follows each file name.
    pub null_after_name: bool,
    pub line_numbers: bool,
    pub columns: bool,
    /// Whether a line is printed again for each of its matches.
    pub line_per_match: bool,
    pub byte_offsets: bool,
    /// Whether numbers are padded, and a tab comes before the text.
    pub initial_tab: bool,
    pub only_matching: bool,
    /// What is printed in place of each match.
    pub replacement: Option<Vec<u8>>,
    /// Whether all the text is printed with its matches replaced, and with nothing added but names.
    pub is_filter: bool,
    /// Whether the user is told when something is withheld as binary.
    pub announces_binary: bool,
    /// Whether a line that is not UTF-8 counts as binary.
    pub withholds_invalid: bool,
    pub terminator: u8,
    /// Whether any context was asked for, even of no lines.
    pub has_context: bool,
    /// The whole line that parts groups of context, or nothing.
    pub separator: Vec<u8>,
}

impl Format {
    /// An input's output starts with a separator, which the first to select anything must lose.
    pub fn without_first_separator<'a>(&self, output: &'a [u8]) -> &'a [u8] {
        output.strip_prefix(self.separator.as_slice()).unwrap_or(output)
    }
}

/// Where a printer's bytes go. An outlet that fails keeps the error, and closes.
pub trait Outlet: Send {
    fn send(&mut self, bytes: &[u8]);

    /// Whether the search may as well stop.
    fn is_closed(&self) -> bool;

    fn flush(&mut self) {}

    fn note_read(&mut self, _bytes: usize) {}
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Selected,
    Context,
}

/// A line without its terminator, or a part of one.
pub struct Line<'a> {
    pub text: &'a [u8],
    /// Where it starts in the input's decoded text.
    pub position: u64,
    pub number: u64,
    /// Where its match starts in the whole line, in bytes from 1. Absent if it has none.
    pub column: Option<u64>,
    pub role: Role,
    pub is_known_utf8: bool,
}

/// Takes the place of a match in a line, and the index of its pattern.
pub type Visit<'a> = &'a mut dyn FnMut(Range<usize>, usize);

/// A file, or a member of the archive that it is.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub path: &'a [u8],
    pub member: Option<&'a [u8]>,
}

impl<'a> Name<'a> {
    pub fn shown(self) -> Cow<'a, [u8]> {
        self.member.map_or(self.path.into(), |it| [self.path, b"{", it, b"}"].concat().into())
    }
}

/// Prints the results of one file.
pub struct Printer<'a> {
    format: &'a Format,
    /// Absent for the sums over all files.
    name: Option<Name<'a>>,
    shown_name: Cow<'a, [u8]>,
    /// Whether each line starts with that.
    prints_name: bool,
    out: Output<'a>,
    pub offsets: OffsetMap,
    has_withheld: bool,
    number_width: usize,
}

impl<'a> Printer<'a> {
    /// What has not reached `outlet` when the printer is dropped is left in `buffer`.
    pub fn new(
        format: &'a Format,
        name: Name<'a>,
        buffer: &'a mut Vec<u8>,
        outlet: &'a mut dyn Outlet,
    ) -> Self {
        Self {
            name: Some(name),
            shown_name: name.shown(),
            prints_name: if name.member.is_some() {
                format.member_names
            } else {
                format.file_names
            },
            ..Self::nameless(format, buffer, outlet)
        }
    }

    pub fn nameless(
        format: &'a Format,
        buffer: &'a mut Vec<u8>,
        outlet: &'a mut dyn Outlet,
    ) -> Self {
        Self {
            format,
            name: None,
            shown_name: Cow::default(),
            prints_name: false,
            out: Output { buffer, outlet },
            offsets: OffsetMap::default(),
            has_withheld: false,
            number_width: 0,
        }
    }

    /// Whether every byte outside the matches must come out as it went in.
    pub fn is_filter(&self) -> bool {
        self.format.is_filter && !self.prints_name
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.out.put(bytes);
    }

    /// Says that the input's last line, which has just been handled, had no terminator.
    pub fn note_missing_terminator(&mut self) {
        if self.is_filter() {
            self.out.buffer.pop();
        }
    }

    /// Pads numbers to the width of the largest that an input of `size` bytes can have, as grep does.
    pub fn align_numbers(&mut self, size: Option<u64>) {
        let largest =
            size.map_or(i64::MAX as u64, |size| size + u64::from(self.format.line_numbers));
        self.number_width = itoa::Buffer::new().format(largest).len();
    }

    /// Prints a line. `matches` is called, if the format needs them, to visit the line's matches.
    #[inline]
    pub fn line(&mut self, line: &Line, matches: impl Fn(Visit)) {
        let replacement = self.format.replacement.as_deref();
        if self.format.only_matching {
            // As in grep, a binary match hides the rest of its line.
            let had_withheld = std::mem::take(&mut self.has_withheld);
            matches(&mut |found, pattern| {
                let part = Line {
                    text: replacement.unwrap_or(&line.text[found.clone()]),
                    position: line.position + found.start as u64,
                    column: Some(found.start as u64 + 1),
                    is_known_utf8: false,
                    ..*line
                };
                if !self.has_withheld {
                    self.excerpt(&part, 0..part.text.len(), pattern);
                }
            });
            self.has_withheld |= had_withheld;
        } else if self.format.json {
            let offset = self.offsets.file_offset(line.position);
            self.json_line(line, offset, replacement, matches);
        } else if self.format.columns {
            self.text_line_with_column(line, matches);
        } else {
            self.text_line(line, matches);
        }
    }

    /// Prints a part of a line that holds one match.
    pub fn excerpt(&mut self, part: &Line, found: Range<usize>, pattern: usize) {
        if self.format.json {
            let offset = self.offsets.char_offset(part.position);
            self.json_line(part, offset, None, |visit| visit(found.clone(), pattern));
        } else {
            self.text_excerpt(part, found);
        }
    }

    pub fn offset(&mut self, number: u64, column: u64, position: u64, pattern: usize) {
        let offset = self.offsets.char_offset(position);
        if self.format.json {
            self.json_offset(number, offset, pattern);
        } else {
            self.text_offset(number, column, offset);
        }
    }

    pub fn total(&mut self, count: u64) {
        if self.format.json {
            self.json_total(count);
        } else {
            self.text_total(count);
        }
    }

    pub fn pattern_count(&mut self, index: usize, pattern: &[u8], count: u64) {
        if self.format.json {
            self.json_pattern_count(index, pattern, count);
        } else {
            self.text_pattern_count(pattern, count);
        }
    }

    pub fn count(&mut self, count: u64) {
        if self.format.json {
            self.json_count(count);
        } else {
            self.text_count(count);
        }
    }

    pub fn name(&mut self) {
        if self.format.json {
            self.json_name();
        } else {
            self.text_name();
        }
    }

    pub fn separator(&mut self) {
        self.out.put(&self.format.separator);
    }

    /// Whether a line was not printed, because it is not UTF-8.
    pub fn has_withheld(&self) -> bool {
        self.has_withheld
    }

    pub fn flush(&mut self) {
        self.out.spill();
        self.out.outlet.flush();
    }

    pub fn is_closed(&self) -> bool {
        self.out.outlet.is_closed()
    }

    pub fn note_read(&mut self, bytes: usize) {
        self.out.outlet.note_read(bytes);
    }
}

struct Output<'a> {
    buffer: &'a mut Vec<u8>,
    outlet: &'a mut dyn Outlet,
}

impl Output<'_> {
    #[inline]
    fn put(&mut self, bytes: &[u8]) {
        if self.buffer.len() + bytes.len() > SPILL_SIZE {
            self.spill();
            if bytes.len() > SPILL_SIZE {
                return self.outlet.send(bytes);
            }
        }
        self.buffer.extend_from_slice(bytes);
    }

    #[inline]
    fn put_number(&mut self, number: u64) {
        self.put(itoa::Buffer::new().format(number).as_bytes());
    }

    fn spill(&mut self) {
        if !self.buffer.is_empty() {
            self.outlet.send(self.buffer);
            self.buffer.clear();
        }
    }
}

/// Never fails, since the outlet keeps any error.
impl io::Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.put(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
