//! grep's output format.

use std::ops::Range;

use super::color::Color;
use super::{Line, Output, Printer, Role, Visit};
use crate::matching::utf8;

impl Output<'_> {
    #[inline]
    fn put_colored(&mut self, color: &Color, bytes: &[u8]) {
        if color.is_on() {
            self.put(&color.start);
            self.put(bytes);
            self.put(&color.end);
        } else {
            self.put(bytes);
        }
    }
}

impl<'a> Printer<'a> {
    #[inline]
    pub(super) fn text_line(&mut self, line: &Line, matches: impl FnOnce(Visit)) {
        if self.start_line(line, None) {
            self.put_text(line, matches);
        }
    }

    pub(super) fn text_line_with_column(&mut self, line: &Line, matches: impl Fn(Visit)) {
        let mut first = None;
        matches(&mut |found, pattern| {
            let line = Line { column: Some(found.start as u64 + 1), ..*line };
            first = first.or(line.column);
            if self.format.line_per_match && self.start_line(&line, Some(found.start)) {
                match self.format.replacement {
                    Some(_) => self.put_text(&line, &matches),
                    None => self.put_text(&line, |visit| visit(found, pattern)),
                }
            }
        });
        if !self.format.line_per_match || first.is_none() {
            self.text_line(&Line { column: first.or(line.column), ..*line }, matches);
        }
    }

    #[inline]
    fn put_text(&mut self, line: &Line, matches: impl FnOnce(Visit)) {
        let (line_color, match_color) = self.colors_of(line.role);
        let (out, mut done) = (&mut self.out, 0);
        let replacement = self.format.replacement.as_deref();
        if match_color.is_on() || replacement.is_some() {
            matches(&mut |found, _| {
                // Of overlapping matches, only the part that is new is left to colour.
                let start = found.start.max(done);
                if start < found.end {
                    out.put(&line_color.start);
                    out.put(&line.text[done..start]);
                    out.put_colored(
                        match_color,
                        replacement.unwrap_or(&line.text[start..found.end]),
                    );
                    done = found.end;
                }
            });
        }
        if line_color.is_on() {
            let rest = &line.text[done..];
            let colored = rest.strip_suffix(b"\r").unwrap_or(rest);
            if !colored.is_empty() {
                out.put_colored(line_color, colored);
                done += colored.len();
            }
        }
        out.put(&line.text[done..]);
        out.put(&[self.format.terminator]);
    }

    pub(super) fn text_excerpt(&mut self, part: &Line, found: Range<usize>) {
        if self.start_line(part, Some(found.start)) {
            let (_, match_color) = self.colors_of(part.role);
            self.out.put(&part.text[..found.start]);
            self.out.put_colored(match_color, &part.text[found.clone()]);
            self.out.put(&part.text[found.end..]);
            self.out.put(&[self.format.terminator]);
        }
    }

    pub(super) fn text_offset(&mut self, number: u64, column: u64, offset: u64) {
        self.put_place(number, Some(column), b':');
        self.out.put_number(offset);
        self.out.put(b"\n");
    }

    pub(super) fn text_count(&mut self, count: u64) {
        self.put_name(b':');
        self.text_total(count);
    }

    pub(super) fn text_total(&mut self, count: u64) {
        self.out.put_number(count);
        self.out.put(b"\n");
    }

    pub(super) fn text_pattern_count(&mut self, pattern: &[u8], count: u64) {
        self.put_name(b':');
        self.out.put_number(count);
        self.out.put(b":");
        self.out.put(pattern);
        self.out.put(b"\n");
    }

    pub(super) fn text_name(&mut self) {
        let end = if self.format.null_after_name { 0 } else { b'\n' };
        self.out.put_colored(&self.format.colors.file_name, &self.shown_name);
        self.out.put(&[end]);
    }

    /// The colours of a line and of its matches.
    fn colors_of(&self, role: Role) -> (&'a Color, &'a Color) {
        let colors = &self.format.colors;
        match role {
            Role::Selected => (&colors.selected_line, &colors.selected_match),
            Role::Context => (&colors.context_line, &colors.context_match),
        }
    }

    /// Prints what comes before a line's text, or returns false if the line is withheld. The
    /// offset is that of the match at `found`, or else of the line.
    #[inline]
    fn start_line(&mut self, line: &Line, found: Option<usize>) -> bool {
        let format = self.format;
        if format.withholds_invalid && !line.is_known_utf8 && !utf8::is_valid(line.text) {
            self.has_withheld = true;
            return false;
        }
        let separator = match line.role {
            Role::Selected => b':',
            Role::Context => b'-',
        };
        self.put_place(line.number, line.column, separator);
        if format.byte_offsets {
            let offset = match found {
                Some(start) => self.offsets.char_offset(line.position + start as u64),
                None => self.offsets.file_offset(line.position),
            };
            self.put_field(&format.colors.byte_offset, offset, separator);
        }
        if format.initial_tab
            && (self.prints_name || format.line_numbers || format.byte_offsets)
            && !line.text.is_empty()
        {
            self.out.put(b"\t");
        }
        true
    }

    #[inline]
    fn put_place(&mut self, number: u64, column: Option<u64>, separator: u8) {
        self.put_name(separator);
        if self.format.line_numbers {
            self.put_field(&self.format.colors.line_number, number, separator);
        }
        if let Some(column) = column.filter(|_| self.format.columns) {
            self.put_field(&self.format.colors.line_number, column, separator);
        }
    }

    #[inline]
    fn put_name(&mut self, separator: u8) {
        let format = self.format;
        if self.prints_name {
            self.out.put_colored(&format.colors.file_name, &self.shown_name);
            if format.null_after_name {
                self.out.put(&[0]);
            } else {
                self.out.put_colored(&format.colors.separator, &[separator]);
            }
        }
    }

    #[inline]
    fn put_field(&mut self, color: &Color, value: u64, separator: u8) {
        match self.number_width {
            0 => self.out.put_colored(color, itoa::Buffer::new().format(value).as_bytes()),
            width => self.out.put_colored(color, format!("{value:width$}").as_bytes()),
        }
        self.out.put_colored(&self.format.colors.separator, &[separator]);
    }
}
