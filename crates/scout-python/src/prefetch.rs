//! A hint to the processor's cache. Elsewhere than on x86-64, it does nothing.

/// Starts to fetch the byte `at` places from the start of `text`, so that the wait for memory
/// overlaps other work. It may lie outside, since this is only a hint, and reads nothing.
#[inline(always)]
pub fn prefetch(text: &[u8], at: usize) {
    let address = text.as_ptr().wrapping_add(at);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has this instruction, which faults at no address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
