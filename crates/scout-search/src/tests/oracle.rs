//! The naive search, and the comparison of every operation with it.

use std::sync::LazyLock;

use crate::arch::Cpu;
use crate::{Backend, Finder, Unit};

/// A unit that tests can make from a byte.
pub trait Sample: Unit {
    /// Keeps ASCII, and moves other bytes to where they share a low byte with ASCII.
    fn from_byte(byte: u8) -> Self;
    fn code(self) -> u32;
}

macro_rules! sample {
    ($unit:ty, $high:expr) => {
        impl Sample for $unit {
            fn from_byte(byte: u8) -> Self {
                let code = if byte < 0x80 { byte.into() } else { $high | u32::from(byte & 0x7F) };
                code.try_into().unwrap()
            }

            fn code(self) -> u32 {
                self.into()
            }
        }
    };
}
sample!(u8, 0x80);
sample!(u16, 0x8000);
sample!(u32, 0x8000_0000);
sample!(char, 0x1_0000);

pub fn widen<T: Sample>(bytes: &[u8]) -> Vec<T> {
    bytes.iter().map(|&byte| T::from_byte(byte)).collect()
}

/// Runs the generic function `$test` at every width.
macro_rules! at_every_width {
    ($test:ident($($argument:expr),*)) => {{
        $test::<u8>($($argument),*);
        $test::<u16>($($argument),*);
        $test::<u32>($($argument),*);
        $test::<char>($($argument),*);
    }};
}
pub(crate) use at_every_width;

pub fn naive<T: PartialEq>(haystack: &[T], needle: &[T]) -> Vec<usize> {
    let windows = (haystack.len() + 1).saturating_sub(needle.len());
    (0..windows).filter(|&at| needle.iter().zip(&haystack[at..]).all(|(a, b)| a == b)).collect()
}

fn spaced(offsets: impl Iterator<Item = usize>, gap: usize) -> Vec<usize> {
    let mut kept: Vec<usize> = Vec::new();
    for offset in offsets {
        if kept.last().is_none_or(|last| last.abs_diff(offset) >= gap) {
            kept.push(offset);
        }
    }
    kept
}

/// The right answers for one haystack and needle.
pub struct Expected {
    pub overlapping: Vec<usize>,
    pub forward: Vec<usize>,
    pub reverse: Vec<usize>,
}

impl Expected {
    pub fn new<T: PartialEq>(haystack: &[T], needle: &[T]) -> Self {
        let overlapping = naive(haystack, needle);
        let forward = spaced(overlapping.iter().copied(), needle.len());
        let reverse = spaced(overlapping.iter().rev().copied(), needle.len());
        Self { overlapping, forward, reverse }
    }

    pub fn ignoring_case<T: Sample>(haystack: &[T], needle: &[T]) -> Self {
        let lower = |unit: &T| {
            u8::try_from(unit.code()).map_or(unit.code(), |byte| byte.to_ascii_lowercase().into())
        };
        let [haystack, needle] =
            [haystack, needle].map(|units| units.iter().map(lower).collect::<Vec<_>>());
        Self::new(&haystack, &needle)
    }

    pub fn check_finder<T: Unit>(&self, haystack: &[T], finder: &Finder<T>) {
        let wrong = [
            ("find", finder.find(haystack) != self.forward.first().copied()),
            ("rfind", finder.rfind(haystack) != self.reverse.first().copied()),
            ("contains", finder.contains(haystack) == self.forward.is_empty()),
            ("count", finder.count(haystack) != self.forward.len()),
            ("find_iter", !same(finder.find_iter(haystack), &self.forward)),
            ("rfind_iter", !same(finder.rfind_iter(haystack), &self.reverse)),
            ("overlapping", !same(finder.find_overlapping_iter(haystack), &self.overlapping)),
        ];
        report(&wrong, haystack, finder);
    }

