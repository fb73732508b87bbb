//! What the kernels need of an instruction set.

/// The bit that tells ASCII's lower case from its upper case.
pub const CASE_BIT: u8 = 0x20;

/// An instruction set. A value of the type proves that the CPU has it.
///
/// A vector is a row of byte lanes. *Hits* are vectors that say which lanes compared equal, in
/// whatever form the instruction set combines fastest. Only `both`, `either`, `any`, `mask` and
/// `add_hits` know that form.
///
/// # Safety
/// Kernels take addresses from `BYTES`. So a load must read no more than it says,
/// and a mask must have no bit beyond the lanes. A vector must be `BYTES` bytes, of any values.
pub unsafe trait Simd: Copy {
    type Vector: Copy;
    /// An instruction set of this CPU with narrower vectors and less latency, or else itself.
    type Narrow: Simd;
    /// Lanes in a vector: a power of two from 8 to 64.
    const BYTES: usize;
    /// Whether nearly every CPU of the target has a better instruction set. It then gets no code
    /// for special cases, since each adds to every program's size.
    const IS_FALLBACK: bool = false;
    /// Whether [`Self::look_up`] is one instruction. Otherwise it goes lane by lane.
    const HAS_SHUFFLE: bool = false;
    /// Whether [`Self::has_listed_word`] is implemented.
    const LOOKS_UP_WORDS: bool = false;

    fn narrow(self) -> Self::Narrow;

    /// Calls `kernel` in a function of its own, compiled for this instruction set. The arguments
    /// stay apart so that they travel in registers.
    #[inline(never)]
    fn enter<A, B, C, D, R>(
        self,
        a: A,
        b: B,
        c: C,
        d: D,
        kernel: impl FnOnce(Self, A, B, C, D) -> R,
    ) -> R {
        kernel(self, a, b, c, d)
    }

    /// # Safety
    /// `BYTES` bytes from `start` must be readable.
    unsafe fn load(self, start: *const u8) -> Self::Vector;

    /// Loads `len` lanes, and leaves zeros in the rest.
    ///
    /// # Safety
    /// `len` bytes from `start` must be readable, and `len` must be 1 to `BYTES`.
    unsafe fn load_partial(self, start: *const u8, len: usize) -> Self::Vector;

    fn splat(self, byte: u8) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The top four bits of each lane, as a value under 16.
    fn high_nibbles(self, bytes: Self::Vector) -> Self::Vector;

    /// Changes the lanes one by one, which is slow.
    #[inline]
    fn map_lanes(self, mut bytes: Self::Vector, change: impl Fn(u8) -> u8) -> Self::Vector {
        // SAFETY: a vector is `BYTES` plain bytes.
        let lanes =
            unsafe { core::slice::from_raw_parts_mut((&raw mut bytes).cast::<u8>(), Self::BYTES) };
        lanes.iter_mut().for_each(|lane| *lane = change(*lane));
        bytes
    }

    /// Replaces each lane under 16 by that entry of `table`, and each from 128 up by zero.
    #[inline]
    fn look_up(self, table: &[u8; 16], indices: Self::Vector) -> Self::Vector {
        self.map_lanes(indices, |index| if index < 16 { table[usize::from(index)] } else { 0 })
    }

    /// Replaces each lane under 128 by the entry for its low four bits, and the others by zero.
    #[inline(always)]
    fn look_up_ascii(self, table: &[u8; 16], bytes: Self::Vector) -> Self::Vector {
        self.look_up(table, self.and(bytes, self.splat(0x8F)))
    }

    /// [`CASE_BIT`] in each lane that holds an ASCII letter, and zero in the others.
    fn case_bits(self, bytes: Self::Vector) -> Self::Vector;

