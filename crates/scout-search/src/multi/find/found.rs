//! What a search of a span leaves: the longest needle at each start that has one.

use alloc::vec::Vec;
use core::ops::Range;

use crate::kernel::{Block, Direction, Forward};
use crate::multi::kernel::{BLOCK, Buffer, mask_of};
use crate::multi::memory::{self, OutOfMemory};
use crate::multi::needles::{Id, MAX_NEEDLES, Needles};
use crate::multi::words::is_inside_word;

/// A span of this many starts needs no allocation, if the automaton searches it.
pub const INLINE_STARTS: usize = 256;
const HALF_BLOCK: usize = BLOCK / 2;

/// A needle's id, and below it the needle's length less one, up to a block. With that at hand, to
/// step from one match to the next takes one load. Of two at one start, the longer is the greater.
pub type Tag = u32;
pub const NO_TAG: Tag = Tag::MAX;

#[inline(always)]
pub fn tag_of(needles: &Needles, id: Id) -> Tag {
    const { assert!(MAX_NEEDLES < Tag::MAX as usize / BLOCK) };
    id * BLOCK as Tag + (needles.get(id).len().min(BLOCK) - 1) as Tag
}

#[inline(always)]
pub fn id_of(tag: Tag) -> Id {
    tag / BLOCK as Tag
}

/// Takes the first start of a `block` that is not empty, and drops those that its needle covers.
/// The `tags` are those of the block's starts.
#[inline(always)]
pub fn take_first(block: &mut Block, tags: &[Tag]) -> (usize, Id) {
    let index = Forward::first(block.mask);
    let tag = tags[index];
    block.mask &= (!1 << index) << (tag % BLOCK as Tag);
    (block.start + index, id_of(tag))
}

/// How a span shows which of its starts have a needle.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Empty,
    /// By `marks`. The filters write tags only at those.
    Marked,
    /// By the tags, which the automaton writes at every start.
    Tagged,
}

#[derive(Clone)]
pub struct Found {
    starts: Range<usize>,
    /// The starts with a needle that are next to be given.
    block: Block,
    /// The first start after that block.
    next_block: usize,
    form: Form,
    /// A bit for each start.
    marks: Vec<u64>,
    tags: Buffer<Tag, INLINE_STARTS>,
}

impl Found {
    #[inline(always)]
    pub fn new() -> Self {
        let (block, form) = (Block::default(), Form::Empty);
        Self { starts: 0..0, block, next_block: 0, form, marks: Vec::new(), tags: Buffer::new() }
    }

    /// Turns to `starts`, none of which has a needle yet.
    #[inline(always)]
    pub fn reset(&mut self, starts: Range<usize>) {
        (self.block.mask, self.next_block, self.form) = (0, starts.start, Form::Empty);
        self.starts = starts;
    }

    #[inline(always)]
    pub fn starts(&self) -> Range<usize> {
        self.starts.clone()
    }

    #[inline(always)]
    pub fn has_block(&self) -> bool {
        self.block.mask != 0
    }

    /// The first start of the present block.
    #[inline(always)]
    pub fn peek(&self) -> Option<(usize, Id)> {
        let start =
            (self.block.mask != 0).then(|| self.block.start + Forward::first(self.block.mask))?;
        Some((start, id_of(self.tags[start - self.starts.start])))
    }

    /// Takes that, and drops the starts of the block that its needle covers.
    #[inline(always)]
    pub fn take(&mut self) -> Option<(usize, Id)> {
        let mut block = self.block;
        let first = self.has_block().then(|| self.take_from(&mut block))?;
        self.block.mask = block.mask;
        Some(first)
    }

    #[inline(always)]
    pub fn lend_block(&mut self) -> Block {
        Block { start: self.block.start, mask: core::mem::take(&mut self.block.mask) }
    }

    /// The same for a `block` that is not empty.
    #[inline(always)]
    pub fn take_from(&self, block: &mut Block) -> (usize, Id) {
        take_first(block, &self.tags[block.start - self.starts.start..])
    }

