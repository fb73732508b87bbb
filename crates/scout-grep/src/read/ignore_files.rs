//! `--gitignore`: which names the ignore files of a walk exclude.

use std::ffi::OsStr;
use std::io::Read;
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder, gitconfig_excludes_path};

use crate::system::{Directory, FileType, NAMES_IGNORE_CASE};

/// The rules of one directory.
struct Level {
    /// The length of the directory's whole path, with a separator.
    path_length: usize,
    /// From `.ignore`, which is ripgrep's file and does not stop at a repository.
    ignore: Option<Gitignore>,
    gitignore: Option<Gitignore>,
    /// Present in the folder that holds `.git`, with the repository's own exclusions.
    repository: Option<Option<Gitignore>>,
}

pub struct IgnoreFiles {
    /// The whole path of the deepest level.
    path: PathBuf,
    /// From the root of the file system down.
    levels: Vec<Level>,
    global: Option<Gitignore>,
    /// The level at which the walk starts.
    start: usize,
}

impl IgnoreFiles {
    /// The rules that reach `root` from above. `root` itself is to be entered by an empty name.
    pub fn above(root: &Path) -> Self {
        let working = Directory::default();
        let path = root.canonicalize().unwrap_or_else(|_| root.to_owned());
        let mut levels: Vec<Level> = (path.ancestors().skip(1))
            .map(|parent| Level::read(&working, parent, parent))
            .collect();
        levels.reverse();
        let global = gitconfig_excludes_path().and_then(|path| rules(&working, &path));
        Self { path, start: levels.len(), levels, global }
    }

    pub fn enter(&mut self, name: &OsStr, directory: &Directory) {
        self.path.push(name);
        self.levels.push(Level::read(directory, Path::new(""), &self.path));
    }

    pub fn leave(&mut self) {
        self.path.pop();
        self.levels.pop();
    }

    /// `.ignore` files outrank Git's, and deeper files outrank those above. A hidden name is
    /// excluded unless a rule lets it in.
    pub fn exclude(&self, name: &OsStr, is_directory: bool) -> bool {
        let path = self.path.join(name);
        let path = path.to_string_lossy();
        let verdict = |level: &Level, rules: &Option<Gitignore>| {
            let rules = rules.as_ref()?;
            let found = rules.matched(path.get(level.path_length..)?, is_directory);
            (!found.is_none()).then(|| found.is_ignore())
        };
        let repository = self.levels.iter().rposition(|level| level.repository.is_some());
        let within = &self.levels[repository.unwrap_or(0)..];
        let top = &self.levels[repository.unwrap_or(self.start)];
        (self.levels.iter().rev().find_map(|level| verdict(level, &level.ignore)))
            .or_else(|| within.iter().rev().find_map(|level| verdict(level, &level.gitignore)))
            .or_else(|| verdict(top, top.repository.as_ref()?))
            .or_else(|| verdict(top, &self.global))
            .unwrap_or_else(|| name.as_encoded_bytes().starts_with(b"."))
    }
}

impl Level {
    /// For the directory at `path` from `base`.
    fn read(base: &Directory, path: &Path, whole_path: &Path) -> Self {
        let git = path.join(".git");
        let exclusions = |_| rules(base, &common_git_folder(base, path).join("info/exclude"));
        Self {
            path_length: whole_path.join("").to_string_lossy().len(),
            ignore: rules(base, &path.join(".ignore")),
            gitignore: rules(base, &path.join(".gitignore")),
            repository: base.type_behind(&git).ok().map(exclusions),
        }
    }
}

/// In a submodule or a linked work tree, `.git` is a file that leads to the real folder.
fn common_git_folder(base: &Directory, work_tree: &Path) -> PathBuf {
    let mut folder = work_tree.join(".git");
    if let Some(link) = text(base, &folder) {
        folder = work_tree.join(link.trim_start_matches("gitdir:").trim());
    }
    if let Some(link) = text(base, &folder.join("commondir")) {
        folder.push(link.trim());
    }
    folder
}

/// A file that cannot be read excludes nothing, as in Git.
fn text(base: &Directory, path: &Path) -> Option<String> {
    // Opening a pipe would block.
    base.type_behind(path).ok().filter(|&file_type| file_type == FileType::Regular)?;
    let mut bytes = Vec::new();
    base.open_file(path).ok()?.read_to_end(&mut bytes).ok()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}

fn rules(base: &Directory, path: &Path) -> Option<Gitignore> {
    let text = text(base, path)?;
    // To ripgrep `{a,b}` is a choice. To Git a brace is an ordinary character.
    let has_choices = path.ends_with(".ignore");
    let mut builder = GitignoreBuilder::new(".");
    builder.case_insensitive(NAMES_IGNORE_CASE).ok()?;
    for line in text.trim_start_matches('\u{FEFF}').lines() {
        if !has_choices || builder.add_line(None, line).is_err() {
            // As in Git, a line that is no glob matches nothing.
            let _ = builder.add_line(None, &with_literal_braces(line));
        }
    }
    builder.build().ok()
}

fn with_literal_braces(line: &str) -> String {
    let (mut glob, mut is_escaped) = (String::new(), false);
    for c in line.chars() {
        if matches!(c, '{' | '}') && !is_escaped {
            glob.push('\\');
        }
        is_escaped = c == '\\' && !is_escaped;
        glob.push(c);
    }
    glob
}
