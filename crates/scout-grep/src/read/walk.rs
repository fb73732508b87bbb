//! The files under a directory, in an order that is the same on every run.
//!
//! The walkers of `ignore` and `walkdir` open files by their whole paths, which fails in a tree
//! deeper than the system's limit on a path.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf, is_separator};
use std::sync::{Arc, Weak};

use super::filter::NameFilter;
use super::ignore_files::IgnoreFiles;
use super::names::{before_names, separator_of};
use super::source::{Input, Kind};
use crate::system::{Directory, FileType, Identity};

/// With this many directories open, another stays open only if paths would grow too long.
const MOST_OPEN_DIRECTORIES: usize = 24;
/// This and one more name are within the limit on a path of every Unix.
const LONGEST_PATH: usize = 700;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Devices {
    Read,
    Skip,
}

pub struct WalkRules {
    /// If absent, devices and pipes are read only when an operand names them.
    pub devices: Option<Devices>,
    pub follow_links: bool,
    pub gitignore: bool,
    pub file_filter: NameFilter,
    pub directory_filter: NameFilter,
    /// Whether a file that is filtered out may still hold members that are not.
    pub archives: bool,
}

impl WalkRules {
    /// Whether the filters let in the member of an archive that has this path. `None` if it lies in
    /// a directory that is excluded.
    pub fn admit_member(&self, path: &[u8]) -> Option<bool> {
        // Some programs on Windows save the paths in a zip with backslashes.
        let path = String::from_utf8_lossy(path).replace('\\', "/");
        let mut directories = path.rsplit('/').skip(1).filter(|name| !matches!(*name, "" | "."));
        let is_reached = directories.all(|name| self.directory_filter.admits(name.as_ref()));
        is_reached.then(|| self.file_filter.admits(path.as_ref()))
    }
}

pub enum Entry {
    Input(Input),
    /// A link or a special file inside a directory, which is not searched unless the user asks.
    PassedOver,
    /// A link, by its name, to a directory that holds it.
    Loop(Vec<u8>),
    Failure(Vec<u8>, io::Error),
}

/// A directory that is being walked.
struct Level {
    base: Arc<Directory>,
    /// The path from `base`.
    path: PathBuf,
    /// How much of the walk's `prefix` leads here.
    prefix_length: usize,
    /// Known only if links are followed.
    identity: Option<Identity>,
    /// The names still to come, the last first.
    names: Vec<(OsString, FileType)>,
}

pub struct Walk<'a> {
    rules: &'a WalkRules,
    levels: Vec<Level>,
    /// What is shown before the names of the deepest level.
    prefix: Vec<u8>,
    separator: &'static str,
    /// The directories that a level, or an input waiting for its search, may be keeping open.
    open: Vec<Weak<Directory>>,
    ignore_files: Option<IgnoreFiles>,
    first: Option<Entry>,
}

impl<'a> Walk<'a> {
    /// With no root, the working directory is walked, and names do not start with it.
    pub fn new(rules: &'a WalkRules, root: Option<&Path>) -> Self {
        let path = root.unwrap_or(Path::new("."));
        let mut walk = Self {
            rules,
            levels: Vec::new(),
            prefix: Vec::new(),
            separator: separator_of(path),
            open: Vec::new(),
            ignore_files: rules.gitignore.then(|| IgnoreFiles::above(path)),
            first: None,
        };
        let name = path.as_os_str().as_encoded_bytes();
        let mut prefix =
            before_names(root.unwrap_or(Path::new("")), walk.separator).into_encoded_bytes();
        // As in grep, the names under `d//` start with `d/`.
        let last_of_name = prefix.iter().rposition(|&byte| !is_separator(byte.into()));
        prefix.truncate(last_of_name.map_or(1, |last| last + 2));
        let entered = walk.enter(Arc::default(), path.to_owned(), OsStr::new(""), prefix);
        walk.first = entered.err().map(|error| Entry::Failure(name.to_vec(), error));
        walk
    }

