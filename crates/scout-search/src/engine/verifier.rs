//! Verifying candidates: plainly while a budget lasts, and by Two-Way after that.
//!
//! Each comparison is charged to the budget, and each window that the search passes pays some back.
//! So plain verification compares only a few bytes a window, plus a few needles' worth.

use super::task::{Task, Verdict};
use super::two_way::TwoWay;
use crate::kernel::Direction;

/// Bytes that plain verification may compare for each window. Fewer sends repetitive code to
/// Two-Way for nothing (`count`, code), and more delays it where it is needed (`hostile`).
const BYTES_PER_WINDOW: usize = 4;
/// A false candidate costs this many windows, however early it fails. Where they stay closer than
/// that, Two-Way's shifts are faster (`hostile`, broken run).
const FALSE_CANDIDATE_WINDOWS: usize = 32;
/// How far the budget may be overspent, besides a needle's length: enough to learn a full list of scouts
/// first (`first`, random2).
const SPARE_WINDOWS: usize = 1024;

#[derive(Clone, Debug, Default)]
pub struct Verifier {
    /// The window by which the comparisons so far will be paid for.
    paid_at: usize,
    two_way: Option<TwoWay>,
}

impl Verifier {
    #[inline(always)]
    pub fn check<D: Direction>(&mut self, task: &Task, window: usize) -> Verdict {
        if let Some(two_way) = &mut self.two_way {
            return two_way.check::<D>(task, window);
        }
        let mismatch = task.mismatch::<D>(task.text::<D>(window), 0);
        let (cost, shift) = match mismatch {
            Some(offset) => (offset / BYTES_PER_WINDOW + FALSE_CANDIDATE_WINDOWS, 1),
            None => (task.needle.len() / BYTES_PER_WINDOW, task.gap),
        };
        self.paid_at = self.paid_at.max(window) + cost;
        if self.paid_at - window > task.needle.len() + SPARE_WINDOWS {
            self.switch_to_two_way::<D>(task);
        }
        Verdict { mismatch, next: window + shift }
    }

    #[cold]
    #[inline(never)]
    pub fn switch_to_two_way<D: Direction>(&mut self, task: &Task) {
        self.two_way = Some(TwoWay::new::<D>(task));
    }

    #[cfg(feature = "alloc")]
    pub fn forget_first(&mut self, bytes: usize) {
        self.paid_at = self.paid_at.saturating_sub(bytes);
        if let Some(two_way) = &mut self.two_way {
            two_way.forget_first(bytes);
        }
    }
}
