//! `scout_buffer`: the parts of a `Vec<u8>`, which C holds between calls.

use std::ffi::c_int;
use std::mem::{self, ManuallyDrop};
use std::ptr;

use scout_search::multi::OutOfMemory;

/// It is all zero, or else has the parts of a vector. C may only lower `len`.
#[repr(C)]
pub struct Buffer {
    bytes: *mut u8,
    len: usize,
    capacity: usize,
}

impl Buffer {
    const EMPTY: Self = Self { bytes: ptr::null_mut(), len: 0, capacity: 0 };

    /// Lets `write` append to the text, and ends that with a NUL. Gives C's status: 0, or -1 with the
    /// text as it was.
    pub fn append(&mut self, write: impl FnOnce(&mut Vec<u8>) -> Result<(), OutOfMemory>) -> c_int {
        let mut text = ManuallyDrop::new(self.take());
        let old_len = text.len();
        let outcome = write(&mut text).and_then(|()| Ok(text.try_reserve(1)?));
        if outcome.is_err() {
            text.truncate(old_len);
        }
        // A vector that has memory at all has room for the NUL, from this call or an earlier one.
        if let Some(end) = text.spare_capacity_mut().first_mut() {
            end.write(0);
            *self = Self { bytes: text.as_mut_ptr(), len: text.len(), capacity: text.capacity() };
        }
        if outcome.is_ok() { 0 } else { -1 }
    }

    fn take(&mut self) -> Vec<u8> {
        let Self { bytes, len, capacity } = mem::replace(self, Self::EMPTY);
        if bytes.is_null() {
            return Vec::new();
        }
        // SAFETY: these are the parts of a vector that `append` left, which nothing else now holds.
        unsafe { Vec::from_raw_parts(bytes, len, capacity) }
    }
}

/// # Safety
/// `buffer` is null, or is as [`Buffer`] describes.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_buffer_free(buffer: Option<&mut Buffer>) {
    drop(buffer.map(Buffer::take));
}
