//! The public face of the search that ignores Unicode case.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::fold::only_ascii_case_matters;
use super::search::{Pattern, Progress};
use super::symbol::{symbol_at, symbols};
use crate::{Backend, FindIter, Finder, UnsupportedBackend};

/// A needle prepared for searches of UTF-8 that ignore case, as [`fold_case`](crate::fold_case)
/// defines it.
///
/// A match can differ in length from the needle, so it is a range of bytes. It never splits a
/// character. A byte that is not part of a valid character matches only the same stray byte. An
/// empty needle matches at both ends and between characters. Searches take linear time and do not
/// allocate.
///
/// ```
/// use scout_search::CaselessFinder;
///
/// let finder = CaselessFinder::new("straße".as_bytes());
/// assert_eq!(finder.find("STRAẞE".as_bytes()), Some(0..8));
/// assert_eq!(finder.count("Straße, STRASSE".as_bytes()), 1);
/// ```
#[derive(Clone)]
pub struct CaselessFinder<'n> {
    /// Holds the needle and the back end, and searches where there is no `pattern`.
    ascii: Finder<'n>,
    pattern: Option<Pattern>,
}

impl<'n> CaselessFinder<'n> {
    /// Prepares `needle`, in time and memory linear in its length.
    pub fn new(needle: &'n [u8]) -> Self {
        if core::str::from_utf8(needle).is_ok_and(|text| text.chars().all(only_ascii_case_matters))
        {
            Self { ascii: Finder::new(needle).ignore_ascii_case(), pattern: None }
        } else {
            Self { ascii: Finder::new(needle), pattern: Some(Pattern::new(needle)) }
        }
    }

    /// Copies the needle, so that the finder borrows nothing.
    #[must_use]
    pub fn into_owned(self) -> CaselessFinder<'static> {
        CaselessFinder { ascii: self.ascii.into_owned(), pattern: self.pattern }
    }

    /// Searches with `backend` in place of the fastest one.
    ///
    /// # Errors
    /// If `backend` is not one of [`Backend::available`].
    pub fn with_backend(self, backend: Backend) -> Result<Self, UnsupportedBackend> {
        Ok(Self { ascii: self.ascii.with_backend(backend)?, ..self })
    }

    /// The back end that this finder searches with.
    pub fn backend(&self) -> Backend {
        self.ascii.backend()
    }

    /// The needle, as it was given.
    pub fn needle(&self) -> &[u8] {
        self.ascii.needle()
    }

    /// The bytes that it holds on the heap, if it owns its needle.
    #[cfg(feature = "multi")]
    pub(crate) fn memory_usage(&self) -> usize {
        self.needle().len() + self.pattern.as_ref().map_or(0, Pattern::memory_usage)
    }

    /// The first match.
    pub fn find(&self, haystack: &[u8]) -> Option<Range<usize>> {
        match &self.pattern {
            Some(pattern) => pattern.next(self.ascii.plan.cpu, haystack, &mut Progress::default()),
            None => self.ascii.find(haystack).map(|start| start..start + self.needle().len()),
        }
    }

    /// Whether there is a match.
    pub fn contains(&self, haystack: &[u8]) -> bool {
        self.find(haystack).is_some()
    }

    /// The number of matches that do not overlap.
    pub fn count(&self, haystack: &[u8]) -> usize {
        match self.pattern {
            Some(_) => self.find_iter(haystack).count(),
            None if self.needle().is_empty() => symbols(haystack).count() + 1,
            None => self.ascii.count(haystack),
        }
    }

    /// The matches that do not overlap, picked from the left.
    pub fn find_iter<'h>(&self, haystack: &'h [u8]) -> CaselessFindIter<'h, '_> {
        let method = match &self.pattern {
            Some(pattern) => Method::Unicode(pattern, Progress::default()),
            None if self.needle().is_empty() => Method::Boundaries(Some(0)),
            None => Method::Ascii(self.ascii.find_iter(haystack)),
        };
        CaselessFindIter { finder: &self.ascii, haystack, method }
    }
}

impl fmt::Debug for CaselessFinder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CaselessFinder")
            .field("needle", &self.needle())
            .field("backend", &self.backend())
            .finish()
    }
}

/// The ranges of matches, ascending. Made by [`CaselessFinder::find_iter`].
#[derive(Clone)]
#[must_use = "iterators search only when they are consumed"]
pub struct CaselessFindIter<'h, 'n> {
    finder: &'n Finder<'n>,
    haystack: &'h [u8],
    method: Method<'h, 'n>,
}

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "a search must not allocate")]
enum Method<'h, 'n> {
    /// For an empty needle: the next offset at which it matches.
    Boundaries(Option<usize>),
    Ascii(FindIter<'h, 'n, u8>),
    Unicode(&'n Pattern, Progress),
}

impl Iterator for CaselessFindIter<'_, '_> {
    type Item = Range<usize>;

    fn next(&mut self) -> Option<Range<usize>> {
        let Self { finder, haystack, method } = self;
        match method {
            Method::Boundaries(next) => {
                let at = (*next)?;
                *next = (at < haystack.len()).then(|| at + symbol_at(haystack, at).1);
                Some(at..at)
            }
            Method::Ascii(starts) => {
                starts.next().map(|start| start..start + finder.needle().len())
            }
            Method::Unicode(pattern, progress) => pattern.next(finder.plan.cpu, haystack, progress),
        }
    }
}

impl FusedIterator for CaselessFindIter<'_, '_> {}

impl fmt::Debug for CaselessFindIter<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let needle = self.finder.needle();
        f.debug_struct("CaselessFindIter").field("needle", &needle).finish_non_exhaustive()
    }
}
