//! Compressed files and archives, as their various programs write them.

use std::io::Read;

use flate2::Compression;
use flate2::read::{DeflateEncoder, GzEncoder};

pub fn all(mut encoder: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    encoder.read_to_end(&mut bytes).unwrap();
    bytes
}

pub fn gzip(text: &[u8]) -> Vec<u8> {
    all(GzEncoder::new(text, Compression::fast()))
}

pub fn tar(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, text) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(text.len() as u64);
        archive.append_data(&mut header, name, *text).unwrap();
    }
    archive.into_inner().unwrap()
}

/// Where a zip has the sizes and the checksum of a member.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sizes {
    Before,
    After,
    AfterWithoutSignature,
}

#[derive(Clone, Copy, Debug)]
pub struct Zip {
    pub method: u16,
    pub compress: fn(&[u8]) -> Vec<u8>,
    pub flags: u16,
    pub sizes: Sizes,
    pub is_zip64: bool,
}

impl Zip {
    pub const STORED: Self = Self {
        method: 0,
        compress: <[u8]>::to_vec,
        flags: 0,
        sizes: Sizes::Before,
        is_zip64: false,
    };
    pub const DEFLATED: Self = Self {
        method: 8,
        compress: |text| all(DeflateEncoder::new(text, Compression::fast())),
        ..Self::STORED
    };

    pub fn every_layout() -> Vec<Self> {
        let mut layouts = Vec::new();
        for sizes in [Sizes::Before, Sizes::After, Sizes::AfterWithoutSignature] {
            for is_zip64 in [false, true] {
                layouts.extend([Self::STORED, Self::DEFLATED].map(|it| Self {
                    sizes,
                    is_zip64,
                    ..it
                }));
            }
        }
        layouts
    }

    pub fn of(self, members: &[(&str, &[u8])]) -> Vec<u8> {
        zip(&members.iter().map(|&(name, text)| (self, name.as_bytes(), text)).collect::<Vec<_>>())
    }
}

/// Numbers, each with its width in bytes.
fn fields(numbers: &[(usize, usize)]) -> Vec<u8> {
    let bytes = |&(number, width): &(usize, usize)| (number as u64).to_le_bytes()[..width].to_vec();
    numbers.iter().flat_map(bytes).collect()
}

pub fn zip(members: &[(Zip, &[u8], &[u8])]) -> Vec<u8> {
    let (mut file, mut directory) = (Vec::new(), Vec::new());
    for &(zip, name, text) in members {
        let (data, mut sum) = ((zip.compress)(text), flate2::Crc::new());
        sum.update(text);
        let flags = zip.flags | if zip.sizes == Sizes::Before { 0 } else { 8 };
        let header = |[sum, stored, size]: [usize; 3]| {
            let wide = fields(&[(1, 2), (16, 2), (size, 8), (stored, 8)]);
            let extra = if zip.is_zip64 { wide } else { Vec::new() };
            let [stored, size] =
                [stored, size].map(|it| if zip.is_zip64 { usize::MAX } else { it });
            let start = [(45, 2), (flags.into(), 2), (zip.method.into(), 2), (0, 4), (sum, 4)];
            let end = [(stored, 4), (size, 4), (name.len(), 2), (extra.len(), 2)];
            ([fields(&start), fields(&end)].concat(), [name, &extra].concat())
        };
        let facts = [sum.sum() as usize, data.len(), text.len()];
        let (fixed, names) = header(facts);
        let place = fields(&[(0, 2), (0, 8), (file.len(), 4)]);
        directory.extend([&b"PK\x01\x02\x2D\0"[..], &fixed, &place, &names].concat());
        let (fixed, names) = header(if zip.sizes == Sizes::Before { facts } else { [0; 3] });
        file.extend([&b"PK\x03\x04"[..], &fixed, &names, &data].concat());
        if zip.sizes != Sizes::Before {
            let width = if zip.is_zip64 { 8 } else { 4 };
            file.extend(if zip.sizes == Sizes::After { &b"PK\x07\x08"[..] } else { b"" });
            file.extend(fields(&[(facts[0], 4), (facts[1], width), (facts[2], width)]));
        }
    }
    let count = (members.len(), 2);
    let end = fields(&[(0, 4), count, count, (directory.len(), 4), (file.len(), 4), (0, 2)]);
    [&file[..], &directory, b"PK\x05\x06", &end].concat()
}
