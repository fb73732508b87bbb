//! The gram filter: a Bloom filter of *grams*, which are pieces of needles, all of one length.
//!
//! Suppose that it holds the grams at the first `stride` offsets of each needle. Then it is enough
//! to look up one gram of the text in every `stride`: any match holds one of those.

use alloc::vec::Vec;

use super::span::{BLOCK, Offsets, Span, prefetch_ahead};
use crate::arch::{CASE_BIT, Cpu, read, with_simd};
use crate::meter::{self, Stage};
use crate::multi::memory::{self, OutOfMemory};

const WORD: usize = 8;
/// Odd numbers with well-mixed bits, one for each word of a gram.
const MULTIPLIERS: [u64; 4] =
    [0x9E37_79B9_7F4A_7C15, 0xC2B2_AE3D_27D4_EB4F, 0xD6E8_FEB8_6659_FD93, 0xA076_1D64_78BD_642F];

/// Evaluates `$body` with the constant `$words` set to the number of words that `$gram` reads.
macro_rules! with_words {
    ($gram:expr, |$words:ident| $body:expr) => {
        match $gram.len {
            ..=8 => with_words!(1, $words, $body),
            9..=16 => with_words!(2, $words, $body),
            _ => with_words!(4, $words, $body),
        }
    };
    ($count:literal, $words:ident, $body:expr) => {{
        const $words: usize = $count;
        $body
    }};
}

/// How grams of one length are hashed.
#[derive(Clone, Copy)]
pub struct Gram {
    len: usize,
    /// The bits of each word that count.
    mask: u64,
}

impl Gram {
    pub const MAX_LEN: usize = 4 * WORD;

    pub fn new(len: usize, ignores_case: bool) -> Self {
        assert!((1..=Self::MAX_LEN).contains(&len));
        let byte = if ignores_case { !CASE_BIT } else { !0 };
        Self { len, mask: u64::from_le_bytes([byte; WORD]) >> (8 * WORD.saturating_sub(len)) }
    }

    /// The hash of the gram that `bytes` starts with, if it is that long. Its high bits are the best.
    #[inline(always)]
    pub fn hash(self, bytes: &[u8]) -> Option<u64> {
        if bytes.len() < self.len.max(WORD) {
            return (bytes.len() >= self.len).then(|| self.hash_of_word(short_word(bytes)));
        }
        // SAFETY: the slice has the gram, and a word.
        Some(with_words!(self, |WORDS| unsafe { self.hash_at::<WORDS>(bytes.as_ptr()) }))
    }

    /// The hash of a gram of at most a word.
    #[inline(always)]
    fn hash_of_word(self, word: u64) -> u64 {
        (word & self.mask).wrapping_mul(MULTIPLIERS[0])
    }

    /// # Safety
    /// The gram and a word from `start` must be readable, and `WORDS` must come from `with_words`.
    #[inline(always)]
    unsafe fn hash_at<const WORDS: usize>(self, start: *const u8) -> u64 {
        let mut hash = 0u64;
        for (index, multiplier) in MULTIPLIERS[..WORDS].iter().enumerate() {
            // The later half of the words end with the gram, and may overlap the others.
            let at =
                if 2 * index < WORDS { WORD * index } else { self.len - WORD * (WORDS - index) };
            // SAFETY: the word is the first, or lies inside the gram.
            let word = u64::from_le(unsafe { read(start.add(at)) });
            hash = hash.wrapping_add((word & self.mask).wrapping_mul(*multiplier));
        }
        hash
    }
}

