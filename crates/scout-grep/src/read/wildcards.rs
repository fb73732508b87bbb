//! `*` and `?` in operands, where the shell leaves them to the program.
//!
//! No name on Windows can hold either, so they need no quoting. The `wild` crate will not do: it
//! would expand a pattern, or the glob of `--include`, as well.

use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf, is_separator};

use super::glob::Glob;
use super::names::{before_names, separator_of};
use crate::system::{Directory, FileType, SHELL_EXPANDS_WILDCARDS};

pub fn has_wildcards(operand: &Path) -> bool {
    !SHELL_EXPANDS_WILDCARDS && operand.components().any(is_wild)
}

fn is_wild(part: Component) -> bool {
    matches!(part, Component::Normal(name) if name.to_string_lossy().contains(['*', '?']))
}

#[derive(Default)]
pub struct Expansion {
    /// In the order of their names.
    pub paths: Vec<PathBuf>,
    /// The directories that could not be listed, or else the operand if nothing matches.
    pub failures: Vec<(PathBuf, io::Error)>,
}

pub fn expand(operand: &Path) -> Expansion {
    let start = operand.ancestors().find(|path| !has_wildcards(path)).unwrap_or(Path::new(""));
    let separator = separator_of(operand);
    let mut found = Expansion { paths: vec![start.into()], failures: Vec::new() };
    for part in operand.components().skip(start.components().count()) {
        for directory in std::mem::take(&mut found.paths) {
            let prefix = before_names(&directory, separator);
            let path_of = |name: &OsStr| PathBuf::from(OsString::from_iter([&prefix, name]));
            if !is_wild(part) {
                let path = path_of(part.as_os_str());
                found.paths.extend(path.try_exists().unwrap_or(true).then_some(path));
                continue;
            }
            match matching_names(&directory, &part.as_os_str().to_string_lossy()) {
                Ok(names) => found.paths.extend(names.iter().map(|name| path_of(name.as_ref()))),
                Err(e) if matches!(e.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {}
                Err(error) => found.failures.push((directory, error)),
            }
        }
    }
    if operand.to_string_lossy().ends_with(is_separator) {
        found.paths.retain(|path| path.is_dir());
    }
    if found.paths.is_empty() && found.failures.is_empty() {
        found.failures.push((operand.into(), io::Error::other("No file matches")));
    }
    found
}

fn matching_names(directory: &Path, wildcards: &str) -> io::Result<Vec<OsString>> {
    let directory = if directory.as_os_str().is_empty() { Path::new(".") } else { directory };
    let working = Directory::default();
    if working.type_behind(directory)? != FileType::Directory {
        return Ok(Vec::new());
    }
    let glob = Glob::of_wildcards(wildcards);
    // As in `dir`, `*.*` matches a name with no extension too, and `*.` only such a name.
    let allows_no_extension = wildcards.ends_with(".*") || wildcards.ends_with('.');
    let matches = |name: &str| match allows_no_extension && !name.contains('.') {
        true => glob.matches(&format!("{name}.")),
        false => glob.matches(name),
    };
    let listed = working.open_directory(directory)?.list()?.into_iter().map(|(name, _)| name);
    let mut names: Vec<OsString> = listed.filter(|name| matches(&name.to_string_lossy())).collect();
    names.sort_unstable();
    Ok(names)
}
