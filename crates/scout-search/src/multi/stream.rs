//! Searching a text that arrives in chunks.

use alloc::boxed::Box;
use alloc::vec;
use core::iter::FusedIterator;
use core::{fmt, iter};
use std::io::{self, ErrorKind, Read};

use super::feed::{Feed, PART};
use super::finder::MultiFinder;
use super::list::Wanted;
use super::matched::{Match, MatchKind};

impl MultiFinder {
    /// Starts a search of a stream, for the matches that [`find_iter`](Self::find_iter) gives.
    pub fn stream(&self) -> Stream {
        Stream::new(self, Wanted::Matches)
    }

    /// Starts a search of a stream, for the matches that
    /// [`find_overlapping_iter`](Self::find_overlapping_iter) gives.
    pub fn stream_overlapping(&self) -> Stream {
        Stream::new(self, Wanted::Overlapping)
    }
}

/// A search of a text that arrives in chunks. Made by [`MultiFinder::stream`] and
/// [`MultiFinder::stream_overlapping`].
///
/// The matches do not depend on where the chunks are cut, and the time is linear however small
/// they are. Memory does not grow with the stream or with its chunks, unless it is normalised and has
/// a long run of combining marks after what may begin a match.
///
/// Later text can lengthen a match or carry on its word. So a match comes once the text has ruled
/// that out, and the last come from [`finish`](Self::finish).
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
    feed: Feed,
    /// Whether matches that overlap are one. The feed merges them only within what it searches at once.
    merges: bool,
    /// A merged match that may still grow.
    growing: Option<Match<u64>>,
}

impl Stream {
    fn new(finder: &MultiFinder, wanted: Wanted) -> Self {
        let merges = wanted == Wanted::Matches && finder.list.options.kind == MatchKind::Merged;
        Self { feed: Feed::new(finder.list.clone(), wanted), merges, growing: None }
    }

    /// Takes the next chunk, and gives the matches that it decides, with offsets from the start of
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
        iter::from_fn(move || self.next().or_else(|| self.next_at_end()))
    }

    /// Takes the rest of the stream from `reader`, which needs no buffering of its own.
    ///
    /// An [`Interrupted`](ErrorKind::Interrupted) read is tried again. Any other error is given after
    /// the matches that are decided before it, and the next call reads again.
    ///
    /// ```
    /// let finder = scout_search::MultiFinder::new(["be", "not"])?;
    /// let mut matches = finder.stream().read_from(&b"to be or not"[..]);
    /// assert_eq!(matches.nth(1).transpose()?.map(|found| found.range()), Some(9..12));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_from<R: Read>(self, reader: R) -> ReaderMatches<R> {
        ReaderMatches { stream: self, reader: Some(reader), buffer: vec![0; PART].into() }
    }

    /// The next match that the text so far decides.
    #[inline]
    fn next(&mut self) -> Option<Match<u64>> {
        if !self.merges {
            return self.feed.next();
        }
        while let Some(found) = self.feed.next() {
            match &mut self.growing {
                Some(growing) if found.start < growing.end => {
                    growing.end = growing.end.max(found.end)
                }
                growing => {
                    if let done @ Some(_) = growing.replace(found) {
                        return done;
                    }
                }
            }
        }
        self.growing.take_if(|growing| growing.end <= self.feed.decided())
    }

    fn next_at_end(&mut self) -> Option<Match<u64>> {
        self.feed.end();
        self.next()
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("finder", &MultiFinder { list: self.feed.list().clone() })
            .field("overlapping", &(self.feed.wanted() == Wanted::Overlapping))
            .finish_non_exhaustive()
    }
}

/// The matches that one chunk decides, in the order of their starts. Made by [`Stream::push`].
#[derive(Debug)]
#[must_use = "dropping it discards the chunk's matches"]
pub struct StreamMatches<'s> {
    stream: &'s mut Stream,
    /// What is not yet in the stream's buffer.
    chunk: &'s [u8],
}

impl Iterator for StreamMatches<'_> {
    type Item = Match<u64>;

    #[inline]
    fn next(&mut self) -> Option<Match<u64>> {
        loop {
            let found = self.stream.next();
            if found.is_some() || self.chunk.is_empty() {
                return found;
            }
            let (part, rest) = self.chunk.split_at(self.chunk.len().min(PART));
            self.stream.feed.append(part);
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

/// The matches in a reader, in the order of their starts. Made by [`Stream::read_from`].
#[must_use = "iterators search only when they are consumed"]
pub struct ReaderMatches<R> {
    stream: Stream,
    /// `None` once it has ended.
    reader: Option<R>,
    buffer: Box<[u8]>,
}

impl<R: Read> Iterator for ReaderMatches<R> {
    type Item = io::Result<Match<u64>>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(found) = self.stream.next() {
                return Some(Ok(found));
            }
            match self.reader.as_mut()?.read(&mut self.buffer) {
                Ok(0) => {
                    self.reader = None;
                    self.stream.feed.end();
                }
                Ok(filled) => match self.buffer.get(..filled) {
                    Some(part) => self.stream.feed.append(part),
                    None => {
                        let cause = "the reader reported more bytes than its buffer holds";
                        return Some(Err(io::Error::new(ErrorKind::InvalidData, cause)));
                    }
                },
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Some(Err(error)),
            }
        }
    }
}

impl<R: Read> FusedIterator for ReaderMatches<R> {}

impl<R> fmt::Debug for ReaderMatches<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReaderMatches").field("stream", &self.stream).finish_non_exhaustive()
    }
}
