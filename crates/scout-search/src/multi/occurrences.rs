//! The longest needle at each start of a haystack, with offsets in the haystack as it was given.
//!
//! Where text is folded, the cursor reads one piece after another.

use core::ops::Range;

use super::find::Cursor;
use super::fold::{Fold, Hint, Piece};
use super::kernel::Span;
use super::list::List;
use super::matched::Match;
use super::memory::OutOfMemory;
use super::needles::Id;

/// Pieces start short, for a search that stops early, and double while they fit the cache.
const FIRST_PIECE: usize = 256;
const LAST_PIECE: usize = 128 << 10;
const LAST_COPY: usize = 16 << 10;

/// A needle at a start.
#[derive(Clone, Copy)]
pub struct Occurrence {
    pub id: Id,
    /// In the haystack.
    pub start: usize,
    /// In the piece.
    folded_start: usize,
}

impl Occurrence {
    /// That of another needle at the same start.
    #[inline(always)]
    pub fn with_id(self, id: Id) -> Self {
        Self { id, ..self }
    }
}

#[derive(Clone)]
pub struct Occurrences {
    /// The starts in the haystack that are left for later pieces.
    later: Range<usize>,
    piece_len: usize,
    /// Whether there was no memory for a piece. The haystack is then folded anew at each start.
    is_starved: bool,
    hint: Hint,
    cursor: Cursor,
    piece: Piece,
}

impl Occurrences {
    /// A search with no starts yet.
    #[inline(always)]
    pub fn new(list: &List, skips_inside_words: bool, wants_one: bool) -> Self {
        let cursor = Cursor::new(&list.searcher, 0..0, skips_inside_words, wants_one);
        let (hint, piece) = (Hint::default(), Piece::new());
        Self { later: 0..0, piece_len: FIRST_PIECE, is_starved: false, hint, cursor, piece }
    }

    /// Turns to `starts` of another haystack.
    #[inline(always)]
    pub fn reset(&mut self, list: &List, haystack: &[u8], starts: Range<usize>) {
        if list.options.fold.is_some() {
            self.piece.reset(0..0);
            self.cursor.reset(0..0);
            self.later = starts;
        } else {
            self.piece.reset(0..haystack.len());
            self.cursor.reset(starts);
        }
    }

    /// Passes over the starts before `offset` of the haystack.
    #[inline(always)]
    pub fn skip_to(&mut self, offset: usize) {
        self.later.start = self.later.start.max(offset);
        self.cursor.skip_to(self.piece.folded_offset(offset, &mut self.hint));
    }

    /// The next occurrence, if it is known already and splits no cluster. The search goes on
    /// from its end.
    #[inline(always)]
    pub fn take_known(&mut self, list: &List, haystack: &[u8]) -> Option<Match> {
        // No starts are left out by the text here, so it need not be the piece's.
        if self.piece.keeps_offsets() {
            let (found, origin) =
                (self.cursor.take_known(list.needles(), haystack)?, self.piece.part().start);
            return Some(Match { start: origin + found.start, end: origin + found.end, ..found });
        }
        let (start, id) = self.cursor.peek_known(haystack)?;
        let found = list.needles().match_at(start, id);
        let start = self.piece.original_offset(found.start, &mut self.hint)?;
        let end = self.piece.original_offset(found.end, &mut self.hint)?;
        self.cursor.skip_to(found.end);
        self.later.start = self.later.start.max(end);
        Some(Match { start, end, ..found })
    }

    /// The first known occurrence that `choose`, given a start and its longest needle, makes a match
    /// of. It gives up on a piece with edits.
    #[inline(always)]
    pub fn choose_known(
        &mut self,
        haystack: &[u8],
        choose: impl Fn(usize, Id) -> Option<Match>,
    ) -> Option<Match> {
        let (origin, text) = (self.piece.part().start, self.piece.text(haystack));
        while self.piece.keeps_offsets() {
            let (start, id) = self.cursor.peek_known(text)?;
            match choose(origin + start, id) {
                Some(found) => {
                    self.cursor.skip_to(found.end - origin);
                    return Some(found);
                }
                None => self.cursor.skip_to(start + 1),
            }
        }
        None
    }

