//! Seeded needles for a haystack.

use std::cell::LazyCell;

use fastrand::Rng;

/// Mutations tried with the text's own units, before a unit that it lacks.
const NATIVE_TRIES: usize = 24;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Cut from the text at a random place.
    Cut,
    /// Cut, and then changed in one unit so that it occurs nowhere.
    Absent,
}

impl Kind {
    pub const BOTH: [Self; 2] = [Self::Cut, Self::Absent];

    pub fn name(self) -> &'static str {
        match self {
            Self::Cut => "cut",
            Self::Absent => "absent",
        }
    }
}

/// Endless needles of `len` units, or none if no absent needle of that length can be found.
pub fn draw<T: scout_search::Unit + From<u8>>(
    haystack: &[T],
    len: usize,
    kind: Kind,
    seed: u64,
) -> impl Iterator<Item = Vec<T>> {
    let mut random = Rng::with_seed(seed ^ (len as u64) << 32);
    let foreign = LazyCell::new(|| {
        let is_foreign = |unit: &T| !scout_search::contains(haystack, &[*unit]);
        (1..=u8::MAX).map(T::from).filter(is_foreign).take(8).collect::<Vec<T>>()
    });
    std::iter::from_fn(move || {
        (0..1000 * NATIVE_TRIES).find_map(|tries| {
            let mut needle = haystack[random.usize(..=haystack.len() - len)..][..len].to_vec();
            if kind == Kind::Cut {
                return Some(needle);
            }
            let units =
                if tries < NATIVE_TRIES || foreign.is_empty() { haystack } else { &foreign };
            needle[random.usize(..len)] = units[random.usize(..units.len())];
            (!scout_search::contains(haystack, &needle)).then_some(needle)
        })
    })
}
