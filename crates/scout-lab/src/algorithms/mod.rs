//! The algorithms, one a file. Each has an `ABOUT`, and a `find` that may assume 1 ≤ m ≤ n.

mod alpha_skip;
mod apostolico_giancarlo;
mod berry_ravindran;
mod boyer_moore;
mod brute_force;
mod finite_automaton;
mod horspool;
mod karp_rabin;
mod kmp_skip;
mod knuth_morris_pratt;
mod maximal_shift;
mod morris_pratt;
mod optimal_mismatch;
mod prelude;
mod python_fast;
mod raita;
mod reverse_colussi;
mod rolling_sum;
mod rolling_xor;
pub mod scout;
pub mod scout_published;
mod scout_simple;
mod scout_simple_twin;
mod scout_sunday;
mod scout_twin;
mod scout_variant;
mod skip;
mod smith;
mod sunday_quick;
mod tuned_boyer_moore;
mod turbo_boyer_moore;
mod zhu_takaoka;

use crate::algorithm::Algorithm;
use crate::entry::{Entries, Entry};

impl Algorithm {
    /// Every algorithm: the paper's own, then those that it compares them with.
    ///
    /// One of them gives wrong answers on purpose: see [`is_sound`](Self::is_sound).
    pub fn all() -> &'static [Self] {
        ALL
    }

    /// The algorithm with this [`name`](Self::name), if there is one.
    pub fn named(name: &str) -> Option<&'static Self> {
        ALL.iter().find(|algorithm| algorithm.name() == name)
    }
}

macro_rules! entry {
    ($module:ident) => {
        Entry { timed: $module::find, counted: |haystack, needle| $module::find(haystack, needle) }
    };
}

macro_rules! algorithm {
    ($module:ident) => {
        algorithm!($module, is_sound = true)
    };
    ($module:ident, is_sound = $is_sound:literal) => {
        Algorithm {
            about: $module::ABOUT,
            is_sound: $is_sound,
            entries: Entries {
                bytes: entry!($module),
                utf16: entry!($module),
                utf32: entry!($module),
            },
        }
    };
}

static ALL: &[Algorithm] = &[
    algorithm!(scout),
    algorithm!(scout_published, is_sound = false),
    algorithm!(scout_simple),
    algorithm!(scout_simple_twin),
    algorithm!(scout_twin),
    algorithm!(scout_variant),
    algorithm!(scout_sunday),
    algorithm!(rolling_sum),
    algorithm!(rolling_xor),
    algorithm!(brute_force),
    algorithm!(morris_pratt),
    algorithm!(knuth_morris_pratt),
    algorithm!(finite_automaton),
    algorithm!(karp_rabin),
    algorithm!(boyer_moore),
    algorithm!(turbo_boyer_moore),
    algorithm!(tuned_boyer_moore),
    algorithm!(horspool),
    algorithm!(smith),
    algorithm!(raita),
    algorithm!(sunday_quick),
    algorithm!(maximal_shift),
    algorithm!(optimal_mismatch),
    algorithm!(zhu_takaoka),
    algorithm!(berry_ravindran),
    algorithm!(reverse_colussi),
    algorithm!(apostolico_giancarlo),
    algorithm!(skip),
    algorithm!(kmp_skip),
    algorithm!(alpha_skip),
    algorithm!(python_fast),
];
