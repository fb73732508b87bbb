//! Telling a compressed input or an archive by its first bytes.

/// A tar header, which is the most that any format needs to be told.
pub const TAR_BLOCK: usize = 512;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Compression {
    Gzip,
    Zstd,
    Xz,
    Lzma,
    Bzip2,
    Lz4,
    /// These two have no first bytes of their own, and are met only in a zip.
    Deflate,
    Deflate64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Compressed(Compression),
    Zip,
    Tar,
    /// One that cannot be read, by its name.
    Foreign(&'static str),
}

/// Why packed bytes were searched as they are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unopened {
    Compressed {
        format: Compression,
        may_hold_archive: bool,
    },
    CompressedTwice,
    Archive(&'static str),
    Foreign(&'static str),
    /// They have the name of an archive, and not its first bytes.
    Unrecognized,
}

/// In a signature, this stands for any byte.
const ANY: u8 = b'?';
pub const LZ4: &[u8] = b"\x04\x22\x4D\x18";
pub const LEGACY_LZ4: &[u8] = b"\x02\x21\x4C\x18";
const LZMA_HEADER: usize = 14;

/// Each is too long or too odd to start a text. So bzip2's has the mark of its first block or its end.
const SIGNATURES: [(&[u8], Format); 18] = {
    use Compression::*;
    use Format::*;
    [
        (b"\x1F\x8B\x08", Compressed(Gzip)),
        (b"\x28\xB5\x2F\xFD", Compressed(Zstd)),
        (b"\xFD7zXZ\0", Compressed(Xz)),
        (b"BZh?1AY&SY", Compressed(Bzip2)),
        (b"BZh?\x17\x72\x45\x38\x50\x90", Compressed(Bzip2)),
        (LZ4, Compressed(Lz4)),
        (LEGACY_LZ4, Compressed(Lz4)),
        (b"PK\x03\x04", Zip),
        // An archive that was begun as one of several parts.
        (b"PK??PK\x03\x04", Zip),
        (b"7z\xBC\xAF\x27\x1C", Foreign("7z")),
        (b"Rar!\x1A\x07", Foreign("rar")),
        (b"\x1F\x9D", Foreign("compress (.Z)")),
        (b"LZIP\x01", Foreign("lzip")),
        (b"\x89LZO\0", Foreign("lzop")),
        (b"\xFF\x06\0\0sNaPpY", Foreign("Snappy")),
        (b"MSCF\0\0\0\0", Foreign("cab")),
        (b"!<arch>\ndebian", Foreign("deb")),
        (b"\xED\xAB\xEE\xDB", Foreign("rpm")),
    ]
};

/// Whether `start` and a signature are the same as far as both go.
fn agree(signature: &[u8], start: &[u8]) -> bool {
    signature.iter().zip(start).all(|(&own, &byte)| own == byte || own == ANY)
}

impl Format {
    pub fn of(start: &[u8]) -> Option<Self> {
        // First, since a member's name could be like any signature.
        if is_tar_header(start) {
            return Some(Self::Tar);
        }
        let whole = |signature: &[u8]| signature.len() <= start.len() && agree(signature, start);
        match start {
            // A frame to be skipped, which is how `pzstd` starts.
            [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Some(Self::Compressed(Compression::Zstd)),
            _ if is_lzma_header(start) => Some(Self::Compressed(Compression::Lzma)),
            _ => SIGNATURES.iter().find(|(signature, _)| whole(signature)).map(|it| it.1),
        }
    }

    /// Whether `start` may be part of a signature. A line of text is not, and must not wait for more.
    pub fn may_follow(start: &[u8]) -> bool {
        let is_part = |signature: &[u8]| signature.len() > start.len() && agree(signature, start);
        match start {
            [b']'] | [b']', 0, ..] => start.len() < LZMA_HEADER,
            [0x50..=0x5F, rest @ ..] if start.len() < 4 && agree(b"\x2A\x4D", rest) => true,
            _ => !start.contains(&b'\n') && SIGNATURES.iter().any(|(it, _)| is_part(it)),
        }
    }

    /// The name of an archive's format.
    pub fn archive(self) -> Option<&'static str> {
        match self {
            Self::Zip => Some("zip"),
            Self::Tar => Some("tar"),
            _ => None,
        }
    }
}

impl Compression {
    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
            Self::Lzma => "lzma",
            Self::Bzip2 => "bzip2",
            Self::Lz4 => "lz4",
            Self::Deflate => "deflate",
            Self::Deflate64 => "deflate64",
        }
    }
}

/// Whether a name is such as `a.zip` or `a.tar.gz`.
pub fn is_archive_name(name: &[u8]) -> bool {
    const ARCHIVES: [&str; 9] = ["zip", "jar", "war", "ear", "tar", "tgz", "tbz2", "txz", "tzst"];
    const COMPRESSED: [&str; 6] = ["gz", "zst", "xz", "lzma", "bz2", "lz4"];
    let is_in =
        |list: &[&str], part: &[u8]| list.iter().any(|it| part.eq_ignore_ascii_case(it.as_bytes()));
    let endings = name.split(|&byte| byte == b'.').skip(1).filter(|it| !is_in(&COMPRESSED, it));
    endings.last().is_some_and(|ending| is_in(&ARCHIVES, ending))
}

/// The oldest headers have only their checksum to show, and a damaged one only its mark.
pub fn is_tar_header(start: &[u8]) -> bool {
    let Some(block) = start.first_chunk::<TAR_BLOCK>() else {
        return false;
    };
    let header = tar::Header::from_byte_slice(block);
    let has_checksum = || {
        // The field itself, at 148, counts as spaces.
        let others = block[..148].iter().chain(&[b' '; 8]).chain(&block[156..]);
        header.cksum().is_ok_and(|sum| sum == others.map(|&byte| u32::from(byte)).sum::<u32>())
    };
    header.as_ustar().is_some() || header.as_gnu().is_some() || (block[511] == 0 && has_checksum())
}

/// `.lzma` has no signature, so each field must be as its programs write it.
fn is_lzma_header(start: &[u8]) -> bool {
    const USUAL_OPTIONS: u8 = b']';
    const MOST_OPTIONS: u8 = 224;
    let Some(&[options, w0, w1, w2, w3, size @ .., 0]) = start.first_chunk::<LZMA_HEADER>() else {
        return false;
    };
    let (window, size) = (u32::from_le_bytes([w0, w1, w2, w3]), u64::from_le_bytes(size));
    let is_round = window >= 4096 && window >> window.trailing_zeros() <= 3;
    let is_streamed = options <= MOST_OPTIONS && size == u64::MAX;
    is_round && (is_streamed || (options == USUAL_OPTIONS && (1..1 << 38).contains(&size)))
}
