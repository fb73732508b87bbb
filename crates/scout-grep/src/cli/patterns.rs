//! Gathering the patterns from arguments and files.

use std::io::{self, Read};
use std::path::Path;

use clap::ArgMatches;

use super::args::Args;
use crate::decode::{self, Decoding};
use crate::hints::{self, Cause};
use crate::matching::utf8;
use crate::system::{Directory, describe};

/// The patterns, in the order given. Takes the pattern out of the operands, if it is among them.
/// Adds to `causes` each list that was saved in a way that makes it miss, with its name.
pub fn gather(
    args: &mut Args,
    matches: &ArgMatches,
    causes: &mut Vec<(Cause, Vec<u8>)>,
) -> Result<Vec<Vec<u8>>, String> {
    if let Some(path) = &args.needle_file {
        return Ok(vec![read(path)?]);
    }
    if args.regexp.is_empty() && args.file.is_empty() {
        if args.operands.is_empty() {
            return Err("no pattern given\nUsage: scout [OPTIONS] PATTERN [FILE]...\n\
                 For more information, try '--help'."
                .into());
        }
        let pattern = args.operands.remove(0);
        return from_argument(pattern.as_encoded_bytes(), args);
    }
    let places = |flag| matches.indices_of(flag).into_iter().flatten();
    let mut groups = Vec::new();
    for (place, pattern) in places("regexp").zip(&args.regexp) {
        groups.push((place, from_argument(pattern.as_encoded_bytes(), args)?));
    }
    for (place, path) in places("file").zip(&args.file) {
        let name = path.as_os_str().as_encoded_bytes();
        groups.push((place, from_list(path, args, |cause| causes.push((cause, name.to_vec())))?));
    }
    groups.sort_by_key(|&(place, _)| place);
    Ok(groups.into_iter().flat_map(|(_, patterns)| patterns).collect())
}

fn from_argument(argument: &[u8], args: &Args) -> Result<Vec<Vec<u8>>, String> {
    if args.hex {
        return Ok(vec![from_hex(argument)?]);
    }
    Ok(lines(argument).map(|line| as_utf8(line.to_vec(), args)).collect())
}

fn from_list(
    path: &Path,
    args: &Args,
    mut note: impl FnMut(Cause),
) -> Result<Vec<Vec<u8>>, String> {
    let bytes = read(path)?;
    let is_mixed =
        !args.raw && scout_search::contains(&bytes, &[0]) && decode::has_8_bit_line(&bytes);
    let list = split_list(bytes, args);
    if args.hex {
        let lines = list.iter().filter(|line| !line.trim_ascii().is_empty());
        return lines.map(|line| from_hex(line)).collect();
    }
    if is_mixed {
        note(Cause::PatternsInTwoEncodings);
    } else if let Some(cause) = (!args.raw).then(|| hints::misread_list(&list)).flatten() {
        note(cause);
    }
    hints::stray_characters(&list, args.line_regexp).for_each(note);
    if args.raw || list.iter().all(|line| line.is_ascii()) {
        return Ok(list);
    }
    Ok(list.iter().flat_map(|line| parts_between_marks(line)).collect())
}

/// Where a list with no last line end was joined to another, only a byte-order mark parts them.
fn parts_between_marks(line: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let parts = scout_search::split(line, utf8::MARK);
    parts.filter(move |part| !part.is_empty() || line.is_empty()).map(<[u8]>::to_vec)
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b'\n')
}

fn read(path: &Path) -> Result<Vec<u8>, String> {
    let mut contents = Vec::new();
    let outcome = if path.as_os_str() == "-" {
        io::stdin().read_to_end(&mut contents)
    } else {
        Directory::default().open_file(path).and_then(|mut file| file.read_to_end(&mut contents))
    };
    outcome.map(|_| contents).map_err(|error| format!("{}: {}", path.display(), describe(&error)))
}

/// Decoded files are UTF-8, so other bytes could never match: they must be in the named encoding.
fn as_utf8(text: Vec<u8>, args: &Args) -> Vec<u8> {
    match args.encoding {
        Some(charset) if !utf8::is_valid(&text) => Decoding::Assume(charset).decode_all(text),
        _ => text,
    }
}

pub fn read_list(path: &Path, args: &Args) -> Result<Vec<Vec<u8>>, String> {
    Ok(split_list(read(path)?, args))
}

/// The lines of a file. But for `--raw` it may have been saved in UTF-16 or with CRLF, or be
/// several such files joined, each with its byte-order mark.
fn split_list(bytes: Vec<u8>, args: &Args) -> Vec<Vec<u8>> {
    let decoding = if args.raw { Decoding::Raw } else { Decoding::Detect };
    let text = as_utf8(decoding.decode_all(bytes), args);
    let mut list = Vec::new();
    let mut rest = &text[..];
    loop {
        while let Some(unmarked) = rest.strip_prefix(utf8::MARK).filter(|_| !args.raw) {
            rest = unmarked;
        }
        if rest.is_empty() {
            return list;
        }
        let line = &rest[..scout_search::find(rest, b"\n").unwrap_or(rest.len())];
        list.push(line.strip_suffix(b"\r").filter(|_| !args.raw).unwrap_or(line).to_vec());
        rest = rest.get(line.len() + 1..).unwrap_or_default();
    }
}

/// A pattern of several lines could never match an unwrapped file, so it is unwrapped too.
pub fn unwrap(pattern: &mut Vec<u8>) {
    let mut unwrapped = Vec::new();
    decode::Unwrapper::default().unwrap(pattern, true, &mut unwrapped, &mut Default::default());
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
