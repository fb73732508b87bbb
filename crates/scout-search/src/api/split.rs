//! Cutting a slice at its matches, and putting something else in their place.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;
use core::iter::FusedIterator;
use core::ops::Range;

use crate::{FindIter, Finder, Unit, find, find_iter, rfind};

/// The parts between the matches, as [`str::split`] gives them.
///
/// ```
/// let parts: Vec<_> = scout_search::split(b"a, b, ", b", ").collect();
/// assert_eq!(parts, [&b"a"[..], b"b", b""]);
/// ```
#[inline]
pub fn split<'h, 'n, T: Unit>(haystack: &'h [T], needle: &'n [T]) -> Split<'h, 'n, T> {
    Split { haystack, gaps: Gaps::new(find_iter(haystack, needle), needle.len()) }
}

/// The parts before and after the first match.
///
/// ```
/// assert_eq!(scout_search::split_once(b"a=b=c", b"="), Some((&b"a"[..], &b"b=c"[..])));
/// ```
#[inline]
pub fn split_once<'h, T: Unit>(haystack: &'h [T], needle: &[T]) -> Option<(&'h [T], &'h [T])> {
    find(haystack, needle).map(|start| around(haystack, start, needle))
}

/// The parts before and after the last match.
///
/// ```
/// assert_eq!(scout_search::rsplit_once(b"a=b=c", b"="), Some((&b"a=b"[..], &b"c"[..])));
/// ```
#[inline]
pub fn rsplit_once<'h, T: Unit>(haystack: &'h [T], needle: &[T]) -> Option<(&'h [T], &'h [T])> {
    rfind(haystack, needle).map(|start| around(haystack, start, needle))
}

/// A copy of `haystack` with `replacement` in place of each match that [`find_iter`] gives.
///
/// ```
/// assert_eq!(scout_search::replace(b"a\r\nb\r\n", b"\r\n", b"\n"), b"a\nb\n");
/// ```
#[cfg(feature = "alloc")]
#[must_use]
pub fn replace<T: Unit>(haystack: &[T], needle: &[T], replacement: &[T]) -> Vec<T> {
    split(haystack, needle).join(replacement)
}

impl<T: Unit> Finder<'_, T> {
    /// The parts between the matches, as [`split`] gives them.
    #[inline]
    pub fn split<'h>(&self, haystack: &'h [T]) -> Split<'h, '_, T> {
        Split { haystack, gaps: Gaps::new(self.find_iter(haystack), self.needle().len()) }
    }

    /// The parts before and after the first match.
    #[inline]
    pub fn split_once<'h>(&self, haystack: &'h [T]) -> Option<(&'h [T], &'h [T])> {
        self.find(haystack).map(|start| around(haystack, start, self.needle()))
    }

    /// The parts before and after the last match.
    #[inline]
    pub fn rsplit_once<'h>(&self, haystack: &'h [T]) -> Option<(&'h [T], &'h [T])> {
        self.rfind(haystack).map(|start| around(haystack, start, self.needle()))
    }

    /// A copy of `haystack` with `replacement` in place of each match, as [`replace`] gives it.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn replace(&self, haystack: &[T], replacement: &[T]) -> Vec<T> {
        self.split(haystack).join(replacement)
    }
}

#[inline]
fn around<'h, T>(haystack: &'h [T], start: usize, needle: &[T]) -> (&'h [T], &'h [T]) {
    (&haystack[..start], &haystack[start + needle.len()..])
}

/// The parts of a slice between its matches. Made by [`split`].
#[derive(Clone, Debug)]
#[must_use = "iterators search only when they are consumed"]
pub struct Split<'h, 'n, T: Unit> {
    haystack: &'h [T],
    gaps: Gaps<FindIter<'h, 'n, T>>,
}

#[cfg(feature = "alloc")]
impl<T: Unit> Split<'_, '_, T> {
    fn join(mut self, separator: &[T]) -> Vec<T> {
        let mut joined = Vec::with_capacity(self.haystack.len());
        joined.extend_from_slice(self.next().unwrap_or_default());
        for part in self {
            joined.extend_from_slice(separator);
            joined.extend_from_slice(part);
        }
        joined
    }
}

impl<'h, T: Unit> Iterator for Split<'h, '_, T> {
    type Item = &'h [T];

    #[inline]
    fn next(&mut self) -> Option<&'h [T]> {
        self.gaps.next(self.haystack.len()).map(|gap| &self.haystack[gap])
    }
}

impl<T: Unit> FusedIterator for Split<'_, '_, T> {}

/// The ranges before, between and after some matches.
#[derive(Clone, Debug)]
pub(crate) struct Gaps<I> {
    matches: I,
    needle_len: usize,
    /// `None` after the last gap.
    next_start: Option<usize>,
}

impl<I: Iterator<Item = usize>> Gaps<I> {
    #[inline]
    pub fn new(matches: I, needle_len: usize) -> Self {
        Self { matches, needle_len, next_start: Some(0) }
    }

    #[inline]
    pub fn next(&mut self, haystack_len: usize) -> Option<Range<usize>> {
        let start = self.next_start?;
        let end = self.matches.next();
        self.next_start = end.map(|end| end + self.needle_len);
        Some(start..end.unwrap_or(haystack_len))
    }
}
