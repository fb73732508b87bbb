//! `--include`, `--exclude` and `--exclude-dir`, by grep's rules.

use std::collections::HashMap;
use std::ffi::OsStr;

use super::glob::Glob;
use super::names::{folded, with_forward_slashes};
use crate::system::NAMES_IGNORE_CASE;

/// Each glob is kept with its place in the order.
#[derive(Default)]
pub struct NameFilter {
    /// Those with no wildcard, of which a list of exclusions may have thousands.
    literals: HashMap<String, usize>,
    globs: Vec<(Glob, usize)>,
    /// For each place, whether its glob includes the names that it matches.
    includes: Vec<bool>,
}

impl NameFilter {
    /// Takes globs in command-line order, each with whether it includes.
    pub fn new<'a>(rules: impl IntoIterator<Item = (&'a str, bool)>) -> Result<Self, String> {
        let mut filter = Self::default();
        for (place, (glob, includes)) in rules.into_iter().enumerate() {
            let glob = Glob::new(glob)?;
            match glob.literal() {
                Some(name) => drop(filter.literals.insert(name, place)),
                None => filter.globs.push((glob, place)),
            }
            filter.includes.push(includes);
        }
        Ok(filter)
    }

    /// The last glob that matches decides. A name that none matches is let in, unless the first
    /// glob includes. A glob may match the whole name, or what follows any of its slashes.
    pub fn admits(&self, name: &OsStr) -> bool {
        let Some(&first_includes) = self.includes.first() else {
            return true;
        };
        let name = name.to_string_lossy();
        let name = with_forward_slashes(&name);
        let ends = name.match_indices('/').map(|(slash, _)| &name[slash + 1..]);
        std::iter::once(&*name)
            .chain(ends.filter(|end| !end.is_empty() && !end.starts_with('/')))
            .filter_map(|end| self.last_match(end))
            .max()
            .map_or(!first_includes, |last| self.includes[last])
    }

    fn last_match(&self, name: &str) -> Option<usize> {
        let wild = self.globs.iter().rfind(|(glob, _)| glob.matches(name));
        let literal = match NAMES_IGNORE_CASE {
            true => self.literals.get(&name.chars().map(folded).collect::<String>()),
            false => self.literals.get(name),
        };
        wild.map(|&(_, place)| place).max(literal.copied())
    }
}
