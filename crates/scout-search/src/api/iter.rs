//! Iterators over the matches in a slice.

use core::fmt;
use core::iter::FusedIterator;

use crate::Unit;
use crate::engine::{Cursor, Overlap, Plan};
use crate::kernel::{Forward, Reverse};

macro_rules! match_iterator {
    ($(#[$doc:meta])* $name:ident, $direction:ty) => {
        $(#[$doc])*
        #[derive(Clone)]
        #[must_use = "iterators search only when they are consumed"]
        pub struct $name<'h, 'n, T: Unit = u8> {
            haystack: &'h [T],
            needle: &'n [T],
            cursor: Cursor,
        }

        impl<'h, 'n, T: Unit> $name<'h, 'n, T> {
            #[inline(always)]
            pub(crate) fn new(haystack: &'h [T], needle: &'n [T], plan: Plan, overlap: Overlap) -> Self {
                Self { haystack, needle, cursor: Cursor::new(plan, overlap) }
            }
        }

        impl<T: Unit> Iterator for $name<'_, '_, T> {
            type Item = usize;

            #[inline(always)]
            fn next(&mut self) -> Option<usize> {
                self.cursor.next::<$direction, T>(self.haystack, self.needle)
            }
        }

        impl<T: Unit> FusedIterator for $name<'_, '_, T> {}

        impl<T: Unit> fmt::Debug for $name<'_, '_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).field("needle", &self.needle).finish_non_exhaustive()
            }
        }
    };
}

match_iterator! {
    /// The offsets of matches, ascending. Made by [`find_iter`](crate::find_iter) and
    /// [`find_overlapping_iter`](crate::find_overlapping_iter).
    FindIter, Forward
}

match_iterator! {
    /// The offsets of matches, descending. Made by [`rfind_iter`](crate::rfind_iter).
    RFindIter, Reverse
}
