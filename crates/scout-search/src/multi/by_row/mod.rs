//! Searching each row of a column. A [`pass`] over all rows finds those that may have a match, and
//! those are then [joined](join) into one text and searched.

mod column;
mod join;
mod pass;

pub use column::{ByRow, Rows};
