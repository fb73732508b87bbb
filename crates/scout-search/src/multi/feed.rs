//! What streams and replacers share: the end of a text that arrives in chunks, and its search.
//!
//! Chunks are copied to a buffer. The starts before the first [open](super::open) one are *decided*:
//! they are searched, and then dropped.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Range;

use super::list::{List, Wanted};
use super::matched::{Match, MatchKind};
use super::memory::OutOfMemory;
use super::open::{closes_all, first_open};
use super::search::Search;
use super::words::keep_context;

/// A long chunk is copied in parts of this size, which stay in cache until they are searched.
pub const PART: usize = 32 << 10;

/// To decide anything means to read what is held again. If tiny chunks keep a long needle open, that
/// would not be linear. So it is paid from a credit, which each new byte adds to, and it waits while
/// there is none. The most credit covers a needle of some kilobytes that arrives byte by byte.
const CREDIT_PER_BYTE: isize = 16;
const MOST_CREDIT: isize = 4 << 20;
/// Bytes that are read again for a credit of 1, where they need no folding.
const PLAIN_BYTES: usize = 8;

#[derive(Clone)]
pub struct Feed {
    list: Arc<List>,
    buffer: Vec<u8>,
    /// The buffer's offset in the stream.
    origin: u64,
    /// The starts in the buffer before this are decided.
    decided: usize,
    /// The bytes before this stand only for what came before, so that words and clusters are known.
    context_len: usize,
    /// Whether more starts may be decided than are.
    is_behind: bool,
    has_ended: bool,
    credit: isize,
    search: Search,
}

impl Feed {
    pub fn new(list: Arc<List>, wanted: Wanted) -> Self {
        Self {
            search: Search::new(&list, &[], 0..0, wanted, false),
            list,
            buffer: Vec::new(),
            origin: 0,
            decided: 0,
            context_len: 0,
            is_behind: false,
            has_ended: false,
            credit: MOST_CREDIT,
        }
    }

    pub fn list(&self) -> &Arc<List> {
        &self.list
    }

    pub fn wanted(&self) -> Wanted {
        self.search.wanted()
    }

    /// Once `next` has given `None`, no later match starts before this offset in the stream.
    #[inline]
    pub fn decided(&self) -> u64 {
        self.origin + self.decided as u64
    }

    /// The buffer, and the place in it of a `range` of the stream that is not yet dropped.
    #[inline(always)]
    pub fn text(&self, range: Range<u64>) -> (&[u8], Range<usize>) {
        (&self.buffer, (range.start - self.origin) as usize..(range.end - self.origin) as usize)
    }

    /// Makes sure that `append` need not allocate for `len` bytes.
    pub fn reserve(&mut self, len: usize) -> Result<(), OutOfMemory> {
        Ok(self.buffer.try_reserve(len)?)
    }

    /// Adds at most a [`PART`]. `next` must have given `None`.
    pub fn append(&mut self, part: &[u8]) {
        if self.decided > self.context_len {
            let decided = &mut self.buffer[..self.decided];
            self.context_len = if self.list.is_plain { 0 } else { keep_context(decided) };
            self.buffer.drain(self.context_len..self.decided);
            self.origin += (self.decided - self.context_len) as u64;
            self.decided = self.context_len;
        }
        self.buffer.extend_from_slice(part);
        self.search.reset(&self.list, &self.buffer, 0..0);
        self.credit = MOST_CREDIT.min(self.credit + CREDIT_PER_BYTE * part.len() as isize);
        self.is_behind = true;
    }

    /// Says that no text follows, which decides all starts.
    pub fn end(&mut self) {
        (self.has_ended, self.is_behind) = (true, true);
    }

    /// The next match among the starts that the text so far decides.
    #[inline(always)]
    pub fn next(&mut self) -> Option<Match<u64>> {
        loop {
            if let Some(Match { start, end, needle }) = self.search.next(&self.list, &self.buffer) {
                // A match closes the starts that it covers, unless they can add to it.
                if end > self.decided && self.skips_covered() {
                    (self.decided, self.is_behind) = (end, true);
                }
                let [start, end] = [start, end].map(|offset| self.origin + offset as u64);
                return Some(Match { start, end, needle });
            } else if !self.is_behind {
                return None;
            }
            self.decide();
        }
    }

    fn skips_covered(&self) -> bool {
        self.wanted() == Wanted::Matches && self.list.options.kind != MatchKind::Merged
    }

    #[inline(never)]
    fn decide(&mut self) {
        let (list, text, from) = (&*self.list, &self.buffer[..], self.decided);
        self.is_behind = false;
        if self.has_ended || text.last().is_some_and(|&byte| closes_all(list, byte)) {
            self.decided = text.len();
        } else if self.credit >= 0 {
            let held = text.len();
            self.credit -= (if list.is_plain { held / PLAIN_BYTES } else { held }) as isize;
            self.decided = first_open(list, text, from, &mut self.credit);
        } else {
            return;
        }
        self.search.reset(list, text, from..self.decided);
    }
}
