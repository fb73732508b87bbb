//! Searches that give an answer for each row of a column.

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::join::Joiner;
use super::pass::{Candidates, LONGEST_READ_WHOLE, Pass};
use crate::api::offsets;
use crate::api::rows::{Row, RowSearch};
use crate::arch::with_simd;
use crate::engine::Plan;
use crate::multi::finder::MultiFinder;
use crate::multi::iter::Matches;
use crate::multi::list::{Shortcut, Wanted};
use crate::multi::matched::Match;
use crate::multi::memory::{self, OutOfMemory};
use crate::multi::replace::{ReplaceError, append, replacement_index};
use crate::{Offset, OffsetsError};

impl MultiFinder {
    /// Prepares to search each row of a column.
    ///
    /// Row `i` is `values[offsets[i]..offsets[i + 1]]`, as in Arrow's string layout. Each row is a
    /// haystack of its own: no match spans rows, and a row's ends are boundaries of words.
    ///
    /// ```
    /// let (values, offsets) = (b"bananaplumpear", [0, 6, 10, 10, 14]);
    /// let finder = scout_search::MultiFinder::new(["an", "ear", "nap"])?;
    /// let (mut counts, mut text, mut ends) = (Vec::new(), Vec::new(), vec![0]);
    /// finder.by_row(values, &offsets)?.count(&mut counts)?;
    /// assert_eq!(counts, [2, 0, 0, 1]);
    /// finder.by_row(values, &offsets)?.replace(&["*"], &mut text, &mut ends)?;
    /// assert_eq!((&text[..], &ends[..]), (&b"b**aplump*"[..], &[0, 4, 8, 8, 10][..]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If an offset is negative, past the end of `values`, or less than the one before it.
    pub fn by_row<'h, O: Offset>(
        &self,
        values: &'h [u8],
        offsets: &'h [O],
    ) -> Result<ByRow<'h, '_, O>, OffsetsError> {
        let values = &values[..offsets::check(offsets, values.len())?.end];
        Ok(ByRow { finder: self, values, offsets })
    }

    /// The numbers of the rows that contain a match, ascending. Rows are as for [`by_row`](Self::by_row).
    ///
    /// ```
    /// let (values, offsets) = (b"bananaplumpear", [0, 6, 10, 10, 14]);
    /// let finder = scout_search::MultiFinder::new(["ear", "nap", "ban"])?;
    /// assert!(finder.rows_containing(values, &offsets)?.eq([0, 3]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for `by_row`.
    pub fn rows_containing<'h, O: Offset>(
        &self,
        values: &'h [u8],
        offsets: &'h [O],
    ) -> Result<Rows<'h, '_, O>, OffsetsError> {
        Ok(self.by_row(values, offsets)?.rows_with_a_match())
    }
}

/// A finder and a column. Made by [`MultiFinder::by_row`].
///
/// Each search appends its answers to flat vectors, so the chunks of a column can share those. A
/// match's offsets count from the start of its row. All fail only if memory runs out, and may then
/// have appended part of their answers.
#[derive(Clone, Copy)]
pub struct ByRow<'h, 'n, O: Offset> {
    finder: &'n MultiFinder,
    values: &'h [u8],
    offsets: &'h [O],
}

#[allow(clippy::missing_errors_doc, reason = "the type's own page says it")]
impl<'h, 'n, O: Offset> ByRow<'h, 'n, O> {
    /// Appends whether each row has a match.
    pub fn contains(&self, answers: &mut Vec<bool>) -> Result<(), OutOfMemory> {
        let answers = self.grow(answers, false)?;
        let Shortcut::One(plan) = self.finder.list.shortcut else {
            if self.finder.list.is_plain {
                self.rows_with_a_match().for_each(|row| answers[row] = true);
                return Ok(());
            }
            return self.for_each_match(Wanted::Any, |row, _| {
                answers[row] = true;
                Ok(())
            });
        };
        self.for_each_marked(
            plan,
            #[inline(always)]
            |row| answers[row.number] = row.find_at(0).is_some(),
        );
        Ok(())
    }

