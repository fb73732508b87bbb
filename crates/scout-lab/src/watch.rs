//! Observes a Scout search from outside, through the `==` of the elements that it is given.
//!
//! This is how the lab counts and traces `scout_search::paper::find` itself instead of a copy.
//! The operands tell a comparison's role: needle against haystack verifies a window, haystack
//! against needle is a step of the scout, and needle against needle is the twin test. A test in
//! `algorithms/scout.rs` pins that convention.

use std::cell::Cell;

use crate::meter::Meter;
use crate::metered::Text;
use crate::unit::Unit;

/// A form of Scout that needs nothing of its elements but equality.
pub trait Watchable {
    fn find<T: PartialEq>(haystack: &[T], needle: &[T]) -> Option<usize>;
}

/// What a comparison was for. An `index` is the needle's, a `position` the haystack's.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Test {
    Verify { index: usize, position: usize },
    March { position: usize },
    Twin { index: usize },
}

struct Watched<'a, T, F> {
    unit: T,
    in_needle: bool,
    offset: usize,
    observer: &'a F,
}

impl<T: PartialEq, F: Fn(Test, bool)> PartialEq for Watched<'_, T, F> {
    fn eq(&self, other: &Self) -> bool {
        let test = match (self.in_needle, other.in_needle) {
            (true, false) => Test::Verify { index: self.offset, position: other.offset },
            (true, true) => Test::Twin { index: self.offset },
            (false, _) => Test::March { position: self.offset },
        };
        let is_equal = self.unit == other.unit;
        (self.observer)(test, is_equal);
        is_equal
    }
}

/// Runs `S`, and tells `observer` of each comparison and whether it found its operands equal.
pub fn watch<S: Watchable, T: Copy + PartialEq>(
    haystack: &[T],
    needle: &[T],
    observer: impl Fn(Test, bool),
) -> Option<usize> {
    let observer = &observer;
    let wrap = |units: &[T], in_needle| -> Vec<_> {
        let watched = |(offset, &unit)| Watched { unit, in_needle, offset, observer };
        units.iter().enumerate().map(watched).collect()
    };
    S::find(&wrap(haystack, false), &wrap(needle, true))
}

/// Runs `S` bare if the meter is off, and watched if it is on.
#[inline(always)]
pub fn find_metered<S: Watchable, T: Unit, M: Meter>(
    haystack: Text<T, M>,
    needle: Text<T, M>,
) -> Option<usize> {
    if !M::IS_ON {
        return S::find(haystack.unmetered(), needle.unmetered());
    }
    let meter = needle.meter;
    let was_marching = Cell::new(false);
    watch::<S, T>(haystack.unmetered(), needle.unmetered(), |test, _| {
        let is_marching = matches!(test, Test::March { .. });
        let recruits = is_marching && !was_marching.get();
        was_marching.set(is_marching);
        meter.comparison();
        // The scout is a local variable, read from the needle once, as its march begins.
        let reads_two = recruits || matches!(test, Test::Verify { .. });
        meter.lookups(if reads_two { 2 } else { 1 });
    })
}
