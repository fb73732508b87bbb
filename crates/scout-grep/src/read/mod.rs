//! Finding the inputs, and reading them in blocks.

mod blocks;
mod filter;
mod glob;
mod ignore_files;
mod inputs;
mod names;
mod pace;
mod source;
mod stretches;
mod walk;
mod wildcards;

pub use blocks::{BLOCK_SIZE, Buffer, Ending, fill};
pub use filter::NameFilter;
pub use inputs::{Directories, Inputs};
pub use pace::Sizes;
pub use source::{FileSource, Input, Kind, Sharing, Source};
pub use stretches::in_parallel;
pub use walk::{Devices, Entry, WalkRules};
