//! Iterators over the members of a set in a slice.

use core::fmt;
use core::iter::FusedIterator;

use super::cursor::Cursor;
use super::members::Members;
use crate::arch::Cpu;
use crate::kernel::{Forward, Reverse};

macro_rules! member_iterator {
    ($(#[$doc:meta])* $name:ident, $direction:ty, $back:ty) => {
        $(#[$doc])*
        #[derive(Clone)]
        #[must_use = "iterators search only when they are consumed"]
        pub struct $name<'h> {
            haystack: &'h [u8],
            cursor: Cursor,
        }

        impl<'h> $name<'h> {
            #[inline(always)]
            pub(super) fn new(haystack: &'h [u8], members: Members, cpu: Option<Cpu>) -> Self {
                Self { haystack, cursor: Cursor::new::<$direction>(haystack, members, cpu) }
            }
        }

        impl Iterator for $name<'_> {
            type Item = usize;

            #[inline(always)]
            fn next(&mut self) -> Option<usize> {
                self.cursor.next::<$direction>(self.haystack)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                (0, Some(self.cursor.rest::<$direction>(self.haystack).len()))
            }

            #[inline]
            fn count(self) -> usize {
                self.cursor.count::<$direction>(self.haystack)
            }
        }

        /// This end does not look ahead, so where members are many it is the slower.
        impl DoubleEndedIterator for $name<'_> {
            #[inline]
            fn next_back(&mut self) -> Option<usize> {
                self.cursor.next_back::<$direction, $back>(self.haystack)
            }
        }

        impl FusedIterator for $name<'_> {}

        impl fmt::Debug for $name<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    };
}

member_iterator! {
    /// The offsets of a set's members, ascending. Made by [`ByteSet::find_iter`](crate::ByteSet::find_iter).
    ByteSetFindIter, Forward, Reverse
}

member_iterator! {
    /// The offsets of a set's members, descending. Made by [`ByteSet::rfind_iter`](crate::ByteSet::rfind_iter).
    ByteSetRFindIter, Reverse, Forward
}

#[cfg(feature = "multi")]
impl ByteSetFindIter<'_> {
    /// The next few members, or an empty block at the end.
    #[inline]
    pub(crate) fn take_block(&mut self) -> crate::kernel::Block {
        self.cursor.take_block(self.haystack)
    }
}
