//! Finding the inputs, and reading them in blocks.

mod blocks;
mod filter;
mod glob;
#[cfg_attr(not(target_os = "linux"), path = "no_map.rs")]
mod map;
mod pace;
mod source;
mod stretches;
mod walk;

pub use blocks::{BLOCK_SIZE, Buffer, fill};
pub use filter::NameFilter;
pub use pace::Sizes;
pub use source::{FileSource, Sharing, Source, duplicate, widen_pipe};
pub use stretches::in_parallel;
pub use walk::{Devices, Directories, Entry, Input, Inputs, Kind};
