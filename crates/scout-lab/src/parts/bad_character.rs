//! Shifts that bring a haystack unit, or a pair of them, under its last occurrence in the needle.
//!
//! Units that share a bucket share the smallest of their shifts, which is safe for all of them.

use crate::meter::Meter;
use crate::metered::{BUCKETS, BucketTable, Char, Table, Text, cell, narrow};
use crate::unit::Unit;

pub struct Shifts<M>(BucketTable<u32, M>);

impl<M: Meter> Shifts<M> {
    /// Boyer and Moore's table, for the window's last unit.
    #[inline(always)]
    pub fn for_last_unit<T: Unit>(needle: Text<T, M>) -> Self {
        Self::for_index(needle, needle.len() - 1)
    }

    /// Sunday's table, for the unit just past the window.
    #[inline(always)]
    pub fn for_next_unit<T: Unit>(needle: Text<T, M>) -> Self {
        Self::for_index(needle, needle.len())
    }

    #[inline(always)]
    fn for_index<T: Unit>(needle: Text<T, M>, probe: usize) -> Self {
        let mut shifts = Self(Table::from_entries([narrow(probe + 1); BUCKETS], needle.meter));
        for index in 0..probe {
            shifts.set(needle.at(index), probe - index);
        }
        shifts
    }

    #[inline(always)]
    pub fn get<T: Unit>(&self, unit: Char<T, M>) -> usize {
        self.0.get(unit.bucket()) as usize
    }

    #[inline(always)]
    pub fn set<T: Unit>(&mut self, unit: Char<T, M>, shift: usize) {
        self.0.set(unit.bucket(), narrow(shift));
    }

    /// The shift for a unit that mismatched `matched` units before the window's end; maybe 0.
    #[inline(always)]
    pub fn after_matching<T: Unit>(&self, unit: Char<T, M>, matched: usize) -> usize {
        self.get(unit).saturating_sub(matched)
    }
}

pub struct PairShifts<M>(Table<u32, M>);

impl<M: Meter> PairShifts<M> {
    /// The table for a pair whose second unit stands at index `probe` of the window.
    pub fn for_index<T: Unit>(needle: Text<T, M>, probe: usize) -> Self {
        // Whatever the first unit is, the second may begin the needle.
        let mut row = [narrow(probe + 1); BUCKETS];
        row[needle.at(0).bucket()] = narrow(probe);
        let mut shifts = Table::from_entries(row.repeat(BUCKETS), needle.meter);
        for index in 1..probe.min(needle.len()) {
            let pair = cell(needle.at(index - 1).bucket(), needle.at(index).bucket());
            shifts.set(pair, narrow(probe - index));
        }
        // A pair wholly past the window may have its first unit end the needle.
        if probe > needle.len() {
            let last = needle.at(needle.len() - 1).bucket();
            for second in 0..BUCKETS {
                shifts.set(cell(last, second), narrow(probe - needle.len()));
            }
        }
        Self(shifts)
    }

    /// The shift for the pair whose second unit is at `position`.
    #[inline(always)]
    pub fn get<T: Unit>(&self, haystack: Text<T, M>, position: usize) -> usize {
        let pair = cell(haystack.at(position - 1).bucket(), haystack.at(position).bucket());
        self.0.get(pair) as usize
    }
}
