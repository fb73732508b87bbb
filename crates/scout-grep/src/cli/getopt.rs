//! The spellings that grep's `getopt` reads differently from clap.

use std::ffi::OsString;

use clap::{Arg, Command};

use crate::system::os_string;

/// The flags that grep lacks, oldest first. An abbreviation keeps the meaning that it has among
/// grep's flags, or had before a later group was added.
const ADDED_FLAGS: [&str; 2] = [
    "around count-matches encoding generate gitignore hex json max-line-bytes needle-file \
     no-progress normalize offsets overlapping raw threads",
    "column count-per-pattern decompress total unwrap vimgrep",
];

/// Spells abbreviations out. Rewrites `-3` as `-C 3`, and `-e=x` as `-e==x`, since clap drops the
/// first `=`.
pub fn respell(command: &Command, arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments = arguments.into_iter();
    let mut respelt: Vec<OsString> = arguments.next().into_iter().collect();
    while let Some(argument) = arguments.next() {
        let value_follows = match argument.as_encoded_bytes() {
            b"--" => {
                respelt.push(argument);
                break;
            }
            [b'-', b'-', rest @ ..] => {
                let length = rest.iter().position(|&byte| byte == b'=').unwrap_or(rest.len());
                let (name, value) = rest.split_at(length);
                let flag = long_flag(command, name);
                let name = flag.and_then(Arg::get_long).map_or(name, str::as_bytes);
                respelt.push(os_string([b"--", name, value].concat()));
                value.is_empty() && flag.is_some_and(takes_value)
            }
            [b'-', cluster @ ..] if !cluster.is_empty() && cluster[0].is_ascii() => {
                split_cluster(command, cluster, &mut respelt)
            }
            _ => {
                respelt.push(argument);
                false
            }
        };
        if value_follows {
            respelt.extend(arguments.next());
        }
    }
    respelt.extend(arguments);
    respelt
}

fn takes_value(flag: &Arg) -> bool {
    flag.get_action().takes_values() && !flag.is_require_equals_set()
}

/// The flag that `name` is the name of, or else an unambiguous start of.
fn long_flag<'c>(command: &'c Command, name: &[u8]) -> Option<&'c Arg> {
    let flags_with = |is_meant: fn(&[u8], &[u8]) -> bool| {
        command.get_arguments().filter(move |flag| {
            let mut names =
                flag.get_long().into_iter().chain(flag.get_all_aliases().unwrap_or_default());
            names.any(|long| is_meant(long.as_bytes(), name))
        })
    };
    let group = |flag: &Arg| {
        let is_own = |name| Some(name) == flag.get_long();
        ADDED_FLAGS.iter().position(|names| names.split(' ').any(is_own))
    };
    flags_with(|long, name| long == name).next().or_else(|| {
        let oldest = flags_with(<[u8]>::starts_with).map(group).min()?;
        let mut meant = flags_with(<[u8]>::starts_with).filter(|flag| group(flag) == oldest);
        meant.next().filter(|_| meant.next().is_none())
    })
}

/// Adds each flag of a cluster such as `-in3` on its own. Returns whether the last lacks its value.
fn split_cluster(command: &Command, mut cluster: &[u8], respelt: &mut Vec<OsString>) -> bool {
    let mut add = |parts: &[&[u8]]| respelt.push(os_string(parts.concat()));
    while let Some((&letter, rest)) = cluster.split_first() {
        let digits = cluster.iter().take_while(|byte| byte.is_ascii_digit()).count();
        if digits > 0 {
            add(&[b"--context=", &cluster[..digits]]);
            cluster = &cluster[digits..];
            continue;
        }
        if !letter.is_ascii_alphabetic() {
            // No flag is spelt so, and clap has the words for that.
            add(&[b"--", cluster]);
            break;
        }
        let mut flags = command.get_arguments();
        if flags.any(|flag| flag.get_short() == Some(letter.into()) && takes_value(flag)) {
            add(&[&[b'-', letter], if rest.is_empty() { b"" } else { b"=" }, rest]);
            return rest.is_empty();
        }
        add(&[&[b'-', letter]]);
        cluster = rest;
    }
    false
}
