//! Passing over a *run*: one byte many times in a row, such as padding or a rule of `=`.
//!
//! A needle's *lead* is the run that it begins with. A long lead lets every start in a run of the
//! text pass the filters. Yet the needle can match only where its lead ends together with that run.
//! So `===x` in `========x` need not be tried at the first five starts, and in `========y` at none.

use alloc::vec::Vec;
use core::ops::Range;

use crate::ByteSet;
use crate::arch::Cpu;
use crate::multi::kernel::BLOCK;
use crate::multi::memory::{self, OutOfMemory};
use crate::multi::needles::{Id, Needles};

/// A shorter lead leaves the filters enough other bytes to go by.
const SHORTEST_RUN: usize = 4;
/// How many bytes of a run are measured for a cost of 1.
const MEASURED_BYTES: usize = 16;

/// The long leads of one byte.
struct Leads {
    byte: u8,
    shortest: usize,
    longest: usize,
    /// The bytes that end a run of this byte, and those that follow its leads in the needles.
    others: ByteSet,
    followers: [u64; 4],
}

/// The leads of a list. It has none for a byte of which some needle is made entirely, since that
/// needle matches all along a run.
pub struct Runs(Vec<Leads>);

impl Runs {
    /// `ids` must ascend.
    pub fn new(needles: &Needles, ids: &[Id], cpu: Cpu) -> Result<Self, OutOfMemory> {
        let (mut all, mut is_whole_needle) = (Vec::<Leads>::new(), [false; 256]);
        for needle in ids.iter().map(|&id| needles.bytes(id)) {
            let byte = needle[0];
            let Some(len) = needle.iter().position(|&other| other != byte) else {
                is_whole_needle[usize::from(byte)] = true;
                continue;
            };
            if len >= SHORTEST_RUN && all.last().is_none_or(|leads| leads.byte != byte) {
                let upper =
                    if needles.ignores_ascii_case { byte.to_ascii_uppercase() } else { byte };
                let others = ByteSet::new(&[byte, upper]).complement();
                let others = others.with_backend(cpu.backend()).unwrap_or(others);
                let leads = Leads { byte, shortest: len, longest: len, others, followers: [0; 4] };
                memory::push(&mut all, leads)?;
            }
            if let (SHORTEST_RUN.., Some(leads)) = (len, all.last_mut()) {
                (leads.shortest, leads.longest) = (leads.shortest.min(len), leads.longest.max(len));
                leads.followers[usize::from(needle[len] / 64)] |= 1 << (needle[len] % 64);
            }
        }
        all.retain(|leads| !is_whole_needle[usize::from(leads.byte)]);
        Ok(Self(all))
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The leads of the run that `text` begins with.
    #[inline(always)]
    fn leads_at(&self, text: &[u8]) -> Option<&Leads> {
        let first = *text.first_chunk::<SHORTEST_RUN>().filter(|_| !self.is_empty())?;
        if first != [first[0]; SHORTEST_RUN] {
            return None;
        }
        self.0.iter().find(|leads| !leads.others.has(first[0]))
    }

    /// Whether the first block of `text` seems to have a run that can be passed over.
    #[inline]
    pub fn lie_in_block(&self, text: &[u8]) -> bool {
        let mut samples = (0..text.len().min(BLOCK)).step_by(2 * SHORTEST_RUN);
        !self.is_empty() && samples.any(|at| self.leads_at(&text[at..]).is_some())
    }

    /// The first of `starts` that a run does not rule out, or else their end. What it reads past that
    /// start is added to `cost`.
    #[inline(always)]
    pub fn pass(
        &self,
        needles: &Needles,
        text: &[u8],
        starts: Range<usize>,
        cost: &mut usize,
    ) -> usize {
        match self.leads_at(&text[starts.start..]) {
            Some(leads) => leads.pass(needles, text, starts, cost),
            None => starts.start,
        }
    }

    pub fn memory_usage(&self) -> usize {
        memory::usage(&self.0)
    }
}

impl Leads {
    #[inline(never)]
    fn pass(
        &self,
        needles: &Needles,
        text: &[u8],
        starts: Range<usize>,
        cost: &mut usize,
    ) -> usize {
        // A run that goes on further than this rules out all the starts.
        let text = &text[..text.len().min(starts.end + self.longest)];
        let end = self.others.find_at(text, starts.start).unwrap_or(text.len());
        let follows = |byte: u8| self.followers[usize::from(byte / 64)] >> (byte % 64) & 1 == 1;
        let first = starts.start.max(end.saturating_sub(self.longest));
        let may_match = first + self.shortest <= end
            && text.get(end).is_some_and(|&byte| follows(needles.as_listed(byte)));
        // Needles with shorter leads may begin in the run's last bytes.
        let next = if may_match { first } else { end.saturating_sub(SHORTEST_RUN - 1) };
        let next = next.clamp(starts.start, starts.end);
        *cost += end.saturating_sub(next) / MEASURED_BYTES;
        next
    }
}
