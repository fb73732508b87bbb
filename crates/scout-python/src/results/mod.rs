//! The memory behind the results for a column, which `scout_search._results` dresses.

mod lists;
mod values;

pub use lists::{Items, Lists};
pub use values::Results;
