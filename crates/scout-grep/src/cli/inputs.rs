//! From the operands and the flags to what is searched.

use std::ffi::OsString;
use std::path::{PathBuf, is_separator};

use clap::ArgMatches;

use super::args::Args;
use super::lists;
use crate::read::{Devices, Directories, Inputs, NameFilter, WalkRules};

pub fn inputs(args: &mut Args, matches: &ArgMatches) -> Result<Inputs, String> {
    let directories = directories(args, matches);
    let mut operands: Vec<PathBuf> = args.operands.drain(..).map(PathBuf::from).collect();
    if operands.is_empty() && directories != Some(Directories::Recurse) {
        operands.push("-".into());
    }
    let directory_globs = args.exclude_dir.iter().map(|glob| glob.trim_end_matches(is_separator));
    Ok(Inputs {
        operands,
        label: args
            .label
            .take()
            .map_or_else(|| b"(standard input)".into(), OsString::into_encoded_bytes),
        directories: directories.unwrap_or(Directories::Recurse),
        rules: WalkRules {
            devices: args.devices.or(args.dereference_recursive.then_some(Devices::Read)),
            follow_links: args.dereference_recursive,
            gitignore: args.gitignore,
            archives: args.archives,
            file_filter: file_filter(args, matches)?,
            directory_filter: NameFilter::new(directory_globs.map(|glob| (glob, false)))?,
        },
    })
}

/// The last of `-d`, `-r` and `-R` decides. clap cannot settle that for `-R`, which still follows
/// links after the others.
fn directories(args: &Args, matches: &ArgMatches) -> Option<Directories> {
    let is_overridden = args.dereference_recursive
        && matches.index_of("dereference_recursive") > matches.index_of("directories");
    if args.recursive || is_overridden { Some(Directories::Recurse) } else { args.directories }
}

/// The order of the globs on the command line matters, across their three flags.
fn file_filter(args: &Args, matches: &ArgMatches) -> Result<NameFilter, String> {
    let places = |flag| matches.indices_of(flag).into_iter().flatten();
    let mut rules = Vec::new();
    for (flag, globs, includes) in
        [("include", &args.include, true), ("exclude", &args.exclude, false)]
    {
        rules.extend(places(flag).zip(globs).map(|(place, glob)| (place, glob.clone(), includes)));
    }
    for (place, path) in places("exclude_from").zip(&args.exclude_from) {
        // As in grep, space at the end of a line is no part of its glob.
        let list = lists::read_lines(path, args, &mut |_| {})?;
        for glob in list.iter().map(|line| line.trim_ascii_end()).filter(|glob| !glob.is_empty()) {
            rules.push((place, String::from_utf8_lossy(glob).into_owned(), false));
        }
    }
    rules.sort_by_key(|&(place, ..)| place);
    NameFilter::new(rules.iter().map(|(_, glob, includes)| (glob.as_str(), *includes)))
}