    pub fn check_sizes<T: Unit>(&self, haystack: &[T], finder: &Finder<T>) {
        let (forward, reverse) = (finder.find_iter(haystack), finder.rfind_iter(haystack));
        let overlapping = finder.find_overlapping_iter(haystack);
        let wrong = [
            ("the size of find_iter", !same_in_size(forward, &self.forward)),
            ("the size of rfind_iter", !same_in_size(reverse, &self.reverse)),
            ("the size of overlapping", !same_in_size(overlapping, &self.overlapping)),
        ];
        report(&wrong, haystack, finder);
    }

    pub fn check_one_shot<T: Unit>(&self, haystack: &[T], needle: &[T]) {
        let wrong = [
            ("find", crate::find(haystack, needle) != self.forward.first().copied()),
            ("rfind", crate::rfind(haystack, needle) != self.reverse.first().copied()),
            ("contains", crate::contains(haystack, needle) == self.forward.is_empty()),
            ("count", crate::count(haystack, needle) != self.forward.len()),
            ("find_iter", !same(crate::find_iter(haystack, needle), &self.forward)),
            ("rfind_iter", !same(crate::rfind_iter(haystack, needle), &self.reverse)),
            (
                "overlapping",
                !same(crate::find_overlapping_iter(haystack, needle), &self.overlapping),
            ),
        ];
        report(&wrong, haystack, &needle);
    }
}

fn same(mut offsets: impl Iterator<Item = usize>, expected: &[usize]) -> bool {
    expected.iter().all(|&offset| offsets.next() == Some(offset)) && offsets.next().is_none()
}

/// The same, and they must keep within their hint of size, and count what is left halfway.
fn same_in_size(mut offsets: impl Iterator<Item = usize> + Clone, expected: &[usize]) -> bool {
    (0..=expected.len()).all(|index| {
        let (left, (least, most)) = (expected.len() - index, offsets.size_hint());
        (least..=most.unwrap()).contains(&left)
            && (index != expected.len() / 2 || offsets.clone().count() == left)
            && offsets.next() == expected.get(index).copied()
    })
}

fn report<T: Unit>(wrong: &[(&str, bool)], haystack: &[T], searcher: &dyn core::fmt::Debug) {
    for (operation, is_wrong) in wrong {
        let (len, start) = (haystack.len(), &haystack[..haystack.len().min(300)]);
        assert!(
            !is_wrong,
            "{operation} is wrong for {searcher:?} in {len} units starting {start:?}"
        );
    }
}

/// Each instruction set of this CPU, and the model of the widest.
pub fn every_cpu() -> impl Iterator<Item = Cpu> {
    // Under emulation only the CPU's own back end runs: the native run has covered the others.
    static IS_EMULATED: LazyLock<bool> =
        LazyLock::new(|| std::env::var_os("SCOUT_EXPECTED_BACKEND").is_some());
    let all = Backend::available().map(|backend| Cpu::new(backend).unwrap()).chain([Cpu::MODEL]);
    all.take(if *IS_EMULATED { 1 } else { usize::MAX })
}

pub fn on_every_backend<'n, T: Unit>(finder: Finder<'n, T>) -> impl Iterator<Item = Finder<'n, T>> {
    every_cpu().map(move |cpu| {
        let mut finder = finder.clone();
        finder.plan.cpu = cpu;
        finder
    })
}

/// Checks every operation, one-shot and on every back end, and returns the right answers.
pub fn check<T: Unit>(haystack: &[T], needle: &[T]) -> Expected {
    let expected = Expected::new(haystack, needle);
    expected.check_one_shot(haystack, needle);
    expected.check_sizes(haystack, &Finder::new(needle));
    on_every_backend(Finder::new(needle))
        .for_each(|finder| expected.check_finder(haystack, &finder));
    expected
}

pub fn check_ignoring_case<T: Sample>(haystack: &[T], needle: &[T]) {
    let expected = Expected::ignoring_case(haystack, needle);
    expected.check_sizes(haystack, &Finder::new(needle).ignore_ascii_case());
    on_every_backend(Finder::new(needle).ignore_ascii_case())
        .for_each(|finder| expected.check_finder(haystack, &finder));
}
