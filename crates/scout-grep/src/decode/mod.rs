//! Turning files, as people save them, into UTF-8.

mod charset;
mod decoder;
mod detect;
mod offsets;
mod twins;
mod unwrap;

pub use charset::{Charset, Units};
pub use decoder::Decoder;
pub use detect::{SAMPLE_SIZE, has_8_bit_line, is_plain_text};
use encoding_rs::UTF_8;
pub use offsets::OffsetMap;
pub use unwrap::Unwrapper;

/// How an input's encoding is chosen.
#[derive(Clone, Copy, PartialEq)]
pub enum Decoding {
    /// Bytes are searched as they are.
    Raw,
    /// By a byte-order mark, or else by the look of UTF-16, or else UTF-8.
    Detect,
    /// By a byte-order mark, or else this.
    Assume(Charset),
}

/// What an input turned out to be.
#[derive(Clone, Copy, Default)]
pub struct Detected {
    /// Absent for bytes that are searched as they are.
    pub charset: Option<Charset>,
    pub mark_length: usize,
}

impl Decoding {
    /// Decides from the start of an input, which is all of it if `is_whole`.
    pub fn detect(self, start: &[u8], is_whole: bool) -> Detected {
        let (charset, mark_length) = match (self, detect::byte_order_mark(start)) {
            (Self::Raw, _) => (None, 0),
            (_, Some((charset, length))) => (Some(charset), length),
            (Self::Assume(charset), None) => (Some(charset), 0),
            (Self::Detect, None) => (detect::evident_utf16(start, is_whole), 0),
        };
        let foreign = charset.filter(|&charset| charset != Charset::Standard(UTF_8));
        Detected { charset: foreign, mark_length }
    }

    /// Whether the start of a live input is too short to decide from.
    pub fn needs_more_than(self, start: &[u8]) -> bool {
        match self {
            Self::Raw => false,
            Self::Assume(_) => detect::may_become_mark(start),
            Self::Detect => detect::may_become_mark(start) || detect::may_become_utf16(start),
        }
    }

    /// Decodes a whole file.
    pub fn decode_all(self, mut bytes: Vec<u8>) -> Vec<u8> {
        let detected = self.detect(&bytes, true);
        bytes.drain(..detected.mark_length);
        let Some(mut decoder) = detected.charset.map(Decoder::new) else {
            return bytes;
        };
        let mut text = Vec::new();
        decoder.decode(&bytes, true, &mut text, None);
        text
    }
}
