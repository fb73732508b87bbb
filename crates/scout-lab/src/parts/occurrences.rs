//! The Skip family's index: for each bucket, the needle indices that hold it.

use crate::meter::Meter;
use crate::metered::{BUCKETS, BucketTable, NONE, Table, Text};
use crate::unit::Unit;

pub struct Occurrences<M> {
    last: BucketTable<usize, M>,
    previous: Table<usize, M>,
}

impl<M: Meter> Occurrences<M> {
    #[inline(always)]
    pub fn new<T: Unit>(needle: Text<T, M>) -> Self {
        let mut last = Table::from_entries([NONE; BUCKETS], needle.meter);
        let mut previous = Table::filled(NONE, needle.len(), needle.meter);
        for index in 0..needle.len() {
            let bucket = needle.at(index).bucket();
            previous.set(index, last.get(bucket));
            last.set(bucket, index);
        }
        Self { last, previous }
    }

    /// The windows, in order, that agree with the needle at every mth unit of the haystack.
    #[inline(always)]
    pub fn windows<T: Unit>(
        &self,
        haystack: Text<T, M>,
        needle: Text<T, M>,
    ) -> impl Iterator<Item = usize> {
        let last_window = haystack.len() - needle.len();
        (needle.len() - 1..haystack.len())
            .step_by(needle.len())
            .flat_map(move |sample| {
                let last = self.last.get(haystack.at(sample).bucket());
                chain(last, &self.previous).map(move |index| sample - index)
            })
            .take_while(move |&window| window <= last_window)
    }
}

/// The indices of a list linked through `previous`, from `last` down.
#[inline(always)]
pub fn chain<M: Meter>(last: usize, previous: &Table<usize, M>) -> impl Iterator<Item = usize> {
    let present = |index| (index != NONE).then_some(index);
    std::iter::successors(present(last), move |&index| present(previous.get(index)))
}
