//! The needles: distinct, sorted, and each linked to the longest other that is a prefix of it.
//!
//! All needles that occur at one start are prefixes of the longest. So a search needs to find only
//! that one, and the links give the rest.

use alloc::vec;
use alloc::vec::Vec;

use super::boundary::Boundary;
use super::kernel::Gram;
use super::sort::sorted_order;

/// A needle's rank in sorted order.
pub type Id = u32;
pub const NO_NEEDLE: Id = Id::MAX;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Case {
    Exact,
    /// The needles are in lower case.
    Ascii,
    /// The needles are folded, and are sought as for `Ascii` in a folded copy of the text.
    Unicode,
}

/// Byte strings, end to end in one buffer.
pub struct Strings {
    bytes: Vec<u8>,
    bounds: Vec<u32>,
}

impl Strings {
    pub fn new() -> Self {
        Self { bytes: Vec::new(), bounds: vec![0] }
    }

    /// Adds the string that `append` writes.
    pub fn push_with(&mut self, append: impl FnOnce(&mut Vec<u8>)) {
        append(&mut self.bytes);
        self.bounds.push(self.bytes.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn total_len(&self) -> usize {
        self.bytes.len()
    }

    pub fn get(&self, index: usize) -> &[u8] {
        &self.bytes[self.bounds[index] as usize..self.bounds[index + 1] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|index| self.get(index))
    }
}

#[derive(Clone, Copy)]
pub struct Needle {
    start: u32,
    len: u32,
    /// Its place in the user's list.
    pub index: u32,
    /// The longest needle that is a proper prefix of this one.
    pub prefix: Id,
    /// The same, among those that the boundary allows to end where they do in this one.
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
    pub longest: usize,
    pub case: Case,
    pub boundary: Boundary,
}

impl Needles {
    pub fn new(strings: Strings, case: Case, boundary: Boundary) -> Self {
        let bytes = Vec::with_capacity(strings.total_len() + Gram::MAX_LEN);
        let list = Vec::with_capacity(strings.len());
        let mut needles = Self { bytes, list, longest: 0, case, boundary };
        for index in sorted_order(&strings) {
            needles.push(strings.get(index as usize), index);
        }
        needles.bytes.extend([0; Gram::MAX_LEN]);
        needles
    }

    /// Adds a needle that sorts after all others, unless it equals the last.
    fn push(&mut self, bytes: &[u8], index: u32) {
        // Its prefixes sort before it, so they are prefixes of the last needle too.
        let last = (self.list.len() as Id).wrapping_sub(1);
        let last_bytes = if last == NO_NEEDLE { &[] } else { self.bytes(last) };
        let shared = last_bytes.iter().zip(bytes).take_while(|(a, b)| a == b).count();
        if shared == bytes.len() {
            return;
        }
        let prefix = self.first_prefix(last, |len| len <= shared);
        let shorter = self.first_prefix(prefix, |len| self.boundary.allows_end(bytes, len));
        let (start, len) = (self.bytes.len() as u32, bytes.len() as u32);
        self.list.push(Needle { start, len, index, prefix, shorter });
        self.bytes.extend_from_slice(bytes);
        self.longest = self.longest.max(bytes.len());
    }

    /// The longest of `id` and its prefixes whose length `accepts` takes.
    #[inline(always)]
    pub fn first_prefix(&self, mut id: Id, mut accepts: impl FnMut(usize) -> bool) -> Id {
        while let Some(needle) = self.list.get(id as usize).filter(|it| !accepts(it.len())) {
            id = needle.prefix;
        }
        id
    }

    /// Given that `id` occurs at `start`, the longest of it and its prefixes that ends well.
    ///
    /// The links already skip the ends that a needle's own bytes rule out, so few steps are taken.
    #[inline(always)]
    pub fn ending_well(
        &self,
        mut id: Id,
        boundary: Boundary,
        text: &[u8],
        start: usize,
    ) -> Option<Id> {
        loop {
            let needle = self.list.get(id as usize)?;
            if boundary.allows_end(text, start + needle.len()) {
                return Some(id);
            }
            id = needle.shorter;
        }
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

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
        (0..self.len() as Id).map(|id| self.bytes(id))
    }
}
