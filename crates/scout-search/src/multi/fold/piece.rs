//! A *piece*: part of a text, folded, and the way between offsets in the two.
//!
//! Most clusters fold to themselves. Vectors find the others, and the text between is copied as it
//! is. If there are none, nothing is copied at all.

use core::ops::Range;

use super::rule::Fold;
use crate::arch::Cpu;
use crate::caseless::symbol::{INVALID, code_at};
use crate::kernel::{Block, Forward};
use crate::meter::{self, Stage};
use crate::multi::kernel::{Buffer, Pairs};
use crate::multi::memory::OutOfMemory;

/// Text between two changes is mostly this short, and is then copied with one fixed move.
const MOVE_BYTES: usize = 128;

/// A cluster that changed its length, or that folds to several characters. Offsets inside it mean
/// nothing, and those after it count from its end.
#[derive(Clone, Copy, Default)]
struct Edit {
    original_end: usize,
    folded_start: usize,
    folded_end: usize,
}

#[derive(Clone)]
pub struct Piece {
    /// The part of the original that it stands for.
    part: Range<usize>,
    /// The original is in `copy` up to here, and the rest of `part` folds to itself.
    copied_to: usize,
    /// Its first `copy_len` bytes are in use.
    copy: Buffer<u8, 448>,
    copy_len: usize,
    /// Its first `edit_count` are in use.
    edits: Buffer<Edit, 24>,
    edit_count: usize,
}

/// How many edits lay before the last offset that was looked up. The next is mostly near it.
#[derive(Clone, Copy, Default)]
pub struct Hint(usize);

impl Piece {
    #[inline(always)]
    pub fn new() -> Self {
        let (copy, edits) = (Buffer::new(), Buffer::new());
        Self { part: 0..0, copied_to: 0, copy, copy_len: 0, edits, edit_count: 0 }
    }

    /// Becomes `part` of a text, as it is.
    #[inline]
    pub fn reset(&mut self, part: Range<usize>) {
        (self.copied_to, self.copy_len, self.edit_count) = (part.start, 0, 0);
        self.part = part;
    }

    #[inline(always)]
    pub fn part(&self) -> Range<usize> {
        self.part.clone()
    }

    /// Whether an offset in the original is just one in the piece plus where that starts.
    #[inline(always)]
    pub fn keeps_offsets(&self) -> bool {
        self.edit_count == 0
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.copy_len + (self.part.end - self.copied_to)
    }

    #[inline(always)]
    pub fn text<'t>(&'t self, original: &'t [u8]) -> &'t [u8] {
        if self.is_copy() { &self.copy[..self.copy_len] } else { &original[self.part()] }
    }

    #[inline(always)]
    pub fn is_copy(&self) -> bool {
        self.copied_to > self.part.start
    }

    /// Takes in `original` up to `end`. The piece must begin and end between clusters.
    #[inline]
    pub fn extend(
        &mut self,
        fold: &Fold,
        cpu: Cpu,
        original: &[u8],
        end: usize,
    ) -> Result<(), OutOfMemory> {
        let more = self.part.end..end;
        meter::record(Stage::Fold, more.len());
        self.part.end = end;
        if !original[more.clone()].is_ascii() {
            self.fold_changes(fold, cpu, &original[..end], more.start)?;
        }
        if self.is_copy() { self.copy_up_to(original, end) } else { Ok(()) }
    }

    #[inline(never)]
    fn fold_changes(
        &mut self,
        fold: &Fold,
        cpu: Cpu,
        text: &[u8],
        mut from: usize,
    ) -> Result<(), OutOfMemory> {
        let mut suspects = Pairs::default();
        while from < text.len() {
            from = fold.suspects.find(cpu, text, from..text.len(), &mut suspects);
            for mut block in suspects.blocks().iter().copied() {
                while let Some(at) = self.fold_short_letters(fold, text, &mut block) {
                    self.fold_at(fold, text, at)?;
                }
            }
        }
        Ok(())
    }

