//! What the library's fuzz targets share: the oracles, and texts grown from a few bytes of input.

mod choices;
pub mod lists;
#[path = "../../crates/scout-search/src/tests/features/oracle.rs"]
pub mod oracle;
mod texts;

pub use choices::Choices;
pub use texts::{Texts, lowercase};
