//! The answers for a column's rows, and which of those are null.

use std::hint::select_unpredictable;

use pyo3::PyResult;

use crate::memory::{NoMemory, try_extend, try_grow, try_push};
use crate::signals::Signals;

/// Each row has one item, or else each has a list of them.
pub struct Answers<T> {
    pub items: Vec<T>,
    /// For lists, row `i` is `items[offsets[i]..offsets[i + 1]]`.
    pub offsets: Vec<usize>,
    /// Rows past its end are not null.
    pub nulls: Vec<bool>,
    /// The item of a null row. `None` for lists, where a null row is empty.
    no_match: Option<T>,
}

impl<T: Copy> Answers<T> {
    pub fn new(no_match: Option<T>) -> Self {
        Self { items: Vec::new(), offsets: vec![0], nulls: Vec::new(), no_match }
    }

    pub fn len(&self) -> usize {
        if self.no_match.is_some() { self.items.len() } else { self.offsets.len() - 1 }
    }

    pub fn reserve(&mut self, rows: usize) -> Result<(), NoMemory> {
        Ok(match self.no_match {
            Some(_) => self.items.try_reserve(rows),
            None => self.offsets.try_reserve(rows),
        }?)
    }

    /// Makes a row of the items that were added since the last one.
    pub fn end_row(&mut self) -> Result<(), NoMemory> {
        match self.no_match {
            Some(_) => Ok(()),
            None => try_push(&mut self.offsets, self.items.len()),
        }
    }

    /// Makes null each row from `first` on for which `is_null` holds, counting from there.
    pub fn set_nulls(
        &mut self,
        first: usize,
        is_null: impl Fn(usize) -> bool,
    ) -> Result<(), NoMemory> {
        let len = self.len();
        try_grow(&mut self.nulls, len, false)?;
        let nulls = &mut self.nulls[first..];
        nulls.iter_mut().enumerate().for_each(|(row, null)| *null |= is_null(row));
        if let Some(no_match) = self.no_match {
            for (item, &is_null) in self.items[first..].iter_mut().zip(&*nulls) {
                *item = select_unpredictable(is_null, no_match, *item);
            }
            return Ok(());
        }
        // A null row may hide text. Parquet's writers refuse a null list that is not empty.
        let (mut start, mut dropped) = (self.offsets[first], 0);
        for (end, &is_null) in self.offsets[first + 1..].iter_mut().zip(&*nulls) {
            dropped += if is_null { *end - start } else { 0 };
            if dropped > 0 && !is_null {
                self.items.copy_within(start..*end, start - dropped);
            }
            (start, *end) = (*end, *end - dropped);
        }
        self.items.truncate(start - dropped);
        Ok(())
    }

    /// Adds `rows`, each with the answer that `distinct` has at its place. No place means a null.
    ///
    /// Returns the first row whose place lies outside, if there is one.
    pub fn take(
        &mut self,
        distinct: &Self,
        rows: usize,
        places: impl Iterator<Item = Option<usize>>,
        signals: &mut Signals,
    ) -> PyResult<Option<usize>> {
        let (first, known) = (self.len(), distinct.len());
        self.reserve(rows)?;
        try_grow(&mut self.nulls, first + rows, false)?;
        for (row, (null, place)) in self.nulls[first..].iter_mut().zip(places).enumerate() {
            if place.is_some_and(|place| place >= known) {
                return Ok(Some(row));
            }
            *null = place.is_none_or(|place| distinct.nulls.get(place) == Some(&true));
            if let Some(no_match) = self.no_match {
                self.items.push(place.map_or(no_match, |place| distinct.items[place]));
            } else {
                let list = place.map_or(0..0, |at| distinct.offsets[at]..distinct.offsets[at + 1]);
                signals.after(1 + list.len())?;
                try_extend(&mut self.items, &distinct.items[list])?;
                self.offsets.push(self.items.len());
            }
        }
        Ok(None)
    }

    /// Leaves a flag in `nulls` for each row, or none if no row is null.
    pub fn finish(&mut self) -> Result<(), NoMemory> {
        if !self.nulls.iter().fold(false, |any, &null| any | null) {
            self.nulls = Vec::new();
            return Ok(());
        }
        let len = self.len();
        try_grow(&mut self.nulls, len, false)
    }
}
