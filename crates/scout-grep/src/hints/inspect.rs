//! Which other forms of the patterns are looked for in which blocks.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};

use scout_search::CaselessFinder;

use super::accents::Accents;
use super::cause::Cause;
use super::legacy::Legacy;
use super::seam::{Edges, Seam};
use super::undecoded::has_hidden_match;
use super::wide::Wide;
use crate::decode::{Charset, Detected};
use crate::matching::{Matcher, Rules, utf8};

/// Past this offset, patterns that have matched are no longer looked for in other forms, so that
/// notes do not slow a long search that matches.
const ALWAYS_INSPECTED: u64 = 4 << 20;
/// A longer pattern is not looked for in other forms, whose copies would multiply its memory.
const LONGEST_PATTERN: usize = 64 << 10;
/// A longer form is missed where it crosses a seam.
const MOST_REACH: usize = 4096;

/// The other forms that the user's flags leave open.
#[derive(Clone, Copy)]
pub struct Suspects {
    pub legacy: bool,
    pub wide: bool,
    pub accents: bool,
}

/// The patterns in their other forms, each made when a block first calls for it.
pub struct Hints {
    /// Those beyond ASCII come first.
    patterns: Vec<String>,
    beyond_ascii: usize,
    /// Whether every pattern is ASCII, even those that are not kept here.
    are_all_ascii: bool,
    is_one_pattern: bool,
    is_short_list: bool,
    reach: usize,
    rules: Rules,
    suspects: Suspects,
    accents: OnceLock<Accents>,
    legacy: OnceLock<Legacy>,
    utf16: OnceLock<Wide>,
    utf32: OnceLock<Wide>,
}

impl Hints {
    pub fn new(patterns: Vec<Vec<u8>>, rules: Rules, suspects: Suspects) -> Self {
        let longest = patterns.iter().map(Vec::len).max().unwrap_or(0);
        let are_all_ascii = patterns.iter().all(|pattern| pattern.is_ascii());
        let is_one_pattern = patterns.len() == 1;
        let has_suspects = suspects.legacy || suspects.wide || suspects.accents;
        let kept = patterns
            .into_iter()
            .filter(|p| has_suspects && (1..=LONGEST_PATTERN).contains(&p.len()));
        let mut patterns: Vec<String> = kept.filter_map(|p| String::from_utf8(p).ok()).collect();
        if !are_all_ascii {
            patterns.sort_by_key(|pattern| pattern.is_ascii());
        }
        Self {
            beyond_ascii: patterns.partition_point(|pattern| !pattern.is_ascii()),
            is_short_list: patterns.iter().map(String::len).sum::<usize>() <= LONGEST_PATTERN,
            patterns,
            are_all_ascii,
            is_one_pattern,
            // No form takes more than four bytes for one, and a character on each side is read.
            reach: MOST_REACH.min((longest + 2) * utf8::LONGEST_CHAR),
            rules,
            suspects,
            accents: OnceLock::new(),
            legacy: OnceLock::new(),
            utf16: OnceLock::new(),
            utf32: OnceLock::new(),
        }
    }

    fn patterns_beyond_ascii(&self) -> &[String] {
        &self.patterns[..self.beyond_ascii]
    }
}

/// What has been learnt of one input.
#[derive(Default)]
pub struct Evidence {
    hidden: OnceLock<Cause>,
    wide: OnceLock<Cause>,
    legacy: OnceLock<Cause>,
    accents: OnceLock<Cause>,
    has_match: AtomicBool,
    /// How many of the patterns beyond ASCII, from the first on, are known to be there as given.
    seen: AtomicUsize,
    /// How much has been searched for UTF-16 past `ALWAYS_INSPECTED` and a match.
    late_wide_bytes: AtomicU64,
}

impl Evidence {
    pub fn note_match(&self) {
        self.has_match.store(true, Relaxed);
    }

    pub fn causes(&self) -> impl Iterator<Item = Cause> {
        let all = [&self.hidden, &self.wide, &self.legacy, &self.accents];
        all.into_iter().filter_map(OnceLock::get).cloned()
    }
}

/// What some bytes of an input are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layer {
    /// The file's own, which are searched as they are.
    Plain,
    /// The file's own, which are changed before they are searched.
    Saved,
    /// What those are changed to.
    Searched,
}

#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub bytes: &'a [u8],
    pub offset: u64,
    pub layer: Layer,
    /// Absent if nobody has looked yet.
    pub has_nul: Option<bool>,
}

impl Piece<'_> {
    fn has_nul(&mut self) -> bool {
        *self.has_nul.get_or_insert_with(|| scout_search::contains(self.bytes, &[0]))
    }
}

/// Inspects one input, on any thread.
#[derive(Clone, Copy)]
pub struct Inspector<'a> {
    pub hints: &'a Hints,
    pub matcher: &'a Matcher,
    pub file: Detected,
    pub evidence: &'a Evidence,
}

