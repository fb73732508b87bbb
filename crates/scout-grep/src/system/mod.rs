//! All that differs from one operating system to another.

mod directory;
mod files;
#[cfg_attr(not(target_os = "linux"), path = "no_map.rs")]
mod map;
mod pipes;

pub use directory::{Directory, FileType};
pub use files::{Identity, describe, duplicate, os_string, read_at};
pub use map::Mapping;
pub use pipes::await_input;