    /// Takes suspects from `block` and does what `fold_at` would, for as long as they are characters of
    /// two bytes that fold to one character, and there is room. Returns the first that it leaves.
    ///
    /// Those are nearly all changes in Latin, Greek and Cyrillic (`multi-accents`, French).
    #[inline(always)]
    fn fold_short_letters(&mut self, fold: &Fold, text: &[u8], block: &mut Block) -> Option<usize> {
        let (copy, edits) = (&mut *self.copy, &mut *self.edits);
        let (mut copied_to, mut len, mut edit_count) =
            (self.copied_to, self.copy_len, self.edit_count);
        block.drop_before::<Forward>(copied_to);
        let left = loop {
            let Some(at) = block.pop::<Forward>() else { break None };
            // U+0300, which begins with 0xCC, is the first character that can join the one before.
            let Some(&[lead @ 0xC2..0xE0, next @ 0x80..0xC0, after]) = text[at..].first_chunk()
            else {
                break Some(at);
            };
            let code = u32::from(lead & 0x1F) << 6 | u32::from(next & 0x3F);
            let folded = match fold.quickly(code) {
                Some(folded) if folded == code => continue,
                Some(folded @ ..0x800)
                    if !fold.normalizes() || matches!(after, ..0xCC | 0xD0 | 0xD1) =>
                {
                    folded
                }
                _ => break Some(at),
            };
            let (gap, is_ascii) = (at.wrapping_sub(copied_to), folded < 0x80);
            let (Some(from), Some(to), Some(edit), ..=MOVE_BYTES) = (
                text[copied_to..].first_chunk::<MOVE_BYTES>(),
                copy[len..].first_chunk_mut::<{ MOVE_BYTES + 2 }>(),
                edits.get_mut(edit_count),
                gap,
            ) else {
                break Some(at);
            };
            to[..MOVE_BYTES].copy_from_slice(from);
            to[gap] = if is_ascii { folded as u8 } else { 0xC0 | (folded >> 6) as u8 };
            to[gap + 1] = 0x80 | folded as u8 & 0x3F;
            *edit =
                Edit { original_end: at + 2, folded_start: len + gap, folded_end: len + gap + 1 };
            (copied_to, len) = (at + 2, len + gap + 2 - usize::from(is_ascii));
            edit_count += usize::from(is_ascii);
        };
        (self.copied_to, self.copy_len, self.edit_count) = (copied_to, len, edit_count);
        left
    }

    /// Folds the cluster that has a character at `at`, unless it stays as it is.
    #[inline(always)]
    fn fold_at(&mut self, fold: &Fold, text: &[u8], at: usize) -> Result<(), OutOfMemory> {
        let (code, len) = code_at(text, at);
        // A mark that follows is a suspect too, and brings its whole cluster.
        let folded = match fold.quickly(code) {
            _ if code >= INVALID || at < self.copied_to => return Ok(()),
            Some(folded) if folded == code => return Ok(()),
            Some(folded) if fold.next_cluster(text, at + len) == at + len => folded,
            _ => return self.fold_cluster_at(fold, text, at),
        };
        self.copy_up_to(text, at)?;
        let (start, character) = (self.copy_len, char::from_u32(folded).unwrap_or_default());
        self.copy_len += character.encode_utf8(&mut self.copy[start..start + 4]).len();
        self.copied_to = at + len;
        if self.copy_len - start == len { Ok(()) } else { self.add_edit(start) }
    }

    #[inline(never)]
    fn fold_cluster_at(&mut self, fold: &Fold, text: &[u8], at: usize) -> Result<(), OutOfMemory> {
        // The bound matters only if the text changes under the search.
        let start = fold.cluster_start(text, at).max(self.copied_to);
        let end = fold.next_cluster(text, at + 1);
        meter::record(Stage::Fold, end - start);
        self.copy_up_to(text, start)?;
        let (folded_start, mut outcome) = (self.copy_len, Ok(()));
        fold.fold_cluster(&text[start..end], |bytes| {
            outcome = outcome.and_then(|()| self.make_room(bytes.len()));
            if outcome.is_ok() {
                self.copy[self.copy_len..][..bytes.len()].copy_from_slice(bytes);
                self.copy_len += bytes.len();
            }
        });
        self.copied_to = end;
        outcome.and_then(|()| self.add_edit(folded_start))
    }

