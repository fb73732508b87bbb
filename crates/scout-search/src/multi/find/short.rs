//! The matches in a text of at most a block, where they are dense. The automaton reads it at once,
//! without a cursor's set-up, which would take as long again (`multi-rows`, 24 bytes).

use super::automaton::Automaton;
use super::found::{NO_TAG, Tag, take_first};
use crate::kernel::Block;
use crate::multi::kernel::{BLOCK, mask_of};
use crate::multi::matched::Match;
use crate::multi::needles::Needles;

/// The longest needle at each start.
#[derive(Clone)]
pub struct Short([Tag; BLOCK]);

impl Short {
    pub const EMPTY: Self = Self([NO_TAG; BLOCK]);
    pub const MAX_LEN: usize = BLOCK;

    /// Reads `text` from `start` on, and gives the starts that have a needle. It must be empty before.
    #[inline(never)]
    pub fn read(&mut self, automaton: &Automaton, text: &[u8], start: usize) -> Block {
        let (text, tags) = (&text[start..], &mut self.0);
        automaton.scan(text, &mut tags[..text.len()]);
        let mut mask = mask_of(|at| tags[at] != NO_TAG);
        if text.len() > BLOCK / 2 {
            mask |= mask_of(|at| tags[BLOCK / 2 + at] != NO_TAG) << (BLOCK / 2);
        }
        Block { start, mask }
    }

    /// Takes the first match from what is left of those `starts`, which must not be empty.
    #[inline(always)]
    pub fn take(&self, needles: &Needles, starts: &mut Block) -> Match {
        let (start, id) = take_first(starts, &self.0);
        needles.match_at(start, id)
    }
}
