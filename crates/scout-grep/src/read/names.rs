//! How paths are compared and shown, where they may have either slash and either case.

use std::borrow::Cow;
use std::ffi::OsString;
use std::path::{Component, MAIN_SEPARATOR, MAIN_SEPARATOR_STR, Path, Prefix, is_separator};

use crate::system::NAMES_IGNORE_CASE;

pub fn with_forward_slashes(path: &str) -> Cow<'_, str> {
    if MAIN_SEPARATOR == '/' { path.into() } else { path.replace(MAIN_SEPARATOR, "/").into() }
}

/// Equal for two characters that are the same in a name.
pub fn folded(c: char) -> char {
    if NAMES_IGNORE_CASE { scout_search::fold_case(c) } else { c }
}

/// What parts the names that are found under `operand`: `/` if the user wrote that.
pub fn separator_of(operand: &Path) -> &'static str {
    if operand.as_os_str().as_encoded_bytes().contains(&b'/') { "/" } else { MAIN_SEPARATOR_STR }
}

/// What is shown before each name in `directory`.
pub fn before_names(directory: &Path, separator: &str) -> OsString {
    let mut prefix = directory.as_os_str().to_owned();
    match directory.components().next_back() {
        None => {}
        // `C:` is the working directory of a drive, and `C:\` its root.
        Some(Component::Prefix(drive)) if matches!(drive.kind(), Prefix::Disk(_)) => {}
        Some(_) if prefix.to_string_lossy().ends_with(is_separator) => {}
        Some(_) => prefix.push(separator),
    }
    prefix
}
