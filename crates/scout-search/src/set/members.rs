//! The members of a set, in the form that vectors test fastest.

use crate::arch::Simd;
use crate::kernel::ByteTest;

#[derive(Clone, Copy)]
pub enum Members {
    One(u8),
    Two([u8; 2]),
    Three([u8; 3]),
    Table(BitTable),
}

impl Members {
    #[inline]
    pub const fn new(bytes: &[u8]) -> Self {
        match *bytes {
            [a] => Self::One(a),
            [a, b] => Self::Two([a, b]),
            [a, b, c] => Self::Three([a, b, c]),
            _ => Self::Table(BitTable::new(bytes)),
        }
    }

    #[inline]
    pub const fn has(&self, byte: u8) -> bool {
        match *self {
            Self::One(a) => byte == a,
            Self::Two([a, b]) => byte == a || byte == b,
            Self::Three([a, b, c]) => byte == a || byte == b || byte == c,
            Self::Table(ref table) => table.has(byte),
        }
    }

    #[inline]
    pub const fn table(&self) -> BitTable {
        match self {
            Self::One(byte) => BitTable::new(&[*byte]),
            Self::Two(bytes) => BitTable::new(bytes),
            Self::Three(bytes) => BitTable::new(bytes),
            Self::Table(table) => *table,
        }
    }
}

/// A bit for each byte, laid out for byte shuffles. A byte's top bit picks a half, its low four bits
/// an entry, and its other three a bit of that.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct BitTable(pub [[u8; 16]; 2]);

impl BitTable {
    #[inline]
    const fn new(mut bytes: &[u8]) -> Self {
        let mut halves = [[0; 16]; 2];
        while let [byte, rest @ ..] = bytes {
            halves[*byte as usize / 0x80][*byte as usize % 16] |= 1 << (*byte / 16 % 8);
            bytes = rest;
        }
        Self(halves)
    }

    #[inline]
    pub const fn complement(self) -> Self {
        let [low, high] = self.0;
        Self([
            (!u128::from_le_bytes(low)).to_le_bytes(),
            (!u128::from_le_bytes(high)).to_le_bytes(),
        ])
    }

    #[inline]
    pub const fn has(&self, byte: u8) -> bool {
        self.0[byte as usize / 0x80][byte as usize % 16] >> (byte / 16 % 8) & 1 == 1
    }
}

impl ByteTest for &BitTable {
    #[cfg_attr(optimised, inline(always))]
    fn hits<S: Simd>(self, simd: S, bytes: S::Vector) -> S::Vector {
        if const { !S::HAS_SHUFFLE } {
            return simd.hits(simd.map_lanes(bytes, |byte| self.has(byte).into()), simd.splat(1));
        }
        let [low, high] = &self.0;
        let flipped = simd.xor(bytes, simd.splat(0x80));
        let entries = simd.or(simd.look_up_ascii(low, bytes), simd.look_up_ascii(high, flipped));
        let bits = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
        let bits = simd.look_up(&bits, simd.high_nibbles(bytes));
        simd.hits(simd.and(entries, bits), bits)
    }
}
