//! The iterator over the matches in a slice.

use core::fmt;
use core::iter::FusedIterator;

use super::find::Cursor;
use super::list::{List, Shortcut, Wanted};
use super::matched::Match;
use super::search::Search;
use crate::engine::{self, Overlap};
use crate::kernel::{Block, Forward};
use crate::{ByteSetFindIter, CaselessFindIter};

/// After this many matches, more are likely enough to repay a cursor (`multi-rows`, common).
const MOST_GLANCES: u8 = 3;
/// A search for single bytes steps over the members in this many bytes sooner than it starts again.
const LONGEST_STEPPED_SKIP: usize = 1024;

/// The matches in a slice, in the order of their starts. Made by
/// [`find_iter`](super::MultiFinder::find_iter) and
/// [`find_overlapping_iter`](super::MultiFinder::find_overlapping_iter).
#[derive(Clone)]
#[must_use = "iterators search only when they are consumed"]
pub struct Matches<'h, 'n> {
    list: &'n List,
    haystack: &'h [u8],
    /// Where the next match can start, unless the source is a cursor or a search, which know that.
    position: usize,
    /// For a source that is another finder: where its own haystack starts, the matches that it has
    /// found ahead, their length, and their needles' indices by their first bytes.
    base: usize,
    ready: Block,
    len: usize,
    indices: &'n [u32; 256],
    source: Source<'h, 'n>,
}

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "a search must not allocate")]
#[repr(u8)]
enum Source<'h, 'n> {
    /// None yet. The others are large, and an iterator is mostly moved before its first step.
    Unchosen {
        wanted: Wanted,
        is_str: bool,
        glances: u8,
    },
    Plain(Cursor),
    Search(Search),
    One(engine::Cursor),
    Caseless(CaselessFindIter<'h, 'n>),
    Bytes(ByteSetFindIter<'h>),
}

impl<'h, 'n> Matches<'h, 'n> {
    #[inline(always)]
    pub(super) fn new(list: &'n List, haystack: &'h [u8], wanted: Wanted, is_str: bool) -> Self {
        let source = Source::Unchosen { wanted, is_str, glances: 0 };
        let (ready, indices) = (Block::default(), &[0; 256]);
        Self { list, haystack, position: 0, base: 0, ready, len: 0, indices, source }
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
            _ if offset <= self.position => {}
            Source::Unchosen { .. } => self.position = offset,
            _ => self.skip_other_finder_to(offset),
        }
    }

    /// Keeps what the finder has learnt and found ahead, if that is right and worth it. Otherwise the
    /// search starts again.
    #[inline]
    fn skip_other_finder_to(&mut self, offset: usize) {
        let is_listed = |at| self.haystack.get(at).is_some_and(|&it| self.list.has_byte(it));
        self.ready.drop_before::<Forward>(offset);
        match &mut self.source {
            // A match across `offset` that was found ahead may have hidden one that overlaps it.
            Source::One(cursor)
                if self.len == 1 || !(is_listed(offset - 1) && is_listed(offset)) =>
            {
                cursor.skip_to(offset - self.base);
            }
            Source::Bytes(members) if offset - self.position <= LONGEST_STEPPED_SKIP => {
                while self.ready.mask == 0 {
                    let block = members.take_block();
                    if block.mask == 0 {
                        break;
                    }
                    self.ready = Block { start: self.base + block.start, ..block };
                    self.ready.drop_before::<Forward>(offset);
                }
            }
            source => {
                *source = Source::Unchosen { wanted: Wanted::Matches, is_str: false, glances: 0 };
                self.ready.mask = 0;
            }
        }
        self.position = offset;
    }

