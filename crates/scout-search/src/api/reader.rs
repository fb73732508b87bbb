//! Searching whatever can be read.

use alloc::boxed::Box;
use alloc::vec;
use core::fmt;
use core::iter::FusedIterator;
use std::io::{self, ErrorKind, Read};

use crate::Stream;

/// Enough to repay a system call, and little enough to be searched while it is still in cache.
const BUFFER_BYTES: usize = 64 << 10;

impl<'n> Stream<'n, u8> {
    /// Takes the rest of the stream from `reader`, which needs no buffering of its own.
    ///
    /// A match is given as soon as its last byte is read. An [`Interrupted`] read is tried again.
    /// Any other error is given after the matches before it, and the next call reads again, so a
    /// search can go on after a time-out or [`WouldBlock`].
    ///
    /// ```
    /// use scout_search::Finder;
    ///
    /// let reader: &[u8] = b"to be or not to be";
    /// let offsets = Finder::new(b"be").stream().read_from(reader);
    /// assert_eq!(offsets.collect::<Result<Vec<_>, _>>()?, [3, 16]);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    ///
    /// [`Interrupted`]: ErrorKind::Interrupted
    /// [`WouldBlock`]: ErrorKind::WouldBlock
    pub fn read_from<R: Read>(mut self, reader: R) -> ReaderMatches<'n, R> {
        self.begin(&[]);
        let buffer = vec![0; BUFFER_BYTES].into_boxed_slice();
        ReaderMatches { stream: self, reader, buffer, filled: 0, has_ended: false }
    }
}

/// The offsets of the matches in a reader, ascending. Made by [`Stream::read_from`].
#[must_use = "iterators search only when they are consumed"]
pub struct ReaderMatches<'n, R> {
    stream: Stream<'n, u8>,
    reader: R,
    buffer: Box<[u8]>,
    filled: usize,
    has_ended: bool,
}

impl<R: Read> Iterator for ReaderMatches<'_, R> {
    type Item = io::Result<u64>;

    #[inline]
    fn next(&mut self) -> Option<io::Result<u64>> {
        while !self.has_ended {
            if let Some(offset) = self.stream.next(&self.buffer[..self.filled]) {
                return Some(Ok(offset));
            }
            match self.reader.read(&mut self.buffer) {
                Ok(0) => self.has_ended = true,
                Ok(filled) if filled > self.buffer.len() => {
                    let cause = "the reader reported more bytes than its buffer holds";
                    return Some(Err(io::Error::new(ErrorKind::InvalidData, cause)));
                }
                Ok(filled) => {
                    self.filled = filled;
                    self.stream.begin(&self.buffer[..filled]);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Some(Err(error)),
            }
        }
        None
    }
}

impl<R: Read> FusedIterator for ReaderMatches<'_, R> {}

impl<R> fmt::Debug for ReaderMatches<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReaderMatches").field("stream", &self.stream).finish_non_exhaustive()
    }
}
