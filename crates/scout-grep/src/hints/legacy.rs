//! Looking for the patterns in the encodings that came before UTF-8.

use std::ops::Range;

use scout_search::MultiFinder;

use super::cause::Cause;
use super::forms::usual_forms;
use super::piece::Piece;
use super::sought::Sought;
use crate::decode::{Charset, Decoding};
use crate::matching::{Patterns, utf8};

/// Those most in use come first, since many of them spell a word alike.
const ENCODINGS: &str = "windows-1252 windows-1250 windows-1251 windows-1253 windows-1254 \
    windows-1255 windows-1256 windows-1257 windows-1258 windows-874 iso-8859-15 iso-8859-2 \
    iso-8859-5 iso-8859-7 koi8-r koi8-u ibm866 macintosh gbk shift_jis euc-jp euc-kr big5 \
    cp850 cp437 cp852 cp858 cp857 cp737 cp775 cp855 cp860 cp861 cp862 cp863 cp865 cp869 cp720 \
    cp864 iso-8859-3 iso-8859-4 iso-8859-6 iso-8859-10 iso-8859-13 iso-8859-14 iso-8859-16 \
    x-mac-cyrillic gb18030";
/// The commonest of those that have accented Latin letters.
const ACCENTED: [&str; 4] = ["windows-1252", "windows-1250", "cp850", "macintosh"];
/// To spell more than this in every encoding would take longer than most searches.
const MOST_PATTERN_BYTES: usize = 16 << 10;
/// Binary data holds shorter spellings by chance.
const SHORTEST_IN_BINARY: usize = 4;

/// The piece without the characters that its ends cut, unless that is UTF-8.
pub fn not_utf8<'a>(piece: &Piece<'a>) -> Option<&'a [u8]> {
    let bytes = utf8::without_cut_chars(piece.bytes, piece.offset > 0, !piece.is_last);
    (!utf8::is_valid(bytes)).then_some(bytes)
}

/// Decodes `bytes` to look for a match with accents, which has too many spellings to list.
pub fn find_accented(patterns: &Patterns, bytes: &[u8]) -> Option<Cause> {
    let has_match = |name: &&str| {
        let charset = Charset::named(name).expect("the list has known names");
        let text = Decoding::Assume(charset).decode_all(bytes.to_vec());
        patterns.any(&text, |found| !text[found].is_ascii())
    };
    ACCENTED.into_iter().find(has_match).map(|name| Cause::Encoding(Some(name)))
}

pub struct Legacy {
    spellings: Option<MultiFinder>,
    /// The encoding of each spelling.
    names: Vec<&'static str>,
    has_all_patterns: bool,
}

impl Legacy {
    pub fn new(sought: &Sought) -> Self {
        let (ignore_case, mut total) = (sought.rules.ignore_case, 0);
        let spelt = sought.beyond_ascii().iter().take_while(|pattern| {
            total += pattern.len();
            total <= MOST_PATTERN_BYTES
        });
        let forms: Vec<String> = spelt.flat_map(|p| usual_forms(p, ignore_case)).collect();
        let (mut spellings, mut names) = (Vec::new(), Vec::new());
        for name in ENCODINGS.split(' ') {
            let charset = Charset::named(name).expect("the list has known names");
            let encoded = forms.iter().filter_map(|form| charset.encode(form));
            spellings.extend(encoded.filter(|spelling| !spelling.is_ascii()));
            names.resize(spellings.len(), name);
        }
        let spellings = MultiFinder::builder().ignore_ascii_case(ignore_case).build(spellings).ok();
        Self { spellings, names, has_all_patterns: total <= MOST_PATTERN_BYTES }
    }

    /// Looks in bytes that are not UTF-8.
    pub fn find(&self, bytes: &[u8], has_nul: bool) -> Option<Cause> {
        let is_by_chance = |found: Range<usize>| {
            (has_nul && found.len() < SHORTEST_IN_BINARY)
                || utf8::is_inside_char(bytes, found.start)
                || utf8::is_inside_char(bytes, found.end)
        };
        let mut all = self.spellings.as_ref()?.find_iter(bytes);
        let name = all.find(|found| !is_by_chance(found.range())).map(|f| self.names[f.needle]);
        (name.is_some() || !(self.has_all_patterns || has_nul)).then_some(Cause::Encoding(name))
    }
}