    /// Returns false if the directory is already being walked.
    fn enter(
        &mut self,
        mut base: Arc<Directory>,
        mut path: PathBuf,
        name: &OsStr,
        prefix: Vec<u8>,
    ) -> io::Result<bool> {
        let directory = base.open_directory(&path)?;
        let identity = self.rules.follow_links.then(|| directory.identity()).transpose()?;
        if identity.is_some() && self.levels.iter().any(|level| level.identity == identity) {
            return Ok(false);
        }
        let mut names = directory.list()?;
        names.sort_unstable_by(|(a, _), (b, _)| b.cmp(a));
        if let Some(ignore_files) = &mut self.ignore_files {
            ignore_files.enter(name, &directory);
        }
        self.open.retain(|open| open.strong_count() > 0);
        // Each operand has a walk of its own, so its root cannot be counted, and is not kept.
        let has_room = !self.levels.is_empty() && self.open.len() < MOST_OPEN_DIRECTORIES;
        if has_room || !Directory::IS_SCARCE || path.as_os_str().len() > LONGEST_PATH {
            (base, path) = (Arc::new(directory), PathBuf::new());
            self.open.push(Arc::downgrade(&base));
        }
        self.levels.push(Level { base, path, prefix_length: prefix.len(), identity, names });
        self.prefix = prefix;
        Ok(true)
    }

    fn leave(&mut self) {
        self.levels.pop();
        self.prefix.truncate(self.levels.last().map_or(0, |level| level.prefix_length));
        if let Some(ignore_files) = &mut self.ignore_files {
            ignore_files.leave();
        }
    }

    /// Deals with a name of the deepest level.
    fn visit(&mut self, own_name: &OsStr, listed_type: FileType) -> Option<Entry> {
        let (rules, level) = (self.rules, self.levels.last()?);
        let (base, path) = (Arc::clone(&level.base), level.path.join(own_name));
        let file_type = match listed_type {
            FileType::Link if rules.follow_links => base.type_behind(&path),
            other => Ok(other),
        };
        let is_directory = matches!(file_type, Ok(FileType::Directory));
        let filter = if is_directory { &rules.directory_filter } else { &rules.file_filter };
        let is_ignored = |files: &IgnoreFiles| files.exclude(own_name, is_directory);
        let is_wanted = filter.admits(own_name);
        let may_hold_members = rules.archives && matches!(file_type, Ok(FileType::Regular));
        if !(is_wanted || may_hold_members) || self.ignore_files.as_ref().is_some_and(is_ignored) {
            return None;
        }
        let name = [&self.prefix, own_name.as_encoded_bytes()].concat();
        let kind = match (file_type, rules.devices) {
            (Err(error), _) => return Some(Entry::Failure(name, error)),
            (Ok(FileType::Directory), _) => {
                let prefix = [&name, self.separator.as_bytes()].concat();
                return match self.enter(base, path, own_name, prefix) {
                    Ok(true) => None,
                    Ok(false) => Some(Entry::Loop(name)),
                    Err(error) => Some(Entry::Failure(name, error)),
                };
            }
            (Ok(FileType::Regular), _) => Kind::Regular,
            (Ok(FileType::Link), _) | (_, None) => return Some(Entry::PassedOver),
            (_, Some(Devices::Read)) => Kind::Special,
            (_, Some(Devices::Skip)) => return None,
        };
        Some(Entry::Input(Input { name, kind, is_wanted, base, path }))
    }
}

impl Iterator for Walk<'_> {
    type Item = Entry;

    fn next(&mut self) -> Option<Entry> {
        let mut entry = self.first.take();
        while entry.is_none() {
            if let Some((path, error)) = self.ignore_files.as_mut().and_then(|it| it.failures.pop())
            {
                return Some(Entry::Failure(path.into_os_string().into_encoded_bytes(), error));
            }
            match self.levels.last_mut()?.names.pop() {
                Some((name, file_type)) => entry = self.visit(&name, file_type),
                None => self.leave(),
            }
        }
        entry
    }
}
