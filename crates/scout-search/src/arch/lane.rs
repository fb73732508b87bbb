//! The integers that fill a vector's lanes, and the public units that map onto them.

use core::fmt::Debug;

/// An unsigned integer of 1, 2 or 4 bytes.
///
/// # Safety
/// Kernels read it as `BYTES` plain bytes, so it must be such an integer.
pub unsafe trait Lane:
    Copy + Default + Ord + Debug + Send + Sync + Into<u32> + 'static
{
    /// The width.
    const BYTES: usize = size_of::<Self>();
    /// A one in every lane of a 64-bit word.
    const ONES: u64 = u64::MAX / ((1 << (8 * Self::BYTES)) - 1);

    /// Keeps the low bits of `value`.
    fn truncate(value: u32) -> Self;
}

/// A type that is searched as lanes. Outside crates cannot name it, which seals `Unit`.
pub trait AsLanes: Sized {
    /// The integer with the same bits.
    type Lane: Lane;

    /// Views `units` as integers.
    fn as_lanes(units: &[Self]) -> &[Self::Lane];
}

macro_rules! integer_lanes {
    ($($integer:ty),*) => {$(
        // SAFETY: the macro is given only `u8`, `u16` and `u32`, and keeps the true width.
        unsafe impl Lane for $integer {
            #[inline(always)]
            fn truncate(value: u32) -> Self {
                value as Self
            }
        }

        impl AsLanes for $integer {
            type Lane = Self;

            #[inline(always)]
            fn as_lanes(units: &[Self]) -> &[Self] {
                units
            }
        }
    )*};
}
integer_lanes!(u8, u16, u32);

impl AsLanes for char {
    type Lane = u32;

    #[inline(always)]
    fn as_lanes(units: &[Self]) -> &[u32] {
        // SAFETY: `char` has the size and alignment of `u32`, and the view is read-only.
        unsafe { core::slice::from_raw_parts(units.as_ptr().cast(), units.len()) }
    }
}