/// Fewer than eight bytes as a little-endian word.
#[inline(always)]
fn short_word(bytes: &[u8]) -> u64 {
    match (bytes.first_chunk(), bytes.last_chunk()) {
        (Some(&first), Some(&last)) => {
            let [first, last] = [first, last].map(|half| u64::from(u32::from_le_bytes(half)));
            first | last << (8 * (bytes.len() - 4))
        }
        _ => bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}

/// Evaluates `$body` with the constants `$words` and `$bits` set for the [`GramSet`] `$set`.
macro_rules! with_layout {
    ($set:expr, |$words:ident, $bits:ident| $body:expr) => {
        with_words!($set.gram, |$words| if $set.has_two_bits {
            const $bits: usize = 2;
            $body
        } else {
            const $bits: usize = 1;
            $body
        })
    };
}

pub struct GramSet {
    pub gram: Gram,
    /// There are `1 << (64 - shift)` of them, so that a hash's high bits are an index.
    cells: Vec<u32>,
    shift: u32,
    /// Whether a gram sets two bits of its cell, and not one.
    has_two_bits: bool,
}

impl GramSet {
    pub const MAX_STRIDE: usize = 32;

    /// An empty set of at least `bits` bits.
    pub fn new(gram: Gram, bits: usize, has_two_bits: bool) -> Result<Self, OutOfMemory> {
        let cells = bits.div_ceil(32).next_power_of_two().max(2);
        Ok(Self { gram, cells: memory::filled(0, cells)?, shift: 64 - cells.ilog2(), has_two_bits })
    }

    pub fn memory_usage(&self) -> usize {
        memory::usage(&self.cells)
    }

    /// Adds the grams at the first `count` offsets of `bytes`, which must go on for a word after them.
    #[inline]
    pub fn insert_all(&mut self, bytes: &[u8], count: usize) {
        let (gram, start) = (self.gram, bytes[..count + self.gram.len.max(WORD)].as_ptr());
        with_words!(gram, |WORDS| for offset in 0..count {
            // SAFETY: the slice has the gram and a word from each offset.
            self.insert(unsafe { gram.hash_at::<WORDS>(start.add(offset)) });
        })
    }

    /// Adds the gram with this hash.
    #[inline(always)]
    pub fn insert(&mut self, hash: u64) {
        let [first, second] = Self::bits(hash);
        self.cells[(hash >> self.shift) as usize] |=
            1 << first | u32::from(self.has_two_bits) << second;
    }

    #[inline(always)]
    fn bits(hash: u64) -> [u32; 2] {
        [(hash >> 32) as u32 % 32, (hash >> 27) as u32 % 32]
    }

    /// Whether the set may hold the gram with this hash.
    #[inline(always)]
    pub fn may_hold(&self, hash: u64) -> bool {
        (if self.has_two_bits { self.test::<2>(hash) } else { self.test::<1>(hash) }) == 1
    }

    /// The same as 1 or 0, for a set in which a gram has `BITS` bits.
    #[inline(always)]
    fn test<const BITS: usize>(&self, hash: u64) -> u64 {
        // SAFETY: the shift leaves an index of `cells`.
        let cell = unsafe { *self.cells.get_unchecked((hash >> self.shift) as usize) };
        let [first, second] = Self::bits(hash);
        u64::from(cell >> first & (if BITS == 2 { cell >> second } else { 1 }) & 1)
    }

    /// The same for the gram at `start`.
    ///
    /// # Safety
    /// As for [`Gram::hash_at`].
    #[inline(always)]
    unsafe fn look<const WORDS: usize, const BITS: usize>(&self, start: *const u8) -> u64 {
        // SAFETY: the caller vouches for the bytes.
        self.test::<BITS>(unsafe { self.gram.hash_at::<WORDS>(start) })
    }

    /// Looks at `count` grams that lie `step` apart, and gives a bit for each, the first highest.
    ///
    /// # Safety
    /// As for [`Gram::hash_at`], at each of them.
    #[inline(always)]
    unsafe fn looks<const WORDS: usize, const BITS: usize>(
        &self,
        mut start: *const u8,
        step: isize,
        count: usize,
    ) -> u64 {
        const UNROLL: usize = 8;
        let mut mask = 0;
        // SAFETY: these are the caller's `count` grams.
        unsafe {
            for _ in 0..count / UNROLL {
                let mut bits = 0;
                for _ in 0..UNROLL {
                    bits = 2 * bits + self.look::<WORDS, BITS>(start);
                    start = start.wrapping_offset(step);
                }
                mask = mask << UNROLL | bits;
            }
            for _ in 0..count % UNROLL {
                mask = 2 * mask + self.look::<WORDS, BITS>(start);
                start = start.wrapping_offset(step);
            }
        }
        mask
    }

    /// The mask of those of the first 64 starts of `text` at which a needle may occur.
    #[inline]
    pub fn admit(&self, cpu: Cpu, text: &[u8], stride: usize) -> u64 {
        assert!((1..=Self::MAX_STRIDE).contains(&stride));
        meter::record(Stage::Grams, text.len().min(BLOCK));
        let set = self;
        with_simd!(cpu, |_simd, set, text, stride| {
            // SAFETY: the layout is the set's.
            unsafe { with_layout!(set, |WORDS, BITS| set.admit_with::<WORDS, BITS>(text, stride)) }
        })
    }

    /// # Safety
    /// `WORDS` must come from `with_layout`.
    #[inline(always)]
    unsafe fn admit_with<const WORDS: usize, const BITS: usize>(
        &self,
        text: &[u8],
        stride: usize,
    ) -> u64 {
        // The starts whose gram, `stride - 1` further on, has this many bytes before the end.
        let with_room = |len: usize| (text.len() + 2).saturating_sub(stride + len).min(BLOCK);
        let (readable, ones) = (with_room(self.gram.len.max(WORD)), (1 << stride) - 1);
        let (mut start, mut mask) = (0, 0);
        let gram_for = |start: usize| text.as_ptr().wrapping_add(start + stride - 1);
        // SAFETY: each gram is for a start before `readable`.
        unsafe {
            if stride == 1 {
                mask = self.looks::<WORDS, BITS>(gram_for(readable).wrapping_sub(1), -1, readable);
                start = readable;
            }
            while start < readable {
                mask |= (self.look::<WORDS, BITS>(gram_for(start)) * ones) << start;
                start += stride;
            }
        }
        // The last grams lie in less than a word.
        let end = with_room(self.gram.len);
        if const { WORDS == 1 } && start < end {
            let mut word = short_word(&text[start + stride - 1..]);
            while start < end {
                mask |= (self.test::<BITS>(self.gram.hash_of_word(word)) * ones) << start;
                (start, word) = (start + stride, word.wrapping_shr(8 * stride as u32));
            }
        }
        mask
    }

    /// Cuts the span into *strides* of `stride` starts, and keeps the first offset of each that
    /// may have a gram of the set at its last.
    pub fn sample(&self, cpu: Cpu, span: Span, stride: usize, strides: &mut Offsets) {
        assert!((1..=Self::MAX_STRIDE).contains(&stride));
        meter::record(Stage::Grams, span.starts);
        let set = self;
        // No vector is used, but newer instruction sets come with cheaper shifts.
        with_simd!(cpu, |_simd, set, span, stride, strides| {
            // SAFETY: the stride was checked above, and the layout is the set's.
            unsafe {
                with_layout!(set, |WORDS, BITS| set
                    .sample_with::<WORDS, BITS>(span, stride, strides))
            }
        })
    }

    /// # Safety
    /// `stride` must be 1 to `MAX_STRIDE`, and `WORDS` must come from `with_layout`.
    #[inline(always)]
    unsafe fn sample_with<const WORDS: usize, const BITS: usize>(
        &self,
        span: Span,
        stride: usize,
        strides: &mut Offsets,
    ) {
        let all = span.starts.div_ceil(stride);
        strides.fill(
            all.div_ceil(BLOCK),
            #[inline(always)]
            |block| {
                let first = span.bytes.as_ptr().wrapping_add(BLOCK * block * stride + stride - 1);
                let count = BLOCK.min(all - BLOCK * block);
                prefetch_ahead(first, count * stride);
                // SAFETY: each stride begins at one of the span's starts.
                let mask = unsafe { self.looks::<WORDS, BITS>(first, stride as isize, count) };
                mask.reverse_bits() >> (BLOCK - count)
            },
            |block, bit| (BLOCK * block + bit) * stride,
        );
    }

    /// Keeps each start in `strides` that may have a gram of the set. Each has `stride` starts.
    pub fn refine(&self, cpu: Cpu, span: Span, strides: &[u16], stride: usize, kept: &mut Offsets) {
        assert!((1..=Self::MAX_STRIDE).contains(&stride));
        let (set, strides) = (self, (strides, stride));
        with_simd!(cpu, |_simd, set, span, strides, kept| {
            // SAFETY: the stride was checked above, and the layout is the set's.
            unsafe {
                with_layout!(set, |WORDS, BITS| set.refine_with::<WORDS, BITS>(span, strides, kept))
            }
        })
    }

    /// # Safety
    /// As for [`Self::sample_with`].
    #[inline(always)]
    unsafe fn refine_with<const WORDS: usize, const BITS: usize>(
        &self,
        span: Span,
        (strides, stride): (&[u16], usize),
        kept: &mut Offsets,
    ) {
        // Each stride has a power of two of bits in a mask, so that no division is needed.
        let stride_bits = stride.next_power_of_two();
        let (log, last_starts) = (stride_bits.ilog2(), span.bytes[stride - 1..].as_ptr());
        let per_block = BLOCK >> log;
        kept.fill(
            strides.len().div_ceil(per_block),
            #[inline(always)]
            |block| {
                let (mut mask, strides) = (0, &strides[block * per_block..]);
                for &first in strides[..per_block.min(strides.len())].iter().rev() {
                    // SAFETY: `min` keeps the stride from beginning past the span's starts.
                    let bits = unsafe {
                        let last = last_starts.add(span.starts.min(first.into()));
                        match stride {
                            1 => self.look::<WORDS, BITS>(last),
                            _ => self.looks::<WORDS, BITS>(last, -1, stride),
                        }
                    };
                    mask = mask << stride_bits | bits;
                }
                mask
            },
            |block, bit| {
                let first = strides[(block * per_block + (bit >> log)).min(strides.len() - 1)];
                usize::from(first) + (bit & (stride_bits - 1))
            },
        );
    }
}

/// The grams of a stride that begins in a span, or just after it, can all be read.
const _: () = assert!(GramSet::MAX_STRIDE + Gram::MAX_LEN <= Span::READ_AHEAD);
