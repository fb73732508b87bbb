//! Everything that can be timed: the lab's algorithms, and two searchers from other crates.

use aho_corasick::AhoCorasick;
use bytemuck::{NoUninit, cast_slice};

use crate::{Algorithm, Unit};

pub const UNSOUND_NOTE: &str =
    "scout-published is unsound: it keeps the paper's twin rule, which misses matches";

/// A unit that every contender can search.
pub trait AnyUnit: Unit + scout_search::Unit + NoUninit {}

impl<T: Unit + scout_search::Unit + NoUninit> AnyUnit for T {}

#[derive(Clone, Copy)]
pub enum Contender {
    Lab(&'static Algorithm),
    AhoCorasick,
    /// The vectorised engine, `scout_search::find`.
    Engine,
}

impl Contender {
    pub fn all() -> impl Iterator<Item = Self> {
        let lab = Algorithm::all().iter().map(Self::Lab);
        lab.chain([Self::AhoCorasick, Self::Engine])
    }

    pub fn named(name: &str) -> Result<Self, String> {
        Self::all().find(|contender| contender.name() == name).ok_or_else(|| {
            let names = Self::all().map(Self::label).collect::<Vec<_>>();
            format!("unknown algorithm. The names are:\n  {}", names.join("\n  "))
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Lab(algorithm) => algorithm.name(),
            Self::AhoCorasick => "aho-corasick",
            Self::Engine => "scout-search",
        }
    }

    /// The name as people see it.
    pub fn label(self) -> String {
        let mark = if self.is_sound() { "" } else { " (unsound)" };
        format!("{}{mark}", self.name())
    }

    pub fn idea(self) -> &'static str {
        match self {
            Self::Lab(algorithm) => algorithm.idea(),
            Self::AhoCorasick => {
                "The aho-corasick crate's automaton over the text's bytes, with its prefilters off."
            }
            Self::Engine => "The tuned engine, scout_search::find: scouts in vector lanes.",
        }
    }

    pub fn is_sound(self) -> bool {
        self.algorithm().is_none_or(Algorithm::is_sound)
    }

    /// Whether its preprocessing is quadratic, or fills a table for each unit of the needle.
    pub fn needs_a_short_needle(self) -> bool {
        match self {
            Self::Lab(algorithm) => {
                ["m²", "mσ"].iter().any(|cost| algorithm.preprocessing().contains(cost))
            }
            // The crate's DFA takes quadratic time to build for a periodic needle.
            Self::AhoCorasick => true,
            Self::Engine => false,
        }
    }

    /// The algorithm, if this is one whose work can be counted.
    pub fn algorithm(self) -> Option<&'static Algorithm> {
        match self {
            Self::Lab(algorithm) => Some(algorithm),
            Self::AhoCorasick | Self::Engine => None,
        }
    }

    #[inline]
    pub fn find<T: AnyUnit>(self, haystack: &[T], needle: &[T]) -> Option<usize> {
        match self {
            Self::Lab(algorithm) => algorithm.find(haystack, needle),
            Self::AhoCorasick => find_by_automaton(haystack, needle),
            Self::Engine => scout_search::find(haystack, needle),
        }
    }

    /// The size of the tables built for `needle`. The engine does not report its stack.
    pub fn table_bytes<T: AnyUnit>(self, needle: &[T]) -> Option<u64> {
        match self {
            Self::Lab(algorithm) => Some(algorithm.find_counted(needle, needle).1.table_bytes),
            Self::AhoCorasick => Some(automaton(needle)?.memory_usage() as u64),
            Self::Engine => None,
        }
    }
}

/// Fails only for a needle of gigabytes. With a prefilter, one needle would go to memchr instead.
fn automaton<T: AnyUnit>(needle: &[T]) -> Option<AhoCorasick> {
    let needles = [cast_slice::<T, u8>(needle)];
    AhoCorasick::builder().prefilter(false).build(needles).ok()
}

#[inline(never)]
fn find_by_automaton<T: AnyUnit>(haystack: &[T], needle: &[T]) -> Option<usize> {
    automaton(needle)?
        .find_overlapping_iter(cast_slice::<T, u8>(haystack))
        .find(|found| found.start() % size_of::<T>() == 0)
        .map(|found| found.start() / size_of::<T>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_byte_automaton_does_not_match_across_units() {
        let find = |haystack: &[u16]| Contender::AhoCorasick.find(haystack, &[0x6161]);
        assert_eq!(find(&[0x6100, 0x0061, 0x6100]), None);
        assert_eq!(find(&[0x6100, 0x6161]), Some(1));
    }
}
