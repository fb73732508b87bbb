//! Windows.

mod directory;
mod files;
mod streams;

pub use directory::Directory;
pub use files::{Identity, is_regular, read_at};
pub use streams::{Output, duplicate, enable_colors, read_live, write_message};

pub const NAMES_IGNORE_CASE: bool = true;
pub const SHELL_EXPANDS_WILDCARDS: bool = false;
