//! The public face of the search for many needles.

use alloc::sync::Arc;
use core::fmt;
use core::ops::Range;

use super::find::{Cursor, GaveUp, Searcher};
use super::iter::Matches;
use super::list::{List, Shortcut, Wanted};
use super::matched::Match;
use super::needles::MAX_NEEDLES;
use super::search::Search;
use crate::arch::Cpu;
use crate::{Backend, UnsupportedBackend, engine};

/// A list of needles, prepared for searches that find any of them in one pass.
///
/// Matches are the leftmost, and of those the longest, as `grep -o` gives them, unless another
/// [`MatchKind`](super::MatchKind) is chosen. Of equal needles the first is reported. No needles
/// match nothing. A search takes time linear in the haystack plus the matches. Clones share their
/// tables.
///
/// A list of one needle, or of single bytes, runs on the engine of a [`Finder`](crate::Finder) or a
/// [`ByteSet`](crate::ByteSet), and adds only a few nanoseconds to each call.
///
/// ```
/// use scout_search::{Match, MultiFinder};
///
/// let finder = MultiFinder::new(["he", "hers", "she"])?;
/// assert_eq!(finder.find(b"ushers"), Some(Match { start: 1, end: 4, needle: 2 }));
/// assert_eq!(finder.count(b"ushers"), 1);
/// assert!(finder.find_overlapping_iter(b"ushers").map(|found| found.needle).eq([2, 1, 0]));
/// # Ok::<(), scout_search::multi::BuildError>(())
/// ```
#[derive(Clone)]
pub struct MultiFinder {
    pub(super) list: Arc<List>,
}

impl MultiFinder {
    /// The most needles in a list.
    pub const MAX_NEEDLES: usize = MAX_NEEDLES;
    /// The most bytes in all needles together, both as given and once folded: 1 GiB.
    pub const MAX_TOTAL_LEN: usize = 1 << 30;

    /// Prepares the needles again, for `backend` in place of the fastest one. That is for tests and
    /// benchmarks, and unlike building it ends the program if memory runs out.
    ///
    /// # Errors
    /// If `backend` is not one of [`Backend::available`].
    pub fn with_backend(self, backend: Backend) -> Result<Self, UnsupportedBackend> {
        Ok(self.with_cpu(Cpu::new(backend)?))
    }

    pub(super) fn with_cpu(&self, cpu: Cpu) -> Self {
        let list = List::new(self.list.needles().clone(), self.list.options, cpu);
        let abort = |_| alloc::alloc::handle_alloc_error(core::alloc::Layout::new::<List>());
        Self { list: Arc::new(list.unwrap_or_else(abort)) }
    }

    /// The back end that this finder searches with.
    pub fn backend(&self) -> Backend {
        self.list.searcher.cpu.backend()
    }

    /// How many needles the list has, counting equal ones.
    pub fn patterns_len(&self) -> usize {
        self.list.needles().listed
    }

    /// The bytes of memory that this finder and its clones hold. It grows if a text calls for an
    /// automaton.
    pub fn memory_usage(&self) -> usize {
        self.list.memory_usage()
    }

    /// The first match. The search stops there.
    #[inline]
    pub fn find(&self, haystack: &[u8]) -> Option<Match> {
        self.first(haystack, 0, false)
    }

    /// The first match that starts at or after `start`, which may lie past the end. Whole words
    /// still see what stands before it.
    ///
    /// ```
    /// let finder = scout_search::MultiFinder::builder().whole_words(true).build(["be", "to"])?;
    /// assert_eq!(finder.find_at(b"maybe to be", 3).map(|found| found.start), Some(6));
    /// # Ok::<(), scout_search::multi::BuildError>(())
    /// ```
    #[inline]
    pub fn find_at(&self, haystack: &[u8], start: usize) -> Option<Match> {
        self.first(haystack, start.min(haystack.len()), false)
    }

    /// The match that starts just at `start`, if there is one. Nothing after it is searched.
    ///
    /// ```
    /// let finder = scout_search::MultiFinder::new(["<", "<=", "="])?;
    /// assert_eq!(finder.find_anchored(b"a <= b", 2).map(|found| found.needle), Some(1));
    /// assert_eq!(finder.find_anchored(b"a <= b", 1), None);
    /// # Ok::<(), scout_search::multi::BuildError>(())
    /// ```
    pub fn find_anchored(&self, haystack: &[u8], start: usize) -> Option<Match> {
        haystack.get(start)?;
        let list = &*self.list;
        Search::new(list, haystack, start..start, Wanted::First, false)
            .anchored(list, haystack, start)
    }

    /// Whether the word rule lets a match lie at `range`, whatever the text there. It is always true
    /// without whole words.
    ///
    /// ```
    /// let finder = scout_search::MultiFinder::builder().whole_words(true).build(["be"])?;
    /// assert!(finder.is_whole_word(b"maybe to be", 6..8));
    /// assert!(!finder.is_whole_word(b"maybe to be", 3..5));
    /// # Ok::<(), scout_search::multi::BuildError>(())
    /// ```
    pub fn is_whole_word(&self, haystack: &[u8], range: Range<usize>) -> bool {
        let boundary = &self.list.options.boundary;
        boundary.rule.is_none()
            || !(boundary.word_ends_at(haystack, range.start)
                || boundary.word_goes_on(haystack, range.end))
    }

