//! The same searches on `&str`. Offsets count bytes, and always fall on character boundaries.
//!
//! ```
//! use scout_search::str;
//!
//! assert_eq!(str::find("永a", "a"), Some(3));
//! assert!(str::find_iter("永a", "").eq([0, 3, 4]));
//! assert_eq!(str::Finder::new("é").count("été"), 2);
//! assert!(str::split("a→b→c", "→").eq(["a", "b", "c"]));
//! ```

#[cfg(feature = "alloc")]
use alloc::string::String;
use core::iter::FusedIterator;

use super::split::Gaps;
use crate::{Backend, UnsupportedBackend};

/// The offset of the first match.
#[inline]
pub fn find(haystack: &str, needle: &str) -> Option<usize> {
    crate::find(haystack.as_bytes(), needle.as_bytes())
}

/// The offset at which the last match starts.
#[inline]
pub fn rfind(haystack: &str, needle: &str) -> Option<usize> {
    crate::rfind(haystack.as_bytes(), needle.as_bytes())
}

/// Whether there is a match.
#[inline]
pub fn contains(haystack: &str, needle: &str) -> bool {
    find(haystack, needle).is_some()
}

/// The number of matches that do not overlap. An empty needle matches at every boundary.
#[inline]
pub fn count(haystack: &str, needle: &str) -> usize {
    if needle.is_empty() {
        boundaries(haystack)
    } else {
        crate::count(haystack.as_bytes(), needle.as_bytes())
    }
}

/// The offsets of the matches that do not overlap, picked from the left.
#[inline]
pub fn find_iter<'h, 'n>(haystack: &'h str, needle: &'n str) -> FindIter<'h, 'n> {
    FindIter { haystack, offsets: crate::find_iter(haystack.as_bytes(), needle.as_bytes()) }
}

/// The offsets of the matches that do not overlap, picked from the right.
#[inline]
pub fn rfind_iter<'h, 'n>(haystack: &'h str, needle: &'n str) -> RFindIter<'h, 'n> {
    RFindIter { haystack, offsets: crate::rfind_iter(haystack.as_bytes(), needle.as_bytes()) }
}

/// The offsets of all matches, from the left.
#[inline]
pub fn find_overlapping_iter<'h, 'n>(haystack: &'h str, needle: &'n str) -> FindIter<'h, 'n> {
    FindIter {
        haystack,
        offsets: crate::find_overlapping_iter(haystack.as_bytes(), needle.as_bytes()),
    }
}

/// The parts between the matches, as the standard library's `split` gives them.
#[inline]
pub fn split<'h, 'n>(haystack: &'h str, needle: &'n str) -> Split<'h, 'n> {
    Split { haystack, gaps: Gaps::new(find_iter(haystack, needle), needle.len()) }
}

/// The parts before and after the first match.
#[inline]
pub fn split_once<'h>(haystack: &'h str, needle: &str) -> Option<(&'h str, &'h str)> {
    find(haystack, needle).map(|start| around(haystack, start, needle.len()))
}

/// The parts before and after the last match.
#[inline]
pub fn rsplit_once<'h>(haystack: &'h str, needle: &str) -> Option<(&'h str, &'h str)> {
    rfind(haystack, needle).map(|start| around(haystack, start, needle.len()))
}

/// A copy of `haystack` with `replacement` in place of each match that [`find_iter`] gives.
#[cfg(feature = "alloc")]
#[must_use]
pub fn replace(haystack: &str, needle: &str, replacement: &str) -> String {
    split(haystack, needle).join(replacement)
}

#[inline]
fn around(haystack: &str, start: usize, len: usize) -> (&str, &str) {
    (&haystack[..start], &haystack[start + len..])
}

fn boundaries(haystack: &str) -> usize {
    haystack.chars().count() + 1
}

/// A needle prepared for many searches: [`crate::Finder`] for `&str`.
#[derive(Clone, Debug)]
pub struct Finder<'n>(crate::Finder<'n, u8>);

impl<'n> Finder<'n> {
    /// Prepares `needle`, in linear time and without allocating.
    #[inline]
    pub fn new(needle: &'n str) -> Self {
        Self(crate::Finder::new(needle.as_bytes()))
    }

