//! Counting each needle as if it were sought alone.
//!
//! The needles at one start form a *chain*: the longest, its `shorter` one, and so on. With the
//! needles `a` to `a`×800, that is 800 at each start of a run, so a tally must not walk it.
//!
//! - Where matches may overlap, it counts only the longest, and adds each count to the `shorter`
//!   needle's at the end.
//! - Otherwise a needle is *due* once its last match has ended, and few are due at one start. Each
//!   needle heads a *segment* of its chain, and notes when the first of that can be due. A segment is one
//!   needle, or else one needle and then two segments of equal length, so a chain has few of them.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::finder::MultiFinder;
use super::fold::Case;
use super::list::{List, Wanted};
use super::needles::{Id, NO_NEEDLE, Needles};
use super::search::Search;
use crate::meter::{self, Stage};

impl MultiFinder {
    /// Makes a counter of each needle's matches, as if that needle were sought alone. With
    /// `overlapping` every occurrence counts. Otherwise a needle's matches do not overlap each other,
    /// and are picked from the left. The [`MatchKind`](super::MatchKind) plays no part.
    ///
    /// It takes up to 40 bytes for each needle, so keep one for many texts. Like a `Vec`, it ends the
    /// program if there is no memory for those.
    ///
    /// ```
    /// let mut tally = scout_search::MultiFinder::new(["a", "aa", "b"])?.tally(false);
    /// tally.add(b"aaaaa", 0..5, 0);
    /// let mut counts: Vec<_> = tally.drain().collect();
    /// counts.sort();
    /// assert_eq!(counts, [(0, 5), (1, 2)]);
    /// # Ok::<(), scout_search::multi::BuildError>(())
    /// ```
    pub fn tally(&self, overlapping: bool) -> Tally {
        let needles = self.list.needles();
        let method = match overlapping {
            false => Method::Due(Schedule::new(needles)),
            true if whole_chain_matches(&self.list) => Method::Longest,
            true => Method::Each,
        };
        let counts = Counts { by_id: vec![0; needles.ids().len()], counted: Vec::new() };
        Tally { finder: self.clone(), method, counts }
    }
}

/// Whether a needle's prefixes match wherever it does.
fn whole_chain_matches(list: &List) -> bool {
    list.options.boundary.is_free()
        && list.options.fold.is_none_or(|fold| fold.case == Case::Simple && !fold.normalizes())
}

/// A count for each needle of a list. Made by [`MultiFinder::tally`].
#[derive(Clone)]
pub struct Tally {
    finder: MultiFinder,
    method: Method,
    counts: Counts,
}

/// Which needles of a chain are counted.
#[derive(Clone)]
enum Method {
    Longest,
    /// Each that the word rule and the folding let end where it does.
    Each,
    /// Those of them that are due.
    Due(Schedule),
}

impl Tally {
    /// Counts the matches that start in `starts` of `haystack`, which lies at `offset` of a longer
    /// text. Give the parts of a text in order, each with enough around `starts` to decide its
    /// matches. Starts past the end of `haystack` have none.
    pub fn add(&mut self, haystack: &[u8], starts: Range<usize>, offset: u64) {
        let Self { finder: MultiFinder { list }, method, counts } = self;
        let end = starts.end.min(haystack.len());
        let starts = starts.start.min(end)..end;
        let mut search = Search::new(list, haystack, starts, Wanted::Overlapping, false);
        let needles = list.needles();
        let in_text = |at: usize| offset.saturating_add(at as u64);
        while let Some(at) = search.next_occurrence(list, haystack) {
            let mut count = |id: Id| {
                let found = search.matching(list, haystack, at, id)?;
                counts.add(id, 1);
                Some(in_text(found.end))
            };
            match method {
                Method::Longest => _ = count(at.id),
                Method::Each => needles.chain(at.id).for_each(|id| _ = count(id)),
                Method::Due(schedule) => schedule.visit(needles, at.id, in_text(at.start), count),
            }
        }
    }

    /// Whether nothing has been counted since the last [`drain`](Self::drain).
    pub fn is_empty(&self) -> bool {
        self.counts.counted.is_empty()
    }

