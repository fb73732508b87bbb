//! Some bytes of an input, as they are inspected.

use crate::decode::Detected;

/// What some bytes of an input are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layer {
    /// The file's own, which are searched as they are.
    Plain,
    /// The file's own, which are changed before they are searched.
    Saved,
    /// What those are changed to.
    Searched,
}

/// A block, or the bytes around a seam.
pub struct Piece<'a> {
    pub bytes: &'a [u8],
    pub offset: u64,
    pub layer: Layer,
    /// Absent if nobody has looked yet.
    pub has_nul: Option<bool>,
    /// Whether the input ends with it, so that a cut character will not be completed.
    pub is_last: bool,
    pub file: Detected,
}

impl Piece<'_> {
    pub fn is_saved(&self) -> bool {
        self.layer != Layer::Searched
    }

    pub fn is_searched(&self) -> bool {
        self.layer != Layer::Saved
    }

    pub fn has_nul(&mut self) -> bool {
        *self.has_nul.get_or_insert_with(|| scout_search::contains(self.bytes, &[0]))
    }
}
