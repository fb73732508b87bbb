//! The encodings that can be read, and their names.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use oem_cp::code_table::{DECODING_TABLE_CP_MAP, ENCODING_TABLE_CP_MAP};

use super::twins::twins_of;

/// A way of saving text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Charset {
    /// One of the WHATWG Encoding Standard's.
    Standard(&'static Encoding),
    Utf32 {
        big_endian: bool,
    },
    /// A DOS code page, by its number.
    Dos(u16),
}

/// The units in which UTF-16 or UTF-32 is saved.
#[derive(Clone, Copy, PartialEq)]
pub struct Units {
    pub size: usize,
    pub big_endian: bool,
}

impl Charset {
    /// Looks a name up, forgiving case and the usual differences in hyphens.
    pub fn named(name: &str) -> Result<Self, String> {
        let name = name.trim().to_ascii_lowercase();
        let bare = name.replace(['-', '_'], "");
        let standard = match bare.as_str() {
            "utf32" | "utf32le" => return Ok(Self::Utf32 { big_endian: false }),
            "utf32be" => return Ok(Self::Utf32 { big_endian: true }),
            "utf16" | "utf16le" => "utf-16le",
            "utf16be" => "utf-16be",
            "utf8sig" => "utf-8",
            "cp874" => "windows-874",
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "macroman" => "macintosh",
            other => other,
        };
        [name.as_str(), standard, &name.replace('_', "-")]
            .iter()
            .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
            .map(Self::Standard)
            .or_else(|| Self::dos(&bare))
            .ok_or_else(|| {
                "unknown encoding; names are those of the WHATWG Encoding Standard, such as \
                 latin1, windows-1251, shift_jis or utf-16le; utf-32le and utf-32be; and DOS code \
                 pages, such as cp437 or cp850"
                    .into()
            })
    }

    fn dos(name: &str) -> Option<Self> {
        let digits = ["cp", "ibm", "dos", "oem"].iter().find_map(|start| name.strip_prefix(start));
        let page = digits.unwrap_or(name).parse().ok()?;
        DECODING_TABLE_CP_MAP.contains_key(&page).then_some(Self::Dos(page))
    }

    /// Absent for an encoding in which ASCII takes one byte a character.
    pub fn units(self) -> Option<Units> {
        match self {
            Self::Utf32 { big_endian } => Some(Units { size: 4, big_endian }),
            Self::Standard(encoding) if encoding == UTF_16LE || encoding == UTF_16BE => {
                Some(Units { size: 2, big_endian: encoding == UTF_16BE })
            }
            _ => None,
        }
    }

    /// What is read where `text` was saved. A few characters come back as look-alikes.
    pub fn as_decoded(self, text: &str) -> String {
        let Self::Standard(encoding) = self else { return text.into() };
        let read_back = |c: char| {
            if c.is_ascii() || self.units().is_some() {
                return c;
            }
            let twin = twins_of(encoding).iter().find(|(saved, _)| *saved == c);
            let mut buffer = [0; 4];
            let (bytes, _, is_lossy) = encoding.encode(c.encode_utf8(&mut buffer));
            let decoded = encoding.decode_without_bom_handling(&bytes).0.chars().next();
            twin.map(|&(_, read)| read).or(decoded.filter(|_| !is_lossy)).unwrap_or(c)
        };
        text.chars().map(read_back).collect()
    }

    /// The bytes of `text`, unless the encoding lacks one of its characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            Self::Standard(encoding) if self.units().is_none() => {
                let text = self.as_decoded(text);
                let (bytes, _, is_lossy) = encoding.encode(&text);
                (!is_lossy).then(|| bytes.into_owned())
            }
            Self::Dos(page) => {
                oem_cp::encode_string_checked(text, ENCODING_TABLE_CP_MAP.get(&page)?)
            }
            _ => self.units().map(|units| units.encode(text)),
        }
    }
}

impl Units {
    pub fn encode(self, text: &str) -> Vec<u8> {
        let mut bytes: Vec<u8> = match self.size {
            2 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        };
        if self.big_endian {
            bytes.chunks_mut(self.size).for_each(<[u8]>::reverse);
        }
        bytes
    }
}
