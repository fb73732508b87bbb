//! The searches that make up a cell, and the jobs that run them.

use std::hint::black_box;

use scout_search::Unit;

use crate::needles::{self, Kind};
use crate::race::{Race, digest};

/// A cell takes needles until they cover this much text, so early matches mean many needles.
const CELL_BYTES: usize = 24 << 20;
const MAX_NEEDLES: usize = 4096;
/// Short haystacks are cut from this much text, which stays in the L1 cache as a caller's own would.
const POOL_BYTES: usize = 16 << 10;

/// One search: a needle, its haystack, and the part of that which it has to cover.
pub struct Query<'a, T = u8> {
    pub haystack: &'a [T],
    pub needle: Vec<T>,
    pub covered: &'a [T],
}

impl<'a, T: Unit> Query<'a, T> {
    pub fn forward(haystack: &'a [T], needle: Vec<T>) -> Self {
        let end =
            scout_search::find(haystack, &needle).map_or(haystack.len(), |at| at + needle.len());
        Self { haystack, needle, covered: &haystack[..end] }
    }

    /// A search that covers all of the haystack, as a count does.
    pub fn whole(haystack: &'a [T], needle: Vec<T>) -> Self {
        Self { haystack, needle, covered: haystack }
    }

    pub fn reverse(haystack: &'a [T], needle: Vec<T>) -> Self {
        let start = scout_search::rfind(haystack, &needle).unwrap_or(0);
        Self { haystack, needle, covered: &haystack[start..] }
    }
}

impl Race<'_> {
    /// A race over the bytes that `queries` cover.
    pub fn over<T>(queries: &[Query<T>]) -> Self {
        Self::new(queries.iter().map(|query| size_of_val(query.covered)).sum())
    }
}

/// Haystacks of `size` units from different places in `text`, each with a needle of its own.
/// There are none if the needle or the haystack does not fit.
pub fn scattered<T: Unit + From<u8>>(
    text: &[T],
    size: usize,
    len: usize,
    kind: Kind,
    seed: u64,
) -> impl Iterator<Item = (&[T], Vec<T>)> {
    let pool = text.len().min((POOL_BYTES / size_of::<T>()).max(size + size / 8));
    let mut random = fastrand::Rng::with_seed(seed ^ (size as u64) << 16);
    std::iter::from_fn(move || {
        size.checked_sub(len)?;
        let haystack = &text[random.usize(..=pool.checked_sub(size)?)..][..size];
        Some((haystack, needles::draw(haystack, len, kind, random.u64(..)).next()?))
    })
}

/// As many of `queries` as make a cell.
pub fn fill_cell<'a, T>(queries: impl Iterator<Item = Query<'a, T>>) -> Vec<Query<'a, T>> {
    fill(queries, CELL_BYTES, |query| size_of_val(query.covered))
}

/// Takes queries until their `cost` reaches `budget`.
pub fn fill<'a, T>(
    queries: impl Iterator<Item = Query<'a, T>>,
    budget: usize,
    cost: impl Fn(&Query<T>) -> usize,
) -> Vec<Query<'a, T>> {
    let mut spent = 0;
    let has_room = |query: &Query<T>| {
        let had_room = spent < budget;
        spent += cost(query);
        had_room
    };
    queries.take(MAX_NEEDLES).take_while(has_room).collect()
}

/// The job of running `search` on each of `queries`.
pub fn one_shot<'a, T>(
    queries: &'a [Query<T>],
    search: impl Fn(&[T], &[T]) -> Option<usize> + 'a,
) -> impl FnMut() -> u64 + 'a {
    move || {
        digest(
            black_box(queries)
                .iter()
                .map(|query| search(query.haystack, &query.needle).unwrap_or(usize::MAX)),
        )
    }
}

/// The same with a finder for each query, built beforehand.
pub fn prebuilt<'a, T, F: 'a>(
    queries: &'a [Query<T>],
    build: impl Fn(&'a [T]) -> F,
    search: impl Fn(&F, &[T]) -> Option<usize> + 'a,
) -> impl FnMut() -> u64 + 'a {
    let jobs: Vec<_> = queries.iter().map(|query| (build(&query.needle), query.haystack)).collect();
    move || {
        digest(
            black_box(&jobs)
                .iter()
                .map(|(finder, haystack)| search(finder, haystack).unwrap_or(usize::MAX)),
        )
    }
}
