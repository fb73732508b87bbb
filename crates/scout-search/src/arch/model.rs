//! A 64-byte vector in plain Rust, so that any processor can test the widest geometry.
//! A hit is a zero lane.

use super::portable::Portable;
use super::simd::{Simd, WordTable};

#[derive(Clone, Copy, Debug)]
pub struct Model;

type Words = [u64; 8];

fn zip(a: Words, b: Words, combine: fn(Portable, u64, u64) -> u64) -> Words {
    core::array::from_fn(|word| combine(Portable, a[word], b[word]))
}

// SAFETY: each load reads only what its caller vouches for, and each mask has one bit a lane.
unsafe impl Simd for Model {
    type Vector = Words;
    type Narrow = Portable;
    const BYTES: usize = 64;
    const HAS_SHUFFLE: bool = true;
    const LOOKS_UP_WORDS: bool = true;

    #[inline(always)]
    fn narrow(self) -> Portable {
        Portable
    }

    unsafe fn load(self, start: *const u8) -> Words {
        // SAFETY: the caller vouches for eight words.
        core::array::from_fn(|word| unsafe { Portable.load(start.add(8 * word)) })
    }

    unsafe fn load_partial(self, start: *const u8, len: usize) -> Words {
        assert!((1..=64).contains(&len));
        let mut bytes = [0; 64];
        // SAFETY: the caller vouches for `len` bytes, and the copy is a whole vector.
        unsafe {
            bytes[..len].copy_from_slice(core::slice::from_raw_parts(start, len));
            self.load(bytes.as_ptr())
        }
    }

    unsafe fn has_listed_word(self, start: *const u8, table: &WordTable) -> bool {
        // SAFETY: the caller vouches for four vectors.
        let words = (0..32).map(|word| unsafe { Portable.load(start.add(8 * word)) } | table.blur);
        words.into_iter().any(|word| table.slots[table.slot(word)] == word)
    }

    fn splat(self, byte: u8) -> Words {
        [Portable.splat(byte); 8]
    }

    fn or(self, a: Words, b: Words) -> Words {
        zip(a, b, Portable::or)
    }

    fn and(self, a: Words, b: Words) -> Words {
        zip(a, b, Portable::and)
    }

    fn xor(self, a: Words, b: Words) -> Words {
        zip(a, b, Portable::xor)
    }

    fn high_nibbles(self, bytes: Words) -> Words {
        bytes.map(|word| Portable.high_nibbles(word))
    }

    fn case_bits(self, bytes: Words) -> Words {
        bytes.map(|word| Portable.case_bits(word))
    }

    fn hits(self, a: Words, b: Words) -> Words {
        zip(a, b, Portable::hits)
    }

    fn both(self, a: Words, b: Words) -> Words {
        zip(a, b, Portable::both)
    }

    fn either(self, a: Words, b: Words) -> Words {
        zip(a, b, Portable::either)
    }

    fn add_hits(self, counts: Words, hits: Words) -> Words {
        zip(counts, hits, Portable::add_hits)
    }

    fn sum(self, counts: Words) -> usize {
        counts.into_iter().map(|word| Portable.sum(word)).sum()
    }

    fn mask(self, hits: Words) -> u64 {
        hits.iter().rfold(0, |mask, &word| mask << 8 | Portable.mask(word))
    }
}
