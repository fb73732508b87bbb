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
    /// The offsets of the needle's rarest bytes, the rarest first, if it has been read.
    rarest: Option<[u8; 3]>,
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
        Self { cpu, width, ignores_case: false, rarest: None }
    }

    /// Reads the needle, for a search that is long or will run many times.
    pub fn prepared(self, needle: &[u8]) -> Self {
        Self { rarest: Some(rarity::rarest_offsets(self.needle(needle))), ..self }
    }

    #[inline(always)]
    pub fn is_prepared(self) -> bool {
        self.rarest.is_some()
    }

    #[inline(always)]
    pub fn needle(self, bytes: &[u8]) -> Needle<'_> {
        Needle { bytes, width: self.width, ignores_case: self.ignores_case }
    }

    /// The offsets of the first scouts, best first. `needle` must not be empty. A needle of up to
    /// three bytes has each byte among its first offsets, so those scouts cover it.
    #[cfg_attr(optimised, inline(always))]
    pub fn first_offsets(self, needle: Needle) -> [usize; 3] {
        match self.rarest {
            Some([a, b, c]) => [a.into(), b.into(), c.into()],
            None => rarity::quick_offsets(needle),
        }
    }
}
