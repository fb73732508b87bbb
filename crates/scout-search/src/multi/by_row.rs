//! Searches that give an answer for each row of a column.

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use super::by_row_pass::{Candidate, Pass};
use super::finder::MultiFinder;
use super::list::Shortcut;
use super::matched::Match;
use super::memory::{self, OutOfMemory};
use super::replace::ReplaceError;
use crate::api::offsets;
use crate::api::rows::{Row, RowSearch};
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
        let column = self.by_row(values, offsets)?;
        Ok(Rows { pass: Pass::new(&self.list, column.values, offsets), column })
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
impl<O: Offset> ByRow<'_, '_, O> {
    /// Appends whether each row has a match.
    pub fn contains(&self, answers: &mut Vec<bool>) -> Result<(), OutOfMemory> {
        let contains = |text: &[u8], is_sure| is_sure || self.finder.contains(text);
        self.answer(answers, false, |row| row.find_at(0).is_some(), contains)
    }

    /// Appends how many matches each row has.
    pub fn count(&self, answers: &mut Vec<usize>) -> Result<(), OutOfMemory> {
        self.answer(answers, 0, |row| row.count(), |text, _| self.finder.count(text))
    }

    /// Appends the first match of each row.
    pub fn find(&self, answers: &mut Vec<Option<Match>>) -> Result<(), OutOfMemory> {
        let len = self.finder.list.needles().longest;
        let first =
            |row: Row| row.find_at(0).map(|start| Match { start, end: start + len, needle: 0 });
        self.answer(answers, None, first, |text, _| self.finder.find(text))
    }

    /// Appends the matches that [`find_iter`](MultiFinder::find_iter) gives for each row to `matches`.
    /// After each row, appends how long that has become to `ends`. If `ends` starts as `[0]`, they
    /// are the offsets of an Arrow list.
    pub fn find_all(
        &self,
        matches: &mut Vec<Match>,
        ends: &mut Vec<usize>,
    ) -> Result<(), OutOfMemory> {
        self.gather(
            matches,
            ends,
            |_, _| Ok(()),
            |text, matches| {
                self.finder.find_iter(text).try_for_each(|found| memory::push(matches, found))
            },
        )
    }

    /// The same for [`find_overlapping_iter`](MultiFinder::find_overlapping_iter).
    pub fn find_all_overlapping(
        &self,
        matches: &mut Vec<Match>,
        ends: &mut Vec<usize>,
    ) -> Result<(), OutOfMemory> {
        self.gather(
            matches,
            ends,
            |_, _| Ok(()),
            |text, matches| {
                self.finder
                    .find_overlapping_iter(text)
                    .try_for_each(|found| memory::push(matches, found))
            },
        )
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
        Ok(self.gather(values, ends, memory::extend, |text, values| {
            self.finder.replace_all_bytes_into(text, replacements, values).map_err(|_| OutOfMemory)
        })?)
    }

    fn rows(&self) -> usize {
        self.offsets.len().saturating_sub(1)
    }

    /// Appends an answer for each row: `no_match`, or else what `look_up` finds in the marks of one
    /// needle, or else what a `search` of the row finds.
    #[inline(always)]
    fn answer<A: Clone>(
        &self,
        answers: &mut Vec<A>,
        no_match: A,
        look_up: impl Fn(Row) -> A,
        search: impl Fn(&[u8], bool) -> A,
    ) -> Result<(), OutOfMemory> {
        let (list, first) = (&*self.finder.list, answers.len());
        memory::grow(answers, first + self.rows(), no_match)?;
        let answers = &mut answers[first..];
        if let Shortcut::One(plan) = list.shortcut {
            let (mut rows, needle) = (RowSearch::new(plan), list.needles().bytes(0));
            while rows.row < self.rows() {
                rows.advance(self.values, self.offsets, needle, |row| {
                    answers[row.number] = look_up(row)
                });
            }
        } else {
            let mut pass = Pass::new(list, self.values, self.offsets);
            while let Some(it) = pass.next(list, self.values, self.offsets) {
                answers[it.row] = search(&self.values[it.place], it.is_sure);
            }
        }
        Ok(())
    }

    /// Appends to `items` what `search` gives for the rows that may have a match, and what `copy` gives
    /// for the text of each run of other rows: all of it, or nothing.
    #[inline(always)]
    fn gather<T>(
        &self,
        items: &mut Vec<T>,
        ends: &mut Vec<usize>,
        copy: impl Fn(&mut Vec<T>, &[u8]) -> Result<(), OutOfMemory>,
        search: impl Fn(&[u8], &mut Vec<T>) -> Result<(), OutOfMemory>,
    ) -> Result<(), OutOfMemory> {
        let (list, mut done) = (&*self.finder.list, 0);
        let mut pass = Pass::new(list, self.values, self.offsets);
        ends.try_reserve(self.rows())?;
        while done < self.rows() {
            let candidate = pass.next(list, self.values, self.offsets);
            let next = candidate.as_ref().map_or(self.rows(), |it| it.row);
            if next > done {
                let (start, before) = (self.offsets[done].index(), items.len());
                copy(items, &self.values[start..self.offsets[next].index()])?;
                let (others, after) = (&self.offsets[done + 1..=next], items.len());
                ends.extend(others.iter().map(|end| after.min(before + (end.index() - start))));
            }
            if let Some(Candidate { place, .. }) = candidate {
                search(&self.values[place], items)?;
                ends.push(items.len());
            }
            done = next + 1;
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
}

impl<O: Offset> Iterator for Rows<'_, '_, O> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let ByRow { finder, values, offsets } = self.column;
        loop {
            let Candidate { row, place, is_sure } =
                self.pass.next(&finder.list, values, offsets)?;
            if is_sure || finder.contains(&values[place]) {
                return Some(row);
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
