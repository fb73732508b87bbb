//! Failing as C expects: with a message in the caller's buffer, and never by an abort.

use std::alloc::{Layout, alloc};
use std::ffi::c_char;
use std::fmt::{self, Display, Write};

use scout_search::multi::OutOfMemory;

/// `Box::new`, which would end the program if there were no memory.
pub fn try_box<T>(value: T) -> Result<Box<T>, OutOfMemory> {
    const { assert!(size_of::<T>() > 0) };
    // SAFETY: the size is not zero.
    let block = unsafe { alloc(Layout::new::<T>()) }.cast::<T>();
    if block.is_null() {
        return Err(OutOfMemory);
    }
    // SAFETY: the block is new, and comes from the global allocator with the layout of a `Box<T>`.
    unsafe {
        block.write(value);
        Ok(Box::from_raw(block))
    }
}

/// Gives the value of `outcome`, or writes its cause to `error`, cut to fit. It allocates nothing,
/// since the cause may be a lack of memory.
///
/// # Safety
/// `error` is null, or has room for `error_size` bytes.
pub unsafe fn report<T>(
    outcome: Result<T, impl Display>,
    error: *mut c_char,
    error_size: usize,
) -> Option<T> {
    if let (Err(cause), false, 1..) = (&outcome, error.is_null(), error_size) {
        let mut message = Message { end: error.cast(), room: error_size - 1 };
        // This fails only where the message is cut.
        let _ = write!(message, "{cause}");
        // SAFETY: one byte was kept out of the message's room.
        unsafe { message.end.write(0) };
    }
    outcome.ok()
}

/// A message that is being written. `room` bytes from `end` on are writable.
struct Message {
    end: *mut u8,
    room: usize,
}

impl Write for Message {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let len = text.floor_char_boundary(self.room);
        // SAFETY: `len` is within both the text and the room, which is C's and so holds no `str`.
        unsafe {
            self.end.copy_from_nonoverlapping(text.as_ptr(), len);
            self.end = self.end.add(len);
        }
        self.room -= len;
        if len == text.len() { Ok(()) } else { Err(fmt::Error) }
    }
}
