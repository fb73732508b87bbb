//! Searches that give an answer for each row of a column.
//!
//! A [`Source`] (Arrow, or Python objects) hands its rows to a reader, which lays them end to end
//! in batches. A [`Question`] answers a whole batch in one pass.

mod answers;
mod chunks;
mod objects;
mod offsets;
mod question;
mod reader;
mod source;
mod views;

pub use answers::Answers;
pub use question::{Batch, Question, Row};
pub use source::{Content, Source};
