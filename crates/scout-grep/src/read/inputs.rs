//! From operands to the files that they name.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::source::{Input, Kind};
use super::walk::{Devices, Entry, Walk, WalkRules};
use crate::system;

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
            [only] => self.directories == Directories::Recurse && !is_stdin(only) && only.is_dir(),
            _ => true,
        }
    }

    /// The bytes to be read, if that is known without a walk.
    pub fn total_size(&self) -> Option<u64> {
        let size = |path: &PathBuf| {
            let metadata = if is_stdin(path) {
                system::duplicate(std::io::stdin()).and_then(|file| file.metadata())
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
            return Box::new(Walk::new(&self.rules, None));
        }
        Box::new(self.operands.iter().flat_map(|path| self.expand(path)))
    }

    fn expand<'a>(&'a self, path: &Path) -> Entries<'a> {
        let (rules, name) = (&self.rules, path.as_os_str().as_encoded_bytes());
        let input = |kind, name: &[u8]| {
            let (name, base, path) = (name.to_vec(), Arc::default(), path.to_owned());
            Some(Entry::Input(Input { name, kind, base, path }))
        };
        if is_stdin(path) {
            return Box::new(input(Kind::Stdin, &self.label).into_iter());
        }
        let entry = match fs::metadata(path) {
            Err(error) => Some(Entry::Failure(name.to_vec(), error)),
            Ok(metadata) if metadata.is_dir() => match self.directories {
                _ if !rules.directory_filter.admits(path.as_os_str()) => None,
                Directories::Recurse => return Box::new(Walk::new(rules, Some(path))),
                Directories::Read => input(Kind::Special, name),
                Directories::Skip => None,
            },
            Ok(_) if !rules.file_filter.admits(path.as_os_str()) => None,
            Ok(metadata) if metadata.is_file() => input(Kind::Regular, name),
            Ok(_) if rules.devices == Some(Devices::Skip) => None,
            Ok(_) => input(Kind::Special, name),
        };
        Box::new(entry.into_iter())
    }
}

fn is_stdin(operand: &Path) -> bool {
    operand.as_os_str() == "-"
}
