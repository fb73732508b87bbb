//! Wide units as bytes. A wide needle is a byte needle that may start only between two units.

/// A type that is searched as its bytes. Outside crates cannot name it, which seals `Unit`.
///
/// # Safety
/// It must have 1, 2 or 4 bytes and no padding, and be equal just where its bytes are.
pub unsafe trait Plain: Copy {}

// SAFETY: these are integers, or have an integer's bits.
unsafe impl Plain for u8 {}
// SAFETY: as above.
unsafe impl Plain for u16 {}
// SAFETY: as above.
unsafe impl Plain for u32 {}
// SAFETY: as above.
unsafe impl Plain for char {}

#[inline(always)]
pub fn as_bytes<T: Plain>(units: &[T]) -> &[u8] {
    // SAFETY: all bytes of a `Plain` are initialised, and the view is read-only.
    unsafe { core::slice::from_raw_parts(units.as_ptr().cast(), size_of_val(units)) }
}

/// The bytes in a unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Width {
    One = 1,
    Two = 2,
    Four = 4,
}

impl Width {
    #[inline(always)]
    pub const fn of<T: Plain>() -> Self {
        match size_of::<T>() {
            1 => Self::One,
            2 => Self::Two,
            _ => Self::Four,
        }
    }

    #[inline(always)]
    pub fn bytes(self) -> usize {
        self as usize
    }

    #[inline(always)]
    pub fn units(self, bytes: usize) -> usize {
        bytes >> (self.bytes() / 2)
    }

    /// Where the unit that holds the byte at `offset` starts.
    #[inline(always)]
    pub fn round_down(self, offset: usize) -> usize {
        offset & self.bytes().wrapping_neg()
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn round_up(self, offset: usize) -> usize {
        self.round_down(offset + self.bytes() - 1)
    }

    /// A bit for each of 64 bytes that starts a unit.
    #[cfg_attr(optimised, inline(always))]
    pub fn starts(self) -> u64 {
        match self {
            Self::One => u64::MAX,
            Self::Two => 0x5555_5555_5555_5555,
            Self::Four => 0x1111_1111_1111_1111,
        }
    }

    /// The least significant byte of the unit at `offset`. In text it varies far more than the others.
    #[cfg_attr(optimised, inline(always))]
    pub fn low_byte(self, offset: usize) -> usize {
        self.round_down(offset) + if cfg!(target_endian = "big") { self.bytes() - 1 } else { 0 }
    }

    /// The value of the unit that starts at `offset`.
    #[inline]
    pub fn unit(self, bytes: &[u8], offset: usize) -> u32 {
        let byte = |index: usize| bytes[offset + index];
        match self {
            Self::One => byte(0).into(),
            Self::Two => u16::from_ne_bytes([byte(0), byte(1)]).into(),
            Self::Four => u32::from_ne_bytes([byte(0), byte(1), byte(2), byte(3)]),
        }
    }
}
