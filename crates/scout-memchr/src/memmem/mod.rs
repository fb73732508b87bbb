//! The searches for a substring. An empty needle matches at every offset, the haystack's length too.

mod builder;
mod finder;
mod iter;

pub use builder::{FinderBuilder, Prefilter};
pub use finder::{Finder, FinderRev};
pub use iter::{FindIter, FindRevIter};

/// The offset of the first match.
#[inline]
pub fn find(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    scout_search::find(haystack, needle)
}

/// The offset at which the last match starts.
#[inline]
pub fn rfind(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    scout_search::rfind(haystack, needle)
}

/// The offsets of the matches that do not overlap, picked from the left.
#[inline]
pub fn find_iter<'h, 'n, N: 'n + ?Sized + AsRef<[u8]>>(
    haystack: &'h [u8],
    needle: &'n N,
) -> FindIter<'h, 'n> {
    FindIter::new(scout_search::find_iter(haystack, needle.as_ref()))
}

/// The offsets of the matches that do not overlap, picked from the right.
#[inline]
pub fn rfind_iter<'h, 'n, N: 'n + ?Sized + AsRef<[u8]>>(
    haystack: &'h [u8],
    needle: &'n N,
) -> FindRevIter<'h, 'n> {
    FindRevIter::new(scout_search::rfind_iter(haystack, needle.as_ref()))
}
