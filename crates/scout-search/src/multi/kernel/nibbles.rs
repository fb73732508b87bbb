//! The nibble filter, for a few short needles. It follows the idea of Hyperscan's Teddy.
//!
//! The needles are dealt into *buckets*. Eight buckets make a *bank*, with one bit of a byte each.
//! A table maps half a byte of text to the buckets in which some needle has that nibble at that
//! position, and one shuffle looks up a whole vector. A start remains if some bucket passes all
//! tables of its bank.

use alloc::boxed::Box;
use alloc::vec;

use super::block::{BATCH, Block, Offsets, prefetch_ahead};
use crate::arch::{CASE_BIT, Cpu, Simd, with_simd};
use crate::meter::{self, Stage};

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

pub struct Nibbles {
    banks: Box<[Bank]>,
    shape: Shape,
    /// The position in the needles of the first byte that is looked at.
    offset: usize,
}

impl Nibbles {
    pub const BANK_BUCKETS: usize = 8;
    pub const MAX_OFFSET: usize = 32;

    /// A filter that nothing passes yet.
    pub fn new(banks: usize, offset: usize, shape: Shape) -> Self {
        assert!(offset <= Self::MAX_OFFSET);
        Self { banks: vec![Bank::default(); banks].into(), shape, offset }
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
    pub fn scan(&self, cpu: Cpu, block: Block, kept: &mut Offsets) {
        meter::record(Stage::Nibbles, block.starts);
        let filter = self;
        with_simd!(cpu, |simd, filter, block, kept| match (
            filter.shape.is_half,
            filter.shape.uses_high
        ) {
            (true, true) => filter.scan_with::<_, { TABLES / 2 }, true>(simd, block, kept),
            (true, false) => filter.scan_with::<_, { TABLES / 2 }, false>(simd, block, kept),
            (false, true) => filter.scan_with::<_, TABLES, true>(simd, block, kept),
            (false, false) => filter.scan_with::<_, TABLES, false>(simd, block, kept),
        })
    }

    #[inline(always)]
    fn scan_with<S: Simd, const USED: usize, const HIGH: bool>(
        &self,
        simd: S,
        block: Block,
        kept: &mut Offsets,
    ) {
        const { assert!(Self::MAX_OFFSET + BATCH + TABLES <= Block::READ_AHEAD) };
        let Some((&last_bank, banks)) = self.banks.split_last() else { return };
        let batches = block.starts.div_ceil(BATCH);
        let start_of =
            |batch: usize| block.bytes.as_ptr().wrapping_add(self.offset + BATCH * batch);
        // One bank at a time, since its tables then stay in registers.
        let mut masks = [0; Block::MAX_STARTS / BATCH];
        for &bank in banks {
            for (batch, mask) in masks[..batches].iter_mut().enumerate() {
                // SAFETY: a batch begins at a start, and so ends within `READ_AHEAD`.
                *mask |= unsafe { passed::<S, USED, HIGH>(simd, &bank, start_of(batch)) };
            }
        }
        kept.fill(
            batches,
            #[inline(always)]
            |batch| {
                prefetch_ahead(start_of(batch), BATCH);
                // SAFETY: as above.
                masks[batch] | unsafe { passed::<S, USED, HIGH>(simd, &last_bank, start_of(batch)) }
            },
            |batch, bit| BATCH * batch + bit,
        );
    }
}

/// A bit for each of a batch of starts, which says whether any bucket of `bank` passes it.
///
/// # Safety
/// `BATCH + TABLES` bytes from `start` must be readable.
#[inline(always)]
unsafe fn passed<S: Simd, const USED: usize, const HIGH: bool>(
    simd: S,
    bank: &Bank,
    start: *const u8,
) -> u64 {
    let mut empty = 0;
    for lane in (0..BATCH).step_by(S::BYTES) {
        let mut buckets = simd.splat(!0);
        for (index, table) in bank[..USED].iter().enumerate() {
            // SAFETY: the vector is in the batch, moved on by less than `TABLES`.
            let bytes =
                unsafe { simd.load(start.add(lane + if HIGH { index / 2 } else { index })) };
            let is_high = HIGH && index % 2 == 1;
            let nibbles =
                if is_high { simd.high_nibbles(bytes) } else { simd.and(bytes, simd.splat(0xF)) };
            buckets = simd.and(buckets, simd.look_up(table, nibbles));
        }
        empty |= simd.mask(simd.hits(buckets, simd.splat(0))) << lane;
    }
    !empty
}
