//! Telling a compressed input by its first bytes.

use std::ops::RangeInclusive;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Compression {
    Gzip,
    Zstd,
    Xz,
    Bzip2,
}

/// The bytes that a format starts with. One of them may vary.
struct Signature(Compression, &'static [u8], Option<(usize, RangeInclusive<u8>)>);

/// bzip2's own mark could start a text, so its first block's mark, or its end's, must follow.
const SIGNATURES: [Signature; 6] = [
    Signature(Compression::Gzip, b"\x1F\x8B\x08", None),
    Signature(Compression::Zstd, b"\x28\xB5\x2F\xFD", None),
    // A frame to be skipped, which is how `pzstd` starts.
    Signature(Compression::Zstd, b"?\x2A\x4D\x18", Some((0, 0x50..=0x5F))),
    Signature(Compression::Xz, b"\xFD7zXZ\0", None),
    Signature(Compression::Bzip2, b"BZh?1AY&SY", Some((3, b'1'..=b'9'))),
    Signature(Compression::Bzip2, b"BZh?\x17\x72\x45\x38\x50\x90", Some((3, b'1'..=b'9'))),
];

impl Signature {
    /// Whether it agrees with `start` as far as both go.
    fn agrees_with(&self, start: &[u8]) -> bool {
        self.1.iter().zip(start).enumerate().all(|(index, (own, byte))| match &self.2 {
            Some((place, range)) if *place == index => range.contains(byte),
            _ => own == byte,
        })
    }
}

impl Compression {
    pub fn of(start: &[u8]) -> Option<Self> {
        let mut whole = SIGNATURES.iter().filter(|signature| signature.1.len() <= start.len());
        whole.find(|signature| signature.agrees_with(start)).map(|signature| signature.0)
    }

    /// Whether `start` is too short to tell from.
    pub fn may_follow(start: &[u8]) -> bool {
        let mut longer = SIGNATURES.iter().filter(|signature| signature.1.len() > start.len());
        longer.any(|signature| signature.agrees_with(start))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
        }
    }
}