    /// Makes room for `len` more bytes, and a fixed move after them.
    #[inline(always)]
    fn make_room(&mut self, len: usize) -> Result<(), OutOfMemory> {
        if self.copy_len + len + MOVE_BYTES <= self.copy.len() {
            return Ok(());
        }
        // Most often the rest keeps its length, so this is the only time.
        let rest = self.part.end - self.copied_to;
        self.copy.grow(self.copy_len + len.max(rest) + MOVE_BYTES)
    }

    #[inline(always)]
    fn copy_up_to(&mut self, text: &[u8], end: usize) -> Result<(), OutOfMemory> {
        let len = end - self.copied_to;
        self.make_room(len)?;
        let (from, to) = (&text[self.copied_to..], &mut self.copy[self.copy_len..]);
        match (from.first_chunk::<MOVE_BYTES>(), to.first_chunk_mut()) {
            (Some(from), Some(to)) if len <= MOVE_BYTES => *to = *from,
            _ => to[..len].copy_from_slice(&from[..len]),
        }
        (self.copied_to, self.copy_len) = (end, self.copy_len + len);
        Ok(())
    }

    /// Notes that the last cluster was folded to the bytes from `folded_start`.
    #[inline(always)]
    fn add_edit(&mut self, folded_start: usize) -> Result<(), OutOfMemory> {
        if self.edit_count == self.edits.len() {
            self.edits.grow(2 * self.edit_count.max(3))?;
        }
        self.edits[self.edit_count] =
            Edit { original_end: self.copied_to, folded_start, folded_end: self.copy_len };
        self.edit_count += 1;
        Ok(())
    }

    /// The original offset that answers to `folded`, or `None` inside a cluster that has an edit.
    #[inline(always)]
    pub fn original_offset(&self, folded: usize, hint: &mut Hint) -> Option<usize> {
        if self.keeps_offsets() {
            return Some(self.part.start + folded);
        }
        let (last, next) = self.edits_around(hint, |edit| edit.folded_end <= folded);
        next.is_none_or(|next| folded <= next.folded_start)
            .then(|| last.original_end + (folded - last.folded_end))
    }

    /// The offset in the piece that has the same clusters starting before it as `original` has.
    #[inline(always)]
    pub fn folded_offset(&self, original: usize, hint: &mut Hint) -> usize {
        if self.keeps_offsets() {
            return original.saturating_sub(self.part.start);
        }
        let (last, next) = self.edits_around(hint, |edit| edit.original_end <= original);
        let folded = last.folded_end + original.saturating_sub(last.original_end);
        next.filter(|next| folded > next.folded_start).map_or(folded, |next| next.folded_end)
    }

    /// The last edit that `is_passed`, or else an empty one at the piece's start, and the next.
    #[inline]
    fn edits_around(
        &self,
        hint: &mut Hint,
        is_passed: impl Fn(&Edit) -> bool,
    ) -> (Edit, Option<Edit>) {
        const NEAR: usize = 8;
        let edits = &self.edits[..self.edit_count];
        let (before, after) = edits.split_at(hint.0.min(edits.len()));
        hint.0 = match before.last().is_none_or(&is_passed)
            && !after.get(NEAR).is_some_and(&is_passed)
        {
            true => before.len() + after.iter().take_while(|edit| is_passed(edit)).count(),
            false => edits.partition_point(&is_passed),
        };
        let start = Edit { original_end: self.part.start, folded_start: 0, folded_end: 0 };
        (edits[..hint.0].last().copied().unwrap_or(start), edits.get(hint.0).copied())
    }
}
