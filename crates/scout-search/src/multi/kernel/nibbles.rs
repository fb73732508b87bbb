//! The nibble filter, for a few short needles. It follows the idea of Hyperscan's Teddy.
//!
//! The needles are dealt into *buckets*. Eight buckets make a *bank*, with one bit of a byte each.
//! A table maps half a byte of text to the buckets in which some needle has that nibble at that
//! position, and one shuffle looks up a whole vector. A start remains if some bucket passes all
//! tables of its bank.

use alloc::vec::Vec;

use super::span::{BLOCK, Offsets, Span, prefetch_ahead};
use crate::arch::{CASE_BIT, Cpu, Simd, with_simd};
use crate::meter::{self, Stage};
use crate::multi::memory::{self, OutOfMemory};

const TABLES: usize = 8;

type Bank = [[u8; 16]; TABLES];

/// Which nibbles the tables take.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// Four tables in place of eight, which is 30 to 50% faster for a handful of needles.
    pub is_half: bool,
    /// Both nibbles of each byte, in place of the low nibbles of twice as many bytes.
    pub uses_high: bool,
}

impl Shape {
    pub fn tables(self) -> usize {
        if self.is_half { TABLES / 2 } else { TABLES }
    }

    /// How many bytes of a needle are looked at.
    pub fn width(self) -> usize {
        if self.uses_high { self.tables() / 2 } else { self.tables() }
    }
}

/// Evaluates `$body` with the constants `$used` and `$high` set for the [`Shape`] `$shape`.
macro_rules! with_shape {
    ($shape:expr, |$used:ident, $high:ident| $body:expr) => {
        match ($shape.is_half, $shape.uses_high) {
            (true, true) => with_shape!($used = TABLES / 2, $high = true, $body),
            (true, false) => with_shape!($used = TABLES / 2, $high = false, $body),
            (false, true) => with_shape!($used = TABLES, $high = true, $body),
            (false, false) => with_shape!($used = TABLES, $high = false, $body),
        }
    };
    ($used:ident = $tables:expr, $high:ident = $uses_high:literal, $body:expr) => {{
        const $used: usize = $tables;
        const $high: bool = $uses_high;
        $body
    }};
}

pub struct Nibbles {
    banks: Vec<Bank>,
    shape: Shape,
    /// The position in the needles of the first byte that is looked at.
    offset: usize,
}

impl Nibbles {
    pub const BANK_BUCKETS: usize = 8;
    pub const MAX_OFFSET: usize = 32;

    /// A filter that nothing passes yet.
    pub fn new(banks: usize, offset: usize, shape: Shape) -> Result<Self, OutOfMemory> {
        assert!(offset <= Self::MAX_OFFSET);
        Ok(Self { banks: memory::filled(Bank::default(), banks)?, shape, offset })
    }

    pub fn memory_usage(&self) -> usize {
        memory::usage(&self.banks)
    }

    pub fn insert(&mut self, bucket: usize, needle: &[u8], ignores_case: bool) {
        let (bank, bit) = (bucket / Self::BANK_BUCKETS, 1 << (bucket % Self::BANK_BUCKETS));
        for (index, table) in self.banks[bank].iter_mut().enumerate() {
            let (position, shift) =
                if self.shape.uses_high { (index / 2, 4 * (index % 2)) } else { (index, 0) };
            let Some(&byte) = needle.get(self.offset + position) else {
                // Anything may follow a needle.
                table.iter_mut().for_each(|buckets| *buckets |= bit);
                continue;
            };
            let other_case = if ignores_case && byte.is_ascii_alphabetic() { CASE_BIT } else { 0 };
            for byte in [byte, byte ^ other_case] {
                table[usize::from(byte >> shift & 0xF)] |= bit;
            }
        }
    }

    /// Keeps the starts at which a needle may occur.
    pub fn scan(&self, cpu: Cpu, span: Span, kept: &mut Offsets) {
        meter::record(Stage::Nibbles, span.starts);
        let filter = self;
        with_simd!(cpu, |simd, filter, span, kept| with_shape!(filter.shape, |USED, HIGH| {
            filter.scan_with::<_, USED, HIGH>(simd, span, kept)
        }))
    }

    /// The mask of those of the first 64 starts of `text` at which a needle may occur. It may have
    /// bits past the end.
    #[inline]
    pub fn admit(&self, cpu: Cpu, text: &[u8]) -> u64 {
        meter::record(Stage::Nibbles, text.len().min(BLOCK));
        let filter = self;
        with_simd!(cpu, |simd, filter, text| with_shape!(filter.shape, |USED, HIGH| {
            filter.admit_with::<_, USED, HIGH>(simd, text)
        }))
    }

