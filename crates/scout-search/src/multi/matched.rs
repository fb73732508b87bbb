//! A match, and the ways to choose among occurrences that overlap.

use core::ops::Range;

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

/// Which matches a search gives where occurrences overlap. Overlapping searches give them all,
/// whatever the kind.
///
/// ```
/// use scout_search::MultiFinder;
/// use scout_search::multi::MatchKind::*;
///
/// for (kind, range) in [(LeftmostLongest, 0..4), (LeftmostFirst, 0..2), (Merged, 0..6)] {
///     let finder = MultiFinder::builder().match_kind(kind).build(["12", "1234", "3456"])?;
///     assert_eq!(finder.find(b"123456").map(|found| found.range()), Some(range));
/// }
/// # Ok::<(), scout_search::multi::BuildError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MatchKind {
    /// The leftmost, and of those the longest, as `grep -o` gives them.
    #[default]
    LeftmostLongest,
    /// The leftmost, and of those the earliest in the list, as a regular expression's alternation.
    LeftmostFirst,
    /// Occurrences that share a byte are one match, which names the longest needle at its start.
    /// To replace these leaves nothing of any occurrence.
    Merged,
}
