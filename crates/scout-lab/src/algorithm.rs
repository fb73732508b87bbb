//! The one interface in front of every algorithm.

use std::cell::Cell;
use std::fmt;

use crate::entry::Entries;
use crate::meter::{Counts, Off};
use crate::metered::Text;
use crate::unit::Unit;

/// What each algorithm's file says of it.
pub struct About {
    pub name: &'static str,
    pub idea: &'static str,
    pub preprocessing: &'static str,
    pub worst_case: &'static str,
    pub space: &'static str,
    pub source: &'static str,
}

/// A substring search algorithm.
///
/// Costs are written for a haystack of n units, a needle of m and a table of σ = 256 buckets.
pub struct Algorithm {
    pub(crate) about: About,
    pub(crate) is_sound: bool,
    pub(crate) entries: Entries,
}

impl Algorithm {
    /// Finds the first occurrence of `needle`, preprocessing it afresh. An empty needle is at 0.
    #[inline]
    pub fn find<T: Unit>(&self, haystack: &[T], needle: &[T]) -> Option<usize> {
        let search = T::entry(&self.entries).timed;
        unless_trivial(haystack, needle, || {
            search(Text::new(haystack, Off), Text::new(needle, Off))
        })
    }

    /// Runs the same code as [`find`](Self::find), and counts its work.
    pub fn find_counted<T: Unit>(&self, haystack: &[T], needle: &[T]) -> (Option<usize>, Counts) {
        let search = T::entry(&self.entries).counted;
        let meter = &Cell::default();
        let found = unless_trivial(haystack, needle, || {
            search(Text::new(haystack, meter), Text::new(needle, meter))
        });
        (found, meter.get())
    }

    /// The name that the command knows it by, such as `boyer-moore`.
    pub fn name(&self) -> &'static str {
        self.about.name
    }

    /// Whether it is right on every input. Only `scout-published` is not.
    pub fn is_sound(&self) -> bool {
        self.is_sound
    }

    /// How it works, in a sentence.
    pub fn idea(&self) -> &'static str {
        self.about.idea
    }

    /// The time that it spends before it searches.
    pub fn preprocessing(&self) -> &'static str {
        self.about.preprocessing
    }

    /// The time that the search takes at worst.
    pub fn worst_case(&self) -> &'static str {
        self.about.worst_case
    }

    /// The memory that it needs.
    pub fn space(&self) -> &'static str {
        self.about.space
    }

    /// Where it was published.
    pub fn source(&self) -> &'static str {
        self.about.source
    }
}

impl fmt::Debug for Algorithm {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Algorithm").field(&self.name()).finish()
    }
}

/// Settles the edge cases, so that every algorithm may assume 1 ≤ m ≤ n.
#[inline(always)]
fn unless_trivial<T>(
    haystack: &[T],
    needle: &[T],
    search: impl FnOnce() -> Option<usize>,
) -> Option<usize> {
    if needle.is_empty() {
        Some(0)
    } else if needle.len() > haystack.len() {
        None
    } else {
        search()
    }
}
