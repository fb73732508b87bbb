//! Gathering the patterns from arguments and files.

use std::ffi::OsString;
use std::path::Path;

use clap::ArgMatches;

use super::args::Args;
use super::lists;
use super::matcher::Terms;
use crate::decode::Unwrapper;
use crate::hints::Cause;
use crate::matching::utf8;

/// Each list that was saved in a way that makes it miss, with its name.
type Causes = Vec<(Cause, Vec<u8>)>;

/// Takes the pattern out of the operands, if it is among them.
pub fn gather(args: &mut Args, matches: &ArgMatches, causes: &mut Causes) -> Result<Terms, String> {
    let mut usual = usual(args, matches, causes)?;
    if args.unwrap {
        usual.iter_mut().for_each(unwrap);
    }
    let each = |arguments: &[OsString]| -> Result<Vec<_>, String> {
        arguments.iter().map(|argument| from_argument(argument, args)).collect()
    };
    Ok(Terms { usual, required: each(&args.and)?, forbidden: each(&args.not)?.concat() })
}

/// In the order given.
fn usual(
    args: &mut Args,
    matches: &ArgMatches,
    causes: &mut Causes,
) -> Result<Vec<Vec<u8>>, String> {
    if let Some(path) = &args.needle_file {
        return Ok(vec![lists::read_whole(path)?]);
    }
    if args.regexp.is_empty() && args.file.is_empty() {
        if args.operands.is_empty() {
            return Err("no pattern given\nUsage: scout [OPTIONS] PATTERN [FILE]...\n\
                 For more information, try '--help'."
                .into());
        }
        return from_argument(&args.operands.remove(0), args);
    }
    let places = |flag| matches.indices_of(flag).into_iter().flatten();
    let mut groups = Vec::new();
    for (place, pattern) in places("regexp").zip(&args.regexp) {
        groups.push((place, from_argument(pattern, args)?));
    }
    for (place, path) in places("file").zip(&args.file) {
        groups.push((place, from_list(path, args, causes)?));
    }
    groups.sort_by_key(|&(place, _)| place);
    let joined = groups.into_iter().map(|(_, patterns)| patterns).reduce(|mut all, mut more| {
        all.append(&mut more);
        all
    });
    Ok(joined.unwrap_or_default())
}

fn from_argument(argument: &OsString, args: &Args) -> Result<Vec<Vec<u8>>, String> {
    let bytes = argument.as_encoded_bytes();
    if args.hex {
        return Ok(vec![from_hex(bytes)?]);
    }
    Ok(scout_search::split(bytes, b"\n").map(|line| lists::as_utf8(line.to_vec(), args)).collect())
}

fn from_list(path: &Path, args: &Args, causes: &mut Causes) -> Result<Vec<Vec<u8>>, String> {
    let name = path.as_os_str().as_encoded_bytes();
    let note = &mut |cause| causes.extend((!args.hex).then(|| (cause, name.to_vec())));
    let list = lists::read_lines(path, args, note)?;
    if args.hex {
        let lines = list.iter().filter(|line| !line.trim_ascii().is_empty());
        return lines.map(|line| from_hex(line)).collect();
    }
    if args.raw || !list.iter().any(|line| scout_search::contains(line, utf8::MARK)) {
        return Ok(list);
    }
    Ok(list.iter().flat_map(|line| parts_between_marks(line)).collect())
}

/// Where a list with no last line end was joined to another, only a byte-order mark parts them.
fn parts_between_marks(line: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let parts = scout_search::split(line, utf8::MARK);
    parts.filter(move |part| !part.is_empty() || line.is_empty()).map(<[u8]>::to_vec)
}

/// A pattern of several lines could never match an unwrapped file, so it is unwrapped too.
fn unwrap(pattern: &mut Vec<u8>) {
    let mut unwrapped = Vec::new();
    Unwrapper::default().unwrap(pattern, true, &mut unwrapped, &mut Default::default());
    *pattern = unwrapped;
}

/// Reads groups of hex digits, parted by spaces, commas or colons, with `0x` or `\x` allowed.
fn from_hex(text: &[u8]) -> Result<Vec<u8>, String> {
    let text = String::from_utf8_lossy(text);
    let bad = |reason: &str| format!("bad hex pattern '{text}': {reason}");
    let mut bytes = Vec::new();
    let spaced = text.replace("\\x", " ");
    for group in spaced.split(|c: char| c.is_whitespace() || matches!(c, ',' | ':')) {
        let digits = ["0x", "0X"].iter().find_map(|prefix| group.strip_prefix(prefix));
        let values: Vec<u8> = (digits.unwrap_or(group).chars())
            .map(|c| c.to_digit(16).map(|value| value as u8).ok_or(c))
            .collect::<Result<_, _>>()
            .map_err(|c| bad(&format!("'{c}' is not a hex digit")))?;
        let (pairs, []) = values.as_chunks() else {
            return Err(bad("an odd number of digits; each byte takes two"));
        };
        bytes.extend(pairs.iter().map(|[high, low]| high << 4 | low));
    }
    if bytes.is_empty() {
        return Err(bad("it has no digits"));
    }
    Ok(bytes)
}
