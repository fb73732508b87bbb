//! Searching one large slice on rayon's threads.

use alloc::vec::Vec;
use core::iter;
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::OnceLock;

use crate::meter::{self, Stage};
use crate::{FindIter, Finder, Unit};

/// The least that a thread takes at a time, which repays the set-up of a search.
const MIN_PIECE_BYTES: usize = 1 << 20;
/// A piece holds at least this many needles, so that the work at its seams is a small part.
const MIN_PIECE_NEEDLES: usize = 16;
/// A haystack with fewer pieces stays on one thread: waking another can take as long as searching
/// ten megabytes.
const MIN_PIECES: usize = 16;
/// Pieces grow while every thread still gets this many, since each learns its text afresh.
const PIECES_PER_THREAD: usize = 16;
/// A seam moves at most this far, and two needles more, to get clear of matches.
const SEAM_REACH: usize = 1024;

/// These run in rayon's current thread pool. They give what their sequential namesakes give, and
/// stay on the calling thread for a haystack under 16 MiB or 256 needles.
impl<T: Unit> Finder<'_, T> {
    /// The offset of the first match. The threads move through the haystack together, and stop
    /// within a megabyte or so each of finding it.
    ///
    /// ```
    /// let mut haystack = vec![0; 20_000_000];
    /// haystack[7_000_000] = 1;
    /// assert_eq!(scout_search::Finder::new(b"\0\x01").par_find(&haystack), Some(6_999_999));
    /// ```
    pub fn par_find(&self, haystack: &[T]) -> Option<usize> {
        if !self.is_worth_threads(haystack) {
            return self.find(haystack);
        }
        let len = self.min_piece_len();
        let find_from =
            |start| Some(start + self.find(&haystack[self.piece(haystack, start, len)])?);
        // An early match is found before a thread could wake.
        find_from(0).or_else(|| {
            let (next, first) = (AtomicUsize::new(len), AtomicUsize::new(haystack.len()));
            on_all_threads(|| {
                let found = iter::repeat_with(|| next.fetch_add(len, Relaxed))
                    .take_while(|&start| start < first.load(Relaxed))
                    .find_map(find_from);
                first.fetch_min(found.unwrap_or(usize::MAX), Relaxed);
            });
            Some(first.into_inner()).filter(|&first| first < haystack.len())
        })
    }

    /// The number of matches that do not overlap.
    pub fn par_count(&self, haystack: &[T]) -> usize {
        if !self.is_worth_threads(haystack) {
            return self.count(haystack);
        }
        map_on_threads(&self.independent_pieces(haystack), |piece| self.count(&haystack[piece]))
            .into_iter()
            .sum()
    }

    /// The offsets that [`find_iter`](Self::find_iter) gives.
    pub fn par_find_all(&self, haystack: &[T]) -> Vec<usize> {
        if !self.is_worth_threads(haystack) {
            return self.find_iter(haystack).collect();
        }
        collect_on_threads(haystack, &self.independent_pieces(haystack), |piece| {
            self.find_iter(piece)
        })
    }

    /// The offsets that [`find_overlapping_iter`](Self::find_overlapping_iter) gives.
    pub fn par_find_all_overlapping(&self, haystack: &[T]) -> Vec<usize> {
        if !self.is_worth_threads(haystack) {
            return self.find_overlapping_iter(haystack).collect();
        }
        let len = self.piece_len(haystack);
        let starts = (0..haystack.len()).step_by(len);
        let pieces: Vec<_> = starts.map(|start| self.piece(haystack, start, len)).collect();
        collect_on_threads(haystack, &pieces, |piece| self.find_overlapping_iter(piece))
    }

    fn is_worth_threads(&self, haystack: &[T]) -> bool {
        !self.needle().is_empty()
            && haystack.len() / MIN_PIECES >= self.min_piece_len()
            && rayon::current_num_threads() > 1
    }

    fn min_piece_len(&self) -> usize {
        self.needle().len().saturating_mul(MIN_PIECE_NEEDLES).max(MIN_PIECE_BYTES / size_of::<T>())
    }

    fn piece_len(&self, haystack: &[T]) -> usize {
        let pieces = PIECES_PER_THREAD * rayon::current_num_threads();
        self.min_piece_len().max(haystack.len() / pieces)
    }

    /// The part of `haystack` that holds just the matches which start in `len` units from `start`.
    fn piece(&self, haystack: &[T], start: usize, len: usize) -> Range<usize> {
        start..haystack.len().min(start + len + self.needle().len() - 1)
    }

    /// Cuts `haystack` where no match lies across, so that no piece's choice of matches depends on
    /// the piece before. A long chain of matches that overlap stays in one piece.
    fn independent_pieces(&self, haystack: &[T]) -> Vec<Range<usize>> {
        let targets = (0..haystack.len()).step_by(self.piece_len(haystack)).skip(1);
        let seams: Vec<usize> = targets.filter_map(|at| self.clear_seam(haystack, at)).collect();
        let ends = seams.iter().copied().chain([haystack.len()]);
        iter::once(0)
            .chain(seams.iter().copied())
            .zip(ends)
            .map(|(start, end)| start..end)
            .collect()
    }

    /// The first offset from `target` on that no match lies across, if there is one within reach.
    fn clear_seam(&self, haystack: &[T], target: usize) -> Option<usize> {
        let len = self.needle().len();
        let (start, limit) = (target + 1 - len, target + SEAM_REACH + 2 * len);
        let mut seam = target;
        let near = &haystack[self.piece(haystack, start, limit - start)];
        for offset in self.find_overlapping_iter(near) {
            if start + offset >= seam {
                break;
            }
            seam = start + offset + len;
        }
        (seam <= limit).then_some(seam)
    }
}

/// Runs `work` once for each thread of the pool. Unlike rayon's iterators, it has the calling
/// thread start at once instead of sleeping until another has woken.
fn on_all_threads(work: impl Fn() + Sync) {
    rayon::in_place_scope(|scope| {
        for _ in 1..rayon::current_num_threads() {
            meter::record(Stage::Helpers, 1);
            scope.spawn(|_| work());
        }
        work();
    });
}

fn map_on_threads<R: Send + Sync>(
    pieces: &[Range<usize>],
    search: impl Fn(Range<usize>) -> R + Sync,
) -> Vec<R> {
    meter::record(Stage::Pieces, pieces.len());
    let results: Vec<OnceLock<R>> = pieces.iter().map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    on_all_threads(|| {
        let indices = iter::repeat_with(|| next.fetch_add(1, Relaxed));
        for index in indices.take_while(|&index| index < pieces.len()) {
            results[index].get_or_init(|| search(pieces[index].clone()));
        }
    });
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}

/// The offsets in `haystack` of what `search` finds in each of its pieces.
fn collect_on_threads<'h, 'n, T: Unit>(
    haystack: &'h [T],
    pieces: &[Range<usize>],
    search: impl Fn(&'h [T]) -> FindIter<'h, 'n, T> + Sync,
) -> Vec<usize> {
    let collect = |Range { start, end }| -> Vec<usize> {
        search(&haystack[start..end]).map(|offset| start + offset).collect()
    };
    map_on_threads(pieces, collect).concat()
}
