//! Decoding a stream piece by piece, and recording how many bytes each character came from.

use encoding_rs::{DecoderResult, UTF_16BE, UTF_16LE};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;

use super::charset::Charset;
use super::offsets::OffsetMap;

const REPLACEMENT: &[u8] = "\u{FFFD}".as_bytes();
/// Room for all that one more byte can make a decoder write.
const STEP_OUTPUT: usize = 32;

/// Bytes that make no character become U+FFFD.
pub enum Decoder {
    Standard {
        decoder: encoding_rs::Decoder,
        /// Bytes that have been read, and that no character has accounted for yet.
        unspent: usize,
    },
    Utf32 {
        big_endian: bool,
        partial: Vec<u8>,
    },
    Dos(&'static TableType),
}

impl Decoder {
    pub fn new(charset: Charset) -> Self {
        match charset {
            Charset::Standard(encoding) => {
                Self::Standard { decoder: encoding.new_decoder_without_bom_handling(), unspent: 0 }
            }
            Charset::Utf32 { big_endian } => Self::Utf32 { big_endian, partial: Vec::new() },
            Charset::Dos(page) => Self::Dos(&DECODING_TABLE_CP_MAP[&page]),
        }
    }

    /// Replaces `text` by the characters that `bytes` complete, and adds them to `offsets`.
    pub fn decode(
        &mut self,
        bytes: &[u8],
        is_last: bool,
        text: &mut Vec<u8>,
        offsets: Option<&mut OffsetMap>,
    ) {
        text.clear();
        let width: fn(usize) -> u8 = match self {
            Self::Utf32 { big_endian, partial } => {
                partial.extend_from_slice(bytes);
                decode_utf32(partial, *big_endian, is_last, text);
                |_| 4
            }
            Self::Dos(table) => {
                *text = table.decode_string_lossy(bytes).into_bytes();
                |_| 1
            }
            Self::Standard { decoder, unspent } => {
                let encoding = decoder.encoding();
                let is_utf16 = encoding == UTF_16LE || encoding == UTF_16BE;
                if !is_utf16
                    && !encoding.is_single_byte()
                    && let Some(offsets) = offsets
                {
                    return decode_bytewise(decoder, unspent, bytes, is_last, text, offsets);
                }
                let room = decoder.max_utf8_buffer_length(bytes.len());
                text.resize(room.expect("a block is far smaller than memory"), 0);
                let (_, _, written, _) = decoder.decode_to_utf8(bytes, text, is_last);
                text.truncate(written);
                if is_utf16 { |utf8_length| if utf8_length == 4 { 4 } else { 2 } } else { |_| 1 }
            }
        };
        if let Some(offsets) = offsets {
            offsets.push_chars(text, width);
        }
    }
}

/// Moves the whole units of `bytes` to `text`.
fn decode_utf32(bytes: &mut Vec<u8>, big_endian: bool, is_last: bool, text: &mut Vec<u8>) {
    let (units, rest) = bytes.as_chunks();
    for &unit in units {
        let value = if big_endian { u32::from_be_bytes(unit) } else { u32::from_le_bytes(unit) };
        match char::from_u32(value) {
            Some(c) if c.is_ascii() => text.push(c as u8),
            Some(c) => text.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
            None => text.extend_from_slice(REPLACEMENT),
        }
    }
    if is_last && !rest.is_empty() {
        text.extend_from_slice(REPLACEMENT);
    }
    bytes.drain(..bytes.len() - rest.len());
}

/// In a multi-byte encoding a character does not tell its own width, so the decoder is fed one
/// byte at a time and watched.
fn decode_bytewise(
    decoder: &mut encoding_rs::Decoder,
    unspent: &mut usize,
    bytes: &[u8],
    is_last: bool,
    text: &mut Vec<u8>,
    offsets: &mut OffsetMap,
) {
    let mut emit = |output: &[u8], width: usize| {
        text.extend_from_slice(output);
        offsets.push_group(output.len(), width);
    };
    let mut output = [0; STEP_OUTPUT];
    let mut rest = bytes;
    // After an error the decoder may hold a character back, which a call with no input releases.
    let mut after_error = false;
    loop {
        let step = &rest[..rest.len().min(usize::from(!after_error))];
        let is_end = is_last && rest.is_empty();
        let (result, read, written) =
            decoder.decode_to_utf8_without_replacement(step, &mut output, is_end);
        rest = &rest[read..];
        *unspent += read;
        if let DecoderResult::Malformed(bad, read_after) = result {
            let (bad, read_after) = (usize::from(bad), usize::from(read_after));
            let mut width = unspent.saturating_sub(read_after);
            *unspent -= width;
            if written > 0 {
                emit(&output[..written], width.saturating_sub(bad));
                width = width.min(bad);
            }
            emit(REPLACEMENT, width);
            after_error = true;
            continue;
        }
        if written > 0 {
            emit(&output[..written], std::mem::take(unspent));
        }
        if rest.is_empty() && is_end == is_last {
            return;
        }
        after_error = false;
    }
}
