//! Strings, units and tables that report their own use, so that an algorithm cannot forget to.

use std::marker::PhantomData;
use std::ops::RangeInclusive;

use crate::meter::Meter;

/// A table indexed by unit has one entry for each value of the unit's low byte.
pub const BUCKETS: usize = 1 << u8::BITS;

/// Marks a table entry that holds no index.
pub const NONE: usize = usize::MAX;

/// A haystack or a needle. Each read is a lookup.
#[derive(Clone, Copy)]
pub struct Text<'a, T, M> {
    units: &'a [T],
    pub meter: M,
}

impl<'a, T: Copy + Eq, M: Meter> Text<'a, T, M> {
    pub fn new(units: &'a [T], meter: M) -> Self {
        Self { units, meter }
    }

    pub fn len(self) -> usize {
        self.units.len()
    }

    #[inline(always)]
    pub fn at(self, index: usize) -> Char<T, M> {
        self.read(self.units[index])
    }

    /// The first position within `range` that holds `wanted`.
    #[inline(always)]
    pub fn position(self, wanted: Char<T, M>, range: RangeInclusive<usize>) -> Option<usize> {
        let start = *range.start();
        let mut units = self.units.get(range)?.iter();
        Some(start + units.position(|&unit| self.read(unit) == wanted)?)
    }

    /// The bare units, for code that is counted from outside by [`crate::watch`].
    pub fn unmetered(self) -> &'a [T] {
        self.units
    }

    #[inline(always)]
    fn read(self, unit: T) -> Char<T, M> {
        self.meter.lookups(1);
        Char { unit, meter: self.meter }
    }
}

/// A unit held in a local variable. Each `==` or `!=` is a comparison.
#[derive(Clone, Copy)]
pub struct Char<T, M> {
    unit: T,
    meter: M,
}

impl<T: Copy + Into<u32>, M: Meter> Char<T, M> {
    #[inline(always)]
    pub fn value(self) -> u32 {
        self.unit.into()
    }

    /// The index into a table of [`BUCKETS`] entries. The low byte is a hash that costs nothing,
    /// and tells the letters of any one alphabet apart.
    #[inline(always)]
    pub fn bucket(self) -> usize {
        self.value() as usize & (BUCKETS - 1)
    }

    #[inline(always)]
    pub fn shares_bucket_with(self, other: Self) -> bool {
        self.meter.comparison();
        self.bucket() == other.bucket()
    }
}

impl<T: Eq, M: Meter> PartialEq for Char<T, M> {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.meter.comparison();
        self.unit == other.unit
    }
}

/// An array that an algorithm builds. Each read or write is a lookup, and so is filling an entry.
pub struct Table<V, M, Storage = Vec<V>> {
    entries: Storage,
    meter: M,
    entry: PhantomData<V>,
}

/// A table indexed by [`Char::bucket`]. It lives on the stack, to spare short searches an allocation.
pub type BucketTable<V, M> = Table<V, M, [V; BUCKETS]>;

impl<V: Copy, M: Meter> Table<V, M> {
    pub fn filled(value: V, len: usize, meter: M) -> Self {
        Self::from_entries(vec![value; len], meter)
    }
}

impl<V: Copy, M: Meter, Storage: AsRef<[V]> + AsMut<[V]>> Table<V, M, Storage> {
    #[inline(always)]
    pub fn from_entries(entries: Storage, meter: M) -> Self {
        meter.lookups(entries.as_ref().len());
        meter.record(|counts| counts.table_bytes += size_of_val(entries.as_ref()) as u64);
        Self { entries, meter, entry: PhantomData }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> V {
        self.meter.lookups(1);
        self.entries.as_ref()[index]
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, value: V) {
        self.meter.lookups(1);
        self.entries.as_mut()[index] = value;
    }
}

/// The index of a bucket's entry in a flat table that has rows of [`BUCKETS`] entries.
#[inline(always)]
pub fn cell(row: usize, bucket: usize) -> usize {
    (row << u8::BITS) | bucket
}

/// Narrows a shift for a table of 32-bit entries. Saturating is safe: a shorter shift skips less.
#[inline(always)]
pub fn narrow(shift: usize) -> u32 {
    u32::try_from(shift).unwrap_or(u32::MAX)
}
