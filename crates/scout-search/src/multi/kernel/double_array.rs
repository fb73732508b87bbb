//! An automaton as a double array, which takes 16 bytes for a state however many bytes it knows.
//!
//! The child of a state for a byte lies at the state's `base` plus the byte's label, if the slot
//! there names the state as its parent. Otherwise the byte is tried again in the failure state.

use alloc::vec::Vec;

use super::lanes::{ROOT, State, Steps};
use crate::multi::memory;

#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub struct Slot {
    pub base: u32,
    pub parent: State,
    /// The state for the longest proper suffix of what this one has read.
    pub failure: State,
    pub longest: u32,
}

impl Slot {
    pub const FREE: Self = Self { base: 0, parent: State::MAX, failure: ROOT, longest: u32::MAX };

    /// The state after the byte with this label, in an automaton whose slots these are.
    #[inline(always)]
    pub fn step(slots: &[Self], mut state: State, label: u32) -> State {
        loop {
            let slot = slots[state as usize];
            if slots[(slot.base + label) as usize].parent == state {
                return slot.base + label;
            } else if state == ROOT {
                return ROOT;
            }
            state = slot.failure;
        }
    }
}

/// What a step needs to know of a byte.
#[derive(Clone, Copy)]
#[repr(C, align(16))]
struct Entry {
    label: u32,
    /// No bits if no needle has the byte, so that it fails straight to the root, and else all.
    failure_mask: State,
    from_root: State,
}

pub struct DoubleArray {
    entries: Vec<Entry>,
    slots: Vec<Slot>,
}

impl DoubleArray {
    /// A byte that no needle has must have the label 0.
    pub fn new(labels: &[u16; 256], slots: Vec<Slot>) -> Result<Self, memory::OutOfMemory> {
        let last_label = usize::from(labels.iter().fold(0, |most, &label| label.max(most)));
        let is_inside = |slot: &Slot| {
            (slot.base as usize + last_label).max(slot.failure as usize) < slots.len()
        };
        assert!((1..=State::MAX as usize).contains(&slots.len()) && slots.iter().all(is_inside));
        let entries = memory::collect(labels.iter().map(|&label| Entry {
            label: label.into(),
            failure_mask: if label == 0 { ROOT } else { State::MAX },
            from_root: Slot::step(&slots, ROOT, label.into()),
        }))?;
        Ok(Self { entries, slots })
    }

    pub fn memory_usage(&self) -> usize {
        memory::usage(&self.entries) + memory::usage(&self.slots)
    }

    /// Tries `byte` once, without a branch. Returns the next state, its longest needle, and whether
    /// the byte was taken.
    ///
    /// # Safety
    /// `state` must be one of this automaton's.
    #[inline(always)]
    unsafe fn try_byte(&self, state: State, byte: u8) -> (State, u32, bool) {
        // SAFETY: there are 256 entries, and `new` checked that all links lead to slots.
        unsafe {
            let slot_of = |state: State| self.slots.get_unchecked(state as usize);
            let (slot, entry) = (slot_of(state), self.entries.get_unchecked(usize::from(byte)));
            let (child, failure) = (slot.base + entry.label, slot.failure & entry.failure_mask);
            let (has_child, fails_to_root) = (slot_of(child).parent == state, failure == ROOT);
            // As `if`s these would become branches, which are mispredicted in every word.
            let fallback =
                failure | entry.from_root & (u64::from(failure).wrapping_sub(1) >> 32) as State;
            let next = fallback ^ (fallback ^ child) & State::from(has_child).wrapping_neg();
            (next, slot_of(next).longest, has_child | fails_to_root)
        }
    }
}

impl Steps for DoubleArray {
    #[inline(always)]
    fn step(&self, state: State, byte: u8) -> State {
        Slot::step(&self.slots, state, self.entries[usize::from(byte)].label)
    }

    #[inline(always)]
    fn longest(&self, state: State) -> u32 {
        self.slots[state as usize].longest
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
        // Lanes move at different speeds. Each has read the bytes from its offset here on.
        let mut lanes: [(State, usize); LANES] =
            core::array::from_fn(|lane| (states[lane], lane * spacing + len));
        let try_next = |lane: usize, (state, offset): &mut (State, usize)| {
            // SAFETY: the caller vouches for the state, and both loops below call this only for a
            // lane that has a byte left.
            unsafe {
                let (next, needle, is_taken) = self.try_byte(*state, *text.add(*offset - 1));
                if !IS_OVERLAP || lane == LANES - 1 {
                    *longest.add(*offset - 1) = needle;
                }
                (*state, *offset) = (next, *offset - usize::from(is_taken));
            }
        };
        loop {
            let left = (0..LANES).map(|lane| lanes[lane].1 - lane * spacing);
            let Some(rounds @ 1..) = left.min() else { break };
            for _ in 0..rounds {
                for (index, lane) in lanes.iter_mut().enumerate() {
                    try_next(index, lane);
                }
            }
        }
        for (index, lane) in lanes.iter_mut().enumerate() {
            while lane.1 > index * spacing {
                try_next(index, lane);
            }
            states[index] = lane.0;
        }
    }
}
