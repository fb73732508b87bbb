//! Scratch space that lies in its owner until it outgrows that, so a short search allocates nothing.

use alloc::vec::Vec;
use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};

use crate::multi::memory::{self, OutOfMemory};

/// A slice that only grows. Up to `N` items need no allocation.
#[derive(Clone)]
pub struct Buffer<T: Copy, const N: usize> {
    /// The first `inline_len` are initialised. To clear the rest would slow every short search.
    inline: [MaybeUninit<T>; N],
    inline_len: usize,
    /// Holds the items in place of `inline`, unless it is empty.
    heap: Vec<T>,
}

impl<T: Copy + Default, const N: usize> Buffer<T, N> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { inline: [const { MaybeUninit::uninit() }; N], inline_len: 0, heap: Vec::new() }
    }

    /// Adds default items until there are at least `len`.
    #[inline(always)]
    pub fn grow(&mut self, len: usize) -> Result<(), OutOfMemory> {
        if len <= self.len() {
            return Ok(());
        } else if len > N {
            return self.grow_on_heap(len);
        }
        self.inline[self.inline_len..len].fill(MaybeUninit::new(T::default()));
        self.inline_len = len;
        Ok(())
    }

    #[inline(never)]
    fn grow_on_heap(&mut self, len: usize) -> Result<(), OutOfMemory> {
        if self.heap.is_empty() {
            let mut heap = memory::with_capacity(len)?;
            heap.extend_from_slice(self);
            self.heap = heap;
        }
        memory::grow(&mut self.heap, len, T::default())
    }
}

impl<T: Copy, const N: usize> Deref for Buffer<T, N> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        if !self.heap.is_empty() {
            return &self.heap;
        }
        // SAFETY: `grow` has initialised these, and they are at most `N`.
        unsafe { core::slice::from_raw_parts(self.inline.as_ptr().cast(), self.inline_len) }
    }
}

impl<T: Copy, const N: usize> DerefMut for Buffer<T, N> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        if !self.heap.is_empty() {
            return &mut self.heap;
        }
        // SAFETY: as for `deref`.
        unsafe { core::slice::from_raw_parts_mut(self.inline.as_mut_ptr().cast(), self.inline_len) }
    }
}