    /// Copies the needle, so that the finder borrows nothing.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn into_owned(self) -> Finder<'static> {
        Finder(self.0.into_owned())
    }

    /// Makes `A` to `Z` equal `a` to `z` in every search.
    #[must_use]
    #[inline]
    pub fn ignore_ascii_case(self) -> Self {
        Self(self.0.ignore_ascii_case())
    }

    /// Searches with `backend` in place of the fastest one.
    ///
    /// # Errors
    /// If `backend` is not one of [`Backend::available`].
    pub fn with_backend(self, backend: Backend) -> Result<Self, UnsupportedBackend> {
        self.0.with_backend(backend).map(Self)
    }

    /// The back end that this finder searches with.
    pub fn backend(&self) -> Backend {
        self.0.backend()
    }

    /// The needle, as it was given. It takes time linear in its length.
    pub fn needle(&self) -> &str {
        core::str::from_utf8(self.0.needle()).expect("the needle was given as a `str`")
    }

    /// The same finder, for searching bytes.
    pub fn as_bytes(&self) -> &crate::Finder<'n, u8> {
        &self.0
    }

    /// The offset of the first match.
    #[inline]
    pub fn find(&self, haystack: &str) -> Option<usize> {
        self.0.find(haystack.as_bytes())
    }

    /// The offset in `haystack` of the first match at or after `start`, which may lie inside a
    /// character or past the end.
    #[inline]
    pub fn find_at(&self, haystack: &str, start: usize) -> Option<usize> {
        let boundary =
            (start..=haystack.len()).find(|&offset| haystack.is_char_boundary(offset))?;
        self.0.find_at(haystack.as_bytes(), boundary)
    }

    /// The offset at which the last match starts.
    #[inline]
    pub fn rfind(&self, haystack: &str) -> Option<usize> {
        self.0.rfind(haystack.as_bytes())
    }

    /// Whether there is a match.
    #[inline]
    pub fn contains(&self, haystack: &str) -> bool {
        self.find(haystack).is_some()
    }

    /// The number of matches that do not overlap.
    #[inline]
    pub fn count(&self, haystack: &str) -> usize {
        if self.0.needle().is_empty() {
            boundaries(haystack)
        } else {
            self.0.count(haystack.as_bytes())
        }
    }

    /// The offsets of the matches that do not overlap, picked from the left.
    #[inline]
    pub fn find_iter<'h>(&self, haystack: &'h str) -> FindIter<'h, '_> {
        FindIter { haystack, offsets: self.0.find_iter(haystack.as_bytes()) }
    }

    /// The offsets of the matches that do not overlap, picked from the right.
    #[inline]
    pub fn rfind_iter<'h>(&self, haystack: &'h str) -> RFindIter<'h, '_> {
        RFindIter { haystack, offsets: self.0.rfind_iter(haystack.as_bytes()) }
    }

    /// The offsets of all matches, from the left.
    #[inline]
    pub fn find_overlapping_iter<'h>(&self, haystack: &'h str) -> FindIter<'h, '_> {
        FindIter { haystack, offsets: self.0.find_overlapping_iter(haystack.as_bytes()) }
    }

    /// The parts between the matches.
    #[inline]
    pub fn split<'h>(&self, haystack: &'h str) -> Split<'h, '_> {
        Split { haystack, gaps: Gaps::new(self.find_iter(haystack), self.0.needle().len()) }
    }

    /// The parts before and after the first match.
    #[inline]
    pub fn split_once<'h>(&self, haystack: &'h str) -> Option<(&'h str, &'h str)> {
        self.find(haystack).map(|start| around(haystack, start, self.0.needle().len()))
    }

    /// The parts before and after the last match.
    #[inline]
    pub fn rsplit_once<'h>(&self, haystack: &'h str) -> Option<(&'h str, &'h str)> {
        self.rfind(haystack).map(|start| around(haystack, start, self.0.needle().len()))
    }

    /// A copy of `haystack` with `replacement` in place of each match.
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn replace(&self, haystack: &str, replacement: &str) -> String {
        self.split(haystack).join(replacement)
    }
}

/// The parts of a string between its matches. Made by [`split`].
#[derive(Clone, Debug)]
#[must_use = "iterators search only when they are consumed"]
pub struct Split<'h, 'n> {
    haystack: &'h str,
    gaps: Gaps<FindIter<'h, 'n>>,
}

#[cfg(feature = "alloc")]
impl Split<'_, '_> {
    fn join(mut self, separator: &str) -> String {
        let mut joined = String::with_capacity(self.haystack.len());
        joined.extend(self.next());
        self.for_each(|part| joined.extend([separator, part]));
        joined
    }
}

impl<'h> Iterator for Split<'h, '_> {
    type Item = &'h str;

    #[inline]
    fn next(&mut self) -> Option<&'h str> {
        self.gaps.next(self.haystack.len()).map(|gap| &self.haystack[gap])
    }
}

impl FusedIterator for Split<'_, '_> {}

macro_rules! boundary_iterator {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        #[must_use = "iterators search only when they are consumed"]
        pub struct $name<'h, 'n> {
            haystack: &'h str,
            offsets: crate::$name<'h, 'n, u8>,
        }

        impl Iterator for $name<'_, '_> {
            type Item = usize;

            /// Only an empty needle can match inside a character.
            #[inline]
            fn next(&mut self) -> Option<usize> {
                self.offsets.find(|&offset| self.haystack.is_char_boundary(offset))
            }
        }

        impl FusedIterator for $name<'_, '_> {}
    };
}

boundary_iterator! {
    /// The offsets of matches, ascending. Made by [`find_iter`] and [`find_overlapping_iter`].
    FindIter
}

boundary_iterator! {
    /// The offsets of matches, descending. Made by [`rfind_iter`].
    RFindIter
}
