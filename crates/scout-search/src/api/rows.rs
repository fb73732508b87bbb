//! Searching the rows of a column for one needle.
//!
//! One search passes over the buffer as if it had no rows, and *marks* where the needle starts.
//! Whether a row has a match is as good as random, and with the marks a row can look that up without
//! a branch. Rows are marked in *groups*, each of which begins with the next row that has a mark.

use core::ops::Range;

use super::offsets::{Offset, row_holding};
use crate::arch::with_simd;
use crate::engine::{self, Cursor, Overlap, Plan};
use crate::kernel::{Block, Forward};
use crate::meter::{self, Stage};

/// The most rows in a group.
pub const GROUP_ROWS: usize = 256;
/// The most bytes in a group, whose marks lie on the stack.
const GROUP_BYTES: usize = 16 << 10;
/// A look at the end of a group reads two words on.
const WORDS: usize = GROUP_BYTES / 64 + 3;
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
    marks: Option<(&'a [u64; WORDS], usize)>,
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
        let (mut at, end) =
            (base + from, (base + self.text.len() + 1).saturating_sub(self.needle.len()));
        loop {
            let bits = look(marks, at);
            if bits != 0 || at + 64 >= end {
                at += bits.trailing_zeros() as usize;
                return (at < end).then_some(at - base);
            }
            at += 64;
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
        while self.needle.len() == 1 && from < len {
            let wanted = u64::MAX >> (64 - (len - from).min(64));
            (count, from) =
                (count + (look(marks, base + from) & wanted).count_ones() as usize, from + 64);
        }
        while let Some(start) = (from < len).then(|| self.find_at(from)).flatten() {
            (count, from) = (count + 1, start + self.needle.len());
        }
        count
    }
}

/// The 64 marks from `at` on.
#[inline(always)]
fn look(marks: &[u64; WORDS], at: usize) -> u64 {
    marks[at / 64] >> (at % 64) | marks[at / 64 + 1] << 1 << (63 - at % 64)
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
        let mut group = Group { marks: [0; WORDS], rows: [0; GROUP_ROWS], len: 0 };
        self.mark(&mut group, values, &offsets[first..=self.row], needle);
        for number in group.rows[..group.len].iter().map(|&index| first + usize::from(index)) {
            visit(Row { marks: Some((&group.marks, byte(number) - base)), ..row(number) });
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
    #[inline(never)]
    fn mark<O: Offset>(&mut self, group: &mut Group, values: &[u8], offsets: &[O], needle: &[u8]) {
        let (width, rows) = (self.plan.width, offsets.len() - 1);
        let Range { start: base, end } =
            offsets[0].index() * width.bytes()..offsets[rows].index() * width.bytes();
        let (mut blocks, mut next_row) = (0, 0);
        while self.waiting.mask != 0 {
            let all = self.waiting;
            self.waiting.drop_before::<Forward>(end);
            let mask = all.mask ^ self.waiting.mask;
            if mask == 0 {
                break;
            }
            // A block may begin before the group, though its matches do not.
            let (first, last) =
                (all.start + mask.trailing_zeros() as usize, all.start + mask.ilog2() as usize);
            let (at, mask) = (first - base, mask >> mask.trailing_zeros());
            group.marks[at / 64] |= mask << (at % 64);
            group.marks[at / 64 + 1] |= mask >> 1 >> (63 - at % 64);
            blocks += ROWS_PER_BLOCK;
            if blocks <= rows {
                let from = row_holding(
                    offsets,
                    next_row,
                    width.units(first).max(offsets[next_row].index()),
                );
                next_row = from;
                while next_row < rows && offsets[next_row].index() <= width.units(last) {
                    group.rows[group.len] = next_row as u8;
                    (group.len, next_row) = (group.len + 1, next_row + 1);
                }
            }
            if self.waiting.mask == 0 {
                self.waiting =
                    self.cursor.take_before(values, needle, usize::MAX).unwrap_or_default();
            }
        }
        if blocks > rows {
            meter::record(Stage::Rows, rows);
            let unit = width.bytes();
            // No vector is used, but newer instruction sets count bits in one step.
            with_simd!(self.plan.cpu, |_simd, group, offsets, unit| group
                .list_marked_rows(offsets, unit));
        }
    }
}

struct Group {
    /// A bit for each of its bytes at which the needle starts.
    marks: [u64; WORDS],
    /// The first `len` are the rows that may have a mark, counted from its first.
    rows: [u8; GROUP_ROWS],
    len: usize,
}

impl Group {
    /// A row has a mark if more come before its end than before its start.
    #[inline(always)]
    fn list_marked_rows<O: Offset>(&mut self, offsets: &[O], unit: usize) {
        let (mut ranks, mut total) = ([0u16; WORDS], 0);
        for (rank, word) in ranks.iter_mut().zip(&self.marks) {
            (*rank, total) = (total, total + word.count_ones() as u16);
        }
        let (mut len, mut before) = (0, 0);
        for (row, end) in offsets[1..].iter().enumerate() {
            let end = ((end.index() - offsets[0].index()) * unit).min(GROUP_BYTES);
            let rank =
                ranks[end / 64] + (self.marks[end / 64] & !(!0 << (end % 64))).count_ones() as u16;
            self.rows[len % GROUP_ROWS] = row as u8;
            (len, before) = (len + usize::from(rank > before), rank);
        }
        self.len = len;
    }
}
