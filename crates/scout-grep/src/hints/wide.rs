//! Looking for the patterns in UTF-16 or UTF-32, in either byte order and at any offset.

use std::ops::Range;

use super::cause::Cause;
use super::forms::usual_forms;
use super::piece::Piece;
use super::sought::Sought;
use crate::decode::{Charset, Units};
use crate::matching::{Next, Patterns, Rules};

/// How the bytes that are sought stand to a pattern in whole units.
enum Spelling {
    Whole {
        big_endian: bool,
    },
    /// All its units have these high bytes. Without those of the last it reads the same in both
    /// byte orders, so that one pattern needs the search for one needle only.
    Trimmed(Vec<u8>),
}

pub struct Wide {
    unit_size: usize,
    forms: Option<Patterns>,
    spellings: Vec<Spelling>,
}

impl Wide {
    pub fn new(sought: &Sought, unit_size: usize) -> Self {
        let ignore_case = sought.rules.ignore_case;
        let encode = |form: &str, big_endian| Units { size: unit_size, big_endian }.encode(form);
        let (mut forms, mut spellings) = (Vec::new(), Vec::new());
        for form in sought.patterns.iter().flat_map(|pattern| usual_forms(pattern, ignore_case)) {
            let little = encode(&form, false);
            if little.len() == unit_size {
                // Any binary data holds a single unit by chance.
                continue;
            }
            let high = &little[1..unit_size];
            if little.chunks(unit_size).all(|unit| unit[1..] == *high)
                && high.iter().eq(high.iter().rev())
            {
                forms.push(little[..little.len() - high.len()].to_vec());
                spellings.push(Spelling::Trimmed(high.to_vec()));
            } else {
                forms.extend([little, encode(&form, true)]);
                spellings.extend([false, true].map(|big_endian| Spelling::Whole { big_endian }));
            }
        }
        let forms = Patterns::new(&forms, Rules { ignore_case, ..Rules::default() }).ok();
        Self { unit_size, forms, spellings }
    }

    /// Looks in a piece of the file's own bytes for what its decoder has not seen.
    pub fn find(&self, piece: &Piece) -> Option<Cause> {
        let Piece { bytes, offset, is_last, file, .. } = *piece;
        let size = self.unit_size;
        let is_aligned = |at: usize| (offset + at as u64).is_multiple_of(size as u64);
        let decoded = file.charset.and_then(Charset::units).filter(|units| units.size == size);
        let mut cause = None;
        self.forms.as_ref()?.each_occurrence(bytes, |found, index| {
            let spelling = &self.spellings[index];
            // If its unit is cut off at a seam, it will be judged again across that seam.
            let (before, after) = (&bytes[..found.start], &bytes[found.end..]);
            let is_decoded = |units: Units| match spelling {
                Spelling::Whole { big_endian } => {
                    *big_endian == units.big_endian && is_aligned(found.start)
                }
                Spelling::Trimmed(high) if units.big_endian => {
                    is_aligned(found.end) && (before.ends_with(high) || before.len() < high.len())
                }
                Spelling::Trimmed(high) => {
                    let is_cut = after.len() < high.len() && !is_last;
                    is_aligned(found.start) && (after.starts_with(high) || is_cut)
                }
            };
            if decoded.is_some_and(is_decoded) {
                return Next::From(found.end);
            }
            let readings = spelling.readings(bytes, found);
            // A mark overrules `--encoding`.
            let can_decode =
                |place: &Range<usize>| is_aligned(place.start) && file.mark_length == 0;
            let best = readings.into_iter().flatten().min_by_key(|(_, place)| !can_decode(place));
            let Some((big_endian, place)) = best else {
                return Next::Overlapping;
            };
            let exact = (!can_decode(&place)).then(|| bytes[place].to_vec());
            cause = Some(Cause::Wide(Units { size, big_endian }, exact));
            Next::Stop
        });
        cause
    }
}

impl Spelling {
    /// The byte orders in which `found` is the pattern, each with the place of its whole units.
    fn readings(&self, bytes: &[u8], found: Range<usize>) -> [Option<(bool, Range<usize>)>; 2] {
        let Range { start, end } = found;
        match self {
            Self::Whole { big_endian } => [Some((*big_endian, found)), None],
            Self::Trimmed(high) => [
                bytes[end..].starts_with(high).then(|| (false, start..end + high.len())),
                bytes[..start].ends_with(high).then(|| (true, start - high.len()..end)),
            ],
        }
    }
}
