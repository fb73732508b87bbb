//! Goes through a text block by block, and gives the longest needle at each start that has one.
//!
//! Verification is paid from a budget, which grows with each start passed. When it runs out, the
//! automaton takes the next stretch. So the whole search is linear.

use alloc::vec::Vec;
use core::ops::Range;

use super::boundary::Boundary;
use super::kernel::Block;
use super::needles::Id;
use super::searcher::{Occurrence, Searcher};
use super::settled::Settle;

/// Blocks start short, for a search that stops early, and then double.
const FIRST_BLOCK: usize = 256;
/// To compare this many bytes takes about as long as a step of the automaton.
pub const BUDGET_PER_START: usize = 256;
/// The automaton takes at least this many blocks, to outweigh the one that was given up.
const STRETCH_BLOCKS: usize = 8;

#[derive(Clone)]
pub struct Cursor {
    /// Only starts that it allows are given. Ends are left to the caller.
    pub boundary: Boundary,
    /// The starts that are still wanted.
    starts: Range<usize>,
    /// The starts that `found` covers. Its offsets count from the first.
    searched: Range<usize>,
    found: Vec<Occurrence>,
    given: usize,
    block_len: usize,
    budget: usize,
}

impl Cursor {
    /// A cursor with no starts.
    #[inline]
    pub fn new(boundary: Boundary) -> Self {
        let (found, block_len) = (Vec::new(), FIRST_BLOCK);
        Self { boundary, starts: 0..0, searched: 0..0, found, given: 0, block_len, budget: 0 }
    }

    /// Turns to `starts` of another text.
    #[inline]
    pub fn reset(&mut self, searcher: &Searcher, starts: Range<usize>) {
        // Enough to begin with a match of the longest needle.
        self.budget = searcher.needles.longest.min(starts.len()).saturating_mul(BUDGET_PER_START);
        (self.starts, self.searched, self.given) = (starts, 0..0, self.found.len());
    }

    #[inline]
    pub fn skip_to(&mut self, start: usize) {
        self.starts.start = self.starts.start.max(start);
    }

    #[inline(always)]
    pub fn next(
        &mut self,
        searcher: &Searcher,
        text: &[u8],
        settle: Option<Settle>,
    ) -> Option<(usize, Id)> {
        loop {
            while let Some(occurrence) = self.found.get(self.given) {
                self.given += 1;
                let start = self.searched.start + occurrence.offset();
                if start >= self.starts.start {
                    self.starts.start = start + 1;
                    return Some((start, occurrence.id()));
                }
            }
            self.skip_to(self.searched.end);
            if self.starts.is_empty() {
                return None;
            }
            self.search_block(searcher, text, settle);
        }
    }

    #[inline(never)]
    fn search_block(&mut self, searcher: &Searcher, text: &[u8], settle: Option<Settle>) {
        let (base, longest, mut spare) = (self.starts.start, searcher.needles.longest, None);
        let block = Block::new(&text[base..], self.block_len.min(self.starts.len()), &mut spare);
        self.block_len = Block::MAX_STARTS.min(2 * self.block_len);
        let earned =
            if searcher.is_budgeted { block.starts() * BUDGET_PER_START } else { usize::MAX };
        let budget = self.budget.saturating_add(earned);
        self.found.clear();
        self.given = 0;
        let wanted = (self.boundary, settle);
        match searcher.filter((text, base, block), wanted, budget, &mut self.found) {
            Some(left) => (self.searched, self.budget) = (base..base + block.starts(), left),
            None => {
                let stretch =
                    (STRETCH_BLOCKS * block.starts()).max(2 * longest).min(self.starts.len());
                (self.searched, self.budget) = (base..base + stretch, 0);
                self.found.clear();
                searcher.run_automaton(text, self.searched.clone(), self.boundary, &mut self.found);
            }
        }
    }
}
