//! Iterators over the members of a set in a slice.

use core::fmt;
use core::iter::FusedIterator;

use super::search::Blocks;
use crate::kernel::{Block, Direction, Forward, Reverse};

macro_rules! member_iterator {
    ($(#[$doc:meta])* $name:ident, $direction:ty) => {
        $(#[$doc])*
        #[derive(Clone)]
        #[must_use = "iterators search only when they are consumed"]
        pub struct $name<'h> {
            haystack: &'h [u8],
            block: Block,
            blocks: Blocks,
        }

        impl<'h> $name<'h> {
            #[inline(always)]
            pub(super) fn new(haystack: &'h [u8], blocks: Blocks) -> Self {
                Self { haystack, block: Block::default(), blocks }
            }
        }

        impl Iterator for $name<'_> {
            type Item = usize;

            #[inline(always)]
            fn next(&mut self) -> Option<usize> {
                let Self { haystack, block, blocks } = self;
                let window = block.pop_or::<$direction>(|| blocks.next::<$direction>(haystack))?;
                Some(<$direction>::mirror(window, 1, haystack.len()))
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
    ByteSetFindIter, Forward
}

member_iterator! {
    /// The offsets of a set's members, descending. Made by [`ByteSet::rfind_iter`](crate::ByteSet::rfind_iter).
    ByteSetRFindIter, Reverse
}
