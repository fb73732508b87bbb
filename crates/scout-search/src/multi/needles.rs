//! The needles: distinct, sorted, and each linked to the longest other that is a prefix of it.
//!
//! All needles that occur at one start are prefixes of the longest. So a search needs to find only
//! that one, and the links give the rest.

use alloc::vec::Vec;
use core::ops::Range;

use super::kernel::{Gram, shared_len};
use super::matched::Match;
use super::memory::{self, OutOfMemory};
use super::sort::sorted_order;
use super::strings::Strings;

/// A needle's rank in sorted order.
pub type Id = u32;
pub const NO_NEEDLE: Id = Id::MAX;
pub const MAX_NEEDLES: usize = 50_000_000;
const NO_INDEX: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct Needle {
    start: u32,
    len: u32,
    /// Its first place in the user's list.
    pub index: u32,
    /// The longest needle that is a proper prefix of this one.
    pub prefix: Id,
    /// The same, among those that may be a match where this one occurs.
    pub shorter: Id,
}

impl Needle {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len as usize
    }
}

#[derive(Clone)]
pub struct Needles {
    bytes: Vec<u8>,
    list: Vec<Needle>,
    /// For each place in the user's list, the next with an equal needle. It ends with the last
    /// place that has one, so it is empty if duplicates are not kept.
    next_equal: Vec<u32>,
    /// How many needles the user's list has, duplicates too.
    pub listed: usize,
    pub longest: usize,
    /// Whether they are in lower case, and the text's `A` to `Z` are to be read so.
    pub ignores_ascii_case: bool,
}

impl Needles {
    /// `may_end(needle, len)` is false if no match can end `len` bytes into an occurrence of `needle`.
    pub fn new(
        strings: &Strings,
        ignores_ascii_case: bool,
        keeps_duplicates: bool,
        may_end: impl Fn(&[u8], usize) -> bool,
    ) -> Result<Self, OutOfMemory> {
        let mut needles = Self {
            bytes: memory::with_capacity(strings.total_len() + Gram::MAX_LEN)?,
            list: memory::with_capacity(strings.len())?,
            next_equal: Vec::new(),
            listed: strings.len(),
            longest: 0,
            ignores_ascii_case,
        };
        let mut previous = 0;
        for index in sorted_order(strings)? {
            let is_new = needles.push(strings.get(index as usize), index, &may_end);
            if !is_new && keeps_duplicates {
                memory::grow(&mut needles.next_equal, previous + 1, NO_INDEX)?;
                needles.next_equal[previous] = index;
            }
            previous = index as usize;
        }
        needles.bytes.extend([0; Gram::MAX_LEN]);
        Ok(needles)
    }

    /// Adds a needle that sorts after all others. Returns false if it equals the last instead.
    fn push(&mut self, bytes: &[u8], index: u32, may_end: impl Fn(&[u8], usize) -> bool) -> bool {
        // Its prefixes sort before it, so they are prefixes of the last needle too.
        let last = (self.list.len() as Id).wrapping_sub(1);
        let last_bytes = if last == NO_NEEDLE { &[] } else { self.bytes(last) };
        let shared = last_bytes.iter().zip(bytes).take_while(|(a, b)| a == b).count();
        if shared == bytes.len() {
            return false;
        }
        let prefix = self.first_prefix(last, |len| len <= shared);
        let shorter = self.first_prefix(prefix, |len| may_end(bytes, len));
        let (start, len) = (self.bytes.len() as u32, bytes.len() as u32);
        self.list.push(Needle { start, len, index, prefix, shorter });
        self.bytes.extend_from_slice(bytes);
        self.longest = self.longest.max(bytes.len());
        true
    }

    /// The longest of `id` and its prefixes whose length `accepts` takes.
    #[inline(always)]
    pub fn first_prefix(&self, mut id: Id, mut accepts: impl FnMut(usize) -> bool) -> Id {
        while let Some(needle) = self.list.get(id as usize).filter(|it| !accepts(it.len())) {
            id = needle.prefix;
        }
        id
    }

    /// `id`, its `shorter` needle, and so on.
    #[inline(always)]
    pub fn chain(&self, id: Id) -> impl Iterator<Item = Id> {
        let shorter = |&id: &Id| Some(self.get(id).shorter).filter(|&id| id != NO_NEEDLE);
        core::iter::successors(Some(id), shorter)
    }

