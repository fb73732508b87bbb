//! The gram filter: a Bloom filter of *grams*, which are pieces of needles, all of one length.
//!
//! Suppose that it holds the grams at the first `stride` offsets of each needle. Then it is enough
//! to look up one gram of the text in every `stride`: any match holds one of those.

use alloc::boxed::Box;
use alloc::vec;

use super::block::{BATCH, Block, Offsets};
use crate::arch::{CASE_BIT, Cpu, read, with_simd};
use crate::meter::{self, Stage};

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

    /// The hash of the gram that `bytes` starts with. Its high bits are the best.
    /// `bytes` must hold [`Self::MAX_LEN`] bytes, though only the gram's count.
    #[inline(always)]
    pub fn hash(self, bytes: &[u8]) -> u64 {
        let start = bytes[..Self::MAX_LEN].as_ptr();
        // SAFETY: the slice has those bytes.
        with_words!(self, |WORDS| unsafe { self.hash_at::<WORDS>(start) })
    }

    /// The same for the gram at one of the block's starts.
    #[inline(always)]
    pub fn hash_in(self, block: Block, offset: usize) -> u64 {
        self.hash(&block.bytes[offset..])
    }

    /// # Safety
    /// `MAX_LEN` bytes from `start` must be readable, and `WORDS` must come from `with_words`.
    #[inline(always)]
    unsafe fn hash_at<const WORDS: usize>(self, start: *const u8) -> u64 {
        let mut hash = 0u64;
        for (index, multiplier) in MULTIPLIERS[..WORDS].iter().enumerate() {
            // The later half of the words end with the gram, and may overlap the others.
            let at =
                if 2 * index < WORDS { WORD * index } else { self.len - WORD * (WORDS - index) };
            // SAFETY: the word is the first of `MAX_LEN` bytes, or lies inside the gram.
            let word = u64::from_le(unsafe { read(start.add(at)) });
            hash = hash.wrapping_add((word & self.mask).wrapping_mul(*multiplier));
        }
        hash
    }
}

pub struct GramSet {
    pub gram: Gram,
    /// There are `1 << (64 - shift)` of them, so that a hash's high bits are an index.
    words: Box<[u32]>,
    shift: u32,
}

impl GramSet {
    pub const MAX_STRIDE: usize = 32;

    /// An empty set of at least `bits` bits.
    pub fn new(gram: Gram, bits: usize) -> Self {
        let words = bits.div_ceil(32).next_power_of_two().max(2);
        Self { gram, words: vec![0; words].into(), shift: 64 - words.ilog2() }
    }

    /// Adds the gram that `bytes` starts with, as [`Gram::hash`] takes it.
    #[inline]
    pub fn insert(&mut self, bytes: &[u8]) {
        let hash = self.gram.hash(bytes);
        self.words[(hash >> self.shift) as usize] |= 1 << Self::bit(hash);
    }

    #[inline(always)]
    fn bit(hash: u64) -> u32 {
        (hash >> 32) as u32 % 32
    }

    /// # Safety
    /// As for [`Gram::hash_at`].
    #[inline(always)]
    unsafe fn may_hold<const WORDS: usize>(&self, start: *const u8) -> bool {
        // SAFETY: the caller vouches for the bytes, and the shift leaves an index of `words`.
        unsafe {
            let hash = self.gram.hash_at::<WORDS>(start);
            *self.words.get_unchecked((hash >> self.shift) as usize) >> Self::bit(hash) & 1 != 0
        }
    }

    /// Cuts the block into runs of `stride` starts, and keeps the first offset of each run that may
    /// have a gram of the set at its last.
    pub fn sample(&self, cpu: Cpu, block: Block, stride: usize, runs: &mut Offsets) {
        assert!((1..=Self::MAX_STRIDE).contains(&stride));
        meter::record(Stage::Grams, block.starts);
        let set = self;
        // No vector is used, but newer instruction sets come with cheaper shifts.
        with_simd!(cpu, |_simd, set, block, stride, runs| {
            with_words!(set.gram, |WORDS| set.sample_with::<WORDS>(block, stride, runs))
        })
    }

