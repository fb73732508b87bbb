//! Iterators that either borrow or own their needle.

macro_rules! match_iterator {
    ($(#[$doc:meta])* $name:ident, $either:ident, $borrowed:ident, $owned:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $name<'h, 'n>($either<'h, 'n>);

        #[derive(Clone, Debug)]
        enum $either<'h, 'n> {
            Borrowed(scout_search::$borrowed<'h, 'n>),
            #[cfg(feature = "alloc")]
            Owned(scout_search::$owned<'h>),
        }

        impl<'h, 'n> $name<'h, 'n> {
            #[inline(always)]
            pub(super) fn new(matches: scout_search::$borrowed<'h, 'n>) -> Self {
                Self($either::Borrowed(matches))
            }

            /// Copies the needle, unless it is owned already.
            #[cfg(feature = "alloc")]
            pub fn into_owned(self) -> $name<'h, 'static> {
                $name($either::Owned(match self.0 {
                    $either::Borrowed(matches) => matches.into_owned(),
                    $either::Owned(matches) => matches,
                }))
            }
        }

        impl Iterator for $name<'_, '_> {
            type Item = usize;

            #[inline]
            fn next(&mut self) -> Option<usize> {
                either!($either, &mut self.0, |matches| matches.next())
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                either!($either, &self.0, |matches| matches.size_hint())
            }

            #[inline]
            fn count(self) -> usize {
                either!($either, self.0, |matches| matches.count())
            }
        }
    };
}

/// Evaluates `$body` with whichever iterator `$value` holds.
macro_rules! either {
    ($either:ident, $value:expr, |$matches:ident| $body:expr) => {
        match $value {
            $either::Borrowed($matches) => $body,
            #[cfg(feature = "alloc")]
            $either::Owned($matches) => $body,
        }
    };
}

match_iterator! {
    /// The offsets of matches, ascending. Made by [`find_iter`](super::find_iter).
    FindIter, Ascending, FindIter, OwnedFindIter
}

match_iterator! {
    /// The offsets of matches, descending. Made by [`rfind_iter`](super::rfind_iter).
    FindRevIter, Descending, RFindIter, OwnedRFindIter
}
