//! Building an Aho-Corasick automaton of the reversed needles, in linear time.
//!
//! Run backwards, its state at each offset tells the longest needle that starts there. A forward
//! automaton would have to read on past each match, again and again, to rule out a longer one.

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
        const FOR_EACH_BYTE: usize = 200;
        const SET_UP: usize = 20_000;
        total_len.saturating_mul(FOR_EACH_BYTE).saturating_add(SET_UP)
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
        let longest = ids.iter().map(|&id| needles.get(id).len()).max().unwrap_or(1);
        let order = trie.by_depth(longest)?;
        trie.link(&order);
        let form = if order.len() <= Table::MAX_STATES && order.len() * label_count <= max_entries {
            Form::Table(trie.into_table(&order, &labels)?)
        } else {
            drop(order);
            Form::DoubleArray(DoubleArray::new(&labels, trie.into_slots())?)
        };
        Ok(Self { form, reach: longest - 1 })
    }

    /// Writes the longest needle at each start of `text`, of those that end within it.
    #[inline]
    pub fn scan(&self, text: &[u8], longest: &mut [Tag]) {
        match &self.form {
            Form::Table(table) => kernel::scan::<8>(table, text, self.reach, longest),
            Form::DoubleArray(array) => kernel::scan::<5>(array, text, self.reach, longest),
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

/// A double array that is being filled.
///
/// It grows depth first, so the states along the unshared end of a needle lie side by side, and a
/// search loads one cache line for several steps.
struct Trie {
    slots: Vec<Slot>,
    /// A bit for each slot that holds a state.
    used: Vec<u64>,
    /// No slot before this is free.
    first_free: usize,
    label_count: usize,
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
        let slots = memory::filled(Slot::FREE, label_count)?;
        // No child lies before its label, so that no base is negative.
        Ok(Self { slots, used: Vec::new(), first_free: label_count, label_count })
    }

    /// Adds a state for each suffix of the needles. Until they are linked, `failure` is their depth.
    fn grow(
        &mut self,
        needles: &Needles,
        ids: &[Id],
        labels: &[u16; 256],
    ) -> Result<(), OutOfMemory> {
        let mut members = memory::collect(ids.iter().map(|&id| Member { id, label: 0 }))?;
        // The states that await their children, each with the needles that pass it.
        let mut waiting = memory::collect([(ROOT, 0..ids.len())])?;
        while let Some((state, Range { mut start, end })) = waiting.pop() {
            let (mut members, depth) =
                (&mut members[start..end], self.slots[state as usize].failure);
            meter::record(Stage::Build, members.len());
            for member in members.iter_mut() {
                let byte = needles.bytes(member.id).iter().nth_back(depth as usize);
                member.label = byte.map_or(0, |&byte| labels[usize::from(byte)]);
            }
            members.sort_unstable_by_key(|member| member.label);
            if let [Member { id, label: 0 }, ..] = *members {
                self.slots[state as usize].longest = tag_of(needles, id);
                (members, start) = (&mut members[1..], start + 1);
            }
            if members.is_empty() {
                continue;
            }
            let label = |at: usize| usize::from(members[at].label);
            let firsts = (0..members.len()).filter(|&at| at == 0 || label(at - 1) != label(at));
            let base = self.place(firsts.map(label))?;
            self.slots[state as usize].base = base;
            for members in members.chunk_by(|a, b| a.label == b.label) {
                let child = base + State::from(members[0].label);
                self.slots[child as usize] =
                    Slot { parent: state, failure: depth + 1, ..Slot::FREE };
                self.used[child as usize / 64] |= 1 << (child % 64);
                memory::push(&mut waiting, (child, start..start + members.len()))?;
                start += members.len();
            }
        }
        Ok(())
    }

    /// The states, the shallowest first. None may be deeper than `deepest`.
    fn by_depth(&self, deepest: usize) -> Result<Vec<State>, OutOfMemory> {
        let is_used =
            |(state, slot): &(State, &Slot)| *state == ROOT || slot.parent != Slot::FREE.parent;
        let depths = || {
            (0..)
                .zip(&self.slots)
                .filter(is_used)
                .map(|(state, slot)| (state, slot.failure as usize))
        };
        let mut places = memory::filled(0u32, deepest + 2)?;
        depths().for_each(|(_, depth)| places[depth + 1] += 1);
        (1..places.len()).for_each(|depth| places[depth] += places[depth - 1]);
        let mut order = memory::filled(ROOT, places[deepest + 1] as usize)?;
        for (state, depth) in depths() {
            order[places[depth] as usize] = state;
            places[depth] += 1;
        }
        Ok(order)
    }

    /// Gives each state its failure state, and that one's needle if it has none of its own. In this
    /// `order`, all that a state needs for that has been linked before it.
    fn link(&mut self, order: &[State]) {
        for &state in &order[1..] {
            let Slot { parent, longest, .. } = self.slots[state as usize];
            let Slot { base, failure, .. } = self.slots[parent as usize];
            let failure =
                if parent == ROOT { ROOT } else { Slot::step(&self.slots, failure, state - base) };
            let longest =
                if longest == NO_TAG { self.slots[failure as usize].longest } else { longest };
            let slot = &mut self.slots[state as usize];
            (slot.failure, slot.longest) = (failure, longest);
        }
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

    /// The slots, without the spare room that growing has left, if there is memory to move them.
    fn into_slots(self) -> Vec<Slot> {
        memory::collect(self.slots.iter().copied()).unwrap_or(self.slots)
    }

    /// The table's states are numbered by `order`, so each comes after its failure state.
    fn into_table(self, order: &[State], labels: &[u16; 256]) -> Result<Table, OutOfMemory> {
        let (states, slot_of) = (order.len(), |state: State| self.slots[state as usize]);
        let mut numbers = memory::filled(0u16, self.slots.len())?;
        let mut next = memory::filled(0u16, states * self.label_count)?;
        for (number, &state) in order.iter().enumerate().skip(1) {
            let parent = slot_of(state).parent;
            let label = (state - slot_of(parent).base) as usize;
            numbers[state as usize] = number as u16;
            next[label * states + usize::from(numbers[parent as usize])] = number as u16;
        }
        let slots = || order.iter().map(|&state| slot_of(state));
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
