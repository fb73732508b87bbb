//! The peers that need a wrapper, and the bare read that is every search's limit.

use std::hint::black_box;

#[cfg(not(target_family = "wasm"))]
#[inline]
pub fn stringzilla_find(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    stringzilla::stringzilla::find(haystack, needle)
}

#[cfg(not(target_family = "wasm"))]
#[inline]
pub fn stringzilla_rfind(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    stringzilla::stringzilla::rfind(haystack, needle)
}

#[cfg(not(target_family = "wasm"))]
#[inline]
pub fn glibc_memmem(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    let start = haystack.as_ptr();
    // SAFETY: each pointer comes with the length of its slice.
    let found =
        unsafe { libc::memmem(start.cast(), haystack.len(), needle.as_ptr().cast(), needle.len()) };
    (!found.is_null()).then(|| found.addr() - start.addr())
}

/// Both slices must end in a zero.
#[cfg(not(target_family = "wasm"))]
pub fn glibc_wcsstr(haystack: &[u32], needle: &[u32]) -> Option<usize> {
    unsafe extern "C" {
        fn wcsstr(haystack: *const u32, needle: *const u32) -> *const u32;
    }
    assert!(haystack.last() == Some(&0) && needle.last() == Some(&0));
    // SAFETY: both strings are terminated, and `wchar_t` has 32 bits on Linux.
    let found = unsafe { wcsstr(haystack.as_ptr(), needle.as_ptr()) };
    (!found.is_null()).then(|| (found.addr() - haystack.as_ptr().addr()) / size_of::<u32>())
}

/// Reads nearly all of `bytes`, with the widest aligned loads, and does nothing else.
pub fn bare_read(bytes: &[u8]) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::*;

        #[target_feature(enable = "avx512f")]
        fn read_avx512(bytes: &[u8]) {
            // SAFETY: any bytes are a valid vector.
            fold(unsafe { bytes.align_to() }.1, |a, b| _mm512_xor_si512(a, b));
        }
        #[target_feature(enable = "avx2")]
        fn read_avx2(bytes: &[u8]) {
            // SAFETY: any bytes are a valid vector.
            fold(unsafe { bytes.align_to() }.1, |a, b| _mm256_xor_si256(a, b));
        }
        if is_x86_feature_detected!("avx512f") {
            // SAFETY: the CPU has the feature.
            return unsafe { read_avx512(bytes) };
        }
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the CPU has the feature.
            return unsafe { read_avx2(bytes) };
        }
    }
    // SAFETY: any bytes are a valid integer.
    fold(unsafe { bytes.align_to::<u64>() }.1, |a, b| a ^ b);
}

#[inline(always)]
fn fold<V: Copy>(vectors: &[V], xor: impl Fn(V, V) -> V) {
    let rounds = vectors.as_chunks::<4>().0.iter().copied();
    black_box(
        rounds.reduce(|a, b| [xor(a[0], b[0]), xor(a[1], b[1]), xor(a[2], b[2]), xor(a[3], b[3])]),
    );
}
