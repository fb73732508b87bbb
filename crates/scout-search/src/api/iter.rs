//! Iterators over the matches in a slice.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;
use core::fmt;
use core::iter::FusedIterator;

use crate::Unit;
use crate::engine::{self, Cursor, Overlap, Plan};
use crate::kernel::{Forward, Reverse, as_bytes};

/// Implements the traits of a type that has a `haystack`, a `needle` and a `cursor`.
macro_rules! iterate {
    ($name:ident<$($lifetime:lifetime),*>, $direction:ty) => {
        impl<T: Unit> Iterator for $name<$($lifetime,)* T> {
            type Item = usize;

            #[inline(always)]
            fn next(&mut self) -> Option<usize> {
                self.cursor.next::<$direction, T>(self.haystack, &self.needle)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                let (haystack, needle) = (as_bytes(self.haystack), as_bytes(&self.needle));
                let most = self.cursor.most_left::<$direction>(haystack, needle);
                (if needle.is_empty() { most } else { 0 }, Some(most))
            }

            #[inline]
            fn count(mut self) -> usize {
                let (haystack, needle) = (as_bytes(self.haystack), as_bytes(&self.needle));
                engine::count_rest::<$direction>(&mut self.cursor, haystack, needle)
            }
        }

        impl<T: Unit> FusedIterator for $name<$($lifetime,)* T> {}

        impl<T: Unit> fmt::Debug for $name<$($lifetime,)* T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).field("needle", &self.needle).finish_non_exhaustive()
            }
        }
    };
}

macro_rules! match_iterator {
    ($(#[$doc:meta])* $name:ident, $owned:ident, $direction:ty) => {
        $(#[$doc])*
        #[derive(Clone)]
        #[must_use = "iterators search only when they are consumed"]
        pub struct $name<'h, 'n, T: Unit = u8> {
            haystack: &'h [T],
            needle: &'n [T],
            cursor: Cursor,
        }

        #[doc = concat!("A [`", stringify!($name), "`] that owns its needle. Made by [`", stringify!($name), "::into_owned`].")]
        #[cfg(feature = "alloc")]
        #[derive(Clone)]
        #[must_use = "iterators search only when they are consumed"]
        pub struct $owned<'h, T: Unit = u8> {
            haystack: &'h [T],
            needle: Box<[T]>,
            cursor: Cursor,
        }

        impl<'h, 'n, T: Unit> $name<'h, 'n, T> {
            #[inline(always)]
            pub(crate) fn new(haystack: &'h [T], needle: &'n [T], plan: Plan, overlap: Overlap) -> Self {
                Self { haystack, needle, cursor: Cursor::new(plan, overlap) }
            }

            /// Copies the needle, so that the iterator borrows only the haystack. It goes on from
            /// where this one is.
            #[cfg(feature = "alloc")]
            pub fn into_owned(self) -> $owned<'h, T> {
                $owned { haystack: self.haystack, needle: self.needle.into(), cursor: self.cursor }
            }
        }

        iterate!($name<'_, '_>, $direction);
        #[cfg(feature = "alloc")]
        iterate!($owned<'_>, $direction);
    };
}

match_iterator! {
    /// The offsets of matches, ascending. Made by [`find_iter`](crate::find_iter) and
    /// [`find_overlapping_iter`](crate::find_overlapping_iter).
    FindIter, OwnedFindIter, Forward
}

match_iterator! {
    /// The offsets of matches, descending. Made by [`rfind_iter`](crate::rfind_iter).
    RFindIter, OwnedRFindIter, Reverse
}
