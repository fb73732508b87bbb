//! Byte strings, end to end in one buffer.

use alloc::vec::Vec;

use super::memory::{self, OutOfMemory};

pub struct Strings {
    bytes: Vec<u8>,
    /// They must fit, so there may be at most 4 GiB of bytes.
    bounds: Vec<u32>,
}

impl Strings {
    pub fn new() -> Result<Self, OutOfMemory> {
        Ok(Self { bytes: Vec::new(), bounds: memory::collect([0])? })
    }

    /// Adds the string that `append` writes.
    #[inline]
    pub fn push_with(
        &mut self,
        append: impl FnOnce(&mut Vec<u8>) -> Result<(), OutOfMemory>,
    ) -> Result<(), OutOfMemory> {
        append(&mut self.bytes)?;
        memory::push(&mut self.bounds, self.bytes.len() as u32)
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// The strings, end to end.
    pub fn all_bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub fn total_len(&self) -> usize {
        self.bytes.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[u8] {
        &self.bytes[self.bounds[index] as usize..self.bounds[index + 1] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|index| self.get(index))
    }
}
