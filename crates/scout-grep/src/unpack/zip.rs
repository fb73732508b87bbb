//! One member of a zip, however its header was found.

use std::io::{self, Read};
use std::ops::ControlFlow::{self, Continue};

use oem_cp::code_table::DECODING_TABLE_CP437;
use rawzip::CompressionMethod as Method;
use rawzip::extra_fields::{ExtraFieldId, ExtraFields};

use super::buffered::Buffered;
use super::decoder::Decoder;
use super::format::Compression;
use super::member::VisitMember;

const IS_ENCRYPTED: u16 = 1;
const LZMA_HAS_END_MARK: u16 = 2;

pub struct Header {
    pub name: Vec<u8>,
    pub flags: u16,
    pub method: Method,
    /// Once decompressed.
    pub size: u64,
}

/// A member's name in UTF-8. Older programs, and Windows' Explorer, save it in a DOS code page.
pub fn decode_name(saved: &[u8], mut extras: ExtraFields) -> Vec<u8> {
    /// That field starts with a version and a checksum.
    const UNICODE_NAME_START: usize = 5;
    if str::from_utf8(saved).is_ok() {
        return saved.to_vec();
    }
    let field = extras.find(|(id, _)| *id == ExtraFieldId::INFO_ZIP_UNICODE_PATH);
    match field.and_then(|(_, field)| field.get(UNICODE_NAME_START..)) {
        Some(name) => name.to_vec(),
        None => oem_cp::decode_string_complete_table(saved, &DECODING_TABLE_CP437).into_bytes(),
    }
}

impl Header {
    /// Gives `visit` the member that is stored as `body`. Returns its checksum if all was read.
    pub fn visit(
        &self,
        body: &mut dyn Read,
        max_window: u64,
        visit: VisitMember,
    ) -> ControlFlow<(), Option<u32>> {
        if self.name.ends_with(b"/") || (self.name.ends_with(b"\\") && self.size == 0) {
            return Continue(None);
        }
        match self.open(body, max_window) {
            Ok(reader) => {
                let mut summed = Summed { reader, sum: flate2::Crc::new(), has_ended: false };
                visit(&self.name, Ok(&mut summed))?;
                Continue(summed.has_ended.then(|| summed.sum.sum()))
            }
            Err(error) => visit(&self.name, Err(error)).map_continue(|()| None),
        }
    }

    /// Tells `visit` if the checksum that was `found` is not the one that was `saved`.
    pub fn check(&self, found: Option<u32>, saved: u32, visit: VisitMember) -> ControlFlow<()> {
        if found.is_none_or(|found| found == saved) {
            return Continue(());
        }
        visit(&self.name, Err(io::Error::other("the data is corrupt (wrong checksum)")))
    }

    fn open<'a>(&self, body: &'a mut dyn Read, max_window: u64) -> io::Result<Box<dyn Read + 'a>> {
        let unsupported = |reason: String| Err(io::Error::new(io::ErrorKind::Unsupported, reason));
        let format = match self.method {
            _ if self.flags & IS_ENCRYPTED != 0 => {
                return unsupported("it is encrypted, so it was not searched".into());
            }
            Method::STORE => return Ok(Box::new(body)),
            Method::DEFLATE => Compression::Deflate,
            Method::DEFLATE64 => Compression::Deflate64,
            Method::BZIP2 => Compression::Bzip2,
            Method::LZMA => Compression::Lzma,
            Method::ZSTD | Method::ZSTD_DEPRECATED => Compression::Zstd,
            Method::XZ => Compression::Xz,
            other => {
                return unsupported(format!("zip's compression method {other} cannot be read"));
            }
        };
        let start = if format == Compression::Lzma { self.lzma_header(body)? } else { Vec::new() };
        Ok(Box::new(Decoder::of_frame(Buffered::new(&start, body, None), format, max_window)?))
    }

    /// Reads zip's header for LZMA, and gives the one that a `.lzma` file would have.
    fn lzma_header(&self, body: &mut dyn Read) -> io::Result<Vec<u8>> {
        let (mut version_and_length, mut options) = ([0; 4], [0; 5]);
        body.read_exact(&mut version_and_length)?;
        body.read_exact(&mut options)?;
        let size = if self.flags & LZMA_HAS_END_MARK != 0 { u64::MAX } else { self.size };
        Ok([&options[..], &size.to_le_bytes()].concat())
    }
}

struct Summed<R> {
    reader: R,
    sum: flate2::Crc,
    has_ended: bool,
}

impl<R: Read> Read for Summed<R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        let length = self.reader.read(room)?;
        self.sum.update(&room[..length]);
        self.has_ended |= length == 0 && !room.is_empty();
        Ok(length)
    }
}
