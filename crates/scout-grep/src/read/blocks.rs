//! Reading an input in blocks that fit the processor's cache.

use std::io;

use super::Source;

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
pub fn fill(source: &dyn Source, buffer: &mut [u8], offset: u64) -> (usize, Ending) {
    let mut length = 0;
    while length < buffer.len() && !(length > 0 && source.is_live()) {
        match source.read_at(&mut buffer[length..], offset + length as u64) {
            Ok(0) => return (length, Some(Ok(()))),
            Ok(read) => length += read,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return (length, Some(Err(error))),
        }
    }
    (length, None)
}
