//! A needle prepared for many searches.

use core::fmt;

use crate::arch::Cpu;
use crate::engine::{self, Overlap, Plan};
use crate::kernel::{Forward, Reverse, Width, as_bytes};
use crate::{Backend, FindIter, RFindIter, Unit, UnsupportedBackend};

/// A needle prepared for many searches, in either direction and on any thread.
///
/// ```
/// use scout_search::Finder;
///
/// let finder = Finder::new(b"be");
/// assert_eq!(finder.find(b"to be or not to be"), Some(3));
/// assert_eq!(finder.rfind(b"to be or not to be"), Some(16));
/// assert_eq!(finder.count(b"Be, bee!"), 1);
/// assert_eq!(finder.ignore_ascii_case().count(b"Be, bee!"), 2);
/// ```
#[derive(Clone)]
pub struct Finder<'n, T: Unit = u8> {
    #[cfg(feature = "alloc")]
    needle: alloc::borrow::Cow<'n, [T]>,
    #[cfg(not(feature = "alloc"))]
    needle: &'n [T],
    pub(crate) plan: Plan,
}

impl<'n, T: Unit> Finder<'n, T> {
    /// Prepares `needle`, in linear time and without allocating.
    pub fn new(needle: &'n [T]) -> Self {
        let plan = Plan::one_shot(Width::of::<T>()).prepared(as_bytes(needle));
        #[cfg(feature = "alloc")]
        let needle = needle.into();
        Self { needle, plan }
    }

    /// Copies the needle, so that the finder borrows nothing.
    ///
    /// ```
    /// use scout_search::Finder;
    ///
    /// fn finder_for(word: String) -> Finder<'static> {
    ///     Finder::new(word.as_bytes()).into_owned()
    /// }
    /// assert!(finder_for("ell".into()).contains(b"hello"));
    /// ```
    #[cfg(feature = "alloc")]
    #[must_use]
    pub fn into_owned(self) -> Finder<'static, T> {
        Finder { needle: self.needle.into_owned().into(), plan: self.plan }
    }

    /// Makes `A` to `Z` equal `a` to `z` in every search. All other units match only themselves.
    #[must_use]
    pub fn ignore_ascii_case(mut self) -> Self {
        self.plan.ignores_case = true;
        self.plan = self.plan.prepared(self.bytes());
        self
    }

    /// Searches with `backend` in place of the fastest one.
    ///
    /// # Errors
    /// If `backend` is not one of [`Backend::available`].
    pub fn with_backend(mut self, backend: Backend) -> Result<Self, UnsupportedBackend> {
        self.plan.cpu = Cpu::new(backend)?;
        Ok(self)
    }

    /// The back end that this finder searches with.
    pub fn backend(&self) -> Backend {
        self.plan.cpu.backend()
    }

    /// The needle, as it was given.
    #[inline]
    pub fn needle(&self) -> &[T] {
        core::ops::Deref::deref(&self.needle)
    }

    /// The plan, with a width that the compiler can see.
    #[inline(always)]
    fn plan(&self) -> Plan {
        let mut plan = self.plan;
        plan.width = Width::of::<T>();
        plan
    }

    #[inline]
    fn bytes(&self) -> &[u8] {
        as_bytes(self.needle())
    }

    /// The offset of the first match, as [`find`](crate::find) gives it.
    #[cfg_attr(optimised, inline(always))]
    pub fn find(&self, haystack: &[T]) -> Option<usize> {
        Some(
            engine::first::<Forward>(as_bytes(haystack), self.bytes(), self.plan())?
                / size_of::<T>(),
        )
    }

    /// The offset in `haystack` of the first match at or after `start`, which may lie past the end.
    ///
    /// ```
    /// assert_eq!(scout_search::Finder::new(b"be").find_at(b"to be or not to be", 4), Some(16));
    /// ```
    #[inline]
    pub fn find_at(&self, haystack: &[T], start: usize) -> Option<usize> {
        Some(start + self.find(haystack.get(start..)?)?)
    }

    /// The offset of the last match, as [`rfind`](crate::rfind) gives it.
    #[cfg_attr(optimised, inline(always))]
    pub fn rfind(&self, haystack: &[T]) -> Option<usize> {
        Some(
            engine::first::<Reverse>(as_bytes(haystack), self.bytes(), self.plan())?
                / size_of::<T>(),
        )
    }

    /// Whether there is a match.
    #[cfg_attr(optimised, inline(always))]
    pub fn contains(&self, haystack: &[T]) -> bool {
        self.find(haystack).is_some()
    }

    /// The number of matches that do not overlap, as [`count`](crate::count) gives it.
    #[inline]
    pub fn count(&self, haystack: &[T]) -> usize {
        engine::count(as_bytes(haystack), self.bytes(), self.plan)
    }

    /// The offsets of the matches that do not overlap, picked from the left.
    #[inline]
    pub fn find_iter<'h>(&self, haystack: &'h [T]) -> FindIter<'h, '_, T> {
        FindIter::new(haystack, self.needle(), self.plan, Overlap::Forbidden)
    }

    /// The offsets of the matches that do not overlap, picked from the right.
    #[inline]
    pub fn rfind_iter<'h>(&self, haystack: &'h [T]) -> RFindIter<'h, '_, T> {
        RFindIter::new(haystack, self.needle(), self.plan, Overlap::Forbidden)
    }

    /// The offsets of all matches, from the left.
    #[inline]
    pub fn find_overlapping_iter<'h>(&self, haystack: &'h [T]) -> FindIter<'h, '_, T> {
        FindIter::new(haystack, self.needle(), self.plan, Overlap::Allowed)
    }
}

impl<T: Unit> fmt::Debug for Finder<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Finder")
            .field("needle", &self.needle())
            .field("ignores_ascii_case", &self.plan.ignores_case)
            .field("backend", &self.backend())
            .finish()
    }
}
