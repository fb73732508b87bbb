//! Ending with an error, in place of an abort, where Rust cannot report a lack of memory.
//!
//! An allocator of our own could not tell those allocations from the library's, which may fail
//! without harm.
#![allow(unsafe_code, reason = "the system's interface for signals")]

use std::ffi::c_int;
use std::io;

pub fn report_lack_of_memory() {
    // SAFETY: the handler has the signature that `signal` takes.
    unsafe { libc::signal(libc::SIGABRT, on_abort as *const () as libc::sighandler_t) };
}

/// The thread that aborts has the `errno` of the allocation that failed, unless Rust's own message
/// could not be written.
extern "C" fn on_abort(signal: c_int) {
    const MESSAGE: &[u8] = b"scout: out of memory\n";
    const TROUBLE: c_int = 2;
    let lacks_memory = io::Error::last_os_error().raw_os_error() == Some(libc::ENOMEM);
    // SAFETY: POSIX allows all four calls in a handler, and `write` reads only the message.
    unsafe {
        if lacks_memory {
            libc::write(libc::STDERR_FILENO, MESSAGE.as_ptr().cast(), MESSAGE.len());
            libc::_exit(TROUBLE);
        }
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}
