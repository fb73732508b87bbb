//! The public face of the search for many needles.

use alloc::sync::Arc;
use core::fmt;
use core::ops::Range;

use super::searcher::Searcher;
use super::{BuildError, Builder, Matches};
use crate::arch::Cpu;
use crate::engine::Overlap;
use crate::{Backend, UnsupportedBackend};

/// A list of needles, prepared for searches that find any of them in one pass.
///
/// Matches are the leftmost, and of those the longest, as `grep -o` gives them. Of equal needles
/// only the first is ever reported. No needles match nothing. A search takes time linear in the
/// haystack plus the matches, whatever the needles. Clones share their tables.
///
/// ```
/// use scout_search::{Match, MultiFinder};
///
/// let finder = MultiFinder::new(["he", "hers", "she"])?;
/// assert_eq!(finder.find(b"ushers"), Some(Match { start: 1, end: 4, needle: 2 }));
/// assert_eq!(finder.count(b"ushers"), 1);
/// assert!(finder.find_overlapping_iter(b"ushers").map(|found| found.needle).eq([2, 1, 0]));
/// # Ok::<(), scout_search::multi::BuildError>(())
/// ```
#[derive(Clone)]
pub struct MultiFinder {
    pub(super) searcher: Arc<Searcher>,
}

/// An occurrence of a needle. Offsets count bytes of the haystack as it was given; those in a
/// stream are `u64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Match<O = usize> {
    /// The offset of its first byte.
    pub start: O,
    /// The offset after its last byte.
    pub end: O,
    /// The needle's index in the list that the finder was built from.
    pub needle: usize,
}

impl<O: Copy> Match<O> {
    /// `start..end`.
    pub fn range(&self) -> Range<O> {
        self.start..self.end
    }
}

impl MultiFinder {
    /// The most needles in a list.
    pub const MAX_NEEDLES: usize = 50_000_000;
    /// The most bytes in all needles together, both as given and with their case folded: 1 GiB.
    pub const MAX_TOTAL_LEN: usize = 1 << 30;

    /// Prepares `needles` for exact search.
    ///
    /// # Errors
    /// As for [`Builder::build`].
    pub fn new(needles: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<Self, BuildError> {
        Self::builder().build(needles)
    }

    /// Options for case and whole words.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// Prepares the needles again, for `backend` in place of the fastest one.
    ///
    /// # Errors
    /// If `backend` is not one of [`Backend::available`].
    pub fn with_backend(self, backend: Backend) -> Result<Self, UnsupportedBackend> {
        Ok(self.with_cpu(Cpu::new(backend)?))
    }

    pub(super) fn with_cpu(&self, cpu: Cpu) -> Self {
        Self { searcher: Arc::new(Searcher::new(self.searcher.needles.clone(), cpu)) }
    }

    /// The back end that this finder searches with.
    pub fn backend(&self) -> Backend {
        self.searcher.cpu.backend()
    }

    /// The first match. The search stops there.
    pub fn find(&self, haystack: &[u8]) -> Option<Match> {
        self.find_iter(haystack).next()
    }

    /// Whether there is a match. The search stops at the first.
    pub fn contains(&self, haystack: &[u8]) -> bool {
        self.find(haystack).is_some()
    }

    /// The number of matches that [`find_iter`](Self::find_iter) gives.
    pub fn count(&self, haystack: &[u8]) -> usize {
        self.find_iter(haystack).count()
    }

    /// The matches that do not overlap: the leftmost, then longest, and so on from its end.
    pub fn find_iter<'h>(&self, haystack: &'h [u8]) -> Matches<'h, '_> {
        Matches::new(&self.searcher, haystack, Overlap::Forbidden)
    }

    /// Every occurrence of every needle, in the order of their starts, and longest first at each.
    ///
    /// A needle that equals an earlier one is reported as that one. To learn which that is, search
    /// the needle itself with [`find`](Self::find).
    pub fn find_overlapping_iter<'h>(&self, haystack: &'h [u8]) -> Matches<'h, '_> {
        Matches::new(&self.searcher, haystack, Overlap::Allowed)
    }
}

impl fmt::Debug for MultiFinder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let needles = &self.searcher.needles;
        f.debug_struct("MultiFinder")
            .field("distinct_needles", &needles.len())
            .field("case", &needles.case)
            .field("whole_words", &needles.boundary.whole_words)
            .field("backend", &self.backend())
            .finish()
    }
}
