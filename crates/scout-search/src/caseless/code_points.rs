//! Ignoring case where each unit is one code point. Simple folding then keeps every offset, so a
//! piece of the haystack can be folded and searched exactly.

use alloc::vec::Vec;
use core::iter;

use super::fold::{fold, variants};
use crate::engine::Overlap;
use crate::{FindIter, Finder, Unit};

/// Pieces start small, so that an early match costs little, and grow while they fit the L1 cache.
const FIRST_PIECE: usize = 64;
const LARGEST_PIECE: usize = 4096;

/// A needle prepared for searches that ignore case, as [`fold_case`](crate::fold_case) defines it,
/// in text whose units are whole code points: Latin-1, UCS-2 or UTF-32.
///
/// A match is as long as the needle. A unit that is no character, such as a surrogate, matches only
/// itself. Searches take linear time. They may allocate, to fold the haystack piece by piece.
/// For UTF-8, see [`CaselessFinder`](crate::CaselessFinder).
///
/// ```
/// use scout_search::CodePointFinder;
///
/// let latin1 = b"CAF\xC9 caf\xE9";
/// let finder = CodePointFinder::new(&['F', 'é']);
/// assert!(finder.find_iter(latin1).eq([2, 7]));
/// ```
#[derive(Clone, Debug)]
pub struct CodePointFinder<T: Unit>(Method<T>);

#[derive(Clone, Debug)]
enum Method<T: Unit> {
    /// In a haystack of `T`, only ASCII letters of the needle have another case.
    Ascii(Finder<'static, T>),
    Folded(Finder<'static, u32>),
}

impl<T: Unit + Into<u32> + TryFrom<u32>> CodePointFinder<T> {
    /// Prepares `needle`, whose units need not be as wide as the haystack's.
    pub fn new<N: Unit + Into<u32>>(needle: &[N]) -> Self {
        let folded = needle.iter().map(|&unit| fold(unit.into()));
        Self(match folded.clone().map(only_spelling).collect::<Option<Vec<T>>>() {
            Some(units) => Method::Ascii(Finder::new(&units).ignore_ascii_case().into_owned()),
            None => Method::Folded(Finder::new(&folded.collect::<Vec<_>>()).into_owned()),
        })
    }

    /// The offset of the first match.
    pub fn find(&self, haystack: &[T]) -> Option<usize> {
        match &self.0 {
            Method::Ascii(finder) => finder.find(haystack),
            Method::Folded(_) => self.find_iter(haystack).next(),
        }
    }

    /// The offset of the last match.
    pub fn rfind(&self, haystack: &[T]) -> Option<usize> {
        let finder = match &self.0 {
            Method::Ascii(finder) => return finder.rfind(haystack),
            Method::Folded(finder) => finder,
        };
        let (mut pieces, mut end) = (Pieces::new(finder), haystack.len());
        while end >= finder.needle().len() {
            let start = end.saturating_sub(pieces.next_len());
            if let Some(offset) = finder.rfind(pieces.fold(&haystack[start..end])) {
                return Some(start + offset);
            }
            end = start + finder.needle().len() - 1;
        }
        None
    }

    /// Whether there is a match.
    pub fn contains(&self, haystack: &[T]) -> bool {
        self.find(haystack).is_some()
    }

    /// The number of matches that do not overlap.
    pub fn count(&self, haystack: &[T]) -> usize {
        match &self.0 {
            Method::Ascii(finder) => finder.count(haystack),
            Method::Folded(_) => self.find_iter(haystack).count(),
        }
    }

    /// The offsets of the matches that do not overlap, picked from the left.
    pub fn find_iter(&self, haystack: &[T]) -> impl Iterator<Item = usize> {
        self.matches(haystack, Overlap::Forbidden)
    }

    /// The offsets of all matches, from the left.
    pub fn find_overlapping_iter(&self, haystack: &[T]) -> impl Iterator<Item = usize> {
        self.matches(haystack, Overlap::Allowed)
    }

    fn matches(&self, haystack: &[T], overlap: Overlap) -> impl Iterator<Item = usize> {
        let (direct, folded) = match &self.0 {
            Method::Ascii(finder) => (Some(matches(finder, haystack, overlap)), None),
            Method::Folded(finder) => (None, Some(folded_matches(finder, haystack, overlap))),
        };
        direct.into_iter().flatten().chain(folded.into_iter().flatten())
    }
}

/// The one `T` that folds to `folded`, upper-case ASCII aside. `None` if there are more, or none.
fn only_spelling<T: TryFrom<u32>>(folded: u32) -> Option<T> {
    let Some(character) = char::from_u32(folded) else { return T::try_from(folded).ok() };
    let mut spellings = variants(character)
        .filter(|variant| !variant.is_ascii_uppercase())
        .filter_map(|variant| T::try_from(variant.into()).ok());
    spellings.next().filter(|_| spellings.next().is_none())
}

fn matches<'h, 'n, T: Unit>(
    finder: &'n Finder<T>,
    haystack: &'h [T],
    overlap: Overlap,
) -> FindIter<'h, 'n, T> {
    FindIter::new(haystack, finder.needle(), finder.plan, overlap)
}

/// The needle must not be empty.
fn folded_matches<T: Copy + Into<u32>>(
    finder: &Finder<u32>,
    haystack: &[T],
    overlap: Overlap,
) -> impl Iterator<Item = usize> {
    let (len, mut pieces, mut start) = (finder.needle().len(), Pieces::new(finder), 0);
    let next_batch = move || {
        let rest = Some(&haystack[start..]).filter(|rest| rest.len() >= len)?;
        let piece = &rest[..pieces.next_len().min(rest.len())];
        let batch: Vec<usize> =
            matches(finder, pieces.fold(piece), overlap).map(|offset| start + offset).collect();
        start += piece.len() + 1 - len;
        if let (Some(last), Overlap::Forbidden) = (batch.last(), overlap) {
            start = start.max(last + len);
        }
        Some(batch)
    };
    iter::from_fn(next_batch).flatten()
}

/// Room for one folded piece of a haystack.
struct Pieces {
    folded: Vec<u32>,
    len: usize,
    /// Pieces overlap by a needle, so they must outgrow it for the time to stay linear.
    least_len: usize,
}

impl Pieces {
    fn new(finder: &Finder<u32>) -> Self {
        Self { folded: Vec::new(), len: FIRST_PIECE, least_len: 2 * finder.needle().len() }
    }

    fn next_len(&mut self) -> usize {
        let len = self.len.max(self.least_len);
        self.len = (2 * self.len).min(LARGEST_PIECE);
        len
    }

    fn fold<T: Copy + Into<u32>>(&mut self, piece: &[T]) -> &[u32] {
        self.folded.clear();
        self.folded.extend(piece.iter().map(|&unit| fold(unit.into())));
        &self.folded
    }
}