    /// Appends how many matches each row has.
    pub fn count(&self, answers: &mut Vec<usize>) -> Result<(), OutOfMemory> {
        let answers = self.grow(answers, 0)?;
        let Shortcut::One(plan) = self.finder.list.shortcut else {
            return self.for_each_match(Wanted::Matches, |row, _| {
                answers[row] += 1;
                Ok(())
            });
        };
        self.for_each_marked(
            plan,
            #[inline(always)]
            |row| answers[row.number] = row.count(),
        );
        Ok(())
    }

    /// Appends the number and the first match of each row that has one.
    pub fn find(&self, firsts: &mut Vec<(usize, Match)>) -> Result<(), OutOfMemory> {
        let Shortcut::One(plan) = self.finder.list.shortcut else {
            return self
                .for_each_match(Wanted::First, |row, found| memory::push(firsts, (row, found)));
        };
        let (len, mut outcome) = (self.finder.list.needles().longest, Ok(()));
        self.for_each_marked(
            plan,
            #[inline(always)]
            |row| {
                if let Some(start) = row.find_at(0) {
                    let found = Match { start, end: start + len, needle: 0 };
                    outcome = outcome.and_then(|()| memory::push(firsts, (row.number, found)));
                }
            },
        );
        outcome
    }

    /// Appends the matches that [`find_iter`](MultiFinder::find_iter) gives for each row to `matches`.
    /// After each row, appends how long that has become to `ends`. If `ends` starts as `[0]`, they
    /// are the offsets of an Arrow list.
    pub fn find_all(
        &self,
        matches: &mut Vec<Match>,
        ends: &mut Vec<usize>,
    ) -> Result<(), OutOfMemory> {
        self.gather(Wanted::Matches, matches, ends)
    }

    /// The same for [`find_overlapping_iter`](MultiFinder::find_overlapping_iter).
    pub fn find_all_overlapping(
        &self,
        matches: &mut Vec<Match>,
        ends: &mut Vec<usize>,
    ) -> Result<(), OutOfMemory> {
        self.gather(Wanted::Overlapping, matches, ends)
    }

    /// Appends each row to `values`, as [`replace_all_bytes`](MultiFinder::replace_all_bytes) gives it.
    /// After each row, appends how long that has become to `ends`. It also fails for a wrong number
    /// of replacements.
    pub fn replace(
        &self,
        replacements: &[impl AsRef<[u8]>],
        values: &mut Vec<u8>,
        ends: &mut Vec<usize>,
    ) -> Result<(), ReplaceError> {
        self.finder.check_count(replacements.len())?;
        let (text, offsets, first_row) = (self.values, self.offsets, ends.len());
        let mut copied = offsets.first().map_or(text.len(), |offset| offset.index());
        ends.try_reserve(self.rows())
            .and(values.try_reserve(text.len() - copied))
            .map_err(OutOfMemory::from)?;
        // The text from `copied` on is unchanged up to the end of each row before `row`.
        let mut end_rows_before = |row: usize, copied: usize, len: usize| {
            let old_ends = offsets.iter().take(row + 1).skip(ends.len() - first_row + 1);
            ends.extend(old_ends.map(|end| len + (end.index() - copied)));
        };
        self.for_each_match(
            Wanted::Matches,
            #[inline(always)]
            |row, found| {
                let base = offsets[row].index();
                end_rows_before(row, copied, values.len());
                append(values, text, copied..base + found.start)?;
                copied = base + found.end;
                let replacement =
                    &replacements[replacement_index(replacements.len(), found.needle)];
                memory::extend(values, replacement.as_ref())
            },
        )?;
        end_rows_before(self.rows(), copied, values.len());
        Ok(memory::extend(values, &text[copied..])?)
    }

    fn rows(&self) -> usize {
        self.offsets.len().saturating_sub(1)
    }

    fn rows_with_a_match(&self) -> Rows<'h, 'n, O> {
        let pass = Pass::new(&self.finder.list, self.values, self.offsets, Wanted::Any);
        Rows { column: *self, pass, left: 0..0 }
    }

