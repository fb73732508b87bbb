//! The state of one search: which occurrences become matches, and at which offsets of the haystack.
//!
//! Where Unicode case is ignored, the cursor reads a folded copy of one *piece* after another.

use core::ops::Range;

use super::Match;
use super::boundary::{Boundary, CONTEXT};
use super::cursor::Cursor;
use super::folded::{Folded, MAX_SHRINK};
use super::needles::{Case, Id, NO_NEEDLE, Needles};
use super::searcher::Searcher;
use super::settled::Settle;
use crate::caseless::symbol::symbol_start;
use crate::engine::Overlap;

/// Pieces start short, for a search that stops early, and double while they fit the cache.
const FIRST_PIECE: usize = 256;
const LAST_PIECE: usize = 16 << 10;

/// How many bytes of the haystack, from a start on, decide what matches there.
pub fn reach(needles: &Needles) -> usize {
    let bytes_per_byte = if needles.case == Case::Unicode { MAX_SHRINK } else { 1 };
    needles.longest * bytes_per_byte + CONTEXT
}

#[derive(Clone)]
pub struct Search {
    cursor: Cursor,
    pub overlap: Overlap,
    /// The start of the last match, and the next needle to report there.
    shorter: (usize, Id),
    pieces: Option<Pieces>,
}

#[derive(Clone)]
struct Pieces {
    current: Folded,
    /// The starts in the haystack that are left for later pieces.
    later: Range<usize>,
    len: usize,
}

impl Search {
    /// A search with no starts yet.
    #[inline]
    pub fn new(searcher: &Searcher, boundary: Boundary, overlap: Overlap) -> Self {
        let pieces = || Pieces { current: Folded::default(), later: 0..0, len: FIRST_PIECE };
        let pieces = (searcher.needles.case == Case::Unicode).then(pieces);
        Self { cursor: Cursor::new(boundary), overlap, shorter: (0, NO_NEEDLE), pieces }
    }

    /// Turns to `starts` of another haystack. Any earlier search must have ended.
    #[inline]
    pub fn reset(&mut self, searcher: &Searcher, starts: Range<usize>) {
        match &mut self.pieces {
            Some(pieces) => pieces.later = starts,
            None => self.cursor.reset(searcher, starts),
        }
    }

    #[inline]
    pub fn skip_to(&mut self, mut offset: usize) {
        if let Some(pieces) = &mut self.pieces {
            pieces.later.start = pieces.later.start.max(offset);
            offset = pieces.current.folded_offset(offset);
        }
        if self.shorter.0 < offset {
            self.shorter.1 = NO_NEEDLE;
        }
        self.cursor.skip_to(offset);
    }

    /// The next match. `haystack` must be the same in each call.
    #[inline]
    pub fn next(&mut self, searcher: &Searcher, haystack: &[u8]) -> Option<Match> {
        self.next_settling(searcher, haystack, None)
    }

    /// The same, but it may pass over the starts that `settle` gives for any match.
    pub fn next_settling(
        &mut self,
        searcher: &Searcher,
        haystack: &[u8],
        settle: Option<Settle>,
    ) -> Option<Match> {
        // In a folded copy, offsets are not those that the caller knows.
        let (needles, settle) = (&searcher.needles, settle.filter(|_| self.pieces.is_none()));
        let (start, id) = loop {
            let text = self.pieces.as_ref().map_or(haystack, |pieces| &pieces.current.text);
            let (start, shorter) = self.shorter;
            self.shorter.1 = NO_NEEDLE;
            let next = match shorter {
                NO_NEEDLE => self.cursor.next(searcher, text, settle),
                _ => Some((start, shorter)),
            };
            let Some((start, id)) = next else {
                self.cursor.reset(searcher, self.pieces.as_mut()?.advance(needles, haystack)?);
                continue;
            };
            if let Some(id) = needles.ending_well(id, self.cursor.boundary, text, start) {
                break (start, id);
            }
        };
        let needle = needles.get(id);
        let mut found = Match { start, end: start + needle.len(), needle: needle.index as usize };
        match self.overlap {
            Overlap::Allowed => self.shorter = (start, needle.shorter),
            Overlap::Forbidden => self.cursor.skip_to(found.end),
        }
        if let Some(Pieces { current, later, .. }) = &mut self.pieces {
            found.start = current.original_offset(found.start);
            found.end = current.original_offset(found.end);
            if self.overlap == Overlap::Forbidden {
                later.start = later.start.max(found.end);
            }
        }
        Some(found)
    }
}

impl Pieces {
    /// Folds the next piece with all that its matches depend on, and gives its starts in the copy.
    fn advance(&mut self, needles: &Needles, haystack: &[u8]) -> Option<Range<usize>> {
        if self.later.is_empty() {
            return None;
        }
        // A piece as long as the reach keeps what is folded twice under half.
        let (start, reach) = (self.later.start, reach(needles));
        let end = self.later.end.min(start.saturating_add(self.len.max(reach)));
        let origin = symbol_start(haystack, start.saturating_sub(CONTEXT));
        self.current.fill(haystack, origin..haystack.len().min(end.saturating_add(reach)));
        (self.later.start, self.len) = (end, LAST_PIECE.min(2 * self.len));
        Some(self.current.folded_offset(start)..self.current.folded_offset(end))
    }
}
