//! The answers for a column's rows, and which of those are null.

use crate::memory::{NoMemory, try_grow};

pub trait Answer: Clone + Send + Sync {}

impl<A: Clone + Send + Sync> Answer for A {}

pub struct Answers<A> {
    pub values: Vec<A>,
    /// Rows past its end are not null.
    nulls: Vec<bool>,
    /// The value of a null row.
    no_match: A,
}

impl<A: Answer> Answers<A> {
    pub fn new(no_match: A) -> Self {
        Self { values: Vec::new(), nulls: Vec::new(), no_match }
    }

    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn reserve(&mut self, rows: usize) -> Result<(), NoMemory> {
        Ok(self.values.try_reserve(rows)?)
    }

    /// Adds `rows` that have no match.
    pub fn grow(&mut self, rows: usize) -> Result<&mut [A], NoMemory> {
        let first = self.len();
        try_grow(&mut self.values, first.saturating_add(rows), self.no_match.clone())?;
        Ok(&mut self.values[first..])
    }

    /// Makes null the rows from `first` on for which `nulls` is true.
    pub fn set_nulls(
        &mut self,
        first: usize,
        nulls: impl Iterator<Item = bool>,
    ) -> Result<(), NoMemory> {
        try_grow(&mut self.nulls, self.values.len(), false)?;
        let rows = self.values[first..].iter_mut().zip(&mut self.nulls[first..]);
        for ((value, null), is_null) in rows.zip(nulls) {
            *null |= is_null;
            *value = std::hint::select_unpredictable(is_null, &self.no_match, value).clone();
        }
        Ok(())
    }

    /// Adds a row for each of `places`, with the answer that `distinct` has there.
    ///
    /// A row whose place lies outside is null. Returns the first such that `is_null` denies.
    pub fn take(
        &mut self,
        distinct: &Self,
        places: impl ExactSizeIterator<Item = usize>,
        is_null: impl Fn(usize) -> bool,
    ) -> Result<Option<usize>, NoMemory> {
        let (first, mut stray) = (self.len(), None);
        self.grow(places.len())?;
        try_grow(&mut self.nulls, self.values.len(), false)?;
        let rows = self.values[first..].iter_mut().zip(&mut self.nulls[first..]);
        for (row, ((value, null), place)) in rows.zip(places).enumerate() {
            match distinct.values.get(place).filter(|_| !is_null(row)) {
                Some(answer) => {
                    *value = answer.clone();
                    *null = distinct.nulls.get(place) == Some(&true);
                }
                None => {
                    *null = true;
                    stray = stray.or((!is_null(row)).then_some(row));
                }
            }
        }
        Ok(stray)
    }

    /// The values, and a flag for each that says whether it is null, or no flags if none is.
    pub fn into_parts(mut self) -> Result<(Vec<A>, Vec<bool>), NoMemory> {
        if !self.nulls.iter().fold(false, |any, &null| any | null) {
            return Ok((self.values, Vec::new()));
        }
        try_grow(&mut self.nulls, self.values.len(), false)?;
        Ok((self.values, self.nulls))
    }
}
