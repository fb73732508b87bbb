//! What nearly every algorithm is written with.

pub use crate::algorithm::About;
pub use crate::meter::Meter;
pub use crate::metered::{BUCKETS, BucketTable, Char, NONE, Table, Text, cell, narrow};
pub use crate::parts::bad_character::Shifts;
pub use crate::parts::window::{agrees, mismatch};
pub use crate::unit::Unit;