    /// How many bytes the needle `id` and `text` share at their starts, and whether the needle
    /// sorts no later than the text.
    #[inline(always)]
    pub fn compare(&self, id: Id, text: &[u8]) -> (usize, bool) {
        let (needle, len) = (self.padded(id), self.get(id).len());
        let shared = shared_len(needle, len, text, self.ignores_ascii_case);
        let next = text.get(shared).map(|&byte| self.as_listed(byte));
        (shared, shared == len || Some(needle[shared]) < next)
    }

    /// The match of the needle `id` at `start` of a text that is not folded.
    #[inline(always)]
    pub fn match_at(&self, start: usize, id: Id) -> Match {
        let needle = self.get(id);
        Match { start, end: start + needle.len(), needle: needle.index as usize }
    }

    /// A byte of text as a needle would have it.
    #[inline(always)]
    pub fn as_listed(&self, byte: u8) -> u8 {
        if self.ignores_ascii_case { byte.to_ascii_lowercase() } else { byte }
    }

    /// The first of `ids` for which `is_before` is false. It must be true just for the first few.
    #[inline]
    pub fn partition(&self, mut ids: Range<Id>, mut is_before: impl FnMut(Id) -> bool) -> Id {
        while !ids.is_empty() {
            let middle = ids.start + (ids.end - ids.start) / 2;
            ids = if is_before(middle) { middle + 1..ids.end } else { ids.start..middle };
        }
        ids.start
    }

    /// False only if no needle starts with `text`. It compares just the first word, without a branch,
    /// so that the searches for several texts overlap (`multi-replace`, in chunks).
    #[inline]
    pub fn may_start_with(&self, text: &[u8]) -> bool {
        let first_bytes = |len: usize| !(u64::MAX >> 1 >> (8 * len.clamp(1, 8) - 1));
        let word_of = |needle: &Needle| {
            let bytes = self.bytes[needle.start as usize..].first_chunk().copied();
            u64::from_be_bytes(bytes.unwrap_or_default()) & first_bytes(needle.len())
        };
        let bytes = text.iter().take(8).zip((0..8).rev());
        let word = bytes
            .fold(0, |word, (&byte, place)| word | u64::from(self.as_listed(byte)) << (8 * place));
        let first = self.list.partition_point(|needle| word_of(needle) < word);
        text.is_empty()
            || self.list.get(first).is_some_and(|it| word_of(it) & first_bytes(text.len()) == word)
    }

    /// Those of `ids`, which share their first `depth` bytes, that go on with the text's `byte`.
    pub fn narrow(&self, ids: Range<Id>, depth: usize, byte: u8) -> Range<Id> {
        let (byte, next) = (Some(self.as_listed(byte)), |id| self.bytes(id).get(depth).copied());
        let first = self.partition(ids.clone(), |id| next(id) < byte);
        first..self.partition(first..ids.end, |id| next(id) == byte)
    }

    /// The next place after `index` in the user's list that has an equal needle, if those are kept.
    #[inline]
    pub fn next_equal(&self, index: usize) -> Option<usize> {
        self.next_equal.get(index).filter(|&&next| next != NO_INDEX).map(|&next| next as usize)
    }

    pub fn keeps_duplicates(&self) -> bool {
        !self.next_equal.is_empty()
    }

    #[inline]
    pub fn ids(&self) -> Range<Id> {
        0..self.list.len() as Id
    }

    /// The needles, end to end.
    pub fn all_bytes(&self) -> &[u8] {
        &self.bytes[..self.total_len()]
    }

    #[inline]
    pub fn total_len(&self) -> usize {
        self.bytes.len() - Gram::MAX_LEN
    }

    #[inline(always)]
    pub fn get(&self, id: Id) -> &Needle {
        &self.list[id as usize]
    }

    #[inline(always)]
    pub fn bytes(&self, id: Id) -> &[u8] {
        let needle = self.get(id);
        &self.bytes[needle.start as usize..][..needle.len()]
    }

    /// The needle and whatever follows it, which is enough to load whole words and vectors.
    #[inline(always)]
    pub fn padded(&self, id: Id) -> &[u8] {
        &self.bytes[self.get(id).start as usize..]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.ids().map(|id| self.bytes(id))
    }

    pub fn memory_usage(&self) -> usize {
        memory::usage(&self.bytes) + memory::usage(&self.list) + memory::usage(&self.next_equal)
    }
}
