//! All that differs from one operating system to another. `unix` and `windows` have the same items.

#[cfg(target_os = "linux")]
mod abort;
#[cfg_attr(not(target_os = "linux"), path = "no_map.rs")]
mod map;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::io;

#[cfg(target_os = "linux")]
pub use abort::report_lack_of_memory;
pub use map::Mapping;
#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FileType {
    Regular,
    Directory,
    Link,
    /// A device, a pipe or a socket.
    Special,
}

/// The system's words for an error, without the "(os error 2)" that Rust appends.
pub fn describe(error: &io::Error) -> String {
    let mut text = error.to_string();
    if let Some(suffix) = text.rfind(" (os error ") {
        text.truncate(suffix);
    }
    text
}
