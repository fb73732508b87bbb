//! What the loops over a column's rows ask of the processor. Elsewhere than on x86-64, nothing.

/// Runs `work`, compiled for AVX2 and the bit instructions if the processor has them. Only code that
/// is inlined into it gains. That is 10 to 70% for a common word (`bench/run python`, columns).
#[inline(always)]
pub fn with_avx2<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    {
        #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
        fn compiled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        use std::arch::is_x86_feature_detected as has;
        if has!("avx2") && has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt") {
            // SAFETY: the processor has each feature that `compiled` enables.
            return unsafe { compiled(work) };
        }
    }
    work()
}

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
