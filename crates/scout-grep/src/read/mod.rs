//! Finding the inputs, and reading them in blocks.

mod blocks;
mod filter;
mod git_config;
mod glob;
mod ignore_files;
mod inputs;
mod names;
mod source;
mod stretches;
mod walk;
mod wildcards;

pub use blocks::{BLOCK_SIZE, Blocks, Buffer, Ending, fill};
pub use filter::NameFilter;
pub use inputs::{Directories, Inputs};
pub use source::{FileSource, Input, Kind, Sharing, Sizes, Source, SourceReader};
pub use stretches::in_parallel;
pub use walk::{Devices, Entry, WalkRules};