    #[inline(always)]
    fn first(&self, haystack: &[u8], from: usize, is_str: bool) -> Option<Match> {
        let list = &*self.list;
        match list.shortcut_for(Wanted::First, is_str) {
            Shortcut::None => search_first(list, haystack, from, is_str),
            Shortcut::Plain => first_plain(&list.searcher, haystack, from),
            shortcut => shortcut.first(list.needles(), haystack, from),
        }
    }

    /// Whether there is a match. The search stops at the first.
    #[inline]
    pub fn contains(&self, haystack: &[u8]) -> bool {
        let searcher = &self.list.searcher;
        match self.list.shortcut {
            Shortcut::None | Shortcut::Plain if self.list.is_plain => searcher
                .finds_any(haystack)
                .unwrap_or_else(|| first_plain(searcher, haystack, 0).is_some()),
            Shortcut::None => search_any(&self.list, haystack),
            _ => self.find(haystack).is_some(),
        }
    }

    /// The number of matches that [`find_iter`](Self::find_iter) gives.
    pub fn count(&self, haystack: &[u8]) -> usize {
        let list = &*self.list;
        match &list.shortcut {
            Shortcut::None | Shortcut::Plain => self.find_iter(haystack).count(),
            Shortcut::One(plan) => engine::count(haystack, list.needles().bytes(0), *plan),
            Shortcut::Caseless(finder) => finder.count(haystack),
            Shortcut::Bytes(set, _) => set.count(haystack),
        }
    }

    /// The matches that do not overlap: the first, and so on from its end.
    #[inline]
    pub fn find_iter<'h>(&self, haystack: &'h [u8]) -> Matches<'h, '_> {
        Matches::new(&self.list, haystack, Wanted::Matches, false)
    }

    /// Every occurrence of every needle, in the order of their starts, and longest first at each.
    ///
    /// A needle that equals an earlier one is reported only with
    /// [`keep_duplicates`](super::Builder::keep_duplicates). To learn which that one is, search the
    /// needle itself.
    #[inline]
    pub fn find_overlapping_iter<'h>(&self, haystack: &'h [u8]) -> Matches<'h, '_> {
        Matches::new(&self.list, haystack, Wanted::Overlapping, false)
    }

    /// [`contains`](Self::contains), for a `str` or anything else that is bytes.
    #[inline]
    pub fn is_match(&self, haystack: &(impl AsRef<[u8]> + ?Sized)) -> bool {
        self.contains(haystack.as_ref())
    }

    /// [`find`](Self::find) in a `str`. No match splits a character, so its range can be sliced.
    ///
    /// ```
    /// let text = "Crème BRÛLÉE";
    /// let finder = scout_search::MultiFinder::builder().ignore_case(true).build(["brûlée"])?;
    /// assert_eq!(finder.find_str(text).map(|found| &text[found.range()]), Some("BRÛLÉE"));
    /// # Ok::<(), scout_search::multi::BuildError>(())
    /// ```
    #[inline]
    pub fn find_str(&self, haystack: &str) -> Option<Match> {
        self.first(haystack.as_bytes(), 0, true)
    }

    /// [`find_iter`](Self::find_iter) in a `str`. No match splits a character.
    #[inline]
    pub fn find_iter_str<'h>(&self, haystack: &'h str) -> Matches<'h, '_> {
        Matches::new(&self.list, haystack.as_bytes(), Wanted::Matches, true)
    }

    /// [`find_overlapping_iter`](Self::find_overlapping_iter) in a `str`. No match splits a character.
    #[inline]
    pub fn find_overlapping_iter_str<'h>(&self, haystack: &'h str) -> Matches<'h, '_> {
        Matches::new(&self.list, haystack.as_bytes(), Wanted::Overlapping, true)
    }
}

#[inline(never)]
fn search_first(list: &List, haystack: &[u8], from: usize, is_str: bool) -> Option<Match> {
    Search::new(list, haystack, from..haystack.len(), Wanted::First, is_str).next(list, haystack)
}

#[inline(never)]
fn first_plain(searcher: &Searcher, haystack: &[u8], mut from: usize) -> Option<Match> {
    searcher
        .glance(haystack, &mut from)
        .unwrap_or_else(|GaveUp| first_by_cursor(searcher, haystack, from))
}

#[inline(never)]
fn first_by_cursor(searcher: &Searcher, haystack: &[u8], from: usize) -> Option<Match> {
    Cursor::new(searcher, from..haystack.len(), false, true).next_plain(searcher, haystack)
}

#[inline(never)]
fn search_any(list: &List, haystack: &[u8]) -> bool {
    Search::new(list, haystack, 0..haystack.len(), Wanted::Any, false)
        .next(list, haystack)
        .is_some()
}

impl fmt::Debug for MultiFinder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (needles, options) = (self.list.needles(), &self.list.options);
        f.debug_struct("MultiFinder")
            .field("distinct_needles", &needles.ids().len())
            .field("ignores_ascii_case", &needles.ignores_ascii_case)
            .field("fold", &options.fold.map(|fold| (fold.case, fold.marks)))
            .field("word_rule", &options.boundary.rule)
            .field("match_kind", &options.kind)
            .field("backend", &self.backend())
            .finish()
    }
}
