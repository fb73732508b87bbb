//! Running out of memory as a `MemoryError`, where Rust would abort the process.

use std::collections::TryReserveError;
use std::hint::black_box;

use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use scout_search::multi::{BuildError, OutOfMemory, ReplaceError};

/// Smaller allocations are not checked: a process that cannot make one is lost anyway.
const CHECKED_BYTES: usize = 64 << 10;

#[derive(Clone, Copy)]
pub struct NoMemory;

impl From<TryReserveError> for NoMemory {
    fn from(_: TryReserveError) -> Self {
        Self
    }
}

impl From<OutOfMemory> for NoMemory {
    fn from(_: OutOfMemory) -> Self {
        Self
    }
}

impl From<NoMemory> for PyErr {
    fn from(_: NoMemory) -> Self {
        PyMemoryError::new_err("not enough memory for the needles, the search or its result")
    }
}

pub fn build_error(error: BuildError) -> PyErr {
    match error {
        BuildError::OutOfMemory => NoMemory.into(),
        _ => PyValueError::new_err(error.to_string()),
    }
}

pub fn replace_error(error: ReplaceError) -> PyErr {
    match error {
        ReplaceError::OutOfMemory => NoMemory.into(),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// Checks that there is room for `count` items of `size`. The library's finders of one needle
/// cannot report that an allocation failed.
#[inline]
pub fn ensure_room(count: usize, size: usize) -> Result<(), NoMemory> {
    let bytes = count.saturating_mul(size);
    if bytes >= CHECKED_BYTES {
        let mut room = Vec::<u8>::new();
        room.try_reserve_exact(bytes)?;
        black_box(room);
    }
    Ok(())
}

#[inline(always)]
pub fn try_push<T>(items: &mut Vec<T>, item: T) -> Result<(), NoMemory> {
    items.try_reserve(1)?;
    items.push(item);
    Ok(())
}

#[inline(always)]
pub fn try_extend<T: Copy>(items: &mut Vec<T>, more: &[T]) -> Result<(), NoMemory> {
    items.try_reserve(more.len())?;
    items.extend_from_slice(more);
    Ok(())
}

pub fn try_collect<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>, NoMemory> {
    let (mut all, mut items) = (Vec::new(), items.into_iter());
    let (fewest, most) = items.size_hint();
    all.try_reserve_exact(fewest)?;
    if most == Some(fewest) {
        all.extend(items);
    } else {
        items.try_for_each(|item| try_push(&mut all, item))?;
    }
    Ok(all)
}

/// Makes `items` at least `len` long.
pub fn try_grow<T: Clone>(items: &mut Vec<T>, len: usize, filler: T) -> Result<(), NoMemory> {
    if let Some(more) = len.checked_sub(items.len()) {
        items.try_reserve(more)?;
        items.resize(len, filler);
    }
    Ok(())
}
