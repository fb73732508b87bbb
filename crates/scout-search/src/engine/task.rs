//! What stays fixed while a search runs over one haystack.

use super::plan::Plan;
use crate::arch::{BASELINE, Cpu};
use crate::kernel::{self, Direction, Needle};

/// Whether a match may start inside the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlap {
    Allowed,
    Forbidden,
}

#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub cpu: Cpu,
    pub haystack: &'a [u8],
    pub needle: Needle<'a>,
    /// The number of places where the needle could start, counting those inside a unit.
    pub windows: usize,
    /// The least distance between two matches.
    pub gap: usize,
}

impl<'a> Task<'a> {
    #[inline(always)]
    pub fn new(haystack: &'a [u8], needle: &'a [u8], plan: Plan, overlap: Overlap) -> Self {
        let overlaps = overlap == Overlap::Allowed || needle.is_empty();
        Self {
            cpu: plan.cpu,
            haystack,
            needle: plan.needle(needle),
            windows: (haystack.len() + 1).saturating_sub(needle.len()),
            gap: if overlaps { plan.width.bytes() } else { needle.len() },
        }
    }

    /// The haystack's bytes in `window`.
    #[inline(always)]
    pub fn text<D: Direction>(&self, window: usize) -> &'a [u8] {
        &self.haystack[D::mirror(window, 1, self.windows)..][..self.needle.len()]
    }

    /// Compares `text` with as much of the needle from `start`, and gives the offset at which they
    /// differ. Both offsets count in direction `D`.
    #[inline(always)]
    pub fn mismatch<D: Direction>(&self, text: &[u8], start: usize) -> Option<usize> {
        let needle =
            Needle { bytes: part::<D>(self.needle.bytes, start, text.len()), ..self.needle };
        let agreeing = match needle.ignores_case {
            true => kernel::mismatch::<_, D, true>(BASELINE, text, needle),
            false => kernel::mismatch::<_, D, false>(BASELINE, text, needle),
        };
        Some(start + agreeing?)
    }

    /// Whether two matches could lie closer than [`Self::gap`]. It takes quadratic time at worst,
    /// so it is for short needles.
    pub fn matches_can_collide(&self) -> bool {
        let (needle, width) = (self.needle, self.needle.width.bytes());
        let unit = |offset| needle.folded_unit(needle.bytes, offset);
        let (mut shift, mut offset) = (width, 0);
        while shift < self.gap {
            if unit(offset) != unit(offset + shift) {
                (shift, offset) = (shift + width, 0);
            } else if offset + shift + width == needle.len() {
                return true;
            } else {
                offset += width;
            }
        }
        false
    }
}

/// The `len` bytes from `start`, counted in direction `D`.
#[inline(always)]
pub fn part<D: Direction>(bytes: &[u8], start: usize, len: usize) -> &[u8] {
    &bytes[D::mirror(start, len, bytes.len())..][..len]
}
