//! The characters on which the tables of an encoding disagree.
//!
//! `iconv` and Python follow the national standards, and the WHATWG's decoders follow Microsoft.
//! So the bytes that one saves for a character, the other may read as a look-alike.

use encoding_rs::{
    BIG5, EUC_JP, EUC_KR, Encoding, GB18030, GBK, ISO_2022_JP, KOI8_U, MACINTOSH, SHIFT_JIS,
    X_MAC_CYRILLIC,
};

/// A character that is saved, and the one that is read.
type Twins = &'static [(char, char)];

const JAPANESE: Twins = &[
    ('\u{A2}', '\u{FFE0}'),
    ('\u{A3}', '\u{FFE1}'),
    ('\u{AC}', '\u{FFE2}'),
    ('\u{2014}', '\u{2015}'),
    ('\u{2016}', '\u{2225}'),
    ('\u{301C}', '\u{FF5E}'),
];
const SIMPLIFIED_CHINESE: Twins = &[('\u{2015}', '\u{2014}'), ('\u{30FB}', '\u{B7}')];
const TRADITIONAL_CHINESE: Twins = &[
    ('\u{A2}', '\u{FFE0}'),
    ('\u{A3}', '\u{FFE1}'),
    ('\u{A5}', '\u{FFE5}'),
    ('\u{2022}', '\u{2027}'),
    ('\u{203E}', '\u{AF}'),
    ('\u{223C}', '\u{FF5E}'),
    ('\u{2593}', '\u{FFED}'),
    ('\u{2609}', '\u{2299}'),
    ('\u{2641}', '\u{2295}'),
    ('\u{FF0F}', '\u{2215}'),
    ('\u{FF3C}', '\u{FE68}'),
    ('\u{FF64}', '\u{FE51}'),
];

/// It leaves out those that the WHATWG's own encoder saves as others.
pub fn twins_of(encoding: &'static Encoding) -> Twins {
    let tables: [(&[&Encoding], Twins); 7] = [
        (&[SHIFT_JIS, EUC_JP, ISO_2022_JP], JAPANESE),
        (&[GBK, GB18030], SIMPLIFIED_CHINESE),
        (&[BIG5], TRADITIONAL_CHINESE),
        (&[EUC_KR], &[('\u{20A9}', '\u{FFE6}')]),
        (&[KOI8_U], &[('\u{255D}', '\u{45E}'), ('\u{256C}', '\u{40E}')]),
        (&[MACINTOSH], &[('\u{394}', '\u{2206}')]),
        (&[X_MAC_CYRILLIC], &[('\u{A4}', '\u{20AC}')]),
    ];
    tables.into_iter().find(|(encodings, _)| encodings.contains(&encoding)).map_or(&[], |it| it.1)
}
