//! Vectors that report a lack of memory, where Rust's own would end the program.

use alloc::boxed::Box;
use alloc::collections::TryReserveError;
use alloc::vec::Vec;
use core::fmt;

/// The error of an allocation that failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

impl From<TryReserveError> for OutOfMemory {
    fn from(_: TryReserveError) -> Self {
        Self
    }
}

impl fmt::Display for OutOfMemory {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("out of memory")
    }
}

impl core::error::Error for OutOfMemory {}

pub fn with_capacity<T>(capacity: usize) -> Result<Vec<T>, OutOfMemory> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity)?;
    Ok(items)
}

pub fn filled<T: Clone>(item: T, len: usize) -> Result<Vec<T>, OutOfMemory> {
    let mut items = with_capacity(len)?;
    items.resize(len, item);
    Ok(items)
}

pub fn collect<T>(items: impl IntoIterator<Item = T>) -> Result<Vec<T>, OutOfMemory> {
    let mut items = items.into_iter();
    let mut all = with_capacity(items.size_hint().0)?;
    items.try_for_each(|item| push(&mut all, item))?;
    Ok(all)
}

/// Stable Rust can box only an array without the risk of aborting.
pub fn boxed<T>(item: T) -> Result<Box<[T; 1]>, OutOfMemory> {
    collect([item])?.into_boxed_slice().try_into().map_err(|_| OutOfMemory)
}

#[inline]
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), OutOfMemory> {
    items.try_reserve(1)?;
    items.push(item);
    Ok(())
}

#[inline]
pub fn extend<T: Copy>(items: &mut Vec<T>, more: &[T]) -> Result<(), OutOfMemory> {
    items.try_reserve(more.len())?;
    items.extend_from_slice(more);
    Ok(())
}

/// Makes `items` at least `len` long.
#[inline]
pub fn grow<T: Clone>(items: &mut Vec<T>, len: usize, filler: T) -> Result<(), OutOfMemory> {
    if len > items.len() {
        items.try_reserve(len - items.len())?;
        items.resize(len, filler);
    }
    Ok(())
}

/// The bytes that `items` holds on the heap.
pub fn usage<T>(items: &Vec<T>) -> usize {
    items.capacity() * size_of::<T>()
}
