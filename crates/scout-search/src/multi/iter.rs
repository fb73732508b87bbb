//! The iterator over the matches in a slice.

use core::fmt;
use core::iter::FusedIterator;

use super::find::Cursor;
use super::list::{List, Shortcut, Wanted};
use super::matched::Match;
use super::search::Search;
use crate::engine::Overlap;
use crate::{ByteSetFindIter, CaselessFindIter, FindIter};

/// The matches in a slice, in the order of their starts. Made by
/// [`find_iter`](super::MultiFinder::find_iter) and
/// [`find_overlapping_iter`](super::MultiFinder::find_overlapping_iter).
#[derive(Clone)]
#[must_use = "iterators search only when they are consumed"]
pub struct Matches<'h, 'n> {
    list: &'n List,
    haystack: &'h [u8],
    /// For another finder's iterator, which cannot skip: where its own haystack starts, and where
    /// its next match can.
    base: usize,
    position: usize,
    source: Source<'h, 'n>,
}

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "a search must not allocate")]
#[repr(u8)]
enum Source<'h, 'n> {
    Plain(Cursor),
    Search(Search),
    One(FindIter<'h, 'n, u8>),
    Caseless(CaselessFindIter<'h, 'n>),
    Bytes(ByteSetFindIter<'h>, &'n [u32; 256]),
}

impl<'h, 'n> Source<'h, 'n> {
    #[inline(always)]
    fn new(list: &'n List, haystack: &'h [u8], wanted: Wanted, is_str: bool) -> Self {
        match list.shortcut_for(wanted, is_str) {
            Shortcut::None => {
                Self::Search(Search::new(list, haystack, 0..haystack.len(), wanted, is_str))
            }
            Shortcut::Plain => {
                Self::Plain(Cursor::new(&list.searcher, 0..haystack.len(), false, false))
            }
            Shortcut::One(plan) => Self::One(FindIter::new(
                haystack,
                list.needles().bytes(0),
                *plan,
                Overlap::Forbidden,
            )),
            Shortcut::Caseless(finder) => Self::Caseless(finder.find_iter(haystack)),
            Shortcut::Bytes(set, indices) => Self::Bytes(set.find_iter(haystack), indices),
        }
    }
}

impl<'h, 'n> Matches<'h, 'n> {
    #[inline(always)]
    pub(super) fn new(list: &'n List, haystack: &'h [u8], wanted: Wanted, is_str: bool) -> Self {
        Self {
            list,
            haystack,
            base: 0,
            position: 0,
            source: Source::new(list, haystack, wanted, is_str),
        }
    }

    /// Goes on with the matches that start at `offset` or later. It never goes back.
    ///
    /// This is cheaper than a new search of the rest, and whole words still see what stands before
    /// `offset`.
    ///
    /// ```
    /// use scout_search::MultiFinder;
    ///
    /// let finder = MultiFinder::new(["ab", "ba"])?;
    /// let mut matches = finder.find_iter(b"ababa");
    /// matches.skip_to(1);
    /// assert!(matches.map(|found| found.start).eq([1, 3]));
    /// # Ok::<(), scout_search::multi::BuildError>(())
    /// ```
    #[inline]
    pub fn skip_to(&mut self, offset: usize) {
        let offset = offset.min(self.haystack.len());
        match &mut self.source {
            Source::Plain(cursor) => cursor.skip_to(offset),
            Source::Search(search) => search.skip_to(offset),
            _ if offset > self.position => self.restart(offset),
            _ => {}
        }
    }

    fn restart(&mut self, offset: usize) {
        (self.base, self.position) = (offset, offset);
        self.source = Source::new(self.list, &self.haystack[offset..], Wanted::Matches, false);
    }
}

impl Iterator for Matches<'_, '_> {
    type Item = Match;

    #[inline(always)]
    fn next(&mut self) -> Option<Match> {
        let needles = self.list.needles();
        let (start, len, needle) = match &mut self.source {
            Source::Plain(cursor) => return cursor.next_plain(&self.list.searcher, self.haystack),
            Source::Search(search) => return search.next(self.list, self.haystack),
            Source::One(starts) => (starts.next(), needles.longest, 0),
            Source::Caseless(ranges) => {
                let range = ranges.next();
                (range.as_ref().map(|it| it.start), range.map_or(0, |it| it.len()), 0)
            }
            Source::Bytes(starts, indices) => {
                let start = starts.next();
                let index = |start: usize| indices[usize::from(self.haystack[self.base + start])];
                (start, 1, start.map_or(0, index) as usize)
            }
        };
        let Some(start) = start.map(|start| self.base + start) else {
            self.position = usize::MAX;
            return None;
        };
        self.position = start + len;
        Some(Match { start, end: start + len, needle })
    }
}

impl FusedIterator for Matches<'_, '_> {}

impl fmt::Debug for Matches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").finish_non_exhaustive()
    }
}