    /// The index and the count of each needle that has matched, in no set order. Of equal needles it
    /// gives the first. The tally is then ready for a new text, even if the iterator is dropped.
    ///
    /// The time depends on those needles alone, and not on the length of the list.
    pub fn drain(&mut self) -> impl Iterator<Item = (usize, u64)> {
        let needles = self.finder.list.needles();
        match &mut self.method {
            Method::Longest => self.counts.add_to_shorter(needles),
            Method::Each => {}
            Method::Due(schedule) => schedule.origin = schedule.last_end,
        }
        let Counts { by_id, counted } = &mut self.counts;
        let take = |id| (needles.get(id).index as usize, core::mem::take(&mut by_id[id as usize]));
        counted.drain(..).map(take).collect::<Vec<_>>().into_iter()
    }
}

impl fmt::Debug for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tally").field("finder", &self.finder).finish_non_exhaustive()
    }
}

#[derive(Clone)]
struct Counts {
    by_id: Vec<u64>,
    /// The needles whose count is above 0.
    counted: Vec<Id>,
}

impl Counts {
    #[inline]
    fn add(&mut self, id: Id, count: u64) {
        meter::record(Stage::Compare, 1);
        if self.by_id[id as usize] == 0 {
            self.counted.push(id);
        }
        self.by_id[id as usize] += count;
    }

    /// Adds each needle's count to all the others of its chain.
    fn add_to_shorter(&mut self, needles: &Needles) {
        // A needle sorts after its prefixes, so the greatest that is left has its whole count.
        let mut left = alloc::collections::BinaryHeap::from(self.counted.clone());
        while let Some(id) = left.pop() {
            let shorter = needles.get(id).shorter;
            if shorter != NO_NEEDLE {
                left.extend((self.by_id[shorter as usize] == 0).then_some(shorter));
                self.add(shorter, self.by_id[id as usize]);
            }
        }
    }
}

/// When each needle is due. Offsets run on from text to text, so that a new text needs no clearing.
#[derive(Clone)]
struct Schedule {
    slots: Vec<Slot>,
    /// The offset of the present text.
    origin: u64,
    last_end: u64,
}

#[derive(Clone, Copy)]
struct Slot {
    due: u64,
    /// No needle of its segment is due before this. It lags if one of them has since matched in
    /// another chain, which costs a look but no wrong count.
    segment_due: u64,
    segment_len: u32,
    /// The needle of its chain that follows its segment.
    after_segment: Id,
}

impl Schedule {
    fn new(needles: &Needles) -> Self {
        let mut slots: Vec<Slot> = Vec::with_capacity(needles.ids().len());
        for id in needles.ids() {
            let shorter = needles.get(id).shorter;
            let first = slots.get(shorter as usize);
            let second = first.and_then(|first| slots.get(first.after_segment as usize));
            let (segment_len, after_segment) = match first.zip(second) {
                Some((a, b)) if a.segment_len == b.segment_len => {
                    (1 + 2 * a.segment_len, b.after_segment)
                }
                _ => (1, shorter),
            };
            slots.push(Slot { due: 0, segment_due: 0, segment_len, after_segment });
        }
        Self { slots, origin: 0, last_end: 0 }
    }

    /// Gives `count` each needle in the chain of `id` that is due at `start`. It returns where the
    /// needle's match ends, if it has one.
    #[inline]
    fn visit(
        &mut self,
        needles: &Needles,
        mut id: Id,
        start: u64,
        mut count: impl FnMut(Id) -> Option<u64>,
    ) {
        let now = self.origin.saturating_add(start);
        while let Some(&Slot { segment_due, after_segment, .. }) = self.slots.get(id as usize) {
            meter::record(Stage::Compare, 1);
            if segment_due <= now {
                self.visit_segment(needles, id, now, &mut count);
            }
            id = after_segment;
        }
    }

    /// The same for the segment of `id`, whose `segment_due` it renews.
    fn visit_segment(
        &mut self,
        needles: &Needles,
        id: Id,
        now: u64,
        count: &mut impl FnMut(Id) -> Option<u64>,
    ) {
        meter::record(Stage::Compare, 1);
        let mut slot = self.slots[id as usize];
        if let Some(end) = (slot.due <= now).then(|| count(id)).flatten() {
            slot.due = self.origin.saturating_add(end);
            self.last_end = self.last_end.max(slot.due);
        }
        slot.segment_due = slot.due;
        let mut inner = needles.get(id).shorter;
        while inner != slot.after_segment {
            if self.slots[inner as usize].segment_due <= now {
                self.visit_segment(needles, inner, now, count);
            }
            let Slot { segment_due, after_segment, .. } = self.slots[inner as usize];
            (slot.segment_due, inner) = (slot.segment_due.min(segment_due), after_segment);
        }
        self.slots[id as usize] = slot;
    }
}
