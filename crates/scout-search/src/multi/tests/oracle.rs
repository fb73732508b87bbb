//! A naive search. The fuzzer uses this file too.
//!
//! It takes its Unicode data from other crates and from short lists of its own, so it is right only
//! for the scripts that the tests use. `against-icu` checks every character.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{canonical_combining_class, compose, is_combining_mark};

use super::{Builder, Match, MatchKind, MultiFinder, WordRule, fold_case, is_word_char};

/// A character, or else a byte that is not part of one or is not read as such.
type Unit = Result<char, u8>;

const STROKED: &str = "ØøĐđĦħŁłŦŧƀƗƵƶǤǥȺȻȼȾɃɆɇɈɉɌɍɎɏɨᵽⱣⱥⱦ";
const UNSTROKED: &str = "OoDdHhLlTtbIZzGgACcTBEeJjRrYyipPat";

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub ascii_case: bool,
    pub case: bool,
    pub full_case: bool,
    pub normalize: bool,
    pub accents: bool,
    pub words: Option<WordRule>,
    pub mid_word: &'static str,
    pub kind: MatchKind,
    pub duplicates: bool,
}

impl Options {
    /// Takes each choice from `below(n)`, which gives a number under `n`.
    pub fn chosen(mut below: impl FnMut(usize) -> usize) -> Self {
        let [ascii_case, case, full_case, normalize, accents, duplicates] =
            [3, 4, 6, 6, 6, 3].map(|odds| below(odds) == 1);
        let rules = [WordRule::Unicode, WordRule::Ascii, WordRule::Unspaced];
        let words = rules.get(below(8).wrapping_sub(1)).copied();
        let mid_word = if words.is_some() && below(2) == 1 { ".-" } else { "" };
        let kinds = [MatchKind::LeftmostFirst, MatchKind::Merged];
        let kind = kinds.get(below(4).wrapping_sub(1)).copied().unwrap_or_default();
        Self { ascii_case, case, full_case, normalize, accents, words, mid_word, kind, duplicates }
    }

    pub fn builder(self) -> Builder {
        let builder = MultiFinder::builder()
            .ignore_ascii_case(self.ascii_case)
            .ignore_case(self.case)
            .full_case_folding(self.full_case)
            .normalize(self.normalize)
            .ignore_accents(self.accents)
            .match_kind(self.kind)
            .keep_duplicates(self.duplicates);
        self.words.map_or(builder, |rule| builder.word_rule(rule).mid_word(self.mid_word))
    }

    fn normalizes(self) -> bool {
        self.normalize || self.accents
    }

    fn drops(self, character: char) -> bool {
        self.accents && ('\u{300}'..='\u{36F}').contains(&character)
    }

    /// Whether the needle can be listed: something must be left of it.
    pub fn accepts(self, needle: &[u8]) -> bool {
        !self.folded(needle).0.is_empty()
    }

    /// The units that are compared. Also, for each place among them, the offset in `text` if a match
    /// may start or end there.
    fn folded(self, text: &[u8]) -> (Vec<Unit>, Vec<Option<usize>>) {
        let units = match self.case || self.full_case || self.normalizes() {
            true => characters(text),
            false => text.iter().map(|&byte| Err(byte)).collect(),
        };
        let (mut folded, mut offsets, mut offset) = (Vec::new(), vec![Some(0)], 0);
        for cluster in units.chunk_by(|&before, &unit| self.attaches(before, unit)) {
            folded.extend(self.folded_cluster(cluster));
            offset += cluster.iter().map(|unit| unit.map_or(1, char::len_utf8)).sum::<usize>();
            offsets.resize(folded.len() + 1, None);
            offsets[folded.len()] = Some(offset);
        }
        (folded, offsets)
    }

    fn attaches(self, before: Unit, unit: Unit) -> bool {
        let Some(first) = unit.ok().filter(|_| self.normalizes()).and_then(|it| it.nfd().next())
        else {
            return false;
        };
        let composes = before.is_ok_and(|before| {
            let last = before.nfd().last().unwrap_or(before);
            // A trailing consonant composes only with a whole syllable, which ends in its vowel.
            [Some(last), compose('\u{1100}', last)]
                .into_iter()
                .flatten()
                .any(|it| compose(it, first).is_some())
        });
        self.drops(first) || canonical_combining_class(first) != 0 || composes
    }

    fn folded_cluster(self, cluster: &[Unit]) -> Vec<Unit> {
        let ignores_ascii_case = self.ascii_case || self.case || self.full_case;
        let stray = cluster[0].err();
        let mut characters: Vec<char> = cluster.iter().flatten().copied().collect();
        if self.normalizes() {
            let is_kept = |&character: &char| stray.is_some() || !self.drops(character);
            characters = characters.into_iter().nfd().filter(is_kept).nfd().collect();
        }
        let without_stroke = |character: char| {
            let mut pairs = STROKED.chars().zip(UNSTROKED.chars());
            pairs.find(|pair| self.accents && pair.0 == character).map_or(character, |pair| pair.1)
        };
        let fold = |character: char| match (character, fold_case(character).to_uppercase()) {
            ('İ', _) if self.full_case => vec!['i', '\u{307}'],
            (_, upper) if self.full_case && upper.len() > 1 => upper.map(fold_case).collect(),
            _ if self.case || self.full_case => vec![fold_case(character)],
            _ if self.ascii_case => vec![character.to_ascii_lowercase()],
            _ => vec![character],
        };
        let stray =
            stray.map(|byte| if ignores_ascii_case { byte.to_ascii_lowercase() } else { byte });
        let characters = characters.into_iter().map(without_stroke).flat_map(fold);
        stray.map(Err).into_iter().chain(characters.map(Ok)).collect()
    }

