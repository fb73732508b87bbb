//! The flags of a `scout_multi`, as the options of a [`Builder`].

use std::ffi::c_uint;
use std::fmt;

use scout_search::MultiFinder;
use scout_search::multi::{Builder, MatchKind, WordRule};

use crate::finder::IGNORE_ASCII_CASE;

// As in scout.h, after `SCOUT_`. The bit 8 is the byte sets' flag, and is refused here.
const IGNORE_CASE: c_uint = 2;
const WHOLE_WORDS: c_uint = 4;
const FULL_CASE_FOLDING: c_uint = 0x10;
const NORMALIZE: c_uint = 0x20;
const IGNORE_ACCENTS: c_uint = 0x40;
const ASCII_WORDS: c_uint = 0x80;
const UNSPACED_WORDS: c_uint = 0x100;
const LEFTMOST_FIRST: c_uint = 0x200;
const MERGED: c_uint = 0x400;
const KEEP_DUPLICATES: c_uint = 0x800;
const KNOWN: c_uint = 0xFF7;

pub enum OptionError {
    UnknownBits(c_uint),
    Contradiction(&'static str, &'static str),
    /// The first byte of `mid_word` that is not UTF-8. The library refuses the rest that is not ASCII.
    MidWordByte(u8),
}

pub fn builder(flags: c_uint, mid_word: &[u8]) -> Result<Builder, OptionError> {
    if flags & !KNOWN != 0 {
        return Err(OptionError::UnknownBits(flags & !KNOWN));
    }
    let has = |flag: c_uint| flags & flag != 0;
    let kind = match (has(LEFTMOST_FIRST), has(MERGED)) {
        (true, true) => return Err(OptionError::Contradiction("LEFTMOST_FIRST", "MERGED")),
        (true, false) => MatchKind::LeftmostFirst,
        (false, true) => MatchKind::Merged,
        (false, false) => MatchKind::LeftmostLongest,
    };
    let mid_word = str::from_utf8(mid_word)
        .map_err(|error| OptionError::MidWordByte(mid_word[error.valid_up_to()]))?;
    let builder = MultiFinder::builder()
        .ignore_ascii_case(has(IGNORE_ASCII_CASE))
        .ignore_case(has(IGNORE_CASE))
        .full_case_folding(has(FULL_CASE_FOLDING))
        .normalize(has(NORMALIZE))
        .ignore_accents(has(IGNORE_ACCENTS))
        .whole_words(has(WHOLE_WORDS))
        .mid_word(mid_word)
        .match_kind(kind)
        .keep_duplicates(has(KEEP_DUPLICATES));
    match (has(ASCII_WORDS), has(UNSPACED_WORDS)) {
        (true, true) => Err(OptionError::Contradiction("ASCII_WORDS", "UNSPACED_WORDS")),
        (true, false) => Ok(builder.word_rule(WordRule::Ascii)),
        (false, true) => Ok(builder.word_rule(WordRule::Unspaced)),
        (false, false) => Ok(builder),
    }
}

impl fmt::Display for OptionError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownBits(bits) => write!(f, "the flags have unknown bits: {bits:#x}"),
            Self::Contradiction(one, other) => {
                write!(f, "the flags SCOUT_{one} and SCOUT_{other} contradict each other")
            }
            Self::MidWordByte(byte) => {
                write!(f, "mid_word must be ASCII, but has the byte {byte:#X}")
            }
        }
    }
}
