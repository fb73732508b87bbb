//! The main loop of a search, and what it remembers from one call to the next.

use super::sink::Sink;
use super::skip::Schedule;
use super::team::{Gait, Team};
use super::verifier::Verifier;
use super::{Overlap, Plan, Task};
use crate::arch::lane::Lane;
use crate::kernel::{Case, Direction, Scout, Scouts, View};

#[derive(Clone, Debug)]
pub struct Search<U> {
    /// The first window that is not yet decided. It may be past the last.
    pub(super) at: usize,
    /// How many leading units of that window are known to match.
    pub(super) known: usize,
    pub(super) team: Team<U>,
    pub(super) skipping: Schedule,
    pub(super) verifier: Verifier,
}

impl<U: Lane> Search<U> {
    #[inline(always)]
    pub fn new<D: Direction>(
        needle: View<U, D>,
        plan: &Plan,
        case: impl Case,
        from: usize,
    ) -> Self {
        // An empty needle never marches, so any scout will do.
        let scouts = if needle.len() == 0 {
            Scouts::new(Scout::default(), 1)
        } else {
            plan.scouts(needle, case)
        };
        Self {
            at: from,
            known: 0,
            team: Team::new(scouts, plan.cpu),
            skipping: Schedule::new::<U>(needle.len()),
            verifier: Verifier::new(plan.alphabet),
        }
    }

    /// Gives `sink` the matches up to its horizon or the haystack's end.
    #[inline]
    pub fn run<D: Direction, C: Case, S: Sink>(&mut self, task: &Task<U, D, C>, sink: &mut S) {
        while self.at < task.windows().min(sink.horizon()) {
            if task.needle.len() == 0 {
                sink.offer(true, self.at);
                self.at += 1;
                continue;
            }
            if self.at >= self.team.reviews.next_at {
                self.team.review(task, self.at);
            }
            let end = task.windows().min(self.team.reviews.next_at);
            let pause_end = end.min(self.skipping.resume_at);
            match self.team.gait {
                Gait::Sweep { gap } if const { S::TAKES_MANY } && sink.takes_masks() => {
                    let haystack = task.before(end.min(sink.horizon()));
                    self.at = task.cpu.sweep(
                        haystack,
                        &self.team.scouts,
                        (self.at, gap),
                        task.case,
                        sink,
                    );
                    self.known = 0;
                }
                Gait::Sweep { .. } => self.march(task, end, sink),
                _ if self.at >= pause_end => self.skip(task, end, sink),
                Gait::Patrol => self.patrol(task, pause_end, sink),
                Gait::March => self.march(task, pause_end, sink),
            }
        }
    }

    /// Patrols towards `end`, and adapts the team to what that met.
    #[inline]
    fn patrol<D: Direction, C: Case, S: Sink>(
        &mut self,
        task: &Task<U, D, C>,
        end: usize,
        sink: &mut S,
    ) {
        let start = (self.at, task.overlap.gap(task.needle.len()));
        let met = task.cpu.patrol(
            (task.before(end), task.needle),
            self.team.gate(),
            start,
            task.case,
            sink,
        );
        self.team.note_patrol::<D, C, S>(task, self.at, &met);
        (self.at, self.known) = (met.end, 0);
    }

    /// Marches and verifies up to `end`, or up to a match that calls for a sweep.
    #[inline(never)]
    pub(super) fn march<D: Direction, C: Case, S: Sink>(
        &mut self,
        task: &Task<U, D, C>,
        end: usize,
        sink: &mut S,
    ) {
        'march: loop {
            if self.known == 0 {
                self.at = self.verifier.leap(task, self.at);
            }
            let end = end.min(sink.horizon());
            if self.at >= end {
                return;
            }
            let (start, block_end, mut candidates) = if self.known > 0 {
                (self.at, self.at + 1, D::orient(1, 1))
            } else {
                let block = task.cpu.march(task.before(end), &self.team.scouts, self.at, task.case);
                (block.start, block.end, block.candidates)
            };
            while candidates != 0 {
                let window = start + D::first(candidates);
                let team_changed = match self.examine(task, window) {
                    Some(offset) => self.team.note_mismatch(task, window, offset),
                    None => {
                        sink.offer(true, window);
                        if !S::TAKES_MANY {
                            return;
                        }
                        self.team.note_match::<D, C, S>(task, window);
                        if self.team.sweeps() || !sink.has_room() {
                            return;
                        }
                        false
                    }
                };
                if team_changed || self.known > 0 {
                    continue 'march;
                }
                candidates = D::starting_at(candidates, self.at - start);
            }
            self.at = self.at.max(block_end);
        }
    }

    /// Decides the candidate `window` and moves past it. Returns where it differs, if it does.
    #[inline(always)]
    fn examine<D: Direction, C: Case>(
        &mut self,
        task: &Task<U, D, C>,
        window: usize,
    ) -> Option<usize> {
        let len = task.needle.len();
        if self.known == 0 && self.team.scouts.cover_needle() {
            self.at = window + task.overlap.gap(len);
            return None;
        }
        let verdict = self.verifier.check(task, window, self.known);
        (self.at, self.known) = match (verdict.mismatch, task.overlap) {
            (None, Overlap::Forbidden) => (window + len, 0),
            _ => (window + verdict.shift, verdict.known),
        };
        verdict.mismatch
    }

    /// Takes the windows before `window` as decided.
    #[inline]
    pub fn skip_to(&mut self, window: usize) {
        if window > self.at {
            (self.at, self.known) = (window, 0);
        }
    }

    /// Goes on in a haystack that lacks the first `units`, all of whose windows are decided.
    pub fn forget_first(&mut self, units: usize) {
        self.at -= units;
        self.team.forget_first(units);
        self.verifier.forget_first(units);
        if self.skipping.resume_at != usize::MAX {
            self.skipping.resume_at = self.skipping.resume_at.saturating_sub(units);
        }
    }
}
