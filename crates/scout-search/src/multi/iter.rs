//! The iterator over the matches in a slice.

use core::fmt;
use core::iter::FusedIterator;

use super::Match;
use super::search::Search;
use super::searcher::Searcher;
use crate::engine::Overlap;

/// The matches in a slice, in the order of their starts. Made by
/// [`find_iter`](super::MultiFinder::find_iter) and
/// [`find_overlapping_iter`](super::MultiFinder::find_overlapping_iter).
#[derive(Clone)]
#[must_use = "iterators search only when they are consumed"]
pub struct Matches<'h, 'n> {
    searcher: &'n Searcher,
    haystack: &'h [u8],
    search: Search,
}

impl<'h, 'n> Matches<'h, 'n> {
    pub(super) fn new(searcher: &'n Searcher, haystack: &'h [u8], overlap: Overlap) -> Self {
        let mut search = Search::new(searcher, searcher.needles.boundary, overlap);
        search.reset(searcher, 0..haystack.len());
        Self { searcher, haystack, search }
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
    pub fn skip_to(&mut self, offset: usize) {
        self.search.skip_to(offset.min(self.haystack.len()));
    }
}

impl Iterator for Matches<'_, '_> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        self.search.next(self.searcher, self.haystack)
    }
}

impl FusedIterator for Matches<'_, '_> {}

impl fmt::Debug for Matches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").finish_non_exhaustive()
    }
}