impl Inspector<'_> {
    /// Inspects a block, and keeps its `edges` for `cross`.
    pub fn block(self, block: Piece, edges: &mut Edges) {
        self.inspect(block, false);
        edges.keep(block.bytes, self.hints.reach);
    }

    /// Inspects the seam before a block. Blocks must come in order.
    pub fn cross(self, seam: &mut Seam, edges: &Edges, layer: Layer) {
        seam.cross(edges, self.hints.reach, |bytes, offset| {
            self.inspect(Piece { bytes, offset, layer, has_nul: None }, false);
        });
    }

    /// Inspects the end of the input, where a character can no longer be completed.
    pub fn finish(self, seam: &Seam, layer: Layer) {
        let (bytes, offset) = seam.last();
        if layer == Layer::Saved || !bytes.is_ascii() {
            self.inspect(Piece { bytes, offset, layer, has_nul: None }, true);
        }
    }

    fn inspect(self, mut piece: Piece, is_last: bool) {
        let Self { hints, evidence, .. } = self;
        let (is_saved, is_searched) = (piece.layer != Layer::Searched, piece.layer != Layer::Saved);
        if is_saved {
            look_once(&evidence.hidden, || self.hidden(piece, is_last));
        }
        let is_late = piece.offset >= ALWAYS_INSPECTED && evidence.has_match.load(Relaxed);
        if is_late && hints.is_one_pattern {
            return;
        }
        if is_saved && hints.suspects.wide {
            look_once(&evidence.wide, || self.wide(&mut piece, is_last, is_late));
        }
        let are_all_seen = || evidence.seen.load(Relaxed) == hints.beyond_ascii;
        if hints.beyond_ascii == 0 || (is_late && are_all_seen()) || piece.bytes.is_ascii() {
            return;
        }
        if is_searched && !hints.is_one_pattern {
            self.count_seen(piece.bytes);
        }
        if is_searched && hints.suspects.accents {
            look_once(&evidence.accents, || self.accents(piece.bytes));
        }
        if is_saved && hints.suspects.legacy {
            look_once(&evidence.legacy, || self.legacy(&mut piece, is_last));
        }
    }

    fn hidden(self, Piece { bytes, offset, .. }: Piece, is_last: bool) -> Option<Cause> {
        let bytes = match self.file.charset.map(Charset::units) {
            Some(Some(_)) => bytes,
            Some(None) if !self.hints.are_all_ascii => bytes,
            _ if offset < self.file.mark_length as u64 => {
                &bytes[..bytes.len().min(self.hints.reach)]
            }
            _ => return None,
        };
        has_hidden_match(self.matcher, bytes, offset, is_last, self.file)
            .then_some(Cause::LostInDecoding)
    }

    fn wide(self, piece: &mut Piece, is_last: bool, is_late: bool) -> Option<Cause> {
        let (hints, late_bytes) = (self.hints, &self.evidence.late_wide_bytes);
        // One pattern's match may hide another's miss. That is worth a look at the odd block of
        // a log, and not at all of a binary file.
        if (is_late && late_bytes.load(Relaxed) >= ALWAYS_INSPECTED) || !piece.has_nul() {
            return None;
        }
        let Piece { bytes, offset, .. } = *piece;
        if is_late {
            late_bytes.fetch_add(bytes.len() as u64, Relaxed);
        }
        let find = |forms: &OnceLock<Wide>, size| {
            let forms =
                forms.get_or_init(|| Wide::new(&hints.patterns, size, hints.rules.ignore_case));
            forms.find(bytes, offset, is_last, self.file)
        };
        // UTF-32 is too rare to be worth another pass over a disk image, or the memory for a list.
        let is_cheap = offset < ALWAYS_INSPECTED && hints.is_short_list;
        find(&hints.utf16, 2).or_else(|| is_cheap.then(|| find(&hints.utf32, 4))?)
    }

    fn accents(self, text: &[u8]) -> Option<Cause> {
        let (hints, patterns) = (self.hints, self.hints.patterns_beyond_ascii());
        let accents = hints.accents.get_or_init(|| Accents::new(patterns));
        accents.are_in(text, patterns, hints.rules).then_some(Cause::Normalization)
    }

    fn legacy(self, piece: &mut Piece, is_last: bool) -> Option<Cause> {
        let hints = self.hints;
        let bytes = utf8::without_cut_chars(piece.bytes, piece.offset > 0, !is_last);
        if utf8::is_valid(bytes) {
            return None;
        }
        let is_binary = self.file.charset.is_some() || (hints.suspects.wide && piece.has_nul());
        let legacy = || Legacy::new(hints.patterns_beyond_ascii(), hints.rules.ignore_case);
        hints.legacy.get_or_init(legacy).find(bytes, is_binary)
    }

    /// Stops at the first pattern that is not in `text`, so that a block costs one more pass.
    fn count_seen(self, text: &[u8]) {
        let is_there = |pattern: &&String| match self.hints.rules.ignore_case {
            true => CaselessFinder::new(pattern.as_bytes()).contains(text),
            false => scout_search::contains(text, pattern.as_bytes()),
        };
        let seen = self.evidence.seen.load(Relaxed);
        let more = self.hints.patterns_beyond_ascii()[seen..].iter().take_while(is_there).count();
        self.evidence.seen.fetch_max(seen + more, Relaxed);
    }
}

fn look_once(found: &OnceLock<Cause>, look: impl FnOnce() -> Option<Cause>) {
    if found.get().is_none()
        && let Some(cause) = look()
    {
        found.get_or_init(|| cause);
    }
}
