//! What counts as a match, and which lines have one.

mod matcher;
mod patterns;
mod rules;
mod terminator;
pub mod utf8;

pub use matcher::Matcher;
pub use patterns::{Next, Patterns};
pub use rules::{Accents, Extent, Rules};
pub use terminator::Terminator;
