//! `scout_multi`: a boxed [`MultiFinder`].

use std::ffi::{c_char, c_int, c_uint, c_void};
use std::hint::black_box;
use std::ptr;

use scout_search::multi::Matches;
use scout_search::{Match, MultiFinder};

use crate::finder::IGNORE_ASCII_CASE;
use crate::units;

/// `SCOUT_IGNORE_CASE` and `SCOUT_WHOLE_WORDS`.
const IGNORE_CASE: c_uint = 2;
const WHOLE_WORDS: c_uint = 4;

/// `scout_match`.
#[repr(C)]
struct CMatch {
    start: usize,
    end: usize,
    needle: usize,
}

impl From<Match> for CMatch {
    fn from(Match { start, end, needle }: Match) -> Self {
        Self { start, end, needle }
    }
}

/// `scout_visitor`.
type Visitor = unsafe extern "C" fn(found: &CMatch, context: *mut c_void) -> c_int;

/// A bound on the bytes in use at once while a finder is built. A list past the library's limits
/// is refused when it reaches them.
fn peak_memory(lens: &[usize], flags: c_uint) -> usize {
    /// The needles' first copy may have grown to twice their size when the second is made.
    const PER_BYTE: usize = 3;
    /// Its links, its place in a bucket, and its bits in the filters.
    const PER_NEEDLE: usize = 96;
    let lens = &lens[..lens.len().min(MultiFinder::MAX_NEEDLES)];
    let total = lens.iter().fold(0, |total: usize, &len| total.saturating_add(len));
    let total = total.min(MultiFinder::MAX_TOTAL_LEN);
    // Folding can turn two bytes into three.
    let total = if flags & IGNORE_CASE == 0 { total } else { total + total / 2 };
    total.saturating_mul(PER_BYTE).saturating_add(lens.len().saturating_mul(PER_NEEDLE))
}

/// The library aborts when memory runs out, so the room for a large list is first asked for here.
fn check_room(bytes: usize) -> Result<(), String> {
    /// The filters of any list fit in this.
    const SLACK: usize = 4 << 20;
    if bytes < SLACK / 16 {
        return Ok(());
    }
    let (bytes, mut room) = (bytes.saturating_add(SLACK), Vec::<u8>::new());
    let outcome = room.try_reserve_exact(bytes);
    // The compiler may otherwise drop an allocation that is never used.
    black_box(&room);
    outcome.map_err(|_| format!("out of memory: these needles need up to {} MiB", bytes >> 20))
}

fn build<'a>(
    needles: impl Iterator<Item = &'a [u8]>,
    lens: &[usize],
    flags: c_uint,
) -> Result<MultiFinder, String> {
    let unknown = flags & !(IGNORE_ASCII_CASE | IGNORE_CASE | WHOLE_WORDS);
    if unknown != 0 {
        return Err(format!("the flags have unknown bits: {unknown:#x}"));
    }
    check_room(peak_memory(lens, flags))?;
    let builder = MultiFinder::builder()
        .ignore_ascii_case(flags & IGNORE_ASCII_CASE != 0)
        .ignore_case(flags & IGNORE_CASE != 0)
        .whole_words(flags & WHOLE_WORDS != 0);
    builder.build(needles).map_err(|error| error.to_string())
}

/// # Safety
/// Until the call returns, `needles` and `lens` are as [`units`] needs them for `count`, and so is
/// each needle for its length. `error` is null, or has room for `error_size` bytes.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_multi_new(
    needles: *const *const u8,
    lens: *const usize,
    count: usize,
    flags: c_uint,
    error: *mut c_char,
    error_size: usize,
) -> Option<Box<MultiFinder>> {
    // SAFETY: the caller's promise.
    let (starts, lens) = unsafe { (units(needles, count), units(lens, count)) };
    // SAFETY: the caller's promise.
    let needles = starts.iter().zip(lens).map(|(&start, &len)| unsafe { units(start, len) });
    let report = |cause: &String| {
        if let (false, Some(room)) = (error.is_null(), error_size.checked_sub(1)) {
            let len = cause.len().min(room);
            // SAFETY: the text and its NUL take at most `error_size` bytes.
            unsafe {
                ptr::copy_nonoverlapping(cause.as_ptr().cast(), error, len);
                error.add(len).write(0);
            }
        }
    };
    build(needles, lens, flags).inspect_err(report).ok().map(Box::new)
}

/// # Safety
/// `multi` is null, or comes from [`scout_multi_new`] and is not used again.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_multi_free(multi: Option<Box<MultiFinder>>) {
    drop(multi);
}

/// # Safety
/// `multi` comes from [`scout_multi_new`] and is not freed, and `haystack` and `len` are as
/// [`units`] needs them, until the call returns.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_multi_count(
    multi: &MultiFinder,
    haystack: *const u8,
    len: usize,
) -> usize {
    // SAFETY: the caller's promise.
    multi.count(unsafe { units(haystack, len) })
}

/// # Safety
/// As for [`scout_multi_count`]. `first` is null, or has room for a match.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_multi_find(
    multi: &MultiFinder,
    haystack: *const u8,
    len: usize,
    first: *mut CMatch,
) -> c_int {
    // SAFETY: the caller's promise.
    let Some(found) = multi.find(unsafe { units(haystack, len) }) else { return 0 };
    if !first.is_null() {
        // SAFETY: the caller's promise.
        unsafe { first.write(found.into()) };
    }
    1
}

/// # Safety
/// As for [`scout_multi_count`], and as for [`visit_all`].
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_multi_each(
    multi: &MultiFinder,
    haystack: *const u8,
    len: usize,
    visit: Visitor,
    context: *mut c_void,
) -> c_int {
    // SAFETY: the caller's promise.
    unsafe { visit_all(multi.find_iter(units(haystack, len)), visit, context) }
}

/// # Safety
/// As for [`scout_multi_each`].
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_multi_each_overlapping(
    multi: &MultiFinder,
    haystack: *const u8,
    len: usize,
    visit: Visitor,
    context: *mut c_void,
) -> c_int {
    // SAFETY: the caller's promise.
    unsafe { visit_all(multi.find_overlapping_iter(units(haystack, len)), visit, context) }
}

/// # Safety
/// `visit` can be called with any match and `context`, and returns.
unsafe fn visit_all(matches: Matches, visit: Visitor, context: *mut c_void) -> c_int {
    // SAFETY: the caller's promise.
    let mut answers = matches.map(|found| unsafe { visit(&found.into(), context) });
    answers.find(|&answer| answer != 0).unwrap_or(0)
}
