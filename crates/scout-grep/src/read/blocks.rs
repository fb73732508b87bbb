//! Reading an input in blocks that fit the processor's cache.

use std::io::{self, Read};

/// Small enough to be searched from the cache that the read left it in. It is also the size of GNU
/// grep's first read, so that both look as far for a NUL before they print a line.
pub const BLOCK_SIZE: usize = 96 * 1024;
/// The kernel copies fastest between addresses that are aligned alike.
const ALIGNMENT: usize = 4096;

#[derive(Default)]
pub struct Buffer(Vec<u8>);

impl Buffer {
    pub fn aligned(&mut self, size: usize) -> &mut [u8] {
        if self.0.len() < size + ALIGNMENT {
            self.0 = vec![0; size + ALIGNMENT];
        }
        let start = self.0.as_ptr().addr().wrapping_neg() % ALIGNMENT;
        &mut self.0[start..start + size]
    }
}

/// How an input has ended, if it has.
pub type Ending = Option<io::Result<()>>;

/// Reads until `buffer` is full or the input ends, or else as much as a live input has ready.
/// Returns the length read, which is good even if an error came after it.
pub fn fill(reader: &mut dyn Read, is_live: bool, buffer: &mut [u8]) -> (usize, Ending) {
    let mut length = 0;
    while length < buffer.len() && !(length > 0 && is_live) {
        match reader.read(&mut buffer[length..]) {
            Ok(0) => return (length, Some(Ok(()))),
            Ok(read) => length += read,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return (length, Some(Err(error))),
        }
    }
    (length, None)
}

/// An input that is read in order, and its present block.
pub struct Blocks<'a> {
    reader: &'a mut dyn Read,
    /// Whether a read may wait for a writer, so that what has come should be answered first.
    pub is_live: bool,
    buffer: &'a mut [u8],
    length: usize,
    /// What comes after the present block.
    pub ending: Ending,
}

impl<'a> Blocks<'a> {
    /// Reads the first block.
    pub fn new(reader: &'a mut dyn Read, is_live: bool, buffer: &'a mut [u8]) -> Self {
        let (length, ending) = fill(reader, is_live, buffer);
        Self { reader, is_live, buffer, length, ending }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.length]
    }

    pub fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.buffer[..self.length]
    }

    pub fn advance(&mut self) {
        (self.length, self.ending) = fill(self.reader, self.is_live, self.buffer);
    }

    /// Waits for more of a live input's block. `is_too_short` must be false of a full one.
    pub fn extend_while(&mut self, is_too_short: impl Fn(&[u8]) -> bool) {
        while self.ending.is_none() && is_too_short(self.bytes()) {
            let (more, ending) = fill(self.reader, self.is_live, &mut self.buffer[self.length..]);
            (self.length, self.ending) = (self.length + more, ending);
        }
    }

    pub fn read_to_end(mut self) -> io::Result<Vec<u8>> {
        let mut bytes = self.bytes().to_vec();
        self.ending.take().unwrap_or_else(|| self.reader.read_to_end(&mut bytes).map(drop))?;
        Ok(bytes)
    }
}
