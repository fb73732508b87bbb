//! `strstr` for short strings on AVX-512.
//!
//! Such a call takes a few nanoseconds, of which measuring the two strings is most. Going straight
//! from there to one small loop is nearly twice as fast as the library's search ("strstr in short
//! strings" of `bench/run c`).

use std::arch::x86_64::*;
use std::ptr;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use scout_search::Backend;

use crate::terminated::{strnlen, strstr_of_any_length};

const LANES: usize = size_of::<__m512i>();
/// How much of a haystack is searched here. The number of windows must fit the byte that `bzhi` reads.
const REACH: usize = 256;
/// One comparison verifies a candidate, which keeps the time linear.
const LONGEST_NEEDLE: usize = LANES;
const SCOUTS: usize = 4;

/// False until a call has found that the CPU can run [`strstr_avx512`].
static HAS_AVX512: AtomicBool = AtomicBool::new(false);

/// # Safety
/// Both are NUL-terminated strings that stay unchanged until the call returns. The needle has at
/// least two bytes.
#[inline(always)]
pub unsafe fn strstr(haystack: *const u8, needle: *const u8) -> *mut u8 {
    // SAFETY: the caller's promise, and the CPU has been asked.
    unsafe {
        if HAS_AVX512.load(Relaxed) {
            strstr_avx512(haystack, needle)
        } else {
            detect_and_search(haystack, needle)
        }
    }
}

/// # Safety
/// As for [`strstr`].
#[inline(never)]
unsafe extern "C" fn detect_and_search(haystack: *const u8, needle: *const u8) -> *mut u8 {
    // That back end needs every feature that `strstr_avx512` enables or implies.
    if Backend::current() == Backend::Avx512 {
        HAS_AVX512.store(true, Relaxed);
    }
    // SAFETY: the caller's promise.
    unsafe { strstr_of_any_length(haystack, needle) }
}

/// # Safety
/// As for [`strstr`], and the CPU has these features.
#[target_feature(enable = "avx512bw,bmi1,bmi2")]
unsafe extern "C" fn strstr_avx512(haystack: *const u8, needle: *const u8) -> *mut u8 {
    // SAFETY: the caller's promise. `len` bytes are not NUL, so one more can be read.
    unsafe {
        let needle_len = strnlen(needle.cast(), LONGEST_NEEDLE + 1);
        if needle_len > LONGEST_NEEDLE {
            return strstr_of_any_length(haystack, needle);
        }
        let len = strnlen(haystack.cast(), REACH);
        match find(haystack, len, needle, needle_len) {
            Some(found) => found.cast_mut(),
            None if *haystack.add(len) == 0 => ptr::null_mut(),
            None => strstr_of_any_length(haystack.add(REACH - LONGEST_NEEDLE), needle),
        }
    }
}

/// # Safety
/// Both are readable for their lengths, which are within the limits above. The needle has at least
/// two bytes, none of them NUL, and the CPU has these features.
#[inline]
#[target_feature(enable = "avx512bw,bmi1,bmi2")]
unsafe fn find(
    haystack: *const u8,
    len: usize,
    needle: *const u8,
    needle_len: usize,
) -> Option<*const u8> {
    // The ends and the two middle bytes. They cover a needle of up to four.
    let offsets: [usize; SCOUTS] = [0, needle_len / 2, needle_len - 1, needle_len / 2 - 1];
    let (mut block, mut windows) = (haystack, len as isize - (needle_len as isize - 1));
    while windows > 0 {
        let (lanes, mut differences) = (_bzhi_u64(!0, windows as u32), _mm512_setzero_si512());
        for offset in offsets {
            // SAFETY: `offset` is in the needle, and the mask admits one byte of each whole window.
            let (scout, text) = unsafe {
                (*needle.add(offset), _mm512_maskz_loadu_epi8(lanes, block.add(offset).cast()))
            };
            // This is `differences | (text ^ scout)`. No scout is NUL, so a masked lane differs.
            differences =
                _mm512_ternarylogic_epi32::<0xF6>(differences, text, _mm512_set1_epi8(scout as i8));
        }
        let mut candidates = _mm512_testn_epi8_mask(differences, differences);
        while candidates != 0 {
            let window = block.wrapping_add(candidates.trailing_zeros() as usize);
            let lanes = _bzhi_u64(!0, needle_len as u32);
            // SAFETY: the mask admits `needle_len` bytes, which a window and the needle both have.
            let load = |start: *const u8| unsafe { _mm512_maskz_loadu_epi8(lanes, start.cast()) };
            if needle_len <= SCOUTS || _mm512_cmpneq_epi8_mask(load(window), load(needle)) == 0 {
                return Some(window);
            }
            candidates &= candidates - 1;
        }
        (block, windows) = (block.wrapping_add(LANES), windows - LANES as isize);
    }
    None
}
