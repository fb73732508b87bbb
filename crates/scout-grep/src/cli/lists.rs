//! Reading the files that flags name, as people save them.

use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::Path;

use super::args::Args;
use crate::decode::{self, Decoding};
use crate::hints::{self, Cause};
use crate::matching::utf8;
use crate::read::BLOCK_SIZE;
use crate::system::{Directory, describe};
use crate::unpack::{Unopened, Unpacked, Unpacker};

/// Every Office document has a member of one of these names.
const OFFICE_MEMBERS: [&[u8]; 2] = [b"[Content_Types].xml", b"META-INF/manifest.xml"];

fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    if path.as_os_str() == "-" {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(Directory::default().open_file(path)?))
}

fn complaint(path: &Path, member: Option<&[u8]>, error: &io::Error) -> String {
    let member = member.map(|name| format!("{{{}}}", String::from_utf8_lossy(name)));
    format!("{}{}: {}", path.display(), member.unwrap_or_default(), describe(error))
}

/// The bytes of a file, as they are.
pub fn read_whole(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let outcome = open(path).and_then(|mut file| file.read_to_end(&mut bytes));
    outcome.map(|_| bytes).map_err(|error| complaint(path, None, &error))
}

/// The lines of a file, or of all the files in it if the flags open it. Tells `note` of each way in
/// which it was saved that makes a search miss.
pub fn read_lines(
    path: &Path,
    args: &Args,
    note: &mut dyn FnMut(Cause),
) -> Result<Vec<Vec<u8>>, String> {
    let (mut lines, mut failure) = (Vec::new(), None);
    let visit = &mut |member: Option<&[u8]>, file: io::Result<Unpacked>| {
        let added = file.and_then(|Unpacked { blocks, unopened, .. }| {
            if member.is_some_and(|name| OFFICE_MEMBERS.contains(&name)) {
                return Err(io::Error::other("a list cannot be a document; save it as plain text"));
            }
            add_lines(&mut lines, blocks.read_to_end()?, unopened, args, note)
        });
        failure = added.err().map(|error| complaint(path, member, &error));
        if failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    // macOS keeps each file's attributes in such a member.
    let admits =
        &|name: &[u8]| Some(!name.starts_with(b"._") && !scout_search::contains(name, b"/._"));
    let (options, buffer) = (args.unpacking(), &mut vec![0; BLOCK_SIZE]);
    let mut file = open(path).map_err(|error| complaint(path, None, &error))?;
    let _ = Unpacker { options, buffer, admits, visit }.open_reader(&mut file);
    failure.map_or(Ok(lines), Err)
}

/// But for `--raw`, a file may have been saved in UTF-16 or with CRLF, or be several such files
/// joined, each with its byte-order mark.
fn add_lines(
    lines: &mut Vec<Vec<u8>>,
    bytes: Vec<u8>,
    unopened: Option<Unopened>,
    args: &Args,
    note: &mut dyn FnMut(Cause),
) -> io::Result<()> {
    let is_mixed = scout_search::contains(&bytes, &[0]) && decode::has_8_bit_line(&bytes);
    let decoding = if args.raw { Decoding::Raw } else { Decoding::Detect };
    let (text, first) = (as_utf8(decoding.decode_all(bytes), args), lines.len());
    let mut rest = &text[..];
    loop {
        while let Some(unmarked) = rest.strip_prefix(utf8::MARK).filter(|_| !args.raw) {
            rest = unmarked;
        }
        if rest.is_empty() {
            break;
        }
        let line = &rest[..scout_search::find(rest, b"\n").unwrap_or(rest.len())];
        push_copy(lines, line.strip_suffix(b"\r").filter(|_| !args.raw).unwrap_or(line))?;
        rest = rest.get(line.len() + 1..).unwrap_or_default();
    }
    let misread = || match (unopened, is_mixed) {
        (Some(unopened), _) => Some(Cause::Packed(unopened)),
        (None, true) => Some(Cause::PatternsInTwoEncodings),
        (None, false) => hints::misread_list(&lines[first..]),
    };
    (!args.raw).then(misread).flatten().into_iter().for_each(&mut *note);
    if unopened.is_none() {
        hints::stray_characters(&lines[first..], args.line_regexp).for_each(note);
    }
    Ok(())
}

/// A long list is the likeliest thing not to fit in memory.
fn push_copy(lines: &mut Vec<Vec<u8>>, line: &[u8]) -> io::Result<()> {
    let mut copy = Vec::new();
    if copy.try_reserve_exact(line.len()).and_then(|()| lines.try_reserve(1)).is_err() {
        // The message needs memory too.
        *lines = Vec::new();
        return Err(io::ErrorKind::OutOfMemory.into());
    }
    copy.extend_from_slice(line);
    lines.push(copy);
    Ok(())
}

/// Decoded files are UTF-8, so other bytes could never match: they must be in the named encoding.
pub fn as_utf8(text: Vec<u8>, args: &Args) -> Vec<u8> {
    match args.encoding {
        Some(charset) if !utf8::is_valid(&text) => Decoding::Assume(charset).decode_all(text),
        _ => text,
    }
}
