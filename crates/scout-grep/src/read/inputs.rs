//! From operands to the files that they name.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::source::{Input, Kind};
use super::walk::{Devices, Entry, Walk, WalkRules};
use super::wildcards::{self, Expansion, has_wildcards};
use crate::system::{self, Directory, FileType};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Directories {
    // The aliases are the abbreviations that grep takes.
    #[value(alias = "rea")]
    Read,
    #[value(aliases = ["s", "sk", "ski"])]
    Skip,
    #[value(aliases = ["rec", "recu", "recur", "recurs"])]
    Recurse,
}

pub struct Inputs {
    /// If there are none, the working directory is searched.
    pub operands: Vec<PathBuf>,
    /// The name of standard input.
    pub label: Vec<u8>,
    pub directories: Directories,
    pub rules: WalkRules,
}

type Entries<'a> = Box<dyn Iterator<Item = Entry> + Send + 'a>;

impl Inputs {
    /// Whether the operands can name more than one file.
    pub fn are_several(&self) -> bool {
        match self.operands.as_slice() {
            [only] if !has_wildcards(only) => {
                self.directories == Directories::Recurse
                    && !is_stdin(only)
                    && matches!(type_of(only), Ok(FileType::Directory))
            }
            _ => true,
        }
    }

    /// The bytes to be read, if that is known without a walk.
    pub fn total_size(&self) -> Option<u64> {
        let size = |path: &PathBuf| {
            let metadata = if is_stdin(path) {
                let file = system::duplicate(io::stdin()).ok()?;
                system::is_regular(&file).ok()?.then(|| file.metadata())
            } else {
                (type_of(path).ok()? == FileType::Regular).then(|| fs::metadata(path))
            };
            Some(metadata?.ok()?.len())
        };
        let total: Option<u64> = self.operands.iter().map(size).sum();
        total.filter(|&total| total > 0)
    }

    pub fn entries(&self) -> Entries<'_> {
        if self.operands.is_empty() {
            return Box::new(Walk::new(&self.rules, None));
        }
        Box::new(self.operands.iter().flat_map(|path| self.expand(path)))
    }

    fn expand<'a>(&'a self, operand: &Path) -> Entries<'a> {
        if is_stdin(operand) {
            return Box::new(std::iter::once(input(Kind::Stdin, &self.label, operand, true)));
        }
        if !has_wildcards(operand) {
            return self.at(operand);
        }
        let Expansion { paths, failures } = wildcards::expand(operand);
        let failures = failures
            .into_iter()
            .map(|(path, error)| Entry::Failure(path.into_os_string().into_encoded_bytes(), error));
        Box::new(failures.chain(paths.into_iter().flat_map(|path| self.at(&path))))
    }

    fn at<'a>(&'a self, path: &Path) -> Entries<'a> {
        let (rules, name) = (&self.rules, path.as_os_str().as_encoded_bytes());
        let is_wanted = rules.file_filter.admits(path.as_os_str());
        let entry = match type_of(path) {
            Err(error) => Some(Entry::Failure(name.to_vec(), error)),
            Ok(FileType::Directory) => match self.directories {
                _ if !rules.directory_filter.admits(path.as_os_str()) => None,
                Directories::Recurse => return Box::new(Walk::new(rules, Some(path))),
                Directories::Read => Some(input(Kind::Special, name, path, true)),
                Directories::Skip => None,
            },
            Ok(_) if !is_wanted && !rules.archives => None,
            Ok(FileType::Regular) => Some(input(Kind::Regular, name, path, is_wanted)),
            Ok(_) if rules.devices == Some(Devices::Skip) => None,
            Ok(_) => Some(input(Kind::Special, name, path, is_wanted)),
        };
        Box::new(entry.into_iter())
    }
}

fn input(kind: Kind, name: &[u8], path: &Path, is_wanted: bool) -> Entry {
    let (name, path) = (name.to_vec(), path.to_owned());
    Entry::Input(Input { name, kind, is_wanted, base: Arc::default(), path })
}

fn type_of(operand: &Path) -> io::Result<FileType> {
    Directory::default().type_behind(operand)
}

fn is_stdin(operand: &Path) -> bool {
    operand.as_os_str() == "-"
}
