//! JSON Lines: one object for each result, valid whatever the bytes.

use base64::prelude::{BASE64_STANDARD, Engine};

use super::{Line, Name, Output, Printer, Role, Visit};

impl Output<'_> {
    fn put_key(&mut self, key: &str, suffix: &str) {
        for part in [",\"", key, suffix, "\":"] {
            self.put(part.as_bytes());
        }
    }

    fn put_integer(&mut self, key: &str, value: u64) {
        self.put_key(key, "");
        self.put_number(value);
    }

    /// Bytes that are not UTF-8 are given twice: made readable, and exactly, in base64.
    fn put_string(&mut self, key: &str, bytes: &[u8]) {
        let readable = String::from_utf8_lossy(bytes);
        let is_exact = matches!(readable, std::borrow::Cow::Borrowed(_));
        let exact = (!is_exact).then(|| ("_base64", BASE64_STANDARD.encode(bytes).into()));
        for (suffix, value) in std::iter::once(("", readable)).chain(exact) {
            self.put_key(key, suffix);
            serde_json::to_writer(&mut *self, &*value).expect("writing to an Output cannot fail");
        }
    }
}

impl Printer<'_> {
    /// With a `replacement`, the text has that for each match, and `start` and `end` lie around it.
    pub(super) fn json_line(
        &mut self,
        line: &Line,
        offset: u64,
        replacement: Option<&[u8]>,
        matches: impl Fn(Visit),
    ) {
        self.open_object(match line.role {
            Role::Selected => "match",
            Role::Context => "context",
        });
        self.out.put_integer("line", line.number);
        self.out.put_integer("offset", offset);
        match replacement {
            Some(replacement) => {
                self.out.put_string("text", &replaced(line, replacement, &matches))
            }
            None => self.out.put_string("text", line.text),
        }
        self.out.put(b",\"matches\":[");
        let (mut comma, mut growth) = ("", 0);
        matches(&mut |found, pattern| {
            let offset = self.offsets.char_offset(line.position + found.start as u64);
            self.out.put(std::mem::replace(&mut comma, ",").as_bytes());
            self.out.put(b"{\"start\":");
            self.out.put_number(found.start.wrapping_add_signed(growth) as u64);
            growth += replacement.map_or(0, |it| it.len() as isize - found.len() as isize);
            self.out.put_integer("end", found.end.wrapping_add_signed(growth) as u64);
            self.out.put_integer("offset", offset);
            self.out.put_integer("pattern", pattern as u64);
            self.out.put(b"}");
        });
        self.out.put(b"]}\n");
    }

    pub(super) fn json_offset(&mut self, number: u64, offset: u64, pattern: usize) {
        self.open_object("offset");
        self.out.put_integer("line", number);
        self.out.put_integer("offset", offset);
        self.out.put_integer("pattern", pattern as u64);
        self.out.put(b"}\n");
    }

    pub(super) fn json_total(&mut self, count: u64) {
        self.open_object("total");
        self.out.put_integer("count", count);
        self.out.put(b"}\n");
    }

    pub(super) fn json_pattern_count(&mut self, index: usize, pattern: &[u8], count: u64) {
        self.open_object("pattern");
        self.out.put_integer("pattern", index as u64);
        self.out.put_string("text", pattern);
        self.out.put_integer("count", count);
        self.out.put(b"}\n");
    }

    pub(super) fn json_count(&mut self, count: u64) {
        self.open_object("count");
        self.out.put_integer("count", count);
        self.out.put(b"}\n");
    }

    pub(super) fn json_name(&mut self) {
        self.open_object("file");
        self.out.put(b"}\n");
    }

    fn open_object(&mut self, kind: &str) {
        for part in ["{\"type\":\"", kind, "\""] {
            self.out.put(part.as_bytes());
        }
        let Some(Name { path, member }) = self.name else { return };
        self.out.put_string("path", path);
        if let Some(member) = member {
            self.out.put_string("member", member);
        }
    }
}

fn replaced(line: &Line, replacement: &[u8], matches: impl FnOnce(Visit)) -> Vec<u8> {
    let (mut text, mut done) = (Vec::new(), 0);
    matches(&mut |found, _| {
        text.extend_from_slice(&line.text[done..found.start]);
        text.extend_from_slice(replacement);
        done = found.end;
    });
    text.extend_from_slice(&line.text[done..]);
    text
}
