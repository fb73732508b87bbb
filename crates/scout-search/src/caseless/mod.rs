//! Ignoring case in UTF-8, by Unicode's simple case folding.

#[cfg(feature = "alloc")]
mod alarms;
#[cfg(feature = "alloc")]
mod automaton;
#[cfg(feature = "alloc")]
mod code_points;
#[cfg(feature = "alloc")]
mod finder;
pub mod fold;
#[cfg(feature = "alloc")]
mod head;
#[cfg(feature = "alloc")]
mod search;
#[cfg(feature = "alloc")]
pub mod symbol;
pub mod table;

#[cfg(feature = "alloc")]
pub use code_points::CodePointFinder;
#[cfg(feature = "alloc")]
pub use finder::{CaselessFindIter, CaselessFinder};
pub use fold::fold_case;
