//! Hyperscan's literal API. The library is loaded at run time, so the benchmarks build without it.

use std::ffi::{CStr, c_char, c_int, c_uint, c_void};
use std::ptr::{null, null_mut};

use anyhow::{Result, ensure};

const CASELESS: c_uint = 1;
const BLOCK_MODE: c_uint = 1;

type Handle = *mut c_void;
type OnMatch = unsafe extern "C" fn(c_uint, u64, u64, c_uint, *mut c_void) -> c_int;
type Compile = unsafe extern "C" fn(
    needles: *const *const u8,
    flags: *const c_uint,
    ids: *const c_uint,
    lens: *const usize,
    count: c_uint,
    mode: c_uint,
    platform: *const c_void,
    database: *mut Handle,
    error: *mut Handle,
) -> c_int;
type Scan =
    unsafe extern "C" fn(Handle, *const c_char, c_uint, c_uint, Handle, OnMatch, Handle) -> c_int;
type Free = unsafe extern "C" fn(Handle) -> c_int;

#[derive(Clone, Copy)]
pub struct Hyperscan {
    compile: Compile,
    alloc_scratch: unsafe extern "C" fn(Handle, *mut Handle) -> c_int,
    scan: Scan,
    free_database: Free,
    free_scratch: Free,
}

impl Hyperscan {
    /// The library, if it is installed.
    pub fn load() -> Option<Self> {
        /// # Safety
        /// `library` must be open for good, and `F` must be the type of its function `name`.
        unsafe fn function<F>(library: Handle, name: &CStr) -> Option<F> {
            // SAFETY: the caller's promise.
            unsafe {
                let address = libc::dlsym(library, name.as_ptr());
                (!address.is_null()).then(|| std::mem::transmute_copy(&address))
            }
        }
        // SAFETY: the types are those of `hs.h` in version 5, and the library is never closed.
        unsafe {
            let library = libc::dlopen(c"libhs.so.5".as_ptr(), libc::RTLD_NOW);
            if library.is_null() {
                return None;
            }
            Some(Self {
                compile: function(library, c"hs_compile_lit_multi")?,
                alloc_scratch: function(library, c"hs_alloc_scratch")?,
                scan: function(library, c"hs_scan")?,
                free_database: function(library, c"hs_free_database")?,
                free_scratch: function(library, c"hs_free_scratch")?,
            })
        }
    }

    pub fn compile(self, needles: &[Vec<u8>], ignores_case: bool) -> Result<Database> {
        let starts: Vec<_> = needles.iter().map(|needle| needle.as_ptr()).collect();
        let lens: Vec<_> = needles.iter().map(Vec::len).collect();
        let flags = vec![if ignores_case { CASELESS } else { 0 }; needles.len()];
        let ids: Vec<_> = (0..c_uint::try_from(needles.len())?).collect();
        let mut database = Database { library: self, handle: null_mut(), scratch: null_mut() };
        // SAFETY: each array has an entry for each needle, and the results go to live variables.
        let is_ready = unsafe {
            let status = (self.compile)(
                starts.as_ptr(),
                flags.as_ptr(),
                ids.as_ptr(),
                lens.as_ptr(),
                ids.len() as c_uint,
                BLOCK_MODE,
                null(),
                &mut database.handle,
                &mut null_mut(),
            );
            status == 0 && (self.alloc_scratch)(database.handle, &mut database.scratch) == 0
        };
        ensure!(is_ready, "Hyperscan refused a list of {} needles", needles.len());
        Ok(database)
    }
}

pub struct Database {
    library: Hyperscan,
    handle: Handle,
    scratch: Handle,
}

impl Database {
    /// The number of occurrences, those that overlap included.
    pub fn count(&self, haystack: &[u8]) -> u64 {
        /// # Safety
        /// `count` must point to a `u64` that nothing else is using.
        unsafe extern "C" fn add(
            _: c_uint,
            _: u64,
            _: u64,
            _: c_uint,
            count: *mut c_void,
        ) -> c_int {
            // SAFETY: the caller's promise.
            unsafe { *count.cast::<u64>() += 1 };
            0
        }
        let (start, mut count) = (haystack.as_ptr().cast(), 0u64);
        let len = haystack.len().try_into().expect("haystacks are under 4 GiB");
        // SAFETY: the handles are live and on one thread, the pointer comes with its length,
        // and `add` gets the counter.
        let status = unsafe {
            (self.library.scan)(
                self.handle,
                start,
                len,
                0,
                self.scratch,
                add,
                (&raw mut count).cast(),
            )
        };
        assert_eq!(status, 0, "Hyperscan's search failed");
        count
    }
}

impl Drop for Database {
    fn drop(&mut self) {
        // SAFETY: each handle is null or live, and is not used again.
        unsafe {
            (self.library.free_scratch)(self.scratch);
            (self.library.free_database)(self.handle);
        }
    }
}
