//! Why a search may have missed, for the notes on standard error.
//!
//! Beside the search, blocks are inspected for the patterns in other forms. A cause is named when
//! a pattern has been seen in such a form.

mod accents;
mod cause;
mod forms;
mod inspect;
mod legacy;
mod line_ends;
mod lists;
mod piece;
mod seam;
mod sought;
mod undecoded;
mod unspaced;
mod wide;

pub use cause::Cause;
pub use inspect::{Evidence, Hints, Inspector, Suspects};
pub use line_ends::LineEnds;
pub use lists::{misread_list, stray_characters};
pub use piece::{Layer, Piece};
pub use seam::{Edges, Seam};
