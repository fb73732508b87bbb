//! An automaton as a full table: a step is one load, with no branch.
//!
//! Bytes that no needle tells apart share a column, which has an entry for each state. It is the
//! faster form for as long as it fits a cache.

use alloc::vec::Vec;

use super::lanes::{ROOT, State, Steps};
use crate::meter::{self, Stage};
use crate::multi::memory;

pub struct Table {
    /// Where each byte's column starts in `next`.
    columns: [u32; 256],
    next: Vec<u16>,
    longest: Vec<u32>,
}

impl Table {
    pub const MAX_STATES: usize = 1 << 16;

    /// `longest` has an entry for each state, and `u32::MAX` in those without a needle.
    pub fn new(columns: [u32; 256], next: Vec<u16>, longest: Vec<u32>) -> Self {
        let states = longest.len();
        assert!(columns.iter().all(|&column| column as usize + states <= next.len()));
        assert!(usize::from(next.iter().fold(0, |most, &state| state.max(most))) < states);
        Self { columns, next, longest }
    }

    pub fn memory_usage(&self) -> usize {
        memory::usage(&self.next) + memory::usage(&self.longest)
    }

    /// # Safety
    /// `state` must be one of this table's.
    #[inline(always)]
    unsafe fn step_unchecked(&self, state: usize, byte: u8) -> (usize, u32) {
        // SAFETY: `new` checked that each column has an entry for each state, which is a state.
        unsafe {
            let column = self.next.as_ptr().add(self.columns[usize::from(byte)] as usize);
            let next = *column.add(state);
            (next.into(), *self.longest.get_unchecked(usize::from(next)))
        }
    }

    /// Whether any needle occurs in `text`. It stops at the first that a lane meets. No needle may
    /// be longer than `reach + 1`.
    #[inline]
    pub fn finds_any(&self, text: &[u8], reach: usize) -> bool {
        // Where needles are this common, one often opens the text (`multi-hostile`, indentation).
        const HEAD: usize = 6;
        if self.finds_any_in::<1>(&text[..text.len().min(HEAD)], reach) {
            return true;
        }
        // Each lane reads the reach again, which on a short text is most of it (`multi-rows`, 24 bytes).
        match text.len() < 2 * reach + 16 {
            true => self.finds_any_in::<1>(text, reach),
            false => self.finds_any_in::<3>(text, reach),
        }
    }

    #[inline(always)]
    fn finds_any_in<const LANES: usize>(&self, text: &[u8], reach: usize) -> bool {
        let spacing = text.len().saturating_sub(reach) / LANES;
        let mut states = [ROOT as usize; LANES];
        for at in (0..text.len() - (LANES - 1) * spacing).rev() {
            meter::record(Stage::Automaton, LANES);
            let mut all = u32::MAX;
            for (lane, state) in states.iter_mut().enumerate() {
                // SAFETY: the last lane starts at the text's end, and the states are this table's.
                let (next, longest) = unsafe {
                    self.step_unchecked(*state, *text.get_unchecked(lane * spacing + at))
                };
                (*state, all) = (next, all & longest);
            }
            if all != u32::MAX {
                return true;
            }
        }
        false
    }
}

impl Steps for Table {
    #[inline(always)]
    fn step(&self, state: State, byte: u8) -> State {
        self.next[self.columns[usize::from(byte)] as usize + state as usize].into()
    }

    #[inline(always)]
    fn longest(&self, state: State) -> u32 {
        self.longest[state as usize]
    }

    #[inline(always)]
    unsafe fn run<const LANES: usize, const IS_OVERLAP: bool>(
        &self,
        states: &mut [State; LANES],
        text: *const u8,
        longest: *mut u32,
        spacing: usize,
        len: usize,
    ) {
        let mut lanes = states.map(|state| state as usize);
        for at in (0..len).rev() {
            for (lane, state) in lanes.iter_mut().enumerate() {
                let at = lane * spacing + at;
                // SAFETY: the caller vouches for the offset and the state.
                unsafe {
                    let needle;
                    (*state, needle) = self.step_unchecked(*state, *text.add(at));
                    if !IS_OVERLAP || lane == LANES - 1 {
                        *longest.add(at) = needle;
                    }
                }
            }
        }
        *states = lanes.map(|state| state as State);
    }
}
