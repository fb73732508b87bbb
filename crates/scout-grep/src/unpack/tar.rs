//! The members of a tar, going on past a damaged header.

use std::cell::RefCell;
use std::io::{self, Read};
use std::ops::ControlFlow::{Break, Continue};

use tar::{Archive, Entry, EntryType};

use super::buffered::Buffered;
use super::format::{TAR_BLOCK, is_tar_header};
use super::member::{VisitMember, Walked, damaged_header, truncated};
use crate::system::describe;

/// The most that is read to learn of one member. The crate would hold a name of any length.
const MOST_HEADER_BYTES: u64 = 4 << 20;
const NAME_FIELD: usize = 100;
/// Where a header has its kind, and the kind of a volume's label, which the crate takes for damage.
const KIND_FIELD: usize = 156;
const LABEL: u8 = b'V';

/// The input as the crate reads it, which says neither where it was cut nor which header was bad.
struct Watch<R> {
    input: Buffered<R>,
    /// Where the data of the last member ends.
    data_end: u64,
    /// The name in the last block that may have been a header.
    name: Vec<u8>,
    is_label: bool,
    header_bytes: u64,
    /// What went wrong with the input itself, after which nothing more can be read.
    failure: Option<String>,
}

pub fn each_member<R: Read>(input: Buffered<R>, visit: VisitMember) -> Walked {
    let name = Vec::new();
    let watch = RefCell::new(Watch {
        input,
        data_end: 0,
        name,
        is_label: false,
        header_bytes: 0,
        failure: None,
    });
    loop {
        let walked = walk(&watch, visit);
        let watch = &mut *watch.borrow_mut();
        match (walked, watch.failure.take()) {
            (Ok(Break(())), _) => return Ok(Break(())),
            (_, Some(failure)) => return Err(io::Error::other(failure)),
            (Ok(flow), None) => return Ok(flow),
            (Err(_), None) if watch.is_label => watch.skip_to_header()?,
            (Err(_), None) if visit(&watch.name, Err(damaged_header("tar"))).is_break() => {
                return Ok(Break(()));
            }
            (Err(_), None) => watch.skip_to_header()?,
        }
    }
}

/// Goes on to the end, or to the first error.
fn walk<R: Read>(watch: &RefCell<Watch<R>>, visit: VisitMember) -> Walked {
    let mut archive = Archive::new(Shared(watch));
    // Joined archives are then read whole, and so is the checksum of a compressed one.
    archive.set_ignore_zeros(true);
    for entry in archive.entries()? {
        let mut entry = entry?;
        let kind = entry.header().entry_type();
        let name = sparse_name(&mut entry).unwrap_or_else(|| entry.path_bytes().into_owned());
        let stored = if kind.is_gnu_sparse() { entry.header().entry_size()? } else { entry.size() };
        watch.borrow_mut().start_data(stored);
        let is_file = match kind {
            EntryType::Regular | EntryType::Continuous | EntryType::GNUSparse => true,
            EntryType::XGlobalHeader => false,
            // As POSIX asks, an unknown kind that has data is a file.
            _ => stored > 0,
        };
        if is_file && !name.ends_with(b"/") && visit(&name, Ok(&mut entry)).is_break() {
            return Ok(Break(()));
        }
    }
    Ok(Continue(()))
}

/// In the pax format, a sparse file is stored under another name than its own.
fn sparse_name(entry: &mut Entry<impl Read>) -> Option<Vec<u8>> {
    if !entry.header().entry_type().is_file() {
        return None;
    }
    let name = entry.pax_extensions().ok()??.flatten().find(|it| it.key() == Ok("GNU.sparse.name"));
    Some(name?.value_bytes().to_vec())
}

impl<R: Read> Watch<R> {
    fn start_data(&mut self, length: u64) {
        (self.data_end, self.header_bytes) = (self.input.position().saturating_add(length), 0);
    }

    fn skip_to_header(&mut self) -> io::Result<()> {
        loop {
            let within = (self.input.position() % TAR_BLOCK as u64) as usize;
            let block = self.input.peek(TAR_BLOCK)?;
            if block.is_empty() || (within == 0 && is_tar_header(block)) {
                self.start_data(0);
                return Ok(());
            }
            let length = block.len().min(TAR_BLOCK - within);
            self.input.consume(length);
        }
    }

    fn read_input(&mut self, room: &mut [u8]) -> io::Result<usize> {
        let position = self.input.position();
        let is_between = position >= self.data_end && position.is_multiple_of(TAR_BLOCK as u64);
        if is_between {
            let block = self.input.peek(TAR_BLOCK)?;
            let field = block.iter().take(NAME_FIELD);
            self.is_label = block.get(KIND_FIELD) == Some(&LABEL) && is_tar_header(block);
            self.name.clear();
            self.name.extend(field.take_while(|&&byte| byte != 0));
        }
        match self.input.read(room)? {
            0 if !is_between && !room.is_empty() => Err(truncated("tar")),
            length => Ok(length),
        }
    }
}

struct Shared<'a, R>(&'a RefCell<Watch<R>>);

impl<R: Read> Read for Shared<'_, R> {
    fn read(&mut self, room: &mut [u8]) -> io::Result<usize> {
        let watch = &mut *self.0.borrow_mut();
        let is_header = watch.input.position() >= watch.data_end;
        if watch.header_bytes > MOST_HEADER_BYTES {
            return Err(io::ErrorKind::InvalidData.into());
        }
        let length = watch.read_input(room).inspect_err(|error| {
            watch.failure.get_or_insert_with(|| describe(error));
        })?;
        // Zeros may pad the end of an archive to any length.
        let is_padding = length <= TAR_BLOCK && watch.name.is_empty();
        watch.header_bytes += if is_header && !is_padding { length as u64 } else { 0 };
        Ok(length)
    }
}
