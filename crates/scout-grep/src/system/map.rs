//! Looking at a cached file where it lies, safe from the file shrinking meanwhile.
//!
//! To touch a mapped page that the file has lost raises SIGBUS. The handler puts zeros in place of
//! the stretch being looked at so that the look can run to its end, and the caller is told to
//! discard it.
#![allow(unsafe_code, reason = "the system's interfaces for mappings and signals")]

use std::ffi::{c_int, c_void};
use std::fs::File;
use std::io::IoSliceMut;
use std::ops::Range;
use std::os::fd::AsRawFd;
use std::os::unix::fs::MetadataExt;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize, compiler_fence};
use std::{mem, ptr, slice};

use rustix::io::{ReadWriteFlags, preadv2};

/// Twice the largest ordinary page, so that a stretch's ends and its middle lie on pages.
const ALIGNMENT: u64 = 512 << 10;

/// The addresses that a thread is looking at. The handler sets the length to zero.
struct Watch {
    start: AtomicUsize,
    length: AtomicUsize,
}

thread_local! {
    // With a constant initialiser and no destructor, this is safe to reach from a signal handler.
    static WATCH: Watch =
        const { Watch { start: AtomicUsize::new(0), length: AtomicUsize::new(0) } };
}

/// Ends the watch even if a look panics, since the addresses may then be put to another use.
struct EndOfWatch<'a>(&'a Watch);

impl Drop for EndOfWatch<'_> {
    fn drop(&mut self) {
        self.0.length.store(0, SeqCst);
    }
}

/// A whole file, mapped for reading.
pub struct Mapping {
    start: *mut c_void,
    length: usize,
    /// Whether the handler has put zeros anywhere in it.
    is_spoilt: AtomicBool,
    is_own_file: bool,
}

// SAFETY: the addresses belong to the process, and nothing is written through them.
unsafe impl Send for Mapping {}
// SAFETY: as for `Send`.
unsafe impl Sync for Mapping {}

impl Mapping {
    /// Declines a file with holes, since to map a hole can make the system fill it, and one in huge
    /// pages, of which the handler could not replace a part.
    pub fn new(file: &File) -> Option<Self> {
        const STAT_BLOCK_SIZE: u64 = 512;
        const HUGETLBFS: u32 = 0x9584_58F6;
        static IS_GUARDED: OnceLock<bool> = OnceLock::new();
        let metadata = file.metadata().ok()?;
        let is_solid = metadata.blocks() * STAT_BLOCK_SIZE >= metadata.len();
        let has_huge_pages =
            || rustix::fs::fstatfs(file).is_ok_and(|system| system.f_type as u32 == HUGETLBFS);
        if !is_solid || has_huge_pages() || !*IS_GUARDED.get_or_init(install_handler) {
            return None;
        }
        let (descriptor, length) = (file.as_raw_fd(), metadata.len().try_into().ok()?);
        // SAFETY: the system chooses addresses that are not in use.
        let start = unsafe {
            libc::mmap(ptr::null_mut(), length, libc::PROT_READ, libc::MAP_SHARED, descriptor, 0)
        };
        let is_own_file = metadata.uid() == rustix::process::geteuid().as_raw();
        let is_mapped = start != libc::MAP_FAILED;
        is_mapped.then(|| Self { start, length, is_spoilt: false.into(), is_own_file })
    }

    /// Shows `look` the bytes of `file` at `place`, which no other thread may be looking at.
    /// Returns false if they must be read after all, in which case whatever `look` saw is void.
    pub fn peek(&self, file: &File, place: Range<u64>, look: &mut dyn FnMut(&[u8])) -> bool {
        if place.is_empty() || place.end > self.length as u64 || self.is_spoilt.load(SeqCst) {
            return false;
        }
        // The handler can replace only whole pages.
        if !place.start.is_multiple_of(ALIGNMENT) || !place.end.is_multiple_of(ALIGNMENT) {
            return false;
        }
        let start = self.start.wrapping_byte_add(place.start as usize);
        let length = (place.end - place.start) as usize;
        // The first page may be there only because the stretch before it was read.
        if !self.is_cached(file, place.start + length as u64 / 2) {
            return false;
        }
        let is_whole = WATCH.with(|watch| {
            let _end = EndOfWatch(watch);
            watch.start.store(start.addr(), SeqCst);
            watch.length.store(length, SeqCst);
            compiler_fence(SeqCst);
            // SAFETY: the bytes are within the mapping, and the handler keeps them readable on this
            // thread. A slice also promises that they do not change, which no mapping of a file
            // can keep: a writer or the handler may change them. That is formally undefined, and
            // accepted. `look` must never rely for safety on two reads agreeing, as it would by
            // decoding a `str` that is made of them.
            look(unsafe { slice::from_raw_parts(start.cast(), length) });
            compiler_fence(SeqCst);
            watch.length.load(SeqCst) == length
        });
        self.is_spoilt.fetch_or(!is_whole, SeqCst);
        // A page that is only partly lost reads as zeros, and raises no signal.
        is_whole && file.metadata().is_ok_and(|file| file.len() >= place.end)
    }

    /// Stops the pages of `place` from counting as this process's memory.
    pub fn release(&self, place: Range<u64>) {
        let [start, end] = [place.start, place.end].map(|at| at.min(self.length as u64) as usize);
        let address = self.start.wrapping_byte_add(start);
        // SAFETY: the pages are within the mapping, and come back unchanged if they are touched.
        unsafe { libc::madvise(address, end.saturating_sub(start), libc::MADV_DONTNEED) };
    }

