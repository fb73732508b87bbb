//! One thin file per instruction set, behind the [`Simd`] trait.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub mod avx2;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub mod avx512;
pub mod lane;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
pub mod neon;
pub mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub mod sse2;

use lane::Lane;

/// An instruction set. A value of the type proves that the CPU has it.
///
/// *Hits* are vectors that say which lanes compared equal, in whatever form the instruction set
/// combines fastest. Only `both`, `either`, `any` and `mask` know that form.
///
/// # Safety
/// Kernels take addresses from `BYTES` and from masks. So a load must read no more than it says,
/// and a mask must have no bit beyond the lanes.
pub unsafe trait Simd: Enter + Copy {
    type Vector: Copy;
    /// Bytes in a vector: a power of two from 8 to 64.
    const BYTES: usize;
    /// Whether loads that straddle cache lines gain from [`prefetch`].
    const PREFETCHES: bool = false;
    /// Whether `holds_listed_word` is implemented.
    const HAS_WORD_LOOKUP: bool = false;

    fn splat<U: Lane>(self, unit: U) -> Self::Vector;

    /// # Safety
    /// `BYTES` bytes from `start` must be readable.
    unsafe fn load<U: Lane>(self, start: *const U) -> Self::Vector;

    /// Loads `len` lanes, and leaves any value in the rest.
    ///
    /// # Safety
    /// `len` units from `start` must be readable, and be from one unit to one vector.
    unsafe fn load_partial<U: Lane>(self, start: *const U, len: usize) -> Self::Vector;

    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Turns `A` to `Z` into `a` to `z`.
    fn lowercase<U: Lane>(self, units: Self::Vector) -> Self::Vector;

    fn hits<U: Lane>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn both(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn either<U: Lane>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// One bit a lane, the lowest for the lowest address.
    fn mask<U: Lane>(self, hits: Self::Vector) -> u64;

    /// The mask of the lanes in which `a` equals `b`.
    #[inline(always)]
    fn equal<U: Lane>(self, a: Self::Vector, b: Self::Vector) -> u64 {
        self.mask::<U>(self.hits::<U>(a, b))
    }

    #[inline(always)]
    fn any<U: Lane>(self, hits: Self::Vector) -> bool {
        self.mask::<U>(hits) != 0
    }

    /// Whether a word of `vectors` is in `list`. Words have `WORD` bytes, 4 or 8. May always
    /// answer yes.
    #[inline(always)]
    fn holds_listed_word<const WORD: usize>(
        self,
        _vectors: [Self::Vector; 4],
        _list: &WordList,
    ) -> bool {
        true
    }
}

/// The way into code that is compiled for an instruction set.
pub trait Enter: Sized {
    /// # Safety
    /// The CPU must have this instruction set.
    unsafe fn assume_available() -> Self;

    /// Calls `kernel`. The arguments stay apart so that they travel in registers.
    fn enter<A, B, C, D, R>(
        self,
        a: A,
        b: B,
        c: C,
        d: D,
        kernel: impl FnOnce(Self, A, B, C, D) -> R,
    ) -> R;
}

/// A perfect hash table of words, small enough to stay in registers. A word of four bytes fills
/// its slot twice over.
#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only some instruction sets look words up")]
pub struct WordList {
    pub hash: WordHash,
    pub slots: [u64; 16],
}

/// Gives each word a slot, from four of its bytes.
#[derive(Clone, Copy, Debug)]
pub struct WordHash {
    /// Where the four bytes start, in bits: 0, or in a word of eight bytes also 32.
    pub start: u32,
    /// One for each pair of them.
    pub multipliers: [i16; 2],
}

impl WordHash {
    /// Leaves the top four bits of a 16-bit product.
    pub const SLOT_SHIFT: u32 = 12;

    #[inline(always)]
    pub fn slot(self, word: u64) -> u16 {
        let ([low, high], word) = (self.multipliers, word >> self.start);
        let sum =
            (word as i16).wrapping_mul(low).wrapping_add(((word >> 16) as i16).wrapping_mul(high));
        sum as u16 >> Self::SLOT_SHIFT
    }
}

/// Hints that `address` will be read soon. It reads nothing itself.
#[inline(always)]
pub fn prefetch<U>(_address: *const U) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: the target has SSE, and a prefetch cannot fault.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(_address.cast()) }
    }
}

/// Units in one vector.
#[inline(always)]
pub const fn lanes<S: Simd, U: Lane>() -> usize {
    S::BYTES / U::BYTES
}

/// Picks the expression for the width of lane `$lane`, at compile time.
macro_rules! by_width {
    ($lane:ty, $one:expr, $two:expr, $four:expr $(,)?) => {
        if const { <$lane>::BYTES == 1 } {
            $one
        } else if const { <$lane>::BYTES == 2 } {
            $two
        } else {
            $four
        }
    };
}
#[allow(unused_imports, reason = "the portable back end needs no macro")]
use by_width;

/// Implements [`Enter`], which compiles an inlined kernel with these features switched on.
macro_rules! define_enter {
    ($simd:ident $(, $features:literal)?) => {
        impl $crate::arch::Enter for $simd {
            #[inline(always)]
            unsafe fn assume_available() -> Self {
                Self(())
            }

            #[inline(always)]
            fn enter<A, B, C, D, R>(
                self,
                a: A,
                b: B,
                c: C,
                d: D,
                kernel: impl FnOnce(Self, A, B, C, D) -> R,
            ) -> R {
                #[inline(never)]
                $(#[target_feature(enable = $features)])?
                unsafe fn compiled<A, B, C, D, R>(
                    a: A,
                    b: B,
                    c: C,
                    d: D,
                    kernel: impl FnOnce($simd, A, B, C, D) -> R,
                ) -> R {
                    kernel($simd(()), a, b, c, d)
                }
                // SAFETY: `self` proves the instruction set.
                unsafe { compiled(a, b, c, d, kernel) }
            }
        }
    };
}
use define_enter;

/// Reads 1 to 16 bytes as two little-endian words, by loads that overlap instead of overrunning.
///
/// # Safety
/// `len` bytes from `start` must be readable, and `len` must be 1 to 16.
#[allow(dead_code, reason = "only the 128-bit back ends need it")]
#[inline]
unsafe fn load_short(start: *const u8, len: usize) -> [u64; 2] {
    // SAFETY: each branch reads the first and the last bytes of `len`, and no more than it has.
    unsafe {
        if len > 8 {
            let word = |at| u64::from_le_bytes(start.add(at).cast::<[u8; 8]>().read());
            [word(0), word(len - 8) >> (8 * (16 - len))]
        } else if len >= 4 {
            let half = |at| u64::from(u32::from_le_bytes(start.add(at).cast::<[u8; 4]>().read()));
            [half(0) | half(len - 4) << (8 * (len - 4)), 0]
        } else {
            let byte = |at: usize| u64::from(start.add(at).read()) << (8 * at);
            [byte(0) | byte(len / 2) | byte(len - 1), 0]
        }
    }
}
