//! What is decided from the needle alone.

use super::rarity;
use crate::arch::Cpu;
use crate::kernel::{Needle, Width};

/// How to search for one needle. It fits in a register.
#[derive(Clone, Copy, Debug)]
#[repr(align(8))]
pub struct Plan {
    pub cpu: Cpu,
    pub width: Width,
    pub ignores_case: bool,
    /// Whether the caller wants one match, and so keeps no `Search` of its own.
    pub(super) is_for_one_match: bool,
    /// The offsets of the first scouts, best first.
    offsets: [u8; 3],
    source: Source,
}

/// Where a plan's offsets come from.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Source {
    /// It has none.
    Nowhere,
    /// The needle's length.
    Length,
    /// A ranking of the needle's bytes.
    Ranking,
}

impl Plan {
    /// For a single exact search. It does not read the needle.
    #[inline(always)]
    pub fn one_shot(width: Width) -> Self {
        Self::on(Cpu::fastest(), width)
    }

    /// The same, not inlined, so that it is stored as one word. Loading it whole just after storing it
    /// in pieces would stall (`short-iter`).
    #[inline(never)]
    pub fn for_cursor(width: Width) -> Self {
        Self::one_shot(width)
    }

    #[inline(always)]
    pub fn on(cpu: Cpu, width: Width) -> Self {
        let (offsets, source) = ([0; 3], Source::Nowhere);
        Self { cpu, width, ignores_case: false, is_for_one_match: false, offsets, source }
    }

    /// Reads the needle, for a search that is long or will run many times.
    pub fn prepared(self, needle: &[u8]) -> Self {
        Self {
            offsets: rarity::rarest_offsets(self.needle(needle)),
            source: Source::Ranking,
            ..self
        }
    }

    #[inline(always)]
    pub fn is_prepared(self) -> bool {
        self.source == Source::Ranking
    }

    /// Gives it offsets if it has none. A needle of wide units needs them, since its high bytes make
    /// poor scouts.
    #[inline(always)]
    pub fn with_wide_offsets(self, needle: &[u8]) -> Self {
        if self.source != Source::Nowhere {
            return self;
        }
        Self {
            offsets: rarity::spread_offsets(self.needle(needle)),
            source: Source::Length,
            ..self
        }
    }

    #[inline(always)]
    pub fn needle(self, bytes: &[u8]) -> Needle<'_> {
        Needle { bytes, width: self.width, ignores_case: self.ignores_case }
    }

    /// The offsets of the first scouts, best first. A needle of up to three bytes has each byte among
    /// its first offsets, so those scouts cover it.
    #[inline(always)]
    pub fn offsets(self) -> Option<[usize; 3]> {
        let [a, b, c] = self.offsets;
        (self.source != Source::Nowhere).then_some([a.into(), b.into(), c.into()])
    }
}