    /// What has to come from a disk comes faster by `read`.
    fn is_cached(&self, file: &File, offset: u64) -> bool {
        if !self.is_own_file {
            // So as not to tell what other users have read, `mincore` calls all such pages cached.
            let mut byte = [0];
            let buffers = &mut [IoSliceMut::new(&mut byte)];
            return preadv2(file, buffers, offset, ReadWriteFlags::NOWAIT) == Ok(1);
        }
        let (page, mut state) = (self.start.wrapping_byte_add(offset as usize), 0);
        // SAFETY: for a length of one byte, `mincore` writes the state of one page.
        let status = unsafe { libc::mincore(page, 1, &raw mut state) };
        status == 0 && state & 1 == 1
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: these addresses are this mapping's own, and nothing borrows them any longer.
        unsafe { libc::munmap(self.start, self.length) };
    }
}

fn install_handler() -> bool {
    // SAFETY: zeros are a valid `sigset_t` and `sigaction`, and the handler has the signature of
    // `SA_SIGINFO`.
    unsafe {
        // All threads inherit the parent's mask, and a fault whose signal is blocked kills.
        let mut blocked: libc::sigset_t = mem::zeroed();
        libc::pthread_sigmask(libc::SIG_BLOCK, ptr::null(), &mut blocked);
        if libc::sigismember(&blocked, libc::SIGBUS) == 1 {
            return false;
        }
        let mut action: libc::sigaction = mem::zeroed();
        action.sa_sigaction = on_bus_error as *const () as usize;
        action.sa_flags = libc::SA_SIGINFO;
        libc::sigaction(libc::SIGBUS, &action, ptr::null_mut()) == 0
    }
}

extern "C" fn on_bus_error(signal: c_int, info: *mut libc::siginfo_t, _: *mut c_void) {
    // SAFETY: the system passes a valid `siginfo_t`.
    let address = unsafe { (*info).si_addr().addr() };
    let (start, length) = WATCH.with(|w| (w.start.load(SeqCst), w.length.swap(0, SeqCst)));
    let zeros = libc::MAP_FIXED | libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
    // SAFETY: only the whole pages that this thread watches are replaced, and they stay readable.
    // POSIX allows `signal` and `raise` in a handler, and on Linux `mmap` is a bare system call.
    unsafe {
        let is_mended = address.wrapping_sub(start) < length
            && libc::mmap(start as *mut c_void, length, libc::PROT_READ, zeros, -1, 0)
                != libc::MAP_FAILED;
        if !is_mended {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    const LENGTH: u64 = 1 << 20;

    /// Whether the look counted, and how many of the file's bytes it saw.
    fn peek_while_cut(size: u64, later_size: u64) -> (bool, usize) {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(&vec![b'x'; LENGTH as usize]).unwrap();
        let mut seen = usize::MAX;
        let counts = Mapping::new(&file).unwrap().peek(&file, 0..LENGTH, &mut |bytes| {
            file.set_len(size).unwrap();
            seen = scout_search::count(bytes, b"x");
            file.set_len(later_size).unwrap();
        });
        (counts, seen)
    }

    #[test]
    fn a_look_is_void_if_the_file_shrinks_under_it() {
        assert_eq!(peek_while_cut(LENGTH, LENGTH), (true, LENGTH as usize));
        assert_eq!(peek_while_cut(LENGTH - 1, LENGTH - 1), (false, LENGTH as usize - 1));
        assert_eq!(peek_while_cut(0, 0), (false, 0));
    }

    #[test]
    fn a_place_that_the_handler_could_not_replace_is_declined() {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(&vec![b'x'; LENGTH as usize]).unwrap();
        let mapping = Mapping::new(&file).unwrap();
        // The middle of each lies on a page.
        for place in [1..LENGTH - 1, 0..LENGTH / 2 + 1] {
            assert!(!mapping.peek(&file, place, &mut |_| {}));
        }
    }

    #[test]
    fn there_is_no_guard_where_the_signal_is_blocked() {
        let with_signal_blocked = || {
            // SAFETY: zeros are an empty set, and only this thread's mask changes.
            unsafe {
                let mut signals: libc::sigset_t = mem::zeroed();
                libc::sigaddset(&mut signals, libc::SIGBUS);
                libc::pthread_sigmask(libc::SIG_BLOCK, &signals, ptr::null_mut());
            }
            install_handler()
        };
        assert!(!std::thread::spawn(with_signal_blocked).join().unwrap());
    }

    #[test]
    fn mincore_is_not_asked_about_the_file_of_another_user() {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(&vec![b'x'; LENGTH as usize]).unwrap();
        let mut mapping = Mapping::new(&file).unwrap();
        // Only `mincore` looks at the mapping, and a read of this other file finds nothing.
        let empty = tempfile::tempfile().unwrap();
        assert!(mapping.is_cached(&empty, LENGTH / 2));
        mapping.is_own_file = false;
        assert!(!mapping.is_cached(&empty, LENGTH / 2));
    }

    #[test]
    fn a_look_is_void_even_if_the_file_has_grown_back() {
        assert_eq!(peek_while_cut(0, LENGTH), (false, 0));
    }
}