    #[inline(always)]
    fn sample_with<const WORDS: usize>(&self, block: Block, stride: usize, runs: &mut Offsets) {
        let (count, last_of_run) =
            (block.starts.div_ceil(stride), block.bytes[stride - 1..].as_ptr());
        runs.fill(
            count.div_ceil(BATCH),
            #[inline(always)]
            |batch| {
                let first = BATCH * batch;
                // SAFETY: each run begins at one of the block's starts.
                unsafe {
                    self.mask_of::<WORDS>(
                        last_of_run.add(first * stride),
                        stride,
                        BATCH.min(count - first),
                    )
                }
            },
            |batch, bit| (BATCH * batch + bit) * stride,
        );
    }

    /// A bit for each of `count` grams that lie `step` apart, which says whether it may be held.
    ///
    /// # Safety
    /// As for [`Gram::hash_at`], at each of them.
    #[inline(always)]
    unsafe fn mask_of<const WORDS: usize>(
        &self,
        start: *const u8,
        step: usize,
        count: usize,
    ) -> u64 {
        const UNROLL: usize = 8;
        let (mut mask, mut at) = (0u64, start.wrapping_add(count * step));
        let mut look = |mask: u64| {
            at = at.wrapping_sub(step);
            // SAFETY: this is one of the caller's grams, from the last to the first.
            2 * mask + u64::from(unsafe { self.may_hold::<WORDS>(at) })
        };
        for _ in 0..count / UNROLL {
            let mut bits = 0;
            for _ in 0..UNROLL {
                bits = look(bits);
            }
            mask = mask << UNROLL | bits;
        }
        for _ in 0..count % UNROLL {
            mask = look(mask);
        }
        mask
    }

    /// Keeps each start in `runs` that may have a gram of the set. Runs have `stride` starts.
    pub fn refine(&self, cpu: Cpu, block: Block, runs: &[u16], stride: usize, kept: &mut Offsets) {
        assert!((1..=Self::MAX_STRIDE).contains(&stride));
        let (set, runs) = (self, (runs, stride));
        with_simd!(cpu, |_simd, set, block, runs, kept| {
            with_words!(set.gram, |WORDS| set.refine_with::<WORDS>(block, runs, kept))
        })
    }

    #[inline(always)]
    fn refine_with<const WORDS: usize>(
        &self,
        block: Block,
        (runs, stride): (&[u16], usize),
        kept: &mut Offsets,
    ) {
        // Each run has a power of two of bits in a mask, so that no division is needed.
        let run_bits = stride.next_power_of_two().ilog2();
        let per_batch = BATCH >> run_bits;
        let start_of = |run: u16| block.bytes.as_ptr().wrapping_add(block.starts.min(run.into()));
        kept.fill(
            runs.len().div_ceil(per_batch),
            #[inline(always)]
            |batch| {
                let (mut mask, runs) = (0, &runs[batch * per_batch..]);
                let runs = runs[..per_batch.min(runs.len())].iter().rev();
                // SAFETY: no run begins past the block's starts.
                unsafe {
                    if stride == 1 {
                        for &run in runs {
                            mask = 2 * mask + u64::from(self.may_hold::<WORDS>(start_of(run)));
                        }
                    } else {
                        for &run in runs {
                            mask = mask << (1 << run_bits)
                                | self.mask_of::<WORDS>(start_of(run), 1, stride);
                        }
                    }
                }
                mask
            },
            |batch, bit| {
                let run = runs[(batch * per_batch + (bit >> run_bits)).min(runs.len() - 1)];
                usize::from(run) + bit % (1 << run_bits)
            },
        );
    }
}

/// The grams of a run that begins in a block, or just after it, can all be read.
const _: () = assert!(GramSet::MAX_STRIDE + Gram::MAX_LEN <= Block::READ_AHEAD);
