//! The part of memchr's `arch` that names no algorithm and no instruction set.

/// What memchr offers on every target.
pub mod all {
    /// Whether the two have the same bytes.
    #[inline]
    pub fn is_equal(x: &[u8], y: &[u8]) -> bool {
        x == y
    }

    /// Whether `haystack` starts with `needle`.
    #[inline]
    pub fn is_prefix(haystack: &[u8], needle: &[u8]) -> bool {
        haystack.starts_with(needle)
    }

    /// Whether `haystack` ends with `needle`.
    #[inline]
    pub fn is_suffix(haystack: &[u8], needle: &[u8]) -> bool {
        haystack.ends_with(needle)
    }

    /// Searchers for one, two or three bytes. Here they use the fastest instruction set.
    pub mod memchr {
        use core::marker::PhantomData;

        use scout_search::{ByteSet, ByteSetFindIter};

        use crate::bytes::iterate;

        macro_rules! searcher {
            ($name:ident, $iterator:ident, [$($byte:ident),*]) => {
                /// The search for any of its bytes.
                #[derive(Clone, Copy, Debug)]
                pub struct $name(ByteSet);

                impl $name {
                    /// The search for these bytes.
                    #[inline]
                    pub fn new($($byte: u8),*) -> Self {
                        Self(ByteSet::new(&[$($byte),*]))
                    }

                    /// The offset of the first of them.
                    #[inline]
                    pub fn find(&self, haystack: &[u8]) -> Option<usize> {
                        self.0.find(haystack)
                    }

                    /// The offset of the last of them.
                    #[inline]
                    pub fn rfind(&self, haystack: &[u8]) -> Option<usize> {
                        self.0.rfind(haystack)
                    }

                    /// The offsets of all of them, from either end.
                    #[inline]
                    pub fn iter<'a, 'h>(&'a self, haystack: &'h [u8]) -> $iterator<'a, 'h> {
                        $iterator(self.0.find_iter(haystack), PhantomData)
                    }
                }

                #[doc = concat!("Made by [`", stringify!($name), "::iter`].")]
                #[derive(Clone, Debug)]
                pub struct $iterator<'a, 'h>(ByteSetFindIter<'h>, PhantomData<&'a $name>);

                iterate!($iterator<'_, '_>);
            };
        }

        searcher!(One, OneIter, [a]);
        searcher!(Two, TwoIter, [a, b]);
        searcher!(Three, ThreeIter, [a, b, c]);

        impl One {
            /// How often its byte occurs.
            #[inline]
            pub fn count(&self, haystack: &[u8]) -> usize {
                self.0.count(haystack)
            }
        }
    }

    /// Only the trait that [`FinderBuilder`](crate::memmem::FinderBuilder) takes.
    pub mod packedpair {
        /// A guess at how common each byte is. Scout learns that from the text, and never asks.
        pub trait HeuristicFrequencyRank {
            /// Lower for a rarer byte.
            fn rank(&self, byte: u8) -> u8;
        }

        impl<R: HeuristicFrequencyRank> HeuristicFrequencyRank for &R {
            fn rank(&self, byte: u8) -> u8 {
                R::rank(self, byte)
            }
        }
    }
}