    fn kind_of(self, unit: Option<&Unit>) -> Kind {
        let Some(&Ok(character)) = unit else { return Kind::Other };
        let is_unspaced = matches!(u32::from(character),
            0xE01..=0xE5B | 0x1100..=0x11FF | 0x3041..=0x30FF | 0x3400..=0x9FFF | 0xAC00..=0xD7A3);
        match self.words {
            Some(WordRule::Ascii) if !character.is_ascii() => Kind::Other,
            _ if is_combining_mark(character) || matches!(character, '\u{200C}' | '\u{200D}') => {
                Kind::Mark
            }
            Some(WordRule::Unspaced) if is_unspaced && is_word_char(character) => Kind::Unspaced,
            _ if is_word_char(character) => Kind::Word,
            _ => Kind::Other,
        }
    }

    /// Whether a word may start, and whether one may end, between `before` and `after`.
    fn boundary(self, before: &[u8], after: &[u8]) -> (bool, bool) {
        // Enough for any run of marks that a test has between other characters.
        let before = characters(&before[before.len().saturating_sub(600)..]);
        let after = characters(&after[..after.len().min(8)]);
        let base = |units: &[Unit]| {
            let mut kinds = units.iter().rev().map(|unit| self.kind_of(Some(unit)));
            kinds.find(|&kind| kind != Kind::Mark).unwrap_or(Kind::Other)
        };
        let joins = |left: &[Unit], unit: Option<&Unit>, right: Option<&Unit>| {
            unit.is_some_and(|unit| unit.is_ok_and(|it| self.mid_word.contains(it)))
                && (base(left), self.kind_of(right)) == (Kind::Word, Kind::Word)
        };
        let earlier = &before[..before.len().saturating_sub(1)];
        match self.kind_of(after.first()) {
            Kind::Unspaced => (true, true),
            Kind::Mark => [self.kind_of(before.last()) == Kind::Other; 2].into(),
            next => (
                base(&before) != Kind::Word && !joins(earlier, before.last(), after.first()),
                (next != Kind::Word || base(&before) == Kind::Unspaced)
                    && !joins(&before, after.first(), after.get(1)),
            ),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Other,
    Word,
    Mark,
    Unspaced,
}

fn characters(text: &[u8]) -> Vec<Unit> {
    let chunks = text.utf8_chunks();
    chunks
        .flat_map(|it| it.valid().chars().map(Ok).chain(it.invalid().iter().copied().map(Err)))
        .collect()
}

/// Every occurrence, by start, then longest first, and then in the order of the list.
pub fn occurrences(needles: &[Vec<u8>], options: Options, text: &[u8]) -> Vec<Match> {
    let (units, offsets) = options.folded(text);
    let mut all = Vec::new();
    for (needle, bytes) in needles.iter().enumerate() {
        let sought = options.folded(bytes).0;
        for (at, _) in units.windows(sought.len()).enumerate().filter(|(_, it)| *it == sought) {
            if let (Some(start), Some(end)) = (offsets[at], offsets[at + sought.len()]) {
                all.push(Match { start, end, needle });
            }
        }
    }
    all.sort_by_key(|found| (found.start, usize::MAX - found.end));
    if !options.duplicates {
        all.dedup_by_key(|found| found.range());
    }
    if options.words.is_some() {
        let mut known = vec![None; text.len() + 1];
        let mut boundary = |at: usize| {
            *known[at].get_or_insert_with(|| options.boundary(&text[..at], &text[at..]))
        };
        all.retain(|found| boundary(found.start).0 && boundary(found.end).1);
    }
    all
}

/// The first match of this kind among `occurrences`.
pub fn first(occurrences: &[Match], kind: MatchKind) -> Option<Match> {
    let mut found = *occurrences.first()?;
    for &other in occurrences {
        match kind {
            MatchKind::LeftmostFirst if other.start == found.start => {
                found = if other.needle < found.needle { other } else { found };
            }
            MatchKind::Merged if other.start < found.end => found.end = found.end.max(other.end),
            _ => break,
        }
    }
    Some(found)
}

/// Those of `occurrences` that start at `offset` or later.
pub fn starting_from(occurrences: &[Match], offset: usize) -> &[Match] {
    &occurrences[occurrences.partition_point(|found| found.start < offset)..]
}

/// The matches of this kind that do not overlap.
pub fn disjoint(occurrences: &[Match], kind: MatchKind) -> Vec<Match> {
    let next = |last: &Match| first(starting_from(occurrences, last.end), kind);
    core::iter::successors(first(occurrences, kind), next).collect()
}

/// The index and the count of each needle that matches when it is sought alone, but for duplicates.
pub fn tallied(
    needles: &[Vec<u8>],
    options: Options,
    text: &[u8],
    overlapping: bool,
) -> Vec<(usize, u64)> {
    let (mut counts, mut ends) = (vec![0; needles.len()], vec![0; needles.len()]);
    for found in occurrences(needles, Options { duplicates: false, ..options }, text) {
        if overlapping || found.start >= ends[found.needle] {
            counts[found.needle] += 1;
            ends[found.needle] = found.end;
        }
    }
    counts.into_iter().enumerate().filter(|&(_, count)| count > 0).collect()
}

/// `text` with each of `matches` replaced by its needle's own of `replacements`.
pub fn replaced(text: &[u8], matches: &[Match], replacements: &[String]) -> Vec<u8> {
    let (mut output, mut copied) = (Vec::new(), 0);
    for found in matches {
        output.extend(&text[copied..found.start]);
        output.extend(replacements[found.needle].bytes());
        copied = found.end;
    }
    [&output, &text[copied..]].concat()
}

/// `found`, with the offsets that a stream gives.
pub fn in_stream(found: Match) -> Match<u64> {
    Match { start: found.start as u64, end: found.end as u64, needle: found.needle }
}
