//! Finding the characters that folding may change, by their first two bytes in UTF-8.

use core::ops::Range;

use crate::arch::{Cpu, Simd, with_simd};
use crate::kernel::{self, Block, Filter, Forward, Visitor, load};

/// A set of characters beyond ASCII, which may hold many more: it tells apart only their first bytes
/// and the high halves of their second.
///
/// There is one table for the first bytes from 0xC0 and one for those from 0xE0. A byte's low half
/// picks an entry, and its fifth bit a half of that, which has a bit for each of 0x8_ to 0xB_.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PairSet([[u8; 16]; 2]);

impl PairSet {
    pub const EMPTY: Self = Self([[0; 16]; 2]);

    /// Adds the characters from `first` to `last`, of which none may be ASCII.
    pub const fn insert(&mut self, mut first: u32, last: u32) {
        while first <= last {
            let (lead, shift) = match first {
                ..0x800 => (0xC0, 4),
                0x800..0x1_0000 => (0xE0, 10),
                _ => (0xF0, 16),
            };
            let (lead, quarter) = ((lead | first >> (shift + 2)) as usize, first >> shift & 3);
            self.0[lead / 32 % 2][lead % 16] |= 1 << (4 * (lead as u32 / 16 % 2) + quarter);
            first = ((first >> shift) + 1) << shift;
        }
    }

    pub fn union(self, other: Self) -> Self {
        Self(core::array::from_fn(|table| {
            core::array::from_fn(|entry| self.0[table][entry] | other.0[table][entry])
        }))
    }

    /// Fills `found` with where such characters may start among `offsets` of `text`. Returns how far
    /// it came.
    pub fn find(&self, cpu: Cpu, text: &[u8], offsets: Range<usize>, found: &mut Pairs) -> usize {
        let (set, end) = (self, offsets.end);
        let text = &text[..text.len().min(end + 1)];
        found.len = 0;
        let visitor = &mut *found;
        let reached = with_simd!(cpu, |simd, set, text, offsets, visitor| {
            kernel::scan::<_, Forward, _, _>(simd, set, text, offsets, visitor)
        });
        if found.is_done() { reached } else { end }
    }
}

// SAFETY: it loads each window's two bytes, and no other.
unsafe impl<S: Simd> Filter<S> for PairSet {
    const USES_ROUNDS: bool = false;

    #[inline(always)]
    fn window_len(&self) -> usize {
        2
    }

    #[inline(always)]
    fn aligned_offset(&self) -> usize {
        0
    }

    #[inline(always)]
    unsafe fn hits<const PARTIAL: bool>(
        &self,
        simd: S,
        start: *const u8,
        count: usize,
    ) -> S::Vector {
        const fn from(first: usize, entries: [u8; 4]) -> [u8; 16] {
            let (mut table, mut index) = ([0; 16], 0);
            while index < 4 {
                (table[first + index], index) = (entries[index], index + 1);
            }
            table
        }
        const HALVES: [[u8; 16]; 2] = [from(0xC, [0xF, 0xF0, 0, 0]), from(0xC, [0, 0, 0xF, 0xF0])];
        const QUARTERS: [u8; 16] = from(0x8, [0x11, 0x22, 0x44, 0x88]);
        // SAFETY: the caller vouches for these windows.
        let (first, second) = unsafe {
            (load::<S, PARTIAL>(simd, start, count), load::<S, PARTIAL>(simd, start.add(1), count))
        };
        let (low, high) = (simd.and(first, simd.splat(0xF)), simd.high_nibbles(first));
        let short = simd.and(simd.look_up(&self.0[0], low), simd.look_up(&HALVES[0], high));
        let long = simd.and(simd.look_up(&self.0[1], low), simd.look_up(&HALVES[1], high));
        let quarter = simd.look_up(&QUARTERS, simd.high_nibbles(second));
        let bits = simd.and(simd.or(short, long), quarter);
        // Instruction sets test only for equality, so any bit is first turned into a 1.
        let folded = simd.and(simd.or(bits, simd.high_nibbles(bits)), simd.splat(0xF));
        const IS_SET: [u8; 16] = [0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1];
        simd.hits(simd.look_up(&IS_SET, folded), simd.splat(1))
    }
}

/// Some blocks of offsets, none of them empty.
#[derive(Default)]
pub struct Pairs {
    blocks: [Block; 16],
    len: usize,
}

impl Pairs {
    #[inline]
    pub fn blocks(&self) -> &[Block] {
        &self.blocks[..self.len]
    }
}

impl Visitor for Pairs {
    #[inline(always)]
    fn is_dense(&self) -> bool {
        true
    }

    #[inline(always)]
    fn visit(&mut self, block: Block) {
        self.blocks[self.len % self.blocks.len()] = block;
        self.len += usize::from(block.mask != 0);
    }

    #[inline(always)]
    fn is_done(&self) -> bool {
        self.len >= self.blocks.len() - 1
    }
}
