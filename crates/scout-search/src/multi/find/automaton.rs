//! Building an Aho-Corasick automaton of the reversed needles, in linear time.
//!
//! Run backwards, its state at each offset tells the longest needle that starts there. A forward
//! automaton would have to read on past each match, again and again, to rule out a longer one.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::ops::Range;

use super::found::{NO_TAG, Tag, tag_of};
use crate::meter::{self, Stage};
use crate::multi::kernel::{self, DoubleArray, ROOT, Slot, State, Table};
use crate::multi::memory::{self, OutOfMemory};
use crate::multi::needles::{Id, Needles};

/// A larger table misses the cache so often that the double array is as fast (`multi-dense`).
const MAX_TABLE_ENTRIES: usize = 4 << 20;
/// A state with several children looks for room among this many of the last slots. The gaps that
/// it leaves are filled by the states with one child, which are most.
const OPEN_SLOTS: usize = 1024;

#[allow(clippy::large_enum_variant, reason = "a list has few automata")]
pub enum Form {
    Table(Table),
    DoubleArray(DoubleArray),
}

pub struct Automaton {
    pub form: Form,
    /// How many bytes after a start can matter to the needle there.
    pub reach: usize,
}

impl Automaton {
    /// The cost of a byte of text, for needles of this total length: it grows with each cache that
    /// the automaton outgrows.
    pub fn cost(total_len: usize) -> usize {
        match total_len {
            ..0x4000 => 4,
            0x4000..0x1_0000 => 6,
            0x1_0000..0x10_0000 => 12,
            _ => 20,
        }
    }

    /// The cost of building it.
    pub fn price(total_len: usize) -> usize {
        total_len.saturating_mul(200).saturating_add(20_000)
    }

    pub fn new(needles: &Needles, ids: &[Id]) -> Result<Self, OutOfMemory> {
        Self::with_table_limit(needles, ids, MAX_TABLE_ENTRIES)
    }

    pub fn with_table_limit(
        needles: &Needles,
        ids: &[Id],
        max_entries: usize,
    ) -> Result<Self, OutOfMemory> {
        let (labels, label_count) = labels(needles, ids);
        let mut trie = Trie::new(label_count)?;
        trie.grow(needles, ids, &labels)?;
        let fits = trie.states <= Table::MAX_STATES && trie.states * label_count <= max_entries;
        let form = match fits {
            true => Form::Table(trie.into_table(&labels)?),
            false => Form::DoubleArray(DoubleArray::new(&labels, trie.into_slots()?)?),
        };
        let longest = ids.iter().map(|&id| needles.get(id).len()).max().unwrap_or(1);
        Ok(Self { form, reach: longest - 1 })
    }

    /// Writes the longest needle at each start of `text`, of those that end within it.
    #[inline]
    pub fn scan(&self, text: &[u8], longest: &mut [Tag]) {
        match &self.form {
            Form::Table(table) => kernel::scan::<8>(table, text, self.reach, longest),
            Form::DoubleArray(array) => kernel::scan::<4>(array, text, self.reach, longest),
        }
    }

    pub fn memory_usage(&self) -> usize {
        match &self.form {
            Form::Table(table) => table.memory_usage(),
            Form::DoubleArray(array) => array.memory_usage(),
        }
    }
}

/// A *label* from 1 up for each byte that the needles have, and 0 for the others. Also how many
/// labels there are.
fn labels(needles: &Needles, ids: &[Id]) -> ([u16; 256], usize) {
    let (mut labels, mut count) = ([0; 256], 1);
    ids.iter().flat_map(|&id| needles.bytes(id)).for_each(|&byte| labels[usize::from(byte)] = 1);
    for label in labels.iter_mut().filter(|label| **label != 0) {
        (*label, count) = (count, count + 1);
    }
    (core::array::from_fn(|byte| labels[usize::from(needles.as_listed(byte as u8))]), count.into())
}

/// A double array that is being filled, shallow states first.
struct Trie {
    slots: Vec<Slot>,
    /// A bit for each slot that holds a state.
    used: Vec<u64>,
    /// No slot before this is free.
    first_free: usize,
    label_count: usize,
    states: usize,
    /// The first states, in the order in which they were made. A table has no others.
    order: Vec<State>,
}

/// A needle on its way down the trie.
#[derive(Clone, Copy)]
struct Member {
    id: Id,
    /// That of its next byte, or 0 if it has no more.
    label: u16,
}

impl Trie {
    fn new(label_count: usize) -> Result<Self, OutOfMemory> {
        let (slots, order) = (memory::filled(Slot::FREE, label_count)?, memory::collect([ROOT])?);
        // No child lies before its label, so that no base is negative.
        Ok(Self { slots, used: Vec::new(), first_free: label_count, label_count, states: 1, order })
    }