    /// Appends `no_match` for each row, and returns those answers.
    fn grow<'a, A: Clone>(
        &self,
        answers: &'a mut Vec<A>,
        no_match: A,
    ) -> Result<&'a mut [A], OutOfMemory> {
        let first = answers.len();
        memory::grow(answers, first + self.rows(), no_match)?;
        Ok(&mut answers[first..])
    }

    fn gather(
        &self,
        wanted: Wanted,
        matches: &mut Vec<Match>,
        ends: &mut Vec<usize>,
    ) -> Result<(), OutOfMemory> {
        let before = matches.len();
        // These are counts at first, so that a match needs no branch on whether its row is new.
        let ends = self.grow(ends, 0)?;
        self.for_each_match(
            wanted,
            #[inline(always)]
            |row, found| {
                ends[row] += 1;
                memory::push(matches, found)
            },
        )?;
        ends.iter_mut().fold(before, |start, end| {
            *end += start;
            *end
        });
        Ok(())
    }

    /// For a list of one needle, shows `visit` the rows that may hold it.
    #[inline(always)]
    #[allow(clippy::redundant_closure, reason = "a call through a reference may not be inlined")]
    fn for_each_marked(&self, plan: Plan, mut visit: impl FnMut(Row)) {
        let (column, visit) = (self, &mut visit);
        with_simd!(plan.cpu, |_simd, column, visit| {
            let (mut rows, needle) = (RowSearch::new(plan), column.finder.list.needles().bytes(0));
            while rows.row < column.rows() {
                rows.advance(
                    column.values,
                    column.offsets,
                    needle,
                    #[inline(always)]
                    |row| visit(row),
                );
            }
        })
    }

    /// Shows `visit` the number of each match's row, and the match, in order.
    #[inline(always)]
    fn for_each_match(
        &self,
        wanted: Wanted,
        mut visit: impl FnMut(usize, Match) -> Result<(), OutOfMemory>,
    ) -> Result<(), OutOfMemory> {
        let (list, values, offsets) = (&*self.finder.list, self.values, self.offsets);
        let wants_one = matches!(wanted, Wanted::Any | Wanted::First);
        let mut joiner = Joiner::new(list, if wants_one { LONGEST_READ_WHOLE } else { usize::MAX });
        let mut pass = Pass::new(list, values, offsets, wanted);
        while let Some(Candidates { mut rows, .. }) = pass.next(list, values, offsets) {
            while !rows.is_empty() {
                let (text, count) = joiner.join(list, (values, offsets), rows.clone())?;
                let (first, mut row) = (rows.start, rows.start);
                let start_of =
                    |row: usize| offsets[row].index() - offsets[first].index() + (row - first);
                let (mut start, mut next_start) = (0, start_of(row + 1));
                let mut matches = Matches::new(list, text, wanted, false);
                while let Some(found) = matches.next() {
                    while found.start >= next_start {
                        row += 1;
                        (start, next_start) = (next_start, start_of(row + 1));
                    }
                    visit(
                        row,
                        Match { start: found.start - start, end: found.end - start, ..found },
                    )?;
                    if wants_one && next_start > text.len() {
                        break;
                    } else if wants_one {
                        matches.skip_to(next_start);
                    }
                }
                rows.start += count;
            }
        }
        Ok(())
    }
}

impl<O: Offset> fmt::Debug for ByRow<'_, '_, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ByRow").field("rows", &self.rows()).finish_non_exhaustive()
    }
}

/// The numbers of rows, ascending. Made by [`MultiFinder::rows_containing`].
#[derive(Clone)]
#[must_use = "iterators search only when they are consumed"]
pub struct Rows<'h, 'n, O: Offset> {
    column: ByRow<'h, 'n, O>,
    pass: Pass,
    /// The rows that the pass has given, and that are yet to be searched.
    left: Range<usize>,
}

impl<O: Offset> Iterator for Rows<'_, '_, O> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let ByRow { finder, values, offsets } = self.column;
        let has_match =
            |&row: &usize| finder.contains(&values[offsets[row].index()..offsets[row + 1].index()]);
        loop {
            if let Some(row) = self.left.find(has_match) {
                return Some(row);
            }
            match self.pass.next(&finder.list, values, offsets)? {
                Candidates { rows, is_sure: true } => return Some(rows.start),
                Candidates { rows, .. } => self.left = rows,
            }
        }
    }
}

impl<O: Offset> FusedIterator for Rows<'_, '_, O> {}

impl<O: Offset> fmt::Debug for Rows<'_, '_, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rows").field("row", &self.pass.row).finish_non_exhaustive()
    }
}