    #[inline(always)]
    pub fn drop_before(&mut self, start: usize) {
        self.block.drop_before::<Forward>(start);
    }

    /// Turns to the next block that has needles from `from` on, and says whether there is one. Given
    /// the `text`, it may leave out starts that are inside a word.
    #[inline(always)]
    pub fn advance(&mut self, from: usize, text: Option<&[u8]>) -> bool {
        self.form != Form::Empty && self.next_block < self.starts.end && self.find_block(from, text)
    }

    #[inline(never)]
    fn find_block(&mut self, from: usize, text: Option<&[u8]>) -> bool {
        let (base, len) = (self.starts.start, self.starts.len());
        let mut index = (self.next_block.max(from) - base) / BLOCK;
        while index * BLOCK < len {
            let mut block = Block { start: base + index * BLOCK, mask: 0 };
            if self.form == Form::Marked {
                let marks = &self.marks[index..len.div_ceil(BLOCK)];
                let Some(empty) = marks.iter().position(|&mask| mask != 0) else { break };
                (index, block) = (
                    index + empty,
                    Block { start: block.start + empty * BLOCK, mask: marks[empty] },
                );
            } else {
                let left = len - index * BLOCK;
                block.mask = self.tagged(index * BLOCK, text);
                if left > HALF_BLOCK {
                    block.mask |= self.tagged(index * BLOCK + HALF_BLOCK, text) << HALF_BLOCK;
                }
                block.mask &= Forward::leading(left.min(BLOCK));
            }
            block.drop_before::<Forward>(from);
            index += 1;
            if block.mask != 0 {
                (self.block, self.next_block) = (block, block.start + BLOCK);
                return true;
            }
        }
        self.next_block = self.starts.end;
        false
    }

    /// The mask of those of half a block of starts, from `offset` in the span, that have a tag.
    #[inline(always)]
    fn tagged(&self, offset: usize, text: Option<&[u8]>) -> u64 {
        let tags = &self.tags[offset..offset + HALF_BLOCK];
        let (mask, before) =
            (mask_of(|at| tags[at] != NO_TAG), (self.starts.start + offset).wrapping_sub(2));
        match text.and_then(|text| text.get(before..)?.first_chunk::<{ HALF_BLOCK + 2 }>()) {
            Some(bytes) => {
                mask & !mask_of(|at| is_inside_word([bytes[at], bytes[at + 1], bytes[at + 2]]))
            }
            None => mask,
        }
    }

    /// Whether [`Self::add`] has given the start at `offset` in the span a needle.
    #[inline(always)]
    pub fn has(&self, offset: usize) -> bool {
        self.form == Form::Marked && self.marks[offset / BLOCK] >> (offset % BLOCK) & 1 == 1
    }

    #[inline(always)]
    pub fn add(&mut self, offset: usize, tag: Tag) -> Result<(), OutOfMemory> {
        if self.form == Form::Empty {
            self.tags.grow(self.starts.len())?;
            self.marks.clear();
            memory::grow(&mut self.marks, self.starts.len().div_ceil(BLOCK), 0)?;
            self.form = Form::Marked;
        }
        self.marks[offset / BLOCK] |= 1 << (offset % BLOCK);
        self.tags[offset] = tag;
        Ok(())
    }

    /// Room for the tags of `len` starts, which are those of the next span and perhaps more.
    #[inline(always)]
    pub fn room_for_tags(&mut self, len: usize) -> Result<&mut [Tag], OutOfMemory> {
        self.tags.grow(len.next_multiple_of(HALF_BLOCK))?;
        Ok(&mut self.tags[..len])
    }

    /// Turns to `starts`, each of which has its tag in that room.
    #[inline(always)]
    pub fn reset_tagged(&mut self, starts: Range<usize>) {
        self.reset(starts);
        self.form = Form::Tagged;
    }
}
