//! The bytes around the seams between blocks, which are inspected one by one.

/// The two ends of a block, or all of a short one.
#[derive(Default)]
pub struct Edges {
    bytes: Vec<u8>,
    block_length: usize,
}

impl Edges {
    pub fn keep(&mut self, block: &[u8], reach: usize) {
        let (head, rest) = block.split_at(reach.min(block.len()));
        self.bytes.clear();
        self.bytes.extend_from_slice(head);
        self.bytes.extend_from_slice(&rest[rest.len().saturating_sub(reach)..]);
        self.block_length = block.len();
    }
}

/// The end of the blocks so far.
#[derive(Default)]
pub struct Seam {
    bytes: Vec<u8>,
    /// The offset of the next block.
    end: u64,
}

impl Seam {
    pub fn reset(&mut self) {
        self.bytes.clear();
        self.end = 0;
    }

    /// Shows `look` the bytes within `reach` of the start of the next block, and their offset.
    pub fn cross(&mut self, next: &Edges, reach: usize, look: impl FnOnce(&[u8], u64)) {
        let before = self.bytes.len();
        self.bytes.extend_from_slice(&next.bytes);
        if before > 0 {
            look(&self.bytes[..before + reach.min(next.bytes.len())], self.end - before as u64);
        }
        self.bytes.drain(..self.bytes.len().saturating_sub(reach));
        self.end += next.block_length as u64;
    }

    /// The last bytes, and their offset.
    pub fn last(&self) -> (&[u8], u64) {
        (&self.bytes, self.end - self.bytes.len() as u64)
    }
}
