//! Ways of saving a file that make a search miss, and what to tell the user of each.

use std::mem::discriminant;

use crate::decode::Units;
use crate::matching::utf8;
use crate::unpack::Unopened;

#[derive(Clone)]
pub enum Cause {
    /// The pattern is there in this encoding. If none is named, it may be there in any.
    Encoding(Option<&'static str>),
    /// The pattern is there in UTF-16 or UTF-32. If `--encoding` would not find it, as these bytes.
    Wide(Units, Option<Vec<u8>>),
    /// The pattern is in the file's bytes, and not in the text that they were decoded to.
    LostInDecoding,
    Normalization,
    /// The pattern is there beside characters of a script that has no spaces, under `-w`.
    Unspaced,
    Packed(Unopened),
    /// A selected line was withheld, and the file has no NUL.
    NotUtf8,
    CarriageReturns,
    PatternsNotUtf8,
    PatternsInTwoEncodings,
    /// The first such line of a list, from 1.
    BlankPattern(usize),
    /// The first such line of a list, from 1.
    SpacedPattern(usize),
    /// Every line of a list has this quote or separator.
    PatternsAsCells(char),
}

impl Cause {
    /// Whether one note serves for both.
    pub fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Packed(own @ Unopened::Foreign(_)), Self::Packed(other)) => own == other,
            (Self::Packed(own), Self::Packed(other)) => discriminant(own) == discriminant(other),
            _ => discriminant(self) == discriminant(other),
        }
    }

    /// Whether the user is told of it, after a run that may have been quiet.
    pub fn is_told(&self, is_quiet: bool, has_selected: bool) -> bool {
        match self {
            // Even under `-q`, since grep would have given the other exit status.
            Self::LostInDecoding => !(is_quiet && has_selected),
            // This may well be meant.
            Self::PatternsAsCells(_) => !is_quiet && !has_selected,
            _ => !is_quiet,
        }
    }

    pub fn advice(&self) -> String {
        match self {
            Self::Encoding(Some(name)) => format!(
                "the pattern is there in a legacy encoding, not in UTF-8; try --encoding {name}"
            ),
            Self::Encoding(None) => "some text is not UTF-8, so patterns beyond ASCII cannot \
                 match it; name its encoding with --encoding"
                .into(),
            Self::Wide(units, bytes) => {
                let (bits, order) = (units.size * 8, if units.big_endian { "be" } else { "le" });
                let remedy = match bytes {
                    None => format!("--encoding utf-{bits}{order}"),
                    Some(bytes) => format!("--hex {}", utf8::hex(bytes)),
                };
                format!("the pattern is there in UTF-{bits}, among other data; try {remedy}")
            }
            Self::LostInDecoding => "the pattern is in the bytes of the file, where decoding them \
                 hides it; try --raw"
                .into(),
            Self::Normalization => "the pattern is there with its accents stored another way \
                 (composed against decomposed); try --normalize"
                .into(),
            Self::Unspaced => "the pattern is there in text that puts no spaces between words, \
                 where -w sees no boundary; try --word-rule unspaced"
                .into(),
            Self::Packed(Unopened::Compressed { format, may_hold_archive }) => format!(
                "compressed by {}, so its text was not searched{}; try --decompress",
                format.name(),
                if *may_hold_archive { " (if that is an archive, use --archives)" } else { "" }
            ),
            Self::Packed(Unopened::CompressedTwice) => {
                "compressed twice, so its text was not searched; try --archives".into()
            }
            Self::Packed(Unopened::Archive(name)) => {
                format!("a {name} archive, whose members were not opened; try --archives")
            }
            Self::Packed(Unopened::Unrecognized) => "named as an archive, but does not start as one: \
                 it may be damaged, split, or behind a program; unpack it with its own program first"
                .into(),
            Self::Packed(Unopened::Foreign(name)) => format!(
                "in the {name} format, which scout cannot open; unpack it with its own program first"
            ),
            Self::NotUtf8 => "lines that are not UTF-8 were not printed; name the file's encoding \
                 with --encoding, or print them as they are with -a"
                .into(),
            Self::CarriageReturns => "lines end in CR alone, so they were taken for one line; \
                 convert them with tr '\\r' '\\n'"
                .into(),
            Self::PatternsNotUtf8 => "patterns that are not UTF-8 match only the same bytes; \
                 convert them with iconv, or use --encoding if the files are saved alike"
                .into(),
            Self::PatternsInTwoEncodings => "only a part of the list is in UTF-16, so the rest \
                 was misread; give each part its own -f"
                .into(),
            Self::BlankPattern(line) => {
                format!("line {line} is blank, and an empty pattern matches every line; delete it")
            }
            Self::SpacedPattern(line) => format!(
                "line {line} starts or ends with a space, which is sought as part of the pattern; \
                 trim it if it is not meant"
            ),
            Self::PatternsAsCells(c) => format!(
                "every line has a {c} as in CSV, which is sought as part of the pattern; \
                 save one bare pattern a line"
            ),
        }
    }
}
