//! The fallback that keeps a search linear: an Aho-Corasick automaton of the reversed needles.
//!
//! Run backwards, its state at each offset tells the longest needle that starts there. A forward
//! automaton would have to read on past each match, again and again, to rule out a longer one.

use alloc::vec;
use alloc::vec::Vec;
use core::hash::BuildHasher;
use core::ops::Range;
use std::hash::RandomState;

use aho_corasick::Anchored;
use aho_corasick::automaton::{Automaton as _, StateID};
use aho_corasick::nfa::noncontiguous::NFA;

use super::needles::{Case, Id, NO_NEEDLE, Needles};
use crate::meter::{self, Stage};

/// Marks a state whose longest needle is not yet known.
const UNKNOWN: Id = NO_NEEDLE - 1;
/// The memory that building takes at its peak, for each byte of the needles.
const PEAK_BYTES_PER_BYTE: usize = 80;

/// Unwinds with a `TryReserveError` unless `bytes` can be allocated. A failed allocation would abort,
/// where this lets the caller go on. A panic would not do, since its backtrace needs memory too.
fn ensure_room(bytes: usize) {
    let mut room = Vec::<u8>::new();
    if let Err(error) = room.try_reserve_exact(bytes) {
        std::eprintln!(
            "scout: no memory for the {bytes} bytes that these needles take on this text"
        );
        std::panic::resume_unwind(alloc::boxed::Box::new(error));
    }
    core::hint::black_box(room);
}

pub struct Automaton {
    nfa: NFA,
    start: StateID,
    ending: [u8; 4],
    /// For each state, the longest needle that its text ends with.
    longest: Vec<Id>,
}

impl Automaton {
    pub fn new(needles: &Needles) -> Self {
        ensure_room(needles.total_len().saturating_mul(PEAK_BYTES_PER_BYTE));
        // The crate would list in each state all needles that end there, which takes more than
        // linear memory for `a`, `aa`, `aaa`… and a long run of `a`. A random ending on each
        // pattern keeps those lists empty. No answer depends on it.
        Self::with_ending(needles, (RandomState::new().hash_one(()) as u32).to_le_bytes())
    }

    pub fn with_ending(needles: &Needles, ending: [u8; 4]) -> Self {
        let pattern =
            |needle: &[u8]| needle.iter().rev().chain(&ending).copied().collect::<Vec<_>>();
        let nfa = NFA::builder()
            .prefilter(false)
            .dense_depth(1)
            .build(needles.iter().map(pattern))
            .expect("the limits on needles keep the states under 2^31");
        let start = nfa.start_state(Anchored::No).expect("an NFA supports unanchored search");
        let mut automaton = Self { nfa, start, ending, longest: Vec::new() };
        automaton.longest = automaton.longest_by_state(needles);
        automaton
    }

    /// A state that is no needle has the longest needle of its failure state: the state that the
    /// same text leads to without its first byte.
    fn longest_by_state(&self, needles: &Needles) -> Vec<Id> {
        let (mut longest, mut failures) = (vec![], vec![]);
        let mut set = |state: StateID, id: Id, failure: StateID| {
            let len = longest.len().max(state.as_usize() + 1);
            longest.resize(len, UNKNOWN);
            failures.resize(len, self.start);
            longest[state] = id.min(longest[state]);
            failures[state] = failure;
        };
        set(self.start, UNKNOWN, self.start);
        for (id, needle) in needles.iter().enumerate() {
            let (mut state, mut failure) = (self.start, self.start);
            for (depth, &byte) in needle.iter().rev().enumerate() {
                state = self.step(state, byte);
                failure = if depth == 0 { self.start } else { self.step(failure, byte) };
                set(state, UNKNOWN, failure);
            }
            set(state, id as Id, failure);
            // A text that holds the ending by chance leads through these states.
            for &byte in &self.ending {
                (state, failure) = (self.step(state, byte), self.step(failure, byte));
                set(state, UNKNOWN, failure);
            }
        }
        longest[self.start] = NO_NEEDLE;
        let mut path = Vec::new();
        for mut state in 0..longest.len() {
            while longest[state] == UNKNOWN {
                path.push(state);
                state = failures[state].as_usize();
            }
            let id = longest[state];
            path.drain(..).for_each(|state| longest[state] = id);
        }
        longest
    }

    #[inline(always)]
    fn step(&self, state: StateID, byte: u8) -> StateID {
        self.nfa.next_state(Anchored::No, state, byte)
    }

    /// Gives `visit` each of `starts` at which a needle occurs, from the last, and the longest
    /// needle there. It reads on past `starts` by the length of the longest needle.
    pub fn scan(
        &self,
        needles: &Needles,
        text: &[u8],
        starts: Range<usize>,
        mut visit: impl FnMut(usize, Id),
    ) {
        let end = text.len().min(starts.end + needles.longest);
        meter::record(Stage::Automaton, end - starts.start);
        let mut state = self.start;
        for at in (starts.start..end).rev() {
            let byte = text[at];
            let byte = if needles.case == Case::Exact { byte } else { byte.to_ascii_lowercase() };
            state = self.step(state, byte);
            if at < starts.end && self.longest[state] != NO_NEEDLE {
                visit(at, self.longest[state]);
            }
        }
    }
}
