//! One-shot searches of slices.

use crate::engine::{self, Overlap, Plan};
use crate::kernel::{Forward, Reverse, Width, as_bytes};
use crate::{FindIter, RFindIter, Unit};

#[inline(always)]
fn plan<T: Unit>() -> Plan {
    Plan::one_shot(Width::of::<T>())
}

/// The offset of the first match. An empty needle matches at 0.
///
/// ```
/// assert_eq!(scout_search::find(b"hello", b"ll"), Some(2));
/// assert_eq!(scout_search::find(&['永', 'a'], &['a']), Some(1));
/// assert_eq!(scout_search::find(b"hello", b"lo!"), None);
/// ```
#[cfg_attr(optimised, inline(always))]
pub fn find<T: Unit>(haystack: &[T], needle: &[T]) -> Option<usize> {
    Some(
        engine::first::<Forward>(as_bytes(haystack), as_bytes(needle), plan::<T>())?
            / size_of::<T>(),
    )
}

/// [`find`] with `A` to `Z` equal to `a` to `z`, for `scout_strcasestr`. Unlike a
/// [`Finder`](crate::Finder), it does not prepare the needle. Not part of the stable interface.
#[doc(hidden)]
#[inline]
pub fn find_ignoring_ascii_case(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    let mut plan = plan::<u8>();
    plan.ignores_case = true;
    engine::first::<Forward>(haystack, needle, plan)
}

/// The offset at which the last match starts. An empty needle matches at the haystack's length.
///
/// ```
/// assert_eq!(scout_search::rfind(b"to be or not to be", b"be"), Some(16));
/// ```
#[cfg_attr(optimised, inline(always))]
pub fn rfind<T: Unit>(haystack: &[T], needle: &[T]) -> Option<usize> {
    Some(
        engine::first::<Reverse>(as_bytes(haystack), as_bytes(needle), plan::<T>())?
            / size_of::<T>(),
    )
}

/// Whether there is a match.
///
/// ```
/// assert!(scout_search::contains(b"hello", b"ell"));
/// ```
#[cfg_attr(optimised, inline(always))]
pub fn contains<T: Unit>(haystack: &[T], needle: &[T]) -> bool {
    find(haystack, needle).is_some()
}

/// The number of matches that [`find_iter`] gives, found much faster where they are dense.
///
/// ```
/// assert_eq!(scout_search::count(b"aaaaa", b"aa"), 2);
/// assert_eq!(scout_search::count(b"Hello", b""), 6);
/// ```
#[inline]
pub fn count<T: Unit>(haystack: &[T], needle: &[T]) -> usize {
    engine::count(as_bytes(haystack), as_bytes(needle), plan::<T>())
}

/// The offsets of the matches that do not overlap, picked from the left.
///
/// ```
/// assert!(scout_search::find_iter(b"aaaaa", b"aa").eq([0, 2]));
/// ```
#[inline]
pub fn find_iter<'h, 'n, T: Unit>(haystack: &'h [T], needle: &'n [T]) -> FindIter<'h, 'n, T> {
    FindIter::new(haystack, needle, Plan::for_cursor(Width::of::<T>()), Overlap::Forbidden)
}

/// The offsets of the matches that do not overlap, picked from the right.
///
/// ```
/// assert!(scout_search::rfind_iter(b"aaaaa", b"aa").eq([3, 1]));
/// ```
#[inline]
pub fn rfind_iter<'h, 'n, T: Unit>(haystack: &'h [T], needle: &'n [T]) -> RFindIter<'h, 'n, T> {
    RFindIter::new(haystack, needle, Plan::for_cursor(Width::of::<T>()), Overlap::Forbidden)
}

/// The offsets of all matches, from the left. This too takes linear time in all.
///
/// ```
/// assert!(scout_search::find_overlapping_iter(b"aaaaa", b"aa").eq([0, 1, 2, 3]));
/// ```
#[inline]
pub fn find_overlapping_iter<'h, 'n, T: Unit>(
    haystack: &'h [T],
    needle: &'n [T],
) -> FindIter<'h, 'n, T> {
    FindIter::new(haystack, needle, Plan::for_cursor(Width::of::<T>()), Overlap::Allowed)
}
