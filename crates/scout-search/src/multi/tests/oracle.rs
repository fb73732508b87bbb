//! A naive search. The fuzzer uses this file too.

use super::{Builder, Match, MultiFinder, fold_case, is_word_char};

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub ascii: bool,
    pub unicode: bool,
    pub words: bool,
}

impl Options {
    pub fn builder(self) -> Builder {
        let builder = MultiFinder::builder().whole_words(self.words);
        builder.ignore_ascii_case(self.ascii).ignore_case(self.unicode)
    }

    /// What is compared, unit by unit, and the offset of each unit and of the end.
    fn units(self, text: &[u8]) -> (Vec<Result<char, u8>>, Vec<usize>) {
        let (mut units, mut offsets) = (Vec::new(), vec![0]);
        let mut push = |unit, len: usize| {
            units.push(unit);
            offsets.push(offsets[offsets.len() - 1] + len);
        };
        if self.unicode {
            for chunk in text.utf8_chunks() {
                chunk.valid().chars().for_each(|c| push(Ok(fold_case(c)), c.len_utf8()));
                chunk.invalid().iter().for_each(|&byte| push(Err(byte), 1));
            }
        } else {
            let fold = |byte: u8| if self.ascii { byte.to_ascii_lowercase() } else { byte };
            text.iter().for_each(|&byte| push(Err(fold(byte)), 1));
        }
        (units, offsets)
    }
}

/// Every occurrence, by start and then longest first.
pub fn occurrences(needles: &[Vec<u8>], options: Options, text: &[u8]) -> Vec<Match> {
    let (units, offsets) = options.units(text);
    let is_word = |found: &Match| {
        let before = String::from_utf8_lossy(&text[found.start.saturating_sub(4)..found.start]);
        let after = String::from_utf8_lossy(&text[found.end..text.len().min(found.end + 4)]);
        !before.chars().last().into_iter().chain(after.chars().next()).any(is_word_char)
    };
    let mut all = Vec::new();
    for (needle, bytes) in needles.iter().enumerate() {
        let sought = options.units(bytes).0;
        for (at, _) in units.windows(sought.len()).enumerate().filter(|(_, it)| *it == sought) {
            all.push(Match { start: offsets[at], end: offsets[at + sought.len()], needle });
        }
    }
    all.sort_by_key(|found| (found.start, usize::MAX - found.end));
    all.dedup_by_key(|found| found.range());
    all.retain(|found| !options.words || is_word(found));
    all
}

/// Those of `occurrences` that are leftmost, then longest.
pub fn disjoint(occurrences: &[Match]) -> Vec<Match> {
    let mut kept = occurrences.to_vec();
    kept.dedup_by(|next, last| next.start < last.end);
    kept
}

/// `found`, with the offsets that a stream gives.
pub fn in_stream(found: Match) -> Match<u64> {
    Match { start: found.start as u64, end: found.end as u64, needle: found.needle }
}
