//! `--gitignore`: which names the ignore files of a walk exclude.

use std::ffi::OsStr;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::git_config::excludes_file;
use crate::system::{Directory, FileType, NAMES_IGNORE_CASE};

/// The crate compiles rules to one regular expression, which has a limit on its size.
const MOST_RULES_AT_ONCE: usize = 1000;

/// The rules of some files, in parts of which the later outrank the earlier.
type Rules = Vec<Gitignore>;
type Failures = Vec<(PathBuf, io::Error)>;

/// The rules of one directory.
struct Level {
    /// The length of the directory's whole path, with a separator.
    path_length: usize,
    /// From `.ignore`, which is ripgrep's file and does not stop at a repository.
    ignore: Rules,
    gitignore: Rules,
    /// Present in the folder that holds `.git`, with the user's and the repository's exclusions.
    repository: Option<Rules>,
}

pub struct IgnoreFiles {
    /// The whole path of the deepest level.
    path: PathBuf,
    /// From the root of the file system down.
    levels: Vec<Level>,
    /// The level at which the walk starts.
    start: usize,
    /// The files with a rule that could not be applied, until the walk reports them.
    pub failures: Failures,
}

impl IgnoreFiles {
    /// The rules that reach `root` from above. `root` itself is to be entered by an empty name.
    pub fn above(root: &Path) -> Self {
        let (working, mut failures) = (Directory::default(), Vec::new());
        let path = root.canonicalize().unwrap_or_else(|_| root.to_owned());
        let mut levels: Vec<Level> = (path.ancestors().skip(1))
            .map(|parent| Level::read(&working, parent, parent, &mut failures))
            .collect();
        levels.reverse();
        Self { path, start: levels.len(), levels, failures }
    }

    pub fn enter(&mut self, name: &OsStr, directory: &Directory) {
        self.path.push(name);
        self.levels.push(Level::read(directory, Path::new(""), &self.path, &mut self.failures));
    }

    pub fn leave(&mut self) {
        self.path.pop();
        self.levels.pop();
    }

    /// `.ignore` files outrank Git's, and deeper files outrank those above. A hidden name is
    /// excluded unless a rule lets it in, and `.git` always.
    pub fn exclude(&self, name: &OsStr, is_directory: bool) -> bool {
        let path = self.path.join(name);
        let path = path.to_string_lossy();
        let verdict = |level: &Level, rules: &Rules| {
            let path = path.get(level.path_length..)?;
            let mut found = rules.iter().rev().map(|part| part.matched(path, is_directory));
            found.find(|found| !found.is_none()).map(|found| found.is_ignore())
        };
        // Git's rules reach down from the top of a repository, or else only from the walk's root.
        let repository = self.levels.iter().rposition(|level| level.repository.is_some());
        let within = &self.levels[repository.unwrap_or(self.start)..];
        name == ".git"
            || (self.levels.iter().rev().find_map(|level| verdict(level, &level.ignore)))
                .or_else(|| within.iter().rev().find_map(|level| verdict(level, &level.gitignore)))
                .or_else(|| verdict(&within[0], within[0].repository.as_ref()?))
                .unwrap_or_else(|| name.as_encoded_bytes().starts_with(b"."))
    }
}

impl Level {
    /// For the directory at `path` from `base`.
    fn read(base: &Directory, path: &Path, whole_path: &Path, failures: &mut Failures) -> Self {
        let mut read_rules = |file: &Path| {
            let (rules, failure) = rules(base, file);
            let shown = || whole_path.join(file.strip_prefix(path).unwrap_or(file));
            failures.extend(failure.map(|error| (shown(), error)));
            rules
        };
        let exclusions = |_| {
            let git = common_git_folder(base, path);
            let users = excludes_file(&git, &|file| text(base, file)).map(|file| path.join(file));
            users
                .into_iter()
                .chain([git.join("info/exclude")])
                .flat_map(|it| read_rules(&it))
                .collect()
        };
        let repository = base.type_behind(&path.join(".git")).ok().map(exclusions);
        let (ignore, file) = (read_rules(&path.join(".ignore")), path.join(".gitignore"));
        let mut gitignore = read_rules(&file);
        // Git does not follow a link in the work tree.
        if !gitignore.is_empty() && base.is_link(&file) {
            gitignore.clear();
        }
        let path_length = whole_path.join("").to_string_lossy().len();
        Self { path_length, ignore, gitignore, repository }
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

/// The rules of a file, and why one of them could not be applied.
fn rules(base: &Directory, path: &Path) -> (Rules, Option<io::Error>) {
    let text = text(base, path).unwrap_or_default();
    let lines: Vec<&str> = text.trim_start_matches('\u{FEFF}').lines().collect();
    // To ripgrep `{a,b}` is a choice. To Git a brace is an ordinary character.
    let has_choices = path.ends_with(".ignore");
    let (mut rules, mut failure) = (Vec::new(), None);
    let mut parts: Vec<&[&str]> = lines.chunks(MOST_RULES_AT_ONCE).rev().collect();
    while let Some(part) = parts.pop() {
        match compile(part, has_choices) {
            Ok(compiled) => rules.push(compiled),
            Err(_) if part.len() > 1 => parts.extend(part.chunks(part.len().div_ceil(2)).rev()),
            Err(_) => failure = Some(io::Error::other("a rule is too long, and was not applied")),
        }
    }
    (rules, failure)
}

fn compile(lines: &[&str], has_choices: bool) -> Result<Gitignore, ignore::Error> {
    let mut builder = GitignoreBuilder::new(".");
    builder.case_insensitive(NAMES_IGNORE_CASE)?;
    for line in lines {
        if !has_choices || builder.add_line(None, line).is_err() {
            // As in Git, a line that is no glob matches nothing.
            let _ = builder.add_line(None, &with_literal_braces(line));
        }
    }
    builder.build()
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
