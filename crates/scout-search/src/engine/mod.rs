//! The strategy: which kernel runs when. It is all safe code, and the same for every CPU.

mod cursor;
mod first;
mod matches;
mod plan;
mod review;
mod search;
mod sifting;
mod sink;
mod skip;
mod tab;
mod team;
#[cfg(test)]
mod tests;
mod two_way;
mod verifier;

pub use cursor::{Cursor, Overlap};
pub use first::{first, first_unplanned};
pub use matches::{Matches, count};
pub use plan::Plan;
pub(crate) use plan::with_case;

use crate::arch::lane::Lane;
use crate::backend::Cpu;
use crate::kernel::{Case, Direction, Scout, View};

/// What stays fixed while a search runs over one haystack.
#[derive(Clone, Copy)]
struct Task<'a, U, D, C> {
    cpu: Cpu,
    haystack: View<'a, U, D>,
    needle: View<'a, U, D>,
    case: C,
    overlap: Overlap,
}

impl<'a, U: Lane, D: Direction, C: Case> Task<'a, U, D, C> {
    #[inline(always)]
    fn new(haystack: &'a [U], needle: &'a [U], plan: &Plan, case: C, overlap: Overlap) -> Self {
        Self {
            cpu: plan.cpu,
            haystack: View::new(haystack),
            needle: View::new(needle),
            case,
            overlap,
        }
    }

    /// The number of places where the needle could start.
    #[inline(always)]
    fn windows(&self) -> usize {
        (self.haystack.len() + 1).saturating_sub(self.needle.len())
    }

    /// The part of the haystack that has just the windows before `end`.
    #[inline(always)]
    fn before(&self, end: usize) -> View<'a, U, D> {
        self.haystack.slice(0, end + self.needle.len() - 1)
    }

    #[inline(always)]
    fn scout(&self, offset: usize) -> Scout<U> {
        Scout { offset, unit: self.case.fold(self.needle.get(offset)) }
    }

    /// The first offset in `start..end` at which `window` differs from the needle.
    #[inline(always)]
    fn mismatch(&self, window: usize, start: usize, end: usize) -> Option<usize> {
        if start >= end {
            return None;
        }
        let (text, needle) = (
            self.haystack.slice(window + start, end - start),
            self.needle.slice(start, end - start),
        );
        self.cpu.mismatch(text, needle, self.case).map(|offset| start + offset)
    }
}