    fn grow(
        &mut self,
        needles: &Needles,
        ids: &[Id],
        labels: &[u16; 256],
    ) -> Result<(), OutOfMemory> {
        let mut members = memory::collect(ids.iter().map(|&id| Member { id, label: 0 }))?;
        // The states that await their children, each with its depth and the needles that pass it.
        let mut queue = VecDeque::<(State, u32, Range<u32>)>::new();
        queue.try_reserve(ids.len() + 1)?;
        queue.push_back((ROOT, 0, 0..ids.len() as u32));
        while let Some((state, depth, Range { mut start, end })) = queue.pop_front() {
            let mut members = &mut members[start as usize..end as usize];
            meter::record(Stage::Build, members.len());
            for member in members.iter_mut() {
                let byte = needles.bytes(member.id).iter().nth_back(depth as usize);
                member.label = byte.map_or(0, |&byte| labels[usize::from(byte)]);
            }
            members.sort_unstable_by_key(|member| member.label);
            let failure = self.slots[state as usize].failure;
            self.slots[state as usize].longest = match members {
                [Member { id, label: 0 }, ..] => {
                    let id = *id;
                    (members, start) = (&mut members[1..], start + 1);
                    tag_of(needles, id)
                }
                _ if state == ROOT => NO_TAG,
                _ => self.slots[failure as usize].longest,
            };
            if members.is_empty() {
                continue;
            }
            let children = || members.chunk_by(|a, b| a.label == b.label);
            let base = self.place(children().map(|members| usize::from(members[0].label)))?;
            self.slots[state as usize].base = base;
            for members in children() {
                let (label, end) = (u32::from(members[0].label), start + members.len() as u32);
                let failure =
                    if state == ROOT { ROOT } else { Slot::step(&self.slots, failure, label) };
                self.add(base + label, Slot { parent: state, failure, ..Slot::FREE })?;
                queue.push_back((base + label, depth + 1, start..end));
                start = end;
            }
        }
        Ok(())
    }

    /// A base at which the slots for all `labels`, which ascend, are free.
    fn place(&mut self, labels: impl Iterator<Item = usize> + Clone) -> Result<u32, OutOfMemory> {
        let mut others = labels.clone();
        let (first, has_others) = (others.next().unwrap_or(0), others.next().is_some());
        while self.free_from(self.first_free) == 0 {
            self.first_free += 64;
        }
        self.first_free += self.free_from(self.first_free).trailing_zeros() as usize;
        let open = if has_others { self.slots.len().saturating_sub(OPEN_SLOTS) } else { 0 };
        let mut base = self.first_free.max(open) - first;
        loop {
            // This tries 64 bases at once.
            let fitting = labels.clone().fold(!0, |all, label| all & self.free_from(base + label));
            base += fitting.trailing_zeros() as usize;
            if fitting != 0 {
                break;
            }
        }
        let len = base + self.label_count;
        State::try_from(len).map_err(|_| OutOfMemory)?;
        memory::grow(&mut self.slots, len, Slot::FREE)?;
        memory::grow(&mut self.used, len.div_ceil(64), 0)?;
        Ok(base as u32)
    }

    /// A bit for each of the 64 slots from `slot` on that is free.
    #[inline]
    fn free_from(&self, slot: usize) -> u64 {
        let word = |index: usize| u128::from(self.used.get(index).copied().unwrap_or(0));
        !((word(slot / 64) | word(slot / 64 + 1) << 64) >> (slot % 64)) as u64
    }

    #[inline]
    fn add(&mut self, state: State, slot: Slot) -> Result<(), OutOfMemory> {
        self.slots[state as usize] = slot;
        self.used[state as usize / 64] |= 1 << (state % 64);
        self.states += 1;
        if self.states <= Table::MAX_STATES { memory::push(&mut self.order, state) } else { Ok(()) }
    }

    /// The slots, without the spare room that growing has left.
    fn into_slots(self) -> Result<Vec<Slot>, OutOfMemory> {
        let mut slots = memory::with_capacity(self.slots.len())?;
        slots.extend_from_slice(&self.slots);
        Ok(slots)
    }

    /// The table's states are numbered by `order`, so each comes after its failure state.
    fn into_table(self, labels: &[u16; 256]) -> Result<Table, OutOfMemory> {
        let (states, slot_of) = (self.states, |state: State| self.slots[state as usize]);
        let mut numbers = memory::filled(0u16, self.slots.len())?;
        let mut next = memory::filled(0u16, states * self.label_count)?;
        for (number, &state) in self.order.iter().enumerate().skip(1) {
            let parent = slot_of(state).parent;
            let label = (state - slot_of(parent).base) as usize;
            numbers[state as usize] = number as u16;
            next[label * states + usize::from(numbers[parent as usize])] = number as u16;
        }
        let slots = || self.order.iter().map(|&state| slot_of(state));
        let failures = memory::collect(slots().map(|slot| numbers[slot.failure as usize]))?;
        for column in next.chunks_exact_mut(states).skip(1) {
            for (state, &failure) in failures.iter().enumerate() {
                // A child is deeper than wherever the failure state leads, so it has the higher number.
                column[state] = column[state].max(column[usize::from(failure)]);
            }
        }
        let longest = memory::collect(slots().map(|slot| slot.longest))?;
        Ok(Table::new(labels.map(|label| u32::from(label) * states as u32), next, longest))
    }
}
