//! The members of a zip that is a file, as the directory at its end lists them.

use std::io;
use std::ops::ControlFlow::{self, Continue};

use rawzip::{MAX_CENTRAL_DIRECTORY_RECORD_SIZE, ReaderAt, ZipArchive, ZipLocator};

use super::member::{VisitMember, damaged_header};
use super::zip::{Header, decode_name};
use crate::read::Source;

struct File<'a>(&'a dyn Source);

impl ReaderAt for File<'_> {
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        self.0.read_at(buffer, offset)
    }
}

/// `None` if the file has no sound directory, and so must be read from its start.
pub fn each_member(
    file: &dyn Source,
    max_window: u64,
    visit: VisitMember,
) -> Option<ControlFlow<()>> {
    let (size, mut buffer) = (file.size()?, vec![0; MAX_CENTRAL_DIRECTORY_RECORD_SIZE]);
    let archive = ZipLocator::new().locate_in_reader(File(file), &mut buffer, size).ok()?;
    is_sound(&archive, &mut buffer).ok()?.then(|| walk(&archive, &mut buffer, max_window, visit))
}

/// Whether the directory is whole, and covers the file once. That of joined archives lists only the
/// last, and that of a bomb lists the same bytes many times.
fn is_sound(archive: &ZipArchive<File>, buffer: &mut [u8]) -> Result<bool, rawzip::Error> {
    let mut entries = archive.entries(buffer);
    let (mut count, mut first, mut stored) = (0, u64::MAX, 0u64);
    while let Some(entry) = entries.next_entry()? {
        count += 1;
        first = first.min(entry.local_header_offset());
        stored = stored.saturating_add(entry.compressed_size_hint());
    }
    Ok(count >= archive.entries_hint() && first == 0 && stored <= archive.directory_offset())
}

fn walk(
    archive: &ZipArchive<File>,
    buffer: &mut [u8],
    max_window: u64,
    visit: VisitMember,
) -> ControlFlow<()> {
    let mut entries = archive.entries(buffer);
    loop {
        let entry = match entries.next_entry() {
            Ok(Some(entry)) if entry.mode().is_symlink() => continue,
            Ok(Some(entry)) => entry,
            Ok(None) => return Continue(()),
            Err(error) => return visit(b"", Err(io::Error::other(error))),
        };
        let header = Header {
            name: decode_name(entry.file_path().as_bytes(), entry.extra_fields()),
            flags: entry.flags().bits(),
            method: entry.compression_method(),
            size: entry.uncompressed_size_hint(),
        };
        match archive.get_entry(entry.wayfinder()) {
            Ok(body) => {
                let sum = header.visit(&mut body.reader(), max_window, visit)?;
                header.check(sum, entry.crc32(), visit)?;
            }
            Err(_) => visit(&header.name, Err(damaged_header("zip")))?,
        }
    }
}
