//! Which causes are looked for in which blocks. Each cause has a file that says how.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};

use scout_search::CaselessFinder;

use super::accents::OtherAccents;
use super::cause::Cause;
use super::legacy::{self, Legacy};
use super::piece::{Layer, Piece};
use super::seam::{Edges, Seam};
use super::sought::Sought;
use super::undecoded::has_hidden_match;
use super::unspaced::Unspaced;
use super::wide::Wide;
use crate::decode::Detected;
use crate::matching::{Accents, Matcher, Rules};

/// Past this offset and a match, a piece is *late*. Patterns that have matched are not looked for
/// in other forms there, so that notes do not slow a long search that matches.
const ALWAYS_INSPECTED: u64 = 4 << 20;

/// The causes that the user's flags leave open.
#[derive(Clone, Copy)]
pub struct Suspects {
    pub legacy: bool,
    pub wide: bool,
    pub accents: bool,
    pub unspaced: bool,
}

/// The patterns in their other forms, each made when a block first calls for it.
pub struct Hints {
    sought: Sought,
    suspects: Suspects,
    accents: OnceLock<OtherAccents>,
    legacy: OnceLock<Legacy>,
    utf16: OnceLock<Wide>,
    utf32: OnceLock<Wide>,
    unspaced: Unspaced,
}

impl Hints {
    pub fn new(patterns: Vec<Vec<u8>>, rules: Rules, suspects: Suspects) -> Self {
        let Suspects { legacy, wide, accents, unspaced } = suspects;
        Self {
            sought: Sought::new(patterns, rules, legacy || wide || accents || unspaced),
            suspects,
            accents: OnceLock::new(),
            legacy: OnceLock::new(),
            utf16: OnceLock::new(),
            utf32: OnceLock::new(),
            unspaced: Unspaced::default(),
        }
    }
}

/// What has been learnt of one input.
#[derive(Default)]
pub struct Evidence {
    hidden: OnceLock<Cause>,
    wide: OnceLock<Cause>,
    legacy: OnceLock<Cause>,
    accents: OnceLock<Cause>,
    unspaced: OnceLock<Cause>,
    has_match: AtomicBool,
    /// How many of the patterns beyond ASCII, from the first on, are known to be there as given.
    seen: AtomicUsize,
    /// How much of late pieces has been searched for UTF-16.
    late_wide_bytes: AtomicU64,
}

impl Evidence {
    pub fn note_match(&self) {
        self.has_match.store(true, Relaxed);
    }

    pub fn causes(&self) -> impl Iterator<Item = Cause> {
        let all = [&self.hidden, &self.wide, &self.legacy, &self.accents, &self.unspaced];
        all.into_iter().filter_map(OnceLock::get).cloned()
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
    /// A piece that is not the input's last.
    pub fn piece(self, bytes: &[u8], offset: u64, layer: Layer) -> Piece<'_> {
        Piece { bytes, offset, layer, has_nul: None, is_last: false, file: self.file }
    }

    /// Inspects a block, and keeps its `edges` for `cross`.
    pub fn block(self, block: Piece, edges: &mut Edges) {
        edges.keep(block.bytes, self.hints.sought.reach);
        self.inspect(block);
    }

    /// Inspects the seam before a block. Blocks must come in order.
    pub fn cross(self, seam: &mut Seam, edges: &Edges, layer: Layer) {
        let reach = self.hints.sought.reach;
        seam.cross(edges, reach, |bytes, offset| self.inspect(self.piece(bytes, offset, layer)));
    }

    /// Inspects the end of the input, where a character can no longer be completed.
    pub fn finish(self, seam: &Seam, layer: Layer) {
        let (bytes, offset) = seam.last();
        if layer == Layer::Saved || !bytes.is_ascii() {
            self.inspect(Piece { is_last: true, ..self.piece(bytes, offset, layer) });
        }
    }

    fn inspect(self, mut piece: Piece) {
        let is_late = piece.offset >= ALWAYS_INSPECTED && self.evidence.has_match.load(Relaxed);
        self.look_for_hidden(&piece);
        if is_late && self.hints.sought.is_one_pattern {
            return;
        }
        self.look_for_wide(&mut piece, is_late);
        if !is_late {
            self.look_for_unspaced(&piece);
            self.look_for_legacy_accents(&mut piece);
        }
        if self.may_respell_a_pattern(&piece, is_late) {
            self.count_seen(&piece);
            self.look_for_accents(&piece);
            self.look_for_legacy(&mut piece);
        }
    }

    fn look_for_hidden(self, piece: &Piece) {
        look_once(&self.evidence.hidden, piece.is_saved(), || {
            let is_hidden = |term| has_hidden_match(term, &self.hints.sought, piece);
            self.matcher.terms().any(is_hidden).then_some(Cause::LostInDecoding)
        });
    }

