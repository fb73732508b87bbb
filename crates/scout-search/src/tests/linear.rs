//! The linear bound, by counting work on inputs that make simple searches quadratic.

use super::oracle::{Sample, on_every_backend, widen};
use super::texts;
use crate::{Finder, meter};

/// A window can cost a filter's test and two comparisons, each of a vector, and little else. A quadratic
/// search of these inputs would cost thousands.
const MOST_WORK_PER_UNIT: usize = 200;

fn hostile_pairs(len: usize, needle_len: usize) -> Vec<(Vec<u8>, Vec<u8>)> {
    let haystacks = [
        texts::periodic(b"a", len),
        texts::broken_runs(needle_len - 1, len),
        texts::periodic(b"aab", len),
        texts::periodic(&texts::fibonacci(needle_len / 3), len),
        texts::fibonacci(len),
        texts::thue_morse(len),
    ];
    let mut pairs = Vec::new();
    for haystack in haystacks {
        pairs.push((haystack.clone(), haystack[..needle_len].to_vec()));
        for flaw in [0, needle_len / 2 + 7, needle_len - 1] {
            let mut needle = haystack[..needle_len].to_vec();
            needle[flaw] ^= b'a' ^ b'b';
            pairs.push((haystack.clone(), needle));
        }
    }
    pairs
}

/// The work of each operation, on each back end and hostile pair.
fn work<T: Sample>(len: usize, needle_len: usize, ignore_case: bool) -> Vec<usize> {
    let mut work = Vec::new();
    for (haystack, needle) in hostile_pairs(len, needle_len) {
        let (haystack, needle) = (&widen::<T>(&haystack)[..], widen::<T>(&needle));
        let finder = if ignore_case {
            Finder::new(&needle).ignore_ascii_case()
        } else {
            Finder::new(&needle)
        };
        for finder in on_every_backend(finder) {
            let operations: [&dyn Fn() -> usize; 7] = [
                &|| finder.find(haystack).unwrap_or(0),
                &|| finder.rfind(haystack).unwrap_or(0),
                &|| finder.count(haystack),
                &|| finder.find_iter(haystack).fold(0, |count, _| count + 1),
                &|| finder.rfind_iter(haystack).fold(0, |count, _| count + 1),
                &|| finder.find_overlapping_iter(haystack).fold(0, |count, _| count + 1),
                &|| finder.find_overlapping_iter(haystack).count(),
            ];
            for operation in operations {
                meter::take();
                operation();
                work.push(meter::take().iter().sum());
            }
        }
    }
    work
}

fn assert_linear<T: Sample>(len: usize, needle_len: usize, ignore_case: bool) {
    for (index, work) in work::<T>(len, needle_len, ignore_case).into_iter().enumerate() {
        let per_unit = work / (len + needle_len);
        assert!(
            per_unit <= MOST_WORK_PER_UNIT,
            "search {index} of {needle_len} in {len}: {per_unit} a unit"
        );
    }
}

#[test]
fn work_per_unit_is_bounded_as_both_lengths_grow() {
    for (len, needle_len) in [(10_000, 40), (10_000, 2000), (100_000, 20_000)] {
        assert_linear::<u8>(len, needle_len, false);
    }
}

#[test]
fn the_bound_holds_for_wide_units_and_ignoring_case() {
    assert_linear::<u16>(30_000, 6000, false);
    assert_linear::<u32>(30_000, 6000, false);
    assert_linear::<u8>(30_000, 6000, true);
}

/// The candidates are too sparse to be costly by their number, and each fails at another offset, so
/// no scout rules them out. Only the charge for the units compared brings in Two-Way.
#[test]
fn the_bound_holds_for_sparse_candidates_that_fail_late() {
    let (len, needle_len) = (200_000, 50_000);
    let mut haystack = texts::broken_runs(39, len);
    let needle = haystack[..needle_len].to_vec();
    haystack.iter_mut().step_by(needle_len - 1).for_each(|unit| *unit ^= b'a' ^ b'b');
    for finder in on_every_backend(Finder::new(&needle)) {
        meter::take();
        assert_eq!(finder.find(&haystack), None);
        let per_unit = meter::take().iter().sum::<usize>() / (len + needle_len);
        assert!(per_unit <= MOST_WORK_PER_UNIT, "{per_unit} a unit on {}", finder.backend());
    }
}
