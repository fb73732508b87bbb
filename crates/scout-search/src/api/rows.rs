//! Searching the rows of a column for one needle.
//!
//! One search passes over the buffer as if it had no rows, and *marks* where the needle starts.
//! Whether a row has a match is as good as random, and with the marks a row can look that up without
//! a branch. Rows are marked in *groups*, each of which begins with the next row that has a mark.

use core::ops::Range;

use super::offsets::{Offset, row_holding};
use crate::arch::prefetch;
use crate::engine::{self, Cursor, Overlap, Plan};
use crate::kernel::{Block, Forward};
use crate::meter::{self, Stage};

/// The most rows in a group.
pub const GROUP_ROWS: usize = 256;
/// The most bytes in a group, whose marks lie on the stack.
const GROUP_BYTES: usize = (16 << 10) - 1;
/// A look at the end of a group reads two words on.
const WORDS: usize = GROUP_BYTES / 64 + 4;
/// How many marks one look covers: 16 bytes, less up to 7 bits to align them. Most rows need one.
const LOOK: usize = 120;
/// A search of its own costs a longer row little, and may stop early.
const LONGEST_SHORT_ROW: usize = 256;
/// To find the row of one block of marks costs as much as to pass this many rows
/// (`bench/run python --suite columns`, rare against common).
const ROWS_PER_BLOCK: usize = 24;

/// A row that may hold the needle.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub number: usize,
    text: &'a [u8],
    needle: &'a [u8],
    plan: Plan,
    /// The marks of its group, and where it starts among them. A long row has none.
    marks: Option<(&'a Marks, usize)>,
}

impl Row<'_> {
    /// The offset in the row of the first match from `from` on, in bytes.
    #[inline(always)]
    pub fn find_at(&self, from: usize) -> Option<usize> {
        let Some((marks, base)) = self.marks else {
            return Some(
                from + engine::first::<Forward>(&self.text[from..], self.needle, self.plan)?,
            );
        };
        self.marked_from(marks, base, from)
    }

    #[inline(always)]
    fn marked_from(&self, marks: &Marks, base: usize, from: usize) -> Option<usize> {
        let (mut at, end) =
            (base + from, (base + self.text.len() + 1).saturating_sub(self.needle.len()));
        loop {
            let bits = look(marks, at);
            if at + LOOK >= end || bits != 0 {
                at += bits.trailing_zeros() as usize;
                return (at < end).then_some(at - base);
            }
            at += LOOK;
        }
    }

    /// The number of matches that do not overlap.
    #[cfg(feature = "multi")]
    #[inline(always)]
    pub fn count(&self) -> usize {
        let Some((marks, base)) = self.marks else {
            return engine::count(self.text, self.needle, self.plan);
        };
        let (len, mut count, mut from) = (self.text.len(), 0, 0);
        // Matches of one byte cannot overlap, and are the densest (`bench/run python`, letters).
        if self.needle.len() == 1 {
            for from in (0..len).step_by(LOOK) {
                let wanted = (1 << (len - from).min(LOOK)) - 1;
                count += (look(marks, base + from) & wanted).count_ones() as usize;
            }
            return count;
        }
        while let Some(start) = self.marked_from(marks, base, from) {
            (count, from) = (count + 1, start + self.needle.len());
        }
        count
    }
}

/// A bit for each byte of a group at which the needle starts, in little-endian words.
type Marks = [[u8; 8]; WORDS];

/// At least [`LOOK`] marks from `at` on.
#[inline(always)]
fn look(marks: &Marks, at: usize) -> u128 {
    let bytes = marks.as_flattened()[at / 8..at / 8 + 16].try_into();
    u128::from_le_bytes(bytes.unwrap_or_default()) >> (at % 8)
}

/// A search of a column, which goes through its rows in order.
#[derive(Clone)]
pub struct RowSearch {
    /// The first row that is yet to be searched.
    pub row: usize,
    plan: Plan,
    /// Matches that the cursor has given, and that no group has marked.
    waiting: Block,
    cursor: Cursor,
}

impl RowSearch {
    #[inline]
    pub fn new(plan: Plan) -> Self {
        let cursor = Cursor::new(plan, Overlap::Allowed);
        Self { row: 0, plan, waiting: Block::default(), cursor }
    }

    /// Moves on by at least one row, if any is left. Shows `visit` those of the rows passed that may
    /// hold `needle`, which lie within [`GROUP_ROWS`] of each other. The offsets must be checked, and
    /// count units of the plan's width. The other arguments must be the same in each call.
    ///
    /// It uses no vector, but should be called in `with_simd!`, since newer instruction sets count and
    /// shift bits in one step.
    #[inline(always)]
    pub fn advance<O: Offset>(
        &mut self,
        values: &[u8],
        offsets: &[O],
        needle: &[u8],
        mut visit: impl FnMut(Row),
    ) {
        let (plan, rows) = (self.plan, offsets.len().saturating_sub(1));
        let byte = |row: usize| offsets[row].index() * plan.width.bytes();
        let is_long =
            |row: usize| byte(row + 1) - byte(row) > LONGEST_SHORT_ROW || needle.is_empty();
        let row = |number: usize| {
            let text = &values[byte(number)..byte(number + 1)];
            Row { number, text, needle, plan, marks: None }
        };
        if self.row < rows && !is_long(self.row) {
            let start = self.next_start(values, needle, byte(self.row));
            self.row =
                start.map_or(rows, |it| row_holding(offsets, self.row, plan.width.units(it)));
        }
        if self.row == rows {
            return;
        } else if is_long(self.row) {
            self.row += 1;
            return visit(row(self.row - 1));
        }
        let (first, base) = (self.row, byte(self.row));
        let ends = &offsets[first + 1..=rows.min(first + GROUP_ROWS)];
        let fits = |end: &O| end.index() * plan.width.bytes() - base <= GROUP_BYTES;
        self.row +=
            if ends.last().is_some_and(fits) { ends.len() } else { ends.partition_point(fits) };
        let mut group = Group { marks: [[0; 8]; WORDS], rows: [0; GROUP_ROWS / 64] };
        self.mark(&mut group, values, &offsets[first..=self.row], needle);
        for (first, mut rows) in (first..).step_by(64).zip(group.rows) {
            while rows != 0 {
                let number = first + rows.trailing_zeros() as usize;
                visit(Row { marks: Some((&group.marks, byte(number) - base)), ..row(number) });
                rows &= rows - 1;
            }
        }
    }

