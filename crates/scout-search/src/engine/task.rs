//! What stays fixed while a search runs over one haystack.

use super::plan::Plan;
use crate::arch::{BASELINE, Cpu};
use crate::kernel::{self, Direction, Needle, Width};
use crate::meter::{self, Stage};

/// Whether a match may start inside the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overlap {
    Allowed,
    Forbidden,
}

impl Overlap {
    /// The least distance between two matches.
    #[inline(always)]
    pub(super) fn gap(self, needle_len: usize, width: Width) -> usize {
        if self == Self::Allowed { width.bytes() } else { needle_len.max(width.bytes()) }
    }
}

/// What verifying one window showed.
pub struct Verdict {
    /// An offset, in the direction of the search, in the first unit that differs from the needle.
    pub mismatch: Option<usize>,
    /// The next window that could match.
    pub next: usize,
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
    #[cfg_attr(optimised, inline(always))]
    pub fn new(haystack: &'a [u8], needle: &'a [u8], plan: Plan, overlap: Overlap) -> Self {
        Self {
            cpu: plan.cpu,
            haystack,
            needle: plan.needle(needle),
            windows: (haystack.len() + 1).saturating_sub(needle.len()),
            gap: overlap.gap(needle.len(), plan.width),
        }
    }

    /// Roughly where `window` is in the haystack, even if it is past the last.
    #[inline(always)]
    pub fn offset<D: Direction>(&self, window: usize) -> usize {
        D::mirror(window.min(self.windows), 0, self.windows)
    }

    /// The haystack's bytes in `window`.
    #[inline(always)]
    pub fn text<D: Direction>(&self, window: usize) -> &'a [u8] {
        &self.haystack[D::mirror(window, 1, self.windows)..][..self.needle.len()]
    }

    /// Compares `text` with as much of the needle from `start`, and gives the offset at which they
    /// differ. Both offsets count in direction `D`.
    #[cfg_attr(optimised, inline(always))]
    pub fn mismatch<D: Direction>(&self, text: &[u8], start: usize) -> Option<usize> {
        let needle =
            Needle { bytes: part::<D>(self.needle.bytes, start, text.len()), ..self.needle };
        let agreeing = match needle.ignores_case {
            false => kernel::mismatch::<_, D, false>(BASELINE, text, needle),
            true => caseless_mismatch::<D>(text, needle),
        };
        Some(start + agreeing?)
    }

    /// The same, not inlined, to save space.
    #[inline(never)]
    pub fn mismatch_out_of_line<D: Direction>(&self, text: &[u8], start: usize) -> Option<usize> {
        self.mismatch::<D>(text, start)
    }

    /// Whether two matches could lie closer than [`Self::gap`]. It takes quadratic time at worst,
    /// so it is for short needles.
    #[inline(never)]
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
#[cfg_attr(optimised, inline(always))]
pub fn part<D: Direction>(bytes: &[u8], start: usize, len: usize) -> &[u8] {
    &bytes[D::mirror(start, len, bytes.len())..][..len]
}

#[inline(never)]
fn caseless_mismatch<D: Direction>(text: &[u8], needle: Needle) -> Option<usize> {
    if needle.scouts_are_precise() {
        return kernel::mismatch::<_, D, true>(BASELINE, text, needle);
    }
    let (len, width, mut at) = (needle.len(), needle.width, 0);
    while at < len {
        meter::record(Stage::Compare, width.bytes());
        let offset = D::mirror(at, width.bytes(), len);
        if needle.folded_unit(text, offset) != needle.folded_unit(needle.bytes, offset) {
            // A byte that differs in more than case makes the scout that rules this window out.
            let differs = |&byte: &usize| !needle.scout(byte).admits(text);
            return Some(D::mirror(
                (offset..offset + width.bytes()).find(differs).unwrap_or(offset),
                1,
                len,
            ));
        }
        at += width.bytes();
    }
    None
}
