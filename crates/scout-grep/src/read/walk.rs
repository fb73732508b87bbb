//! From operands to the files that they name, in an order that is the same on every run.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::NameFilter;
use crate::describe;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Directories {
    Read,
    Skip,
    Recurse,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Devices {
    Read,
    Skip,
}

pub struct Inputs {
    /// If there are none, the working directory is searched.
    pub operands: Vec<PathBuf>,
    /// The name of standard input.
    pub label: Vec<u8>,
    pub directories: Directories,
    /// If absent, devices and pipes are read only when an operand names them.
    pub devices: Option<Devices>,
    pub follow_links: bool,
    pub gitignore: bool,
    pub file_filter: NameFilter,
    pub directory_filter: Arc<NameFilter>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Regular,
    Special,
    Stdin,
}

pub struct Input {
    pub path: PathBuf,
    pub kind: Kind,
}

pub enum Entry {
    Input(Input),
    /// A link or a special file inside a directory, which is not searched unless the user asks.
    PassedOver,
    Failure(PathBuf, String),
}

type Entries<'a> = Box<dyn Iterator<Item = Entry> + Send + 'a>;

impl Inputs {
    pub fn name_of<'a>(&'a self, input: &'a Input) -> &'a [u8] {
        match input.kind {
            Kind::Stdin => &self.label,
            _ => input.path.as_os_str().as_bytes(),
        }
    }

    /// Whether the operands can name more than one file.
    pub fn are_several(&self) -> bool {
        match self.operands.as_slice() {
            [only] => self.directories == Directories::Recurse && !is_stdin(only) && only.is_dir(),
            _ => true,
        }
    }

    /// The bytes to be read, if that is known without a walk.
    pub fn total_size(&self) -> Option<u64> {
        let size = |path: &PathBuf| {
            let metadata = if is_stdin(path) {
                super::duplicate(std::io::stdin()).and_then(|file| file.metadata())
            } else {
                fs::metadata(path)
            };
            metadata.ok().filter(fs::Metadata::is_file).map(|m| m.len())
        };
        let total: Option<u64> = self.operands.iter().map(size).sum();
        total.filter(|&total| total > 0)
    }

    pub fn entries(&self) -> Entries<'_> {
        if self.operands.is_empty() {
            return self.walk(Path::new("."), true);
        }
        Box::new(self.operands.iter().flat_map(|path| self.expand(path)))
    }

    fn expand<'a>(&'a self, path: &Path) -> Entries<'a> {
        let input = |kind| {
            let path = path.to_owned();
            Some(Entry::Input(Input { path, kind }))
        };
        if is_stdin(path) {
            return Box::new(input(Kind::Stdin).into_iter());
        }
        let entry = match fs::metadata(path) {
            Err(error) => Some(Entry::Failure(path.to_owned(), describe(&error))),
            Ok(metadata) if metadata.is_dir() => match self.directories {
                _ if !self.directory_filter.admits(path.as_os_str()) => None,
                Directories::Recurse => return self.walk(without_extra_slashes(path), false),
                Directories::Read => input(Kind::Special),
                Directories::Skip => None,
            },
            Ok(_) if !self.file_filter.admits(path.as_os_str()) => None,
            Ok(metadata) if metadata.is_file() => input(Kind::Regular),
            Ok(_) if self.devices == Some(Devices::Skip) => None,
            Ok(_) => input(Kind::Special),
        };
        Box::new(entry.into_iter())
    }

    /// The names under an implied root do not start with it.
    fn walk<'a>(&'a self, root: &Path, is_implied: bool) -> Entries<'a> {
        let directory_filter = Arc::clone(&self.directory_filter);
        let walk = ignore::WalkBuilder::new(root)
            .standard_filters(self.gitignore)
            .require_git(false)
            .follow_links(self.follow_links)
            .sort_by_file_path(|a, b| a.as_os_str().cmp(b.as_os_str()))
            .filter_entry(move |entry| {
                let is_directory = entry.file_type().is_some_and(|kind| kind.is_dir());
                !is_directory || directory_filter.admits(entry.file_name())
            })
            .build();
        let shown = move |path: PathBuf| match is_implied.then(|| path.strip_prefix(".")) {
            Some(Ok(below)) if below != Path::new("") => below.to_owned(),
            _ => path,
        };
        let root = root.to_owned();
        Box::new(walk.filter_map(move |entry| match entry {
            Ok(entry) => {
                let file_type = entry.file_type().filter(|kind| !kind.is_dir())?;
                if entry.depth() == 0 || !self.file_filter.admits(entry.file_name()) {
                    return None;
                }
                let kind = match self.devices {
                    _ if file_type.is_file() => Kind::Regular,
                    _ if file_type.is_symlink() => return Some(Entry::PassedOver),
                    Some(Devices::Read) => Kind::Special,
                    Some(Devices::Skip) => return None,
                    None => return Some(Entry::PassedOver),
                };
                let path = shown(entry.into_path());
                Some(Entry::Input(Input { path, kind }))
            }
            Err(error) => {
                let (path, cause) = explain(&error, &root);
                Some(Entry::Failure(shown(path.to_owned()), cause))
            }
        }))
    }
}

fn is_stdin(operand: &Path) -> bool {
    operand.as_os_str() == "-"
}

/// As in grep, the names under `d//` start with `d/`.
fn without_extra_slashes(directory: &Path) -> &Path {
    let mut name = directory.as_os_str().as_bytes();
    while name.ends_with(b"//") {
        name = &name[..name.len() - 1];
    }
    Path::new(OsStr::from_bytes(name))
}

/// The path that a walk failed at, or else `path`, and the cause.
fn explain<'a>(error: &'a ignore::Error, path: &'a Path) -> (&'a Path, String) {
    match error {
        ignore::Error::WithPath { path, err } => explain(err, path),
        ignore::Error::WithDepth { err, .. } => explain(err, path),
        ignore::Error::Loop { ancestor, child } => {
            let cause = format!("symbolic link loop: it leads back to {}", ancestor.display());
            (child, cause)
        }
        ignore::Error::Io(error) => {
            // The walker wraps the system's error in one that repeats the path.
            let inner = std::error::Error::source(error).and_then(|inner| inner.downcast_ref());
            (path, describe(inner.unwrap_or(error)))
        }
        other => (path, other.to_string()),
    }
}
