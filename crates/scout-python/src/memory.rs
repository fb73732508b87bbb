//! Running out of memory as a `MemoryError`, where Rust would abort the process.

use std::collections::TryReserveError;
use std::hint::black_box;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

/// Smaller allocations are not checked: a process that cannot make one is lost anyway.
const CHECKED_BYTES: usize = 64 << 10;

/// The most memory that building a `MultiFinder` takes, for each byte and for each needle.
const PEAK_BYTES_PER_BYTE: usize = 6;
const PEAK_BYTES_PER_NEEDLE: usize = 128;

#[derive(Clone, Copy)]
pub struct NoMemory;

impl From<TryReserveError> for NoMemory {
    fn from(_: TryReserveError) -> Self {
        Self
    }
}

impl From<NoMemory> for PyErr {
    fn from(_: NoMemory) -> Self {
        PyMemoryError::new_err("not enough memory for the needles, the search or its result")
    }
}

/// Checks that the library, whose allocations cannot fail, has room for `count` items of `size`.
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

pub fn ensure_room_to_build(needles: usize, total_len: usize) -> Result<(), NoMemory> {
    let for_needles = needles.saturating_mul(PEAK_BYTES_PER_NEEDLE);
    ensure_room(total_len.saturating_mul(PEAK_BYTES_PER_BYTE).saturating_add(for_needles), 1)
}

/// Runs a search for many needles, which unwinds if it needs its fallback and that does not fit.
pub fn with_fallback<R>(search: impl FnOnce() -> Result<R, NoMemory>) -> Result<R, NoMemory> {
    catch_unwind(AssertUnwindSafe(search)).unwrap_or_else(|cause| {
        if cause.is::<TryReserveError>() { Err(NoMemory) } else { resume_unwind(cause) }
    })
}

pub fn try_collect<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>, NoMemory> {
    let mut all = Vec::new();
    for item in items {
        all.try_reserve(1)?;
        all.push(item);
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
