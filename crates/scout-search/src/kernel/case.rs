//! Which units count as equal.

use crate::arch::{Simd, lane::Lane};

/// The bit that tells ASCII's lower case from its upper case.
const LOWER_CASE_BIT: u8 = 0x20;

/// An equivalence of units. Each class has one *folded* member, reached by setting bits.
pub trait Case: Copy {
    /// The bits in which the equivalents of `unit` can differ from it.
    fn loose_bits<U: Lane>(self, unit: U) -> U;

    /// The loose bits of all units together, in every lane of a word.
    fn blur<U: Lane>(self) -> u64;

    fn fold_vector<S: Simd, U: Lane>(self, simd: S, units: S::Vector) -> S::Vector;

    #[inline(always)]
    fn fold<U: Lane>(self, unit: U) -> U {
        U::truncate(unit.into() | self.loose_bits(unit).into())
    }
}

/// A unit equals only itself.
#[derive(Clone, Copy, Debug)]
pub struct Exact;

impl Case for Exact {
    #[inline(always)]
    fn loose_bits<U: Lane>(self, _unit: U) -> U {
        U::default()
    }

    #[inline(always)]
    fn blur<U: Lane>(self) -> u64 {
        0
    }

    #[inline(always)]
    fn fold_vector<S: Simd, U: Lane>(self, _simd: S, units: S::Vector) -> S::Vector {
        units
    }
}

/// `A` to `Z` equal `a` to `z`.
#[derive(Clone, Copy, Debug)]
pub struct AsciiCaseless;

impl Case for AsciiCaseless {
    #[inline(always)]
    fn loose_bits<U: Lane>(self, unit: U) -> U {
        let lower = unit.into() | u32::from(LOWER_CASE_BIT);
        let is_letter = (u32::from(b'a')..=u32::from(b'z')).contains(&lower);
        U::truncate((u8::from(is_letter) * LOWER_CASE_BIT).into())
    }

    #[inline(always)]
    fn blur<U: Lane>(self) -> u64 {
        U::ONES * u64::from(LOWER_CASE_BIT)
    }

    #[inline(always)]
    fn fold_vector<S: Simd, U: Lane>(self, simd: S, units: S::Vector) -> S::Vector {
        simd.lowercase::<U>(units)
    }
}