    /// The next occurrence, if it starts before `limit`. `haystack` must be the same in each call.
    #[inline(always)]
    pub fn next(&mut self, list: &List, haystack: &[u8], limit: usize) -> Option<Occurrence> {
        loop {
            let folded_limit = if limit == usize::MAX {
                limit
            } else {
                self.piece.folded_offset(limit, &mut self.hint)
            };
            let text = self.piece.text(haystack);
            if let Some((folded_start, id)) = self.cursor.next(&list.searcher, text, folded_limit) {
                match self.piece.original_offset(folded_start, &mut self.hint) {
                    Some(start) => return Some(Occurrence { id, start, folded_start }),
                    None => continue,
                }
            }
            let fold = list.options.fold.as_ref()?;
            if self.piece.keeps_offsets() {
                // Matches that were known have told only the cursor how far they reach.
                self.later.start =
                    self.later.start.max(self.piece.part().start + self.cursor.position());
            }
            if self.later.start >= self.later.end.min(limit) {
                return None;
            } else if self.is_starved {
                return self.next_without_piece(list, fold, haystack, limit);
            } else if self.fold_next_piece(list, fold, haystack).is_err() {
                self.is_starved = true;
                self.reset(list, haystack, self.later.clone());
            }
        }
    }

    /// The longest needle at `start`, whatever the starts of this search.
    pub fn at(&mut self, list: &List, haystack: &[u8], start: usize) -> Option<Occurrence> {
        let id = match &list.options.fold {
            None => list.searcher.longest_at_start(&haystack[start..]),
            Some(fold) if fold.cluster_start(haystack, start) != start => None,
            Some(fold) => {
                self.is_starved = true;
                longest_without_piece(list, fold, haystack, start)
            }
        };
        Some(Occurrence { id: id?, start, folded_start: start })
    }

    /// Where a needle of `len` bytes ends in the haystack, if it is a prefix of the one that occurs.
    /// `None` if that is inside a cluster.
    #[inline(always)]
    pub fn end(
        &mut self,
        list: &List,
        haystack: &[u8],
        at: Occurrence,
        len: usize,
    ) -> Option<usize> {
        match &list.options.fold {
            Some(fold) if self.is_starved => fold.end_after(haystack, at.start, len),
            _ => self.piece.original_offset(at.folded_start + len, &mut self.hint),
        }
    }

    /// Folds the next starts, and enough after them for any needle and for the filters to read ahead.
    #[inline(never)]
    fn fold_next_piece(
        &mut self,
        list: &List,
        fold: &Fold,
        haystack: &[u8],
    ) -> Result<(), OutOfMemory> {
        let (cpu, reach) = (list.searcher.cpu, list.needles().longest + Span::READ_AHEAD);
        let start = fold.next_cluster(haystack, self.later.start);
        // A piece as long as the reach keeps what is folded twice under half.
        let end = self.later.end.min(start.saturating_add(self.piece_len.max(reach)));
        let end = fold.next_cluster(haystack, end.max(start));
        self.piece.reset(start..start);
        self.piece.extend(fold, cpu, haystack, end)?;
        let (starts, mut read) = (0..self.piece.len(), end);
        while self.piece.len() < starts.end + reach && read < haystack.len() {
            let missing = starts.end + reach - self.piece.len();
            read = fold.next_cluster(haystack, read.saturating_add(missing.max(16)));
            self.piece.extend(fold, cpu, haystack, read)?;
        }
        // Dropped accents can make the reach any number of bytes.
        let most = if self.piece.is_copy() { LAST_COPY } else { LAST_PIECE };
        self.piece_len = most.min(2 * self.piece_len).max(read - end);
        self.later.start = end;
        self.cursor.reset(starts);
        Ok(())
    }

    #[cold]
    fn next_without_piece(
        &mut self,
        list: &List,
        fold: &Fold,
        haystack: &[u8],
        limit: usize,
    ) -> Option<Occurrence> {
        loop {
            let start = fold.next_cluster(haystack, self.later.start);
            self.later.start = start;
            if start >= self.later.end.min(limit) {
                return None;
            }
            self.later.start = start + 1;
            if let Some(id) = longest_without_piece(list, fold, haystack, start) {
                return Some(Occurrence { id, start, folded_start: start });
            }
        }
    }
}

/// The longest needle at `start`, found by folding only as far as some needle agrees. It allocates
/// nothing, but to do it at every start is not linear.
fn longest_without_piece(
    list: &List,
    fold: &Fold,
    haystack: &[u8],
    mut start: usize,
) -> Option<Id> {
    let needles = list.needles();
    let (mut ids, mut depth, mut longest) = (needles.ids(), 0, None);
    while !ids.is_empty() && start < haystack.len() {
        let end = fold.next_cluster(haystack, start + 1);
        fold.fold_cluster(&haystack[start..end], |bytes| {
            for &byte in bytes {
                (ids, depth) = (needles.narrow(ids.clone(), depth, byte), depth + 1);
            }
        });
        // Accents at the very start of a text fold to nothing, and begin no match.
        if depth == 0 {
            return None;
        }
        // A needle sorts before those that go on from it.
        longest = ids.clone().next().filter(|&id| needles.get(id).len() == depth).or(longest);
        start = end;
    }
    longest
}