    fn look_for_wide(self, piece: &mut Piece, is_late: bool) {
        let (Hints { sought, suspects, utf16, utf32, .. }, evidence) = (self.hints, self.evidence);
        // One pattern's match may hide another's miss. That is worth a look at the odd block of
        // a log, and not at all of a binary file.
        let is_spent = is_late && evidence.late_wide_bytes.load(Relaxed) >= ALWAYS_INSPECTED;
        look_once(&evidence.wide, suspects.wide && piece.is_saved() && !is_spent, || {
            piece.has_nul().then_some(())?;
            if is_late {
                evidence.late_wide_bytes.fetch_add(piece.bytes.len() as u64, Relaxed);
            }
            // UTF-32 is too rare to be worth another pass over a disk image, or the memory for a list.
            let is_cheap = piece.offset < ALWAYS_INSPECTED && sought.is_short_list;
            (utf16.get_or_init(|| Wide::new(sought, 2)).find(piece)).or_else(|| {
                is_cheap.then(|| utf32.get_or_init(|| Wide::new(sought, 4)))?.find(piece)
            })
        });
    }

    fn look_for_unspaced(self, piece: &Piece) {
        let Hints { sought, suspects, unspaced, .. } = self.hints;
        look_once(&self.evidence.unspaced, suspects.unspaced && piece.is_searched(), || {
            unspaced.has_word(sought, &self.matcher.usual, piece.bytes).then_some(Cause::Unspaced)
        });
    }

    fn look_for_accents(self, piece: &Piece) {
        let Hints { sought, suspects, accents, .. } = self.hints;
        look_once(&self.evidence.accents, suspects.accents && piece.is_searched(), || {
            let accents = accents.get_or_init(|| OtherAccents::new(sought));
            accents.are_in(piece.bytes, sought, self.matcher).then_some(Cause::Normalization)
        });
    }

    fn look_for_legacy(self, piece: &mut Piece) {
        let Hints { sought, suspects, legacy, .. } = self.hints;
        look_once(&self.evidence.legacy, suspects.legacy && piece.is_saved(), || {
            let bytes = legacy::not_utf8(piece)?;
            legacy.get_or_init(|| Legacy::new(sought)).find(bytes, self.is_binary(piece))
        });
    }

    /// Where accents are ignored, even a pattern in ASCII may be spelt in a legacy encoding.
    fn look_for_legacy_accents(self, piece: &mut Piece) {
        let Hints { sought, suspects, .. } = self.hints;
        let is_suspect = suspects.legacy && sought.rules.accents == Accents::Ignored;
        look_once(&self.evidence.legacy, is_suspect && piece.is_saved(), || {
            let bytes = legacy::not_utf8(piece).filter(|_| !self.is_binary(piece))?;
            self.matcher.terms().find_map(|term| legacy::find_accented(term, bytes))
        });
    }

    /// Under `-z`, where UTF-16 is no suspect, NULs are no sign of binary data.
    fn is_binary(self, piece: &mut Piece) -> bool {
        self.file.charset.is_some() || (self.hints.suspects.wide && piece.has_nul())
    }

    /// Whether `piece` could hold another form of a pattern beyond ASCII that is still of interest.
    fn may_respell_a_pattern(self, piece: &Piece, is_late: bool) -> bool {
        let settled = if is_late { self.evidence.seen.load(Relaxed) } else { 0 };
        settled < self.hints.sought.beyond_ascii().len() && !piece.bytes.is_ascii()
    }

    /// Stops at the first pattern that is not in `piece`, so that a block costs one more pass.
    fn count_seen(self, piece: &Piece) {
        let sought = &self.hints.sought;
        if sought.is_one_pattern || !piece.is_searched() {
            return;
        }
        let is_there = |pattern: &&String| match sought.rules.ignore_case {
            true => CaselessFinder::new(pattern.as_bytes()).contains(piece.bytes),
            false => scout_search::contains(piece.bytes, pattern.as_bytes()),
        };
        let seen = self.evidence.seen.load(Relaxed);
        let more = sought.beyond_ascii()[seen..].iter().take_while(is_there).count();
        self.evidence.seen.fetch_max(seen + more, Relaxed);
    }
}

/// Looks for a cause that `is_possible`, unless it has been `found` already.
fn look_once(found: &OnceLock<Cause>, is_possible: bool, look: impl FnOnce() -> Option<Cause>) {
    if is_possible
        && found.get().is_none()
        && let Some(cause) = look()
    {
        found.get_or_init(|| cause);
    }
}
