//! The one setting of Git's that bears on a walk: `core.excludesFile`.
//!
//! The `ignore` crate does not read a repository's own settings, and `gix-config` brings dozens of crates.

use std::env;
use std::path::{Path, PathBuf};

/// Git's own limit.
const MOST_INCLUDE_DEPTH: usize = 10;

/// The file of exclusions that the user's settings name, or those in `git_folder`. `read` gives a
/// file's text. A relative result is from the top of the work tree.
pub fn excludes_file(git_folder: &Path, read: &dyn Fn(&Path) -> Option<String>) -> Option<PathBuf> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let xdg = variable("XDG_CONFIG_HOME").or_else(|| Some(home()?.join(".config")));
    let global = match variable("GIT_CONFIG_GLOBAL") {
        Some(only) => [Some(only), None],
        None => {
            [home().map(|it| it.join(".gitconfig")), xdg.as_ref().map(|it| it.join("git/config"))]
        }
    };
    let system = variable("GIT_CONFIG_SYSTEM").or_else(|| Some("/etc/gitconfig".into()));
    let system = system.filter(|_| variable("GIT_CONFIG_NOSYSTEM").is_none());
    let by_rank = [Some(git_folder.join("config"))].into_iter().chain(global).chain([system]);
    let named = by_rank.flatten().find_map(|path| setting(&path, read, MOST_INCLUDE_DEPTH));
    named.or_else(|| Some(xdg?.join("git/ignore")))
}

fn home() -> Option<PathBuf> {
    env::var_os("HOME").map(PathBuf::from).or_else(env::home_dir)
}

/// The last value in the settings at `path`, or in those that they include without a condition.
fn setting(path: &Path, read: &dyn Fn(&Path) -> Option<String>, depth: usize) -> Option<PathBuf> {
    let (text, mut section, mut last) = (read(path)?, String::new(), None);
    for mut line in text.trim_start_matches('\u{FEFF}').lines().map(str::trim) {
        if let Some((name, rest)) = line.strip_prefix('[').and_then(|it| it.split_once(']')) {
            (section, line) = (name.trim().to_ascii_lowercase(), rest);
        }
        let Some((key, value)) = line.split_once('=') else { continue };
        match (section.as_str(), key.trim().to_ascii_lowercase().as_str()) {
            ("core", "excludesfile") => last = Some(as_path(value)),
            ("include", "path") if depth > 0 => {
                last = setting(&path.with_file_name(as_path(value)), read, depth - 1).or(last);
            }
            _ => {}
        }
    }
    last
}

/// A value without its quotes, escapes and comment, and with `~/` spelt out.
fn as_path(value: &str) -> PathBuf {
    let (mut text, mut kept, mut is_quoted) = (String::new(), 0, false);
    let mut chars = value.trim_start().chars();
    while let Some(c) = chars.next() {
        match c {
            '#' | ';' if !is_quoted => break,
            '"' => is_quoted = !is_quoted,
            '\\' => text.extend(chars.next()),
            _ => text.push(c),
        }
        if is_quoted || !c.is_whitespace() {
            kept = text.len();
        }
    }
    text.truncate(kept);
    match text.strip_prefix("~/").zip(home()) {
        Some((rest, home)) => home.join(rest),
        None => text.into(),
    }
}
