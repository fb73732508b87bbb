//! The searches for one, two or three bytes.

use core::iter::Rev;

use scout_search::{ByteSet, ByteSetFindIter};

/// Implements the traits of an iterator whose first field is a [`ByteSetFindIter`].
macro_rules! iterate {
    ($iterator:ty) => {
        impl Iterator for $iterator {
            type Item = usize;

            #[inline(always)]
            fn next(&mut self) -> Option<usize> {
                self.0.next()
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint()
            }

            #[inline]
            fn count(self) -> usize {
                self.0.count()
            }
        }

        impl DoubleEndedIterator for $iterator {
            #[inline]
            fn next_back(&mut self) -> Option<usize> {
                self.0.next_back()
            }
        }

        impl core::iter::FusedIterator for $iterator {}
    };
}
pub(crate) use iterate;

macro_rules! searches {
    (
        $sought:literal, [$($byte:ident),*],
        $find:ident, $rfind:ident, $find_iter:ident, $rfind_iter:ident, $iterator:ident
    ) => {
        #[doc = concat!("The offset of the first byte that is ", $sought, ".")]
        #[inline]
        pub fn $find($($byte: u8,)* haystack: &[u8]) -> Option<usize> {
            ByteSet::new(&[$($byte),*]).find(haystack)
        }

        #[doc = concat!("The offset of the last byte that is ", $sought, ".")]
        #[inline]
        pub fn $rfind($($byte: u8,)* haystack: &[u8]) -> Option<usize> {
            ByteSet::new(&[$($byte),*]).rfind(haystack)
        }

        #[doc = concat!("The offsets of the bytes that are ", $sought, ", ascending.")]
        #[inline]
        pub fn $find_iter<'h>($($byte: u8,)* haystack: &'h [u8]) -> $iterator<'h> {
            $iterator::new($($byte,)* haystack)
        }

        #[doc = concat!("The offsets of the bytes that are ", $sought, ", descending.")]
        #[inline]
        pub fn $rfind_iter($($byte: u8,)* haystack: &[u8]) -> Rev<$iterator<'_>> {
            $iterator::new($($byte,)* haystack).rev()
        }

        #[doc = concat!("The iterator of [`", stringify!($find_iter), "`], which runs both ways.")]
        #[derive(Clone, Debug)]
        pub struct $iterator<'h>(ByteSetFindIter<'h>);

        impl<'h> $iterator<'h> {
            #[doc = concat!("The same as [`", stringify!($find_iter), "`].")]
            #[inline]
            pub fn new($($byte: u8,)* haystack: &'h [u8]) -> Self {
                Self(ByteSet::new(&[$($byte),*]).find_iter(haystack))
            }
        }

        iterate!($iterator<'_>);
    };
}

searches!("`a`", [a], memchr, memrchr, memchr_iter, memrchr_iter, Memchr);
searches!("`a` or `b`", [a, b], memchr2, memrchr2, memchr2_iter, memrchr2_iter, Memchr2);
searches!("`a`, `b` or `c`", [a, b, c], memchr3, memrchr3, memchr3_iter, memrchr3_iter, Memchr3);
