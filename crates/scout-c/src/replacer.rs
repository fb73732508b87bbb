//! `scout_replacer`: a list and its replacements, for whole texts and for one stream at a time.

use std::ffi::{c_char, c_int};

use scout_search::MultiFinder;
use scout_search::multi::{OutOfMemory, ReplaceError, Replacer};

use crate::buffer::Buffer;
use crate::failure::{report, try_box};
use crate::{strings, units};

struct CReplacer {
    finder: MultiFinder,
    replacements: Vec<Vec<u8>>,
    /// `None` between streams. A stream that has lost text keeps its error until it is finished.
    stream: Option<Result<Replacer, OutOfMemory>>,
}

impl CReplacer {
    fn new<'a>(
        finder: &MultiFinder,
        texts: impl ExactSizeIterator<Item = &'a [u8]>,
    ) -> Result<Box<Self>, ReplaceError> {
        let mut replacements = Vec::new();
        replacements.try_reserve_exact(texts.len()).map_err(OutOfMemory::from)?;
        for text in texts {
            let mut copy = Vec::new();
            copy.try_reserve_exact(text.len()).map_err(OutOfMemory::from)?;
            copy.extend_from_slice(text);
            replacements.push(copy);
        }
        // The library judges their number. After this, only memory can fail.
        finder.replace_all_bytes(b"", &replacements)?;
        Ok(try_box(Self { finder: finder.clone(), replacements, stream: None })?)
    }

    fn push(&mut self, chunk: &[u8], output: &mut Vec<u8>) -> Result<(), OutOfMemory> {
        let start = || self.finder.replacer(&self.replacements).map_err(|_| OutOfMemory);
        self.stream.get_or_insert_with(start).as_mut().map_err(|error| *error)?.push(chunk, output)
    }
}

/// # Safety
/// Until the call returns, `multi` comes from `scout_multi_new` and is not freed, `replacements`,
/// `lens` and `count` are as [`strings`] needs them, and `error` and its size as [`report`] does.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_replacer_new(
    multi: &MultiFinder,
    replacements: *const *const u8,
    lens: *const usize,
    count: usize,
    error: *mut c_char,
    error_size: usize,
) -> Option<Box<CReplacer>> {
    // SAFETY: the caller's promise.
    unsafe { report(CReplacer::new(multi, strings(replacements, lens, count)), error, error_size) }
}

/// # Safety
/// `replacer` is null, or comes from [`scout_replacer_new`] and is not used again.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_replacer_free(replacer: Option<Box<CReplacer>>) {
    drop(replacer);
}

/// # Safety
/// Until the call returns, `replacer` comes from [`scout_replacer_new`] and is neither freed nor
/// changed, `haystack` and `len` are as [`units`] needs them, and `output` is as [`Buffer`] describes,
/// does not hold the haystack, and is used by nothing else.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_replacer_replace(
    replacer: &CReplacer,
    haystack: *const u8,
    len: usize,
    output: &mut Buffer,
) -> c_int {
    // SAFETY: the caller's promise.
    let haystack = unsafe { units(haystack, len) };
    let CReplacer { finder, replacements, .. } = replacer;
    output.append(|text| {
        finder.replace_all_bytes_into(haystack, replacements, text).map_err(|_| OutOfMemory)
    })
}

/// # Safety
/// As for [`scout_replacer_replace`], and nothing else uses `replacer`.
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_replacer_push(
    replacer: &mut CReplacer,
    chunk: *const u8,
    len: usize,
    output: &mut Buffer,
) -> c_int {
    // SAFETY: the caller's promise.
    let chunk = unsafe { units(chunk, len) };
    let status = output.append(|text| replacer.push(chunk, text));
    if status != 0 {
        replacer.stream = Some(Err(OutOfMemory));
    }
    status
}

/// # Safety
/// `replacer` and `output` are as for [`scout_replacer_push`].
#[unsafe(no_mangle)]
unsafe extern "C" fn scout_replacer_finish(replacer: &mut CReplacer, output: &mut Buffer) -> c_int {
    let stream = replacer.stream.take();
    output.append(|text| stream.map_or(Ok(()), |stream| stream?.finish(text)))
}
