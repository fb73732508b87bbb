//! A needle for many searches.

use super::iter::{FindIter, FindRevIter};

/// Programs often build a finder for a single short search, which would never repay preparing it. One
/// that owns its needle is meant to last, so only that is prepared.
#[derive(Clone, Debug)]
enum Needle<'n> {
    Borrowed(&'n [u8]),
    #[cfg(feature = "alloc")]
    Owned(scout_search::Finder<'static>),
}

/// Calls the function or the method `$search`, whichever suits the needle.
macro_rules! search {
    ($needle:expr, $search:ident, $haystack:expr) => {
        match &$needle {
            Needle::Borrowed(needle) => scout_search::$search($haystack, needle),
            #[cfg(feature = "alloc")]
            Needle::Owned(finder) => finder.$search($haystack),
        }
    };
}

macro_rules! finder {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $name<'n>(Needle<'n>);

        impl<'n> $name<'n> {
            /// Borrows `needle`.
            #[inline]
            pub fn new<B: ?Sized + AsRef<[u8]>>(needle: &'n B) -> Self {
                Self(Needle::Borrowed(needle.as_ref()))
            }

            /// Copies the needle, unless it is owned already.
            #[cfg(feature = "alloc")]
            #[inline]
            pub fn into_owned(self) -> $name<'static> {
                $name(Needle::Owned(match self.0 {
                    Needle::Borrowed(needle) => scout_search::Finder::new(needle).into_owned(),
                    Needle::Owned(finder) => finder,
                }))
            }

            /// A finder that borrows this one's needle.
            #[inline]
            pub fn as_ref(&self) -> $name<'_> {
                $name::new(self.needle())
            }

            /// The needle, as it was given.
            #[inline]
            pub fn needle(&self) -> &[u8] {
                match &self.0 {
                    Needle::Borrowed(needle) => needle,
                    #[cfg(feature = "alloc")]
                    Needle::Owned(finder) => finder.needle(),
                }
            }
        }
    };
}

finder! {
    /// A needle for searches from the left.
    Finder
}

finder! {
    /// A needle for searches from the right.
    FinderRev
}

impl Finder<'_> {
    /// The offset of the first match.
    #[inline]
    pub fn find(&self, haystack: &[u8]) -> Option<usize> {
        search!(self.0, find, haystack)
    }

    /// The offsets of the matches that do not overlap, picked from the left.
    #[inline]
    pub fn find_iter<'a, 'h>(&'a self, haystack: &'h [u8]) -> FindIter<'h, 'a> {
        FindIter::new(search!(self.0, find_iter, haystack))
    }
}

impl FinderRev<'_> {
    /// The offset at which the last match starts.
    #[inline]
    pub fn rfind<B: AsRef<[u8]>>(&self, haystack: B) -> Option<usize> {
        search!(self.0, rfind, haystack.as_ref())
    }

    /// The offsets of the matches that do not overlap, picked from the right.
    #[inline]
    pub fn rfind_iter<'a, 'h>(&'a self, haystack: &'h [u8]) -> FindRevIter<'h, 'a> {
        FindRevIter::new(search!(self.0, rfind_iter, haystack))
    }
}