    /// The next match while no source is chosen. A short text may need none.
    #[inline(never)]
    fn first_steps(&mut self) -> Option<Match> {
        let Source::Unchosen { wanted, is_str, ref mut glances } = self.source else { return None };
        let (list, haystack) = (self.list, self.haystack);
        let shortcut = list.shortcut_for(wanted, is_str);
        if *glances < MOST_GLANCES {
            *glances += 1;
            let glance = match shortcut {
                Shortcut::Plain => list.searcher.glance(haystack, self.position),
                Shortcut::None => Err(self.position),
                _ => Ok(shortcut.first(list.needles(), haystack, self.position)),
            };
            match glance {
                Ok(found) => {
                    self.position = found.map_or(haystack.len(), |found| found.end);
                    return found;
                }
                Err(start) => self.position = start,
            }
        }
        self.choose(shortcut, wanted, is_str)
    }

    /// Makes the source, and takes its first step.
    #[inline(never)]
    fn choose(&mut self, shortcut: &'n Shortcut, wanted: Wanted, is_str: bool) -> Option<Match> {
        let (list, haystack, starts) =
            (self.list, self.haystack, self.position..self.haystack.len());
        let rest = &haystack[starts.clone()];
        self.base = starts.start;
        match shortcut {
            Shortcut::None => {
                self.set(|| Source::Search(Search::new(list, haystack, starts, wanted, is_str)))
            }
            Shortcut::Plain => {
                self.set(|| Source::Plain(Cursor::new(&list.searcher, starts, false, false)))
            }
            Shortcut::One(plan) => {
                self.set(|| Source::One(engine::Cursor::new(*plan, Overlap::Forbidden)))
            }
            Shortcut::Caseless(finder) => self.set(|| Source::Caseless(finder.find_iter(rest))),
            Shortcut::Bytes(set, indices) => {
                self.indices = indices;
                self.set(|| Source::Bytes(set.find_iter(rest)));
            }
        }
        self.next()
    }

    /// A function for each source, so that only its own fields are written, and in place.
    #[inline(never)]
    fn set(&mut self, make: impl FnOnce() -> Source<'h, 'n>) {
        if matches!(self.source, Source::Unchosen { .. }) {
            self.source = make();
        }
    }

    /// The next match from another finder, if none is ready, or else from no source yet.
    #[inline(never)]
    fn next_by_call(&mut self) -> Option<Match> {
        let (rest, needles) = (&self.haystack[self.base..], self.list.needles());
        let (block, len) = match &mut self.source {
            Source::One(cursor) => {
                let block = cursor.take_before(rest, needles.bytes(0), usize::MAX);
                (block.unwrap_or_default(), needles.longest)
            }
            Source::Bytes(members) => (members.take_block(), 1),
            Source::Caseless(ranges) => ranges.next().map_or((Block::default(), 0), |range| {
                (Block::single::<Forward>(range.start), range.len())
            }),
            _ => return self.first_steps(),
        };
        (self.ready, self.len) = (Block { start: self.base + block.start, ..block }, len);
        if block.mask == 0 {
            self.position = usize::MAX;
        }
        self.take_ready()
    }

    #[inline(always)]
    fn take_ready(&mut self) -> Option<Match> {
        let start = self.ready.pop::<Forward>()?;
        let needle = self.haystack.get(start).map_or(0, |&byte| self.indices[usize::from(byte)]);
        self.position = start + self.len;
        Some(Match { start, end: self.position, needle: needle as usize })
    }
}

impl Iterator for Matches<'_, '_> {
    type Item = Match;

    #[inline(always)]
    fn next(&mut self) -> Option<Match> {
        // Taken apart and put together again, a match stays in registers whichever way it came.
        let Match { start, end, needle } = match &mut self.source {
            _ if self.ready.mask != 0 => self.take_ready()?,
            Source::Plain(cursor) => cursor.next_plain(&self.list.searcher, self.haystack)?,
            Source::Search(search) => search.next(self.list, self.haystack)?,
            _ => self.next_by_call()?,
        };
        Some(Match { start, end, needle })
    }
}

impl FusedIterator for Matches<'_, '_> {}

impl fmt::Debug for Matches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").finish_non_exhaustive()
    }
}
