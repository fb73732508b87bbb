//! The code units that the algorithms search.

use std::fmt::Debug;

use crate::entry::{Entries, Entry};

/// A code unit: `u8` for bytes and UTF-8, `u16` for UTF-16, `u32` for UTF-32.
///
/// The trait is sealed.
pub trait Unit: Sealed + Copy + Eq + Debug + Send + Sync + 'static {}

pub trait Sealed: Into<u32> {
    /// Whether different units can fall into one bucket of a table indexed by unit.
    const SHARES_BUCKETS: bool = size_of::<Self>() > 1;

    fn entry(entries: &Entries) -> &Entry<Self>;
}

macro_rules! unit {
    ($unit:ty, $field:ident) => {
        impl Unit for $unit {}

        impl Sealed for $unit {
            fn entry(entries: &Entries) -> &Entry<Self> {
                &entries.$field
            }
        }
    };
}

unit!(u8, bytes);
unit!(u16, utf16);
unit!(u32, utf32);
