//! Gathering the patterns from arguments and files.

use std::io::{self, Read};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::canonical_combining_class;

use super::args::Args;
use crate::decode::{Cause, Decoding};
use crate::describe;
use crate::matching::utf8;

/// A pattern with more spellings than this is sought only wholly composed and wholly decomposed.
const MOST_SPELLINGS: usize = 64;

/// Takes the pattern out of the operands, if it is among them. Adds to `causes` each list that
/// was saved in a way that makes it miss, with its name.
pub fn gather(args: &mut Args, causes: &mut Vec<(Cause, Vec<u8>)>) -> Result<Vec<Vec<u8>>, String> {
    if let Some(path) = &args.needle_file {
        return Ok(vec![read(path)?]);
    }
    if args.regexp.is_empty() && args.file.is_empty() {
        if args.operands.is_empty() {
            return Err("no pattern given\nUsage: scout [OPTIONS] PATTERN [FILE]...\n\
                 For more information, try '--help'."
                .into());
        }
        args.regexp.push(args.operands.remove(0));
    }
    let given = args.regexp.iter().map(|pattern| pattern.as_bytes());
    let mut patterns: Vec<Vec<u8>> = if args.hex {
        given.map(from_hex).collect::<Result<_, _>>()?
    } else {
        given.flat_map(lines).map(|line| as_utf8(line.to_vec(), args)).collect()
    };
    for path in &args.file {
        let list = read_list(path, args)?;
        causes.extend(
            cause_of_misses(&list).map(|cause| (cause, path.as_os_str().as_bytes().into())),
        );
        for line in list {
            if !args.hex {
                patterns.push(line);
            } else if !line.trim_ascii().is_empty() {
                patterns.push(from_hex(&line)?);
            }
        }
    }
    Ok(patterns)
}

fn cause_of_misses(list: &[Vec<u8>]) -> Option<Cause> {
    match list {
        [only] if only.contains(&b'\r') => Some(Cause::CarriageReturns),
        _ => list.iter().any(|line| !utf8::is_valid(line)).then_some(Cause::PatternsNotUtf8),
    }
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b'\n')
}

fn read(path: &Path) -> Result<Vec<u8>, String> {
    let contents = if path.as_os_str() == "-" {
        let mut contents = Vec::new();
        io::stdin().read_to_end(&mut contents).map(|_| contents)
    } else {
        std::fs::read(path)
    };
    contents.map_err(|error| format!("{}: {}", path.display(), describe(&error)))
}

/// Decoded files are UTF-8, so other bytes could never match: they must be in the named encoding.
fn as_utf8(text: Vec<u8>, args: &Args) -> Vec<u8> {
    match args.encoding {
        Some(charset) if !utf8::is_valid(&text) => Decoding::Assume(charset).decode_all(text),
        _ => text,
    }
}

/// The lines of a file, which but for `--raw` may have been saved in UTF-16 or with CRLF.
pub fn read_list(path: &Path, args: &Args) -> Result<Vec<Vec<u8>>, String> {
    let decoding = if args.raw { Decoding::Raw } else { Decoding::Detect };
    let text = as_utf8(decoding.decode_all(read(path)?), args);
    if text.is_empty() {
        return Ok(Vec::new());
    }
    let list = lines(text.strip_suffix(b"\n").unwrap_or(&text)).map(|line| match line {
        [rest @ .., b'\r'] if !args.raw => rest.to_vec(),
        _ => line.to_vec(),
    });
    Ok(list.collect())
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

/// The pattern as given, and with each accented letter either composed or decomposed.
pub fn spellings(pattern: Vec<u8>) -> Vec<Vec<u8>> {
    let Ok(text) = str::from_utf8(&pattern) else {
        return vec![pattern];
    };
    let composed: String = text.nfc().collect();
    let mut spellings = vec![String::new()];
    let mut rest = composed.as_str();
    while !rest.is_empty() {
        let mut later = rest.char_indices().skip(1);
        let next_letter = later.find(|&(_, c)| canonical_combining_class(c) == 0);
        let letter;
        (letter, rest) = rest.split_at(next_letter.map_or(rest.len(), |(at, _)| at));
        let decomposed: String = letter.nfd().collect();
        let mut others = Vec::new();
        if decomposed != letter {
            others.extend(spellings.iter().map(|start| start.clone() + &decomposed));
        }
        spellings.iter_mut().for_each(|start| start.push_str(letter));
        spellings.append(&mut others);
        if spellings.len() > MOST_SPELLINGS {
            spellings = vec![composed.clone(), composed.nfd().collect()];
            break;
        }
    }
    spellings.into_iter().map(String::into_bytes).chain([pattern]).collect()
}
