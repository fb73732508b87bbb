//! Searching a text that arrives in chunks.

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use crate::engine::{Cursor, Overlap};
use crate::kernel::Forward;
use crate::{Finder, Unit, contains};

/// A shorter chunk costs less to copy than to search in two parts.
const MIN_IN_PLACE_BYTES: usize = 512;
/// Copied chunks pile up this far, and by a needle's length, before the spent ones are dropped.
const SLACK_BYTES: usize = 4 << 10;

impl<'n, T: Unit> Finder<'n, T> {
    /// Starts a search of a stream, for the matches that [`find_iter`](Self::find_iter) gives.
    pub fn stream(&self) -> Stream<'n, T> {
        Stream::new(self.clone(), Overlap::Forbidden)
    }

    /// Starts a search of a stream, for the matches that
    /// [`find_overlapping_iter`](Self::find_overlapping_iter) gives.
    pub fn stream_overlapping(&self) -> Stream<'n, T> {
        Stream::new(self.clone(), Overlap::Allowed)
    }
}

/// A search of a text that arrives in chunks. Made by [`Finder::stream`] and
/// [`Finder::stream_overlapping`].
///
/// The matches do not depend on where the chunks are cut, and the time is linear however small
/// they are. Memory is a few times the needle's size and a few kilobytes.
///
/// ```
/// use scout_search::Finder;
///
/// let mut stream = Finder::new(b"\r\n").stream();
/// assert!(stream.push(b"one\r\ntwo\r").eq([3]));
/// assert!(stream.push(b"\n").eq([8]));
/// ```
#[derive(Clone)]
pub struct Stream<'n, T: Unit = u8> {
    finder: Finder<'n, T>,
    overlap: Overlap,
    cursor: Cursor,
    /// The latest units: at least those in which a match may have begun. There may be none.
    tail: Vec<T>,
    /// The offset in the stream of what the cursor reads, be it the tail or a chunk.
    origin: u64,
    position: u64,
    phase: Phase,
}

/// What the cursor reads.
#[derive(Clone, Copy, PartialEq)]
enum Phase {
    /// Nothing, until the next chunk.
    Waiting,
    /// The tail, which ends in all of a short chunk.
    Tail,
    /// The tail, which ends in enough of a long chunk to complete any match begun before it.
    Seam,
    /// A long chunk, where it lies.
    Chunk,
}

impl Phase {
    #[inline(always)]
    fn text<'t, T>(self, tail: &'t [T], chunk: &'t [T]) -> &'t [T] {
        if self == Self::Chunk { chunk } else { tail }
    }
}

impl<'n, T: Unit> Stream<'n, T> {
    fn new(finder: Finder<'n, T>, overlap: Overlap) -> Self {
        let cursor = Cursor::new(finder.plan, overlap);
        let (tail, phase) = (Vec::new(), Phase::Waiting);
        Self { finder, overlap, cursor, tail, origin: 0, position: 0, phase }
    }

    /// Takes the next chunk, and gives the matches that end in it, as offsets from the start of
    /// the stream. An empty needle's match at 0 comes with the first chunk, even an empty one.
    ///
    /// Dropping the iterator discards the chunk's other matches, and leaves later ones as they are.
    /// Leaking it, as [`mem::forget`](core::mem::forget) does, may start the search afresh at the
    /// next chunk.
    pub fn push<'s>(&'s mut self, chunk: &'s [T]) -> ChunkMatches<'s, 'n, T> {
        self.begin(chunk);
        ChunkMatches { stream: self, chunk }
    }

    /// The number of units pushed so far.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The most units of a match that can lie before a cut.
    fn carry(&self) -> usize {
        self.finder.needle().len().saturating_sub(1)
    }

    pub(crate) fn begin(&mut self, chunk: &[T]) {
        if self.phase != Phase::Waiting {
            self.restart();
        }
        self.position += chunk.len() as u64;
        let is_short = chunk.len() < self.carry() || size_of_val(chunk) < MIN_IN_PLACE_BYTES;
        if is_short {
            self.tail.extend_from_slice(chunk);
            self.phase = Phase::Tail;
        } else if self.tail.is_empty() {
            self.phase = Phase::Chunk;
        } else {
            self.tail.extend_from_slice(&chunk[..self.carry()]);
            self.phase = Phase::Seam;
        }
    }

    /// Goes on without the last chunk, whose iterator was leaked.
    #[cold]
    fn restart(&mut self) {
        self.cursor = Cursor::new(self.finder.plan, self.overlap);
        self.tail.clear();
        self.origin = self.position;
    }

    /// The next match that ends in `chunk`, which must be the one last given to `begin`.
    #[inline(always)]
    pub(crate) fn next(&mut self, chunk: &[T]) -> Option<u64> {
        loop {
            let text = self.phase.text(&self.tail, chunk);
            if let Some(offset) = self.cursor.next::<Forward, T>(text, self.finder.needle()) {
                return Some(self.origin + offset as u64);
            }
            self.end_phase(chunk);
            if self.phase == Phase::Waiting {
                return None;
            }
        }
    }

    /// Whether a match could start in `end`, the last units of a chunk. Mostly none can, which spares
    /// two copies and the search of a seam (`streams`, 1,500 bytes).
    #[inline(always)]
    fn may_begin_match(&self, end: &[T]) -> bool {
        if self.finder.plan.ignores_case {
            return true;
        }
        match (self.finder.needle(), end) {
            (&[a, b, c, d, _, ..], &[.., x, y, z]) => {
                (z == a) | ([y, z] == [a, b]) | ([x, y, z] == [a, b, c])
                    || contains(end, &[a, b, c, d])
            }
            (&[first, ..], _) => end.contains(&first),
            ([], _) => false,
        }
    }

    fn end_phase(&mut self, chunk: &[T]) {
        let carry = self.carry();
        let mut spent = self.tail.len().saturating_sub(carry);
        match self.phase {
            Phase::Seam => self.tail.clear(),
            Phase::Chunk if self.may_begin_match(&chunk[chunk.len() - carry..]) => {
                spent = chunk.len() - carry;
                self.tail.extend_from_slice(&chunk[spent..]);
            }
            Phase::Chunk => spent = chunk.len(),
            _ if spent >= carry.max(SLACK_BYTES / size_of::<T>()) => drop(self.tail.drain(..spent)),
            _ => spent = 0,
        }
        self.cursor.forget_first(spent);
        self.origin += spent as u64;
        self.phase = if self.phase == Phase::Seam { Phase::Chunk } else { Phase::Waiting };
    }
}

impl<T: Unit> fmt::Debug for Stream<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("finder", &self.finder)
            .field("overlapping", &(self.overlap == Overlap::Allowed))
            .field("position", &self.position)
            .finish_non_exhaustive()
    }
}

/// The offsets of the matches that end in one chunk, ascending. Made by [`Stream::push`].
#[derive(Debug)]
#[must_use = "dropping it discards the chunk's matches"]
pub struct ChunkMatches<'s, 'n, T: Unit> {
    stream: &'s mut Stream<'n, T>,
    chunk: &'s [T],
}

impl<T: Unit> Iterator for ChunkMatches<'_, '_, T> {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        self.stream.next(self.chunk)
    }
}

impl<T: Unit> FusedIterator for ChunkMatches<'_, '_, T> {}

impl<T: Unit> Drop for ChunkMatches<'_, '_, T> {
    /// Which later matches count depends on these, so they must be found.
    #[inline]
    fn drop(&mut self) {
        while self.stream.phase != Phase::Waiting && self.next().is_some() {}
    }
}