    fn hits(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn both(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn either(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// One bit a lane, the lowest for the lowest address.
    fn mask(self, hits: Self::Vector) -> u64;

    /// Adds 1 to each lane of `counts` that is a hit. No lane may pass 255.
    fn add_hits(self, counts: Self::Vector, hits: Self::Vector) -> Self::Vector;
    /// The sum of all lanes.
    fn sum(self, counts: Self::Vector) -> usize;

    #[inline(always)]
    fn any(self, hits: Self::Vector) -> bool {
        self.mask(hits) != 0
    }

    /// Whether `table` lists any of the little-endian words in the four vectors from `start`.
    ///
    /// # Safety
    /// Those vectors must be readable.
    #[inline(always)]
    unsafe fn has_listed_word(self, _start: *const u8, _table: &WordTable) -> bool {
        true
    }
}

/// A perfect hash table of words of eight bytes, small enough to stay in registers.
pub struct WordTable {
    pub slots: [u64; 16],
    pub multiplier: u64,
    /// Set in each word before it is looked up.
    #[allow(dead_code, reason = "only some instruction sets look words up")]
    pub blur: u64,
}

impl WordTable {
    #[inline(always)]
    pub fn slot(&self, word: u64) -> usize {
        (word.wrapping_mul(self.multiplier) >> 60) as usize
    }
}

/// Defines `compiled`, which calls a kernel with these x86 features switched on. It stands outside the
/// `impl`, whose long name would be in the symbol of every kernel. `enter_by_compiled!` goes inside.
#[allow(unused_macros, reason = "only x86 has instruction sets that its baseline lacks")]
macro_rules! enter_with {
    ($simd:ident, $features:literal) => {
        /// Not `inline(never)`, which would export it, and so make each call an indirect one.
        ///
        /// # Safety
        /// The CPU must have the features.
        #[target_feature(enable = $features)]
        unsafe fn compiled<A, B, C, D, R>(
            simd: $simd,
            a: A,
            b: B,
            c: C,
            d: D,
            kernel: impl FnOnce($simd, A, B, C, D) -> R,
        ) -> R {
            kernel(simd, a, b, c, d)
        }
    };
}

/// Implements [`Simd::enter`] by the module's `compiled`.
#[allow(unused_macros, reason = "as for `enter_with`")]
macro_rules! enter_by_compiled {
    () => {
        #[inline(always)]
        fn enter<A, B, C, D, R>(
            self,
            a: A,
            b: B,
            c: C,
            d: D,
            kernel: impl FnOnce(Self, A, B, C, D) -> R,
        ) -> R {
            // SAFETY: `self` proves the instruction set.
            unsafe { compiled(self, a, b, c, d, kernel) }
        }
    };
}

/// Whether the CPU has all of these x86 features: asked at run time where `std` can.
#[allow(unused_macros, reason = "only x86 asks")]
macro_rules! x86_has {
    ($($feature:tt),*) => {{
        #[cfg(feature = "std")]
        let has = $(std::is_x86_feature_detected!($feature))&&*;
        #[cfg(not(feature = "std"))]
        let has = cfg!(all($(target_feature = $feature),*));
        has
    }};
}

/// Defines methods of [`Simd`] that only compute, each as one expression of intrinsics.
#[allow(unused_macros, reason = "the portable back end has no intrinsics")]
macro_rules! intrinsics {
    ($(fn $name:ident($simd:ident $(, $argument:ident: $type:ty)*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name($simd $(, $argument: $type)*) -> $result {
            // SAFETY: `self` proves the instruction set, and these read nothing but their arguments.
            unsafe { $body }
        }
    )*};
}

#[allow(unused_imports, reason = "as for the macros")]
pub(super) use {enter_by_compiled, enter_with, intrinsics, x86_has};

/// Hints that `address` will be read soon. It reads nothing itself, so any address will do.
#[cfg_attr(optimised, inline(always))]
pub fn prefetch(_address: *const u8) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: the target has SSE, and a prefetch cannot fault.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(_address.cast()) }
    }
}

/// Reads a `T` at any alignment. Unlike `read_unaligned`, it is no call in a debug build.
///
/// # Safety
/// A `T` from `start` must be readable, and any bytes must be a valid `T`.
#[inline(always)]
pub unsafe fn read<T: Copy>(start: *const u8) -> T {
    #[repr(C, packed)]
    struct Unaligned<T>(T);
    // SAFETY: this is the caller's promise.
    unsafe { (*(start as *const Unaligned<T>)).0 }
}

/// Reads 1 to 16 bytes as two little-endian words, by loads that overlap instead of overrunning.
///
/// # Safety
/// `len` bytes from `start` must be readable, and `len` must be 1 to 16.
#[inline]
pub unsafe fn read_short(start: *const u8, len: usize) -> [u64; 2] {
    // SAFETY: each branch reads the first and the last bytes of `len`, and no more than it has.
    unsafe {
        if len > 8 {
            let word = |at| u64::from_le(read(start.add(at)));
            [word(0), word(len - 8) >> (8 * (16 - len))]
        } else if len >= 4 {
            let half = |at| u64::from(u32::from_le(read(start.add(at))));
            [half(0) | half(len - 4) << (8 * (len - 4)), 0]
        } else {
            let byte = |at: usize| u64::from(*start.add(at)) << (8 * at);
            [byte(0) | byte(len / 2) | byte(len - 1), 0]
        }
    }
}