    /// Where the first match from the byte `from` on starts. It stays waiting.
    #[inline]
    fn next_start(&mut self, values: &[u8], needle: &[u8], from: usize) -> Option<usize> {
        self.waiting.drop_before::<Forward>(from);
        if self.waiting.mask == 0 {
            self.cursor.skip_to(self.plan.width.units(from));
            self.waiting = self.cursor.take_before(values, needle, usize::MAX)?;
        }
        Some(self.waiting.start + self.waiting.mask.trailing_zeros() as usize)
    }

    /// Marks the matches in the rows that `offsets` bound, and lists the rows that have a mark.
    #[inline(always)]
    fn mark<O: Offset>(&mut self, group: &mut Group, values: &[u8], offsets: &[O], needle: &[u8]) {
        let (width, rows) = (self.plan.width, offsets.len() - 1);
        let Range { start: base, end } =
            offsets[0].index() * width.bytes()..offsets[rows].index() * width.bytes();
        // Where the first few blocks' matches lie, from the first to the last.
        let (mut stretches, mut blocks) = ([(0, 0); GROUP_ROWS / ROWS_PER_BLOCK + 1], 0);
        let mut add = |Block { start, mask }: Block| {
            // A block may begin before the group, though its matches do not.
            let first = start + mask.trailing_zeros() as usize;
            let (at, mask) = (first - base, mask >> mask.trailing_zeros());
            for (word, bits) in
                [(at / 64, mask << (at % 64)), (at / 64 + 1, mask >> 1 >> (63 - at % 64))]
            {
                group.marks[word] = (u64::from_le_bytes(group.marks[word]) | bits).to_le_bytes();
            }
            if let Some(stretch) = stretches.get_mut(blocks) {
                *stretch = (first, first + mask.ilog2() as usize);
            }
            blocks += 1;
        };
        let mut block = self.waiting;
        while block.mask != 0 && block.start + (block.mask.ilog2() as usize) < end {
            add(block);
            block = self.cursor.next_block::<Forward>(values, needle);
        }
        self.waiting = block;
        self.waiting.drop_before::<Forward>(end);
        if block.mask != self.waiting.mask {
            add(Block { mask: block.mask ^ self.waiting.mask, ..block });
        }
        if blocks * ROWS_PER_BLOCK > rows {
            meter::record(Stage::Rows, rows);
            return group.list_marked_rows(offsets, width.bytes(), &values[end..]);
        }
        let mut row = 0;
        for &(first, last) in &stretches[..blocks] {
            row = row_holding(offsets, row, width.units(first));
            while row < rows && offsets[row].index() <= width.units(last) {
                group.rows[row / 64] |= 1 << (row % 64);
                row += 1;
            }
        }
    }
}

struct Group {
    marks: Marks,
    /// A bit for each of its rows that may have a mark.
    rows: [u64; GROUP_ROWS / 64],
}

impl Group {
    /// A row has a mark if more come before its end than before its start. Meanwhile the text that
    /// comes `next` is fetched, so that its search does not wait for memory.
    #[inline(always)]
    fn list_marked_rows<O: Offset>(&mut self, offsets: &[O], unit: usize, next: &[u8]) {
        let (mut ranks, mut total, base) = ([0u32; WORDS], 0, offsets[0].index());
        let words = (offsets[offsets.len() - 1].index() - base) * unit / 64 + 1;
        for (rank, &word) in ranks.iter_mut().zip(&self.marks[..words]) {
            (*rank, total) = (total, total + u64::from_le_bytes(word).count_ones());
        }
        let mut before = 0;
        for (rows, ends) in self.rows.iter_mut().zip(offsets[1..].chunks(64)) {
            // A list of the rows would be slower, as each store's address waits for the row before.
            let mut bits = 0u64;
            for end in ends {
                // No end is past the group. The remainder spares the checks of the indices.
                let end = (end.index() - base) * unit % (GROUP_BYTES + 1);
                let earlier = u64::from_le_bytes(self.marks[end / 64]) & !(!0 << (end % 64));
                let rank = ranks[end / 64] + earlier.count_ones();
                prefetch(next.as_ptr().wrapping_add(end));
                (bits, before) = (bits << 1 | u64::from(rank > before), rank);
            }
            *rows = bits.reverse_bits() >> (64 - ends.len());
        }
    }
}