    #[inline(always)]
    fn admit_with<S: Simd, const USED: usize, const HIGH: bool>(
        &self,
        simd: S,
        text: &[u8],
    ) -> u64 {
        let (mut mask, mut lane) = (0, 0);
        while lane < text.len().min(BLOCK) {
            let rest = text.get(self.offset + lane..).unwrap_or_default();
            let mut vectors = [simd.splat(0); USED];
            let width = if HIGH { USED / 2 } else { USED };
            if rest.len() >= S::BYTES + width - 1 {
                // SAFETY: the text has those bytes.
                vectors = unsafe { load_positions::<S, USED, HIGH>(simd, rest.as_ptr()) };
            } else {
                for (position, vector) in vectors[..width].iter_mut().enumerate() {
                    if let len @ 1.. = rest.len().saturating_sub(position).min(S::BYTES) {
                        // SAFETY: the text has from one byte to a vector there.
                        *vector = unsafe { simd.load_partial(rest.as_ptr().add(position), len) };
                    }
                }
            }
            for bank in &self.banks {
                mask |= passed_in_vector::<S, USED, HIGH>(simd, bank, &vectors) << lane;
            }
            lane += S::BYTES;
        }
        mask
    }

    #[inline(always)]
    fn scan_with<S: Simd, const USED: usize, const HIGH: bool>(
        &self,
        simd: S,
        span: Span,
        kept: &mut Offsets,
    ) {
        const { assert!(Self::MAX_OFFSET + BLOCK + TABLES <= Span::READ_AHEAD) };
        let Some((&last_bank, banks)) = self.banks.split_last() else { return };
        let blocks = span.starts.div_ceil(BLOCK);
        let start_of = |block: usize| span.bytes.as_ptr().wrapping_add(self.offset + BLOCK * block);
        // One bank at a time, since its tables then stay in registers.
        let mut masks = [0; Span::MAX_STARTS / BLOCK];
        for &bank in banks {
            for (block, mask) in masks[..blocks].iter_mut().enumerate() {
                // SAFETY: a block begins at a start, and so ends within `READ_AHEAD`.
                *mask |= unsafe { passed::<S, USED, HIGH>(simd, &bank, start_of(block)) };
            }
        }
        kept.fill(
            blocks,
            #[inline(always)]
            |block| {
                prefetch_ahead(start_of(block), BLOCK);
                // SAFETY: as above.
                masks[block] | unsafe { passed::<S, USED, HIGH>(simd, &last_bank, start_of(block)) }
            },
            |block, bit| BLOCK * block + bit,
        );
    }
}

/// A bit for each of a block of starts, which says whether any bucket of `bank` passes it.
///
/// # Safety
/// `BLOCK + TABLES` bytes from `start` must be readable.
#[inline(always)]
unsafe fn passed<S: Simd, const USED: usize, const HIGH: bool>(
    simd: S,
    bank: &Bank,
    start: *const u8,
) -> u64 {
    let mut mask = 0;
    for lane in (0..BLOCK).step_by(S::BYTES) {
        // SAFETY: the vector is in the block.
        let vectors = unsafe { load_positions::<S, USED, HIGH>(simd, start.add(lane)) };
        mask |= passed_in_vector::<S, USED, HIGH>(simd, bank, &vectors) << lane;
    }
    mask
}

/// For each position in a needle that the tables look at, the bytes there for a vector of starts.
///
/// # Safety
/// A vector from each of those positions after `start` must be readable.
#[inline(always)]
unsafe fn load_positions<S: Simd, const USED: usize, const HIGH: bool>(
    simd: S,
    start: *const u8,
) -> [S::Vector; USED] {
    let mut vectors = [simd.splat(0); USED];
    for (position, vector) in vectors[..if HIGH { USED / 2 } else { USED }].iter_mut().enumerate() {
        // SAFETY: this is the caller's promise.
        *vector = unsafe { simd.load(start.add(position)) };
    }
    vectors
}

/// A bit for each of a vector of starts that any bucket of `bank` passes.
#[inline(always)]
fn passed_in_vector<S: Simd, const USED: usize, const HIGH: bool>(
    simd: S,
    bank: &Bank,
    positions: &[S::Vector; USED],
) -> u64 {
    let mut buckets = simd.splat(!0);
    for (index, table) in bank[..USED].iter().enumerate() {
        let bytes = positions[if HIGH { index / 2 } else { index }];
        let is_high = HIGH && index % 2 == 1;
        let nibbles =
            if is_high { simd.high_nibbles(bytes) } else { simd.and(bytes, simd.splat(0xF)) };
        buckets = simd.and(buckets, simd.look_up(table, nibbles));
    }
    simd.mask(simd.hits(buckets, simd.splat(0))) ^ u64::MAX >> (64 - S::BYTES)
}
