//! The iterator over the matches in a slice.

use core::fmt;
use core::iter::FusedIterator;

use super::find::{Cursor, GaveUp, Short};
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
    /// Where the next match can start, unless the source is a search, which knows that itself.
    position: usize,
    /// The starts that the source has found ahead.
    ready: Block,
    /// How far the glances came, which is where the source starts.
    base: usize,
    /// For a source that is another finder: the length of the matches that are ready, and their
    /// needles' indices by their first bytes.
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
    Short(Short),
    Plain(Cursor),
    Search(Search),
    One(engine::Cursor, &'n [u8]),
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
            Source::Search(search) => search.skip_to(offset),
            _ if offset <= self.position => {}
            Source::Unchosen { .. } | Source::Short(_) | Source::Plain(_) => {
                self.ready.drop_before::<Forward>(offset);
                self.position = offset;
            }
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
            Source::One(cursor, _)
                if self.len == 1 || !(is_listed(offset - 1) && is_listed(offset)) =>
            {
                cursor.skip_to(offset - self.base);
            }
            Source::Bytes(_) if offset - self.position <= LONGEST_STEPPED_SKIP => {
                while self.ready.mask == 0 && self.position != usize::MAX {
                    self.ready = self.next_block();
                    self.ready.drop_before::<Forward>(offset);
                }
            }
            source => {
                *source = Source::Unchosen { wanted: Wanted::Matches, is_str: false, glances: 0 };
                self.ready.mask = 0;
            }
        }
        self.position = self.position.max(offset);
    }

    /// The next match while no source is chosen. A short text may need none.
    #[inline(never)]
    fn first_steps(&mut self) -> Option<Match> {
        let Source::Unchosen { wanted, is_str, ref mut glances } = self.source else { return None };
        let (list, haystack, mut from) = (self.list, self.haystack, self.base.max(self.position));
        let shortcut = list.shortcut_for(wanted, is_str);
        let glance = match shortcut {
            _ if *glances >= MOST_GLANCES => Err(GaveUp),
            Shortcut::None => Err(GaveUp),
            Shortcut::Plain => list.searcher.glance(haystack, &mut from),
            _ => {
                let found = shortcut.first(list.needles(), haystack, from);
                from = found.map_or(haystack.len(), |found| found.end);
                Ok(found)
            }
        };
        // Where one byte of a set is found, more mostly follow at once.
        *glances += if matches!(shortcut, Shortcut::Bytes(..)) { MOST_GLANCES } else { 1 };
        self.base = from;
        glance.unwrap_or_else(|GaveUp| self.choose(shortcut, wanted, is_str))
    }

    /// Makes the source, and takes its first step.
    #[inline(never)]
    fn choose(&mut self, shortcut: &'n Shortcut, wanted: Wanted, is_str: bool) -> Option<Match> {
        let (list, haystack, starts) = (self.list, self.haystack, self.base..self.haystack.len());
        let rest = &haystack[starts.clone()];
        (self.position, self.len) = (self.base, list.needles().longest);
        let is_short = matches!(shortcut, Shortcut::Plain) && rest.len() <= Short::MAX_LEN;
        if let Some(automaton) = is_short.then(|| list.searcher.preferred_automaton()).flatten() {
            self.set(|| Source::Short(Short::EMPTY));
            if let Source::Short(short) = &mut self.source {
                self.ready = short.read(automaton, haystack, starts.start);
            }
            return self.next();
        }
        match shortcut {
            Shortcut::None => {
                self.set(|| Source::Search(Search::new(list, haystack, starts, wanted, is_str)))
            }
            Shortcut::Plain => {
                self.set(|| Source::Plain(Cursor::new(&list.searcher, starts, false, false)))
            }
            Shortcut::One(plan) => {
                let needle = list.needles().bytes(0);
                self.set(|| Source::One(engine::Cursor::new(*plan, Overlap::Forbidden), needle))
            }
            Shortcut::Caseless(finder) => self.set(|| Source::Caseless(finder.find_iter(rest))),
            Shortcut::Bytes(set, indices) => {
                self.indices = indices;
                self.set(|| Source::Bytes(set.find_iter(rest)));
            }
        }
        self.next()
    }

    /// Replaces `Unchosen`, which has nothing to drop. With no drop in between, only the new source's
    /// own fields are written, and in place.
    #[inline(always)]
    fn set(&mut self, make: impl FnOnce() -> Source<'h, 'n>) {
        core::mem::forget(core::mem::replace(&mut self.source, make()));
    }

    /// The next match of a cursor, which has none ready. It then lends those that it knows.
    #[inline(never)]
    fn next_by_cursor(&mut self) -> Option<Match> {
        let Source::Plain(cursor) = &mut self.source else { return None };
        cursor.skip_to(self.position);
        let found = cursor.next_plain(&self.list.searcher, self.haystack);
        self.ready = cursor.lend_block();
        found
    }

    /// The next few matches of another finder. An empty block is the end.
    #[inline(never)]
    fn next_block(&mut self) -> Block {
        let block = match &mut self.source {
            Source::One(cursor, needle) => cursor
                .take_before(&self.haystack[self.base..], needle, usize::MAX)
                .unwrap_or_default(),
            Source::Bytes(members) => members.take_block(),
            Source::Caseless(ranges) => ranges.next().map_or(Block::default(), |range| {
                self.len = range.len();
                Block::single::<Forward>(range.start)
            }),
            _ => Block::default(),
        };
        if block.mask == 0 {
            self.position = usize::MAX;
        }
        Block { start: self.base + block.start, ..block }
    }

    #[inline(always)]
    fn take_ready(&self, ready: &mut Block) -> Option<Match> {
        let start = ready.pop::<Forward>()?;
        let needle = self.haystack.get(start).map_or(0, |&byte| self.indices[usize::from(byte)]);
        Some(Match { start, end: start + self.len, needle: needle as usize })
    }
}

impl Iterator for Matches<'_, '_> {
    type Item = Match;

    #[inline(always)]
    fn next(&mut self) -> Option<Match> {
        // Each step waits for the mask that the last one left. Copied out and back on every path, that
        // stays in a register in the caller's loop, and so does a match that is taken apart.
        let mut ready = self.ready;
        let Match { start, end, needle } = match &mut self.source {
            Source::Plain(cursor) if ready.mask != 0 => {
                cursor.take_lent(self.list.needles(), &mut ready)
            }
            Source::Short(short) if ready.mask != 0 => short.take(self.list.needles(), &mut ready),
            _ if ready.mask != 0 => self.take_ready(&mut ready)?,
            Source::Short(_) => return None,
            Source::Unchosen { .. } if self.base == self.haystack.len() => return None,
            Source::Search(search) => search.next(self.list, self.haystack)?,
            Source::One(..) | Source::Caseless(_) | Source::Bytes(_) => {
                ready = self.next_block();
                self.take_ready(&mut ready)?
            }
            source @ (Source::Plain(_) | Source::Unchosen { .. }) => {
                let is_chosen = matches!(source, Source::Plain(_));
                let found = if is_chosen { self.next_by_cursor() } else { self.first_steps() }?;
                ready = self.ready;
                found
            }
        };
        (self.ready, self.position) = (ready, end);
        Some(Match { start, end, needle })
    }
}

impl FusedIterator for Matches<'_, '_> {}

impl fmt::Debug for Matches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").finish_non_exhaustive()
    }
}
