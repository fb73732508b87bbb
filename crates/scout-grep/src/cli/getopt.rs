//! The spellings that grep's `getopt` reads differently from clap.

use std::ffi::{OsStr, OsString};

use clap::{Arg, Command};
use clap_lex::OsStrExt;

/// The flags that grep lacks, oldest first. An abbreviation keeps the meaning that it has among
/// grep's flags, or had before a later group was added.
const ADDED_FLAGS: [&str; 3] = [
    "around count-matches encoding generate gitignore hex json max-line-bytes needle-file \
     no-progress normalize offsets overlapping raw threads",
    "column count-per-pattern decompress total unwrap vimgrep",
    "and archives ignore-accents max-window-bytes mid-word not passthru replace word-rule",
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
                let flag = long_flag(command, &rest[..length]);
                let has_value = length < rest.len();
                respelt.push(match flag.and_then(Arg::get_long) {
                    Some(name) => joined(&format!("--{name}"), after(&argument, 2 + length)),
                    None => argument,
                });
                !has_value && flag.is_some_and(takes_value)
            }
            [b'-', cluster @ ..] if !cluster.is_empty() && cluster[0].is_ascii() => {
                split_cluster(command, after(&argument, 1), &mut respelt)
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
fn split_cluster(command: &Command, mut cluster: &OsStr, respelt: &mut Vec<OsString>) -> bool {
    while let bytes @ &[first, ..] = cluster.as_encoded_bytes() {
        let digits = bytes.iter().take_while(|byte| byte.is_ascii_digit()).count();
        if digits > 0 {
            respelt.push(format!("--context={}", bytes[..digits].escape_ascii()).into());
            cluster = after(cluster, digits);
            continue;
        }
        if !first.is_ascii_alphabetic() {
            // No flag is spelt so, and clap has the words for that.
            respelt.push(joined("--", cluster));
            break;
        }
        let (letter, rest) = (char::from(first), after(cluster, 1));
        let mut flags = command.get_arguments();
        if flags.any(|flag| flag.get_short() == Some(letter) && takes_value(flag)) {
            let equals = if rest.is_empty() { "" } else { "=" };
            respelt.push(joined(&format!("-{letter}{equals}"), rest));
            return rest.is_empty();
        }
        respelt.push(format!("-{letter}").into());
        cluster = rest;
    }
    false
}

/// What follows the first `length` bytes, which are ASCII. The rest need not be Unicode.
fn after(argument: &OsStr, length: usize) -> &OsStr {
    let start = String::from_utf8_lossy(&argument.as_encoded_bytes()[..length]);
    argument.strip_prefix(&start).expect("flags are ASCII")
}

fn joined(start: &str, rest: &OsStr) -> OsString {
    OsString::from_iter([start.as_ref(), rest])
}
