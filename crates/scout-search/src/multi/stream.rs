//! Searching a text that arrives in chunks.
//!
//! A start is *settled* once the text that decides its matches has arrived. Chunks are copied to a
//! buffer, whose settled starts are searched and then dropped.

use alloc::vec::Vec;
use core::iter::FusedIterator;
use core::{fmt, iter};

use super::boundary::CONTEXT;
use super::search::{Search, reach};
use super::{Match, MultiFinder};
use crate::engine::Overlap;

/// A long chunk is copied in parts of this size, which stay in cache until they are searched.
const PART: usize = 32 << 10;
/// A search can cost a whole reach, however few its starts. Past this reach, it waits for as many.
const PROMPT_REACH: usize = 256;

impl MultiFinder {
    /// Starts a search of a stream, for the matches that [`find_iter`](Self::find_iter) gives.
    pub fn stream(&self) -> Stream {
        Stream::new(self.clone(), Overlap::Forbidden)
    }

    /// Starts a search of a stream, for the matches that
    /// [`find_overlapping_iter`](Self::find_overlapping_iter) gives.
    pub fn stream_overlapping(&self) -> Stream {
        Stream::new(self.clone(), Overlap::Allowed)
    }
}

/// A search of a text that arrives in chunks. Made by [`MultiFinder::stream`] and
/// [`MultiFinder::stream_overlapping`].
///
/// The matches do not depend on where the chunks are cut, and the time is linear however small
/// they are. Memory does not grow with the stream or with its chunks.
///
/// Later text can lengthen a match or carry on its word, so matches come a little late, and the
/// last come from [`finish`](Self::finish). A match is held until the stream is past its start by
/// the longest needle's length (three times that under Unicode case) and 4 bytes. Where that is
/// over 256 bytes, it may be held twice as long.
///
/// ```
/// use scout_search::MultiFinder;
///
/// let mut stream = MultiFinder::new(["new", "new york"])?.stream();
/// let mut matches = Vec::new();
/// for chunk in ["a new y", "ork is new"] {
///     matches.extend(stream.push(chunk.as_bytes()));
/// }
/// matches.extend(stream.finish());
/// assert!(matches.iter().map(|found| found.range()).eq([2..10, 14..17]));
/// # Ok::<(), scout_search::multi::BuildError>(())
/// ```
#[derive(Clone)]
pub struct Stream {
    finder: MultiFinder,
    search: Search,
    buffer: Vec<u8>,
    /// The buffer's offset in the stream.
    origin: u64,
    /// The first start in the buffer that is left for a later search.
    next_start: usize,
}

impl Stream {
    fn new(finder: MultiFinder, overlap: Overlap) -> Self {
        let search = Search::new(&finder.searcher, finder.searcher.needles.boundary, overlap);
        Self { finder, search, buffer: Vec::new(), origin: 0, next_start: 0 }
    }

    /// Takes the next chunk, and gives the matches that it settles, with offsets from the start of
    /// the stream.
    ///
    /// Dropping the iterator discards its other matches, and leaves later ones as they are.
    /// Leaking it, as [`mem::forget`](core::mem::forget) does, may lose part of the chunk.
    pub fn push<'s>(&'s mut self, chunk: &'s [u8]) -> StreamMatches<'s> {
        StreamMatches { stream: self, chunk }
    }

    /// Ends the stream, and gives the matches that were held back.
    #[must_use = "the last matches come from here"]
    pub fn finish(mut self) -> impl Iterator<Item = Match<u64>> + Send + Sync {
        iter::from_fn(move || {
            self.next().or_else(|| {
                self.search_up_to(self.buffer.len());
                self.next()
            })
        })
    }

    /// The next match among the starts that are being searched.
    fn next(&mut self) -> Option<Match<u64>> {
        let Match { start, end, needle } = self.search.next(&self.finder.searcher, &self.buffer)?;
        if self.search.overlap == Overlap::Forbidden {
            self.next_start = self.next_start.max(end);
        }
        Some(Match { start: self.origin + start as u64, end: self.origin + end as u64, needle })
    }

    /// Adds `part` to the buffer. The last search must have ended.
    fn append(&mut self, part: &[u8]) {
        let spent = self.next_start.saturating_sub(CONTEXT);
        self.buffer.drain(..spent);
        (self.origin, self.next_start) = (self.origin + spent as u64, self.next_start - spent);
        self.buffer.extend_from_slice(part);
        let reach = reach(&self.finder.searcher.needles);
        let settled = (self.buffer.len() + 1).saturating_sub(reach);
        if reach <= PROMPT_REACH || settled >= self.next_start + reach {
            self.search_up_to(settled);
        }
    }

    fn search_up_to(&mut self, end: usize) {
        let end = end.max(self.next_start);
        self.search.reset(&self.finder.searcher, self.next_start..end);
        self.next_start = end;
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("finder", &self.finder)
            .field("overlapping", &(self.search.overlap == Overlap::Allowed))
            .finish_non_exhaustive()
    }
}

/// The matches that one chunk settles, in the order of their starts. Made by [`Stream::push`].
#[derive(Debug)]
#[must_use = "dropping it discards the chunk's matches"]
pub struct StreamMatches<'s> {
    stream: &'s mut Stream,
    /// What is not yet in the stream's buffer.
    chunk: &'s [u8],
}

impl Iterator for StreamMatches<'_> {
    type Item = Match<u64>;

    fn next(&mut self) -> Option<Match<u64>> {
        loop {
            let found = self.stream.next();
            if found.is_some() || self.chunk.is_empty() {
                return found;
            }
            let (part, rest) = self.chunk.split_at(self.chunk.len().min(PART));
            self.stream.append(part);
            self.chunk = rest;
        }
    }
}

impl FusedIterator for StreamMatches<'_> {}

impl Drop for StreamMatches<'_> {
    /// Which later matches count depends on these, so they must be found.
    fn drop(&mut self) {
        self.for_each(drop);
    }
}
