//! Where bytes come from.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use crate::system::{self, Directory, Identity, Mapping};

/// A writer that sends this much at once is not typing or logging. To stay awake for it wins on the
/// `pipe` group of `bench/run command`.
const BUSY_READ: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Regular,
    Special,
    Stdin,
}

pub struct Input {
    /// The path as it is shown.
    pub name: Vec<u8>,
    pub kind: Kind,
    /// False if its name is filtered out, so that only members of it are wanted.
    pub is_wanted: bool,
    pub base: Arc<Directory>,
    /// The path from `base`.
    pub path: PathBuf,
}

pub trait Source: Sync {
    /// A live source ignores `offset`, and must be read in order.
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize>;

    /// Whether a read may wait for a writer, so that what has come should be answered first.
    fn is_live(&self) -> bool;

    /// The size that the system reports, which is a guide only: reading goes on to the real end.
    fn size(&self) -> Option<u64> {
        None
    }

    /// What follows `offset`, for a thread that may outlive the search.
    fn rest(&self, _offset: u64) -> io::Result<Box<dyn Read + Send>> {
        Err(io::ErrorKind::Unsupported.into())
    }

    /// Shows `look` the bytes at `place` without copying them. Returns false if they must be read
    /// after all, in which case whatever `look` saw is void.
    fn peek(&self, _place: Range<u64>, _look: &mut dyn FnMut(&[u8])) -> bool {
        false
    }

    /// Frees the memory that peeking at `place` has taken.
    fn release(&self, _place: Range<u64>) {}

    /// How the rest should be shared among threads, unless the input is too small for that. This
    /// may wait until they are free.
    fn claim_threads(&self) -> Option<Sharing> {
        None
    }
}

/// Reads a source in order.
pub struct SourceReader<'a> {
    pub source: &'a dyn Source,
    pub offset: u64,
}

impl Read for SourceReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read_at(buffer, self.offset)?;
        self.offset += length as u64;
        Ok(length)
    }
}

#[derive(Clone, Copy)]
pub struct Sharing {
    pub threads: usize,
    pub sizes: Sizes,
}

#[derive(Clone, Copy)]
pub struct Sizes {
    /// How much is scanned at once.
    pub block: usize,
    /// The most that a thread takes at once, which is a power of two times a block.
    pub stretch: usize,
}

impl Sizes {
    /// A block is large enough to repay the start of a search, and small enough for a second-level
    /// cache. A stretch is a huge page.
    pub const USUAL: Self = Self { block: 256 << 10, stretch: 2 << 20 };
}

pub struct FileSource {
    file: File,
    /// Where reading starts in a regular file. Absent for a pipe, a terminal or a device.
    start: Option<u64>,
    mapping: OnceLock<Option<Mapping>>,
    /// Whether the last read of a live input gave so much that more is likely to follow at once.
    is_busy: AtomicBool,
}

impl FileSource {
    pub fn open(input: &Input) -> io::Result<Self> {
        let (file, start) = match input.kind {
            Kind::Regular => (input.base.open_file(&input.path)?, Some(0)),
            Kind::Special => (input.base.open_file(&input.path)?, None),
            Kind::Stdin => {
                let mut file = system::duplicate(io::stdin())?;
                let is_regular = system::is_regular(&file)?;
                let start = is_regular.then(|| file.stream_position().ok()).flatten();
                (file, start)
            }
        };
        Ok(Self { file, start, mapping: OnceLock::new(), is_busy: false.into() })
    }

    pub fn is_live(&self) -> bool {
        self.start.is_none()
    }

    pub fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        match self.start.map(|start| system::read_at(&self.file, buffer, start + offset)) {
            // Some of the kernel's own files are regular and yet cannot seek.
            Some(Err(error)) if error.kind() == io::ErrorKind::NotSeekable => {}
            Some(result) => return result,
            None => {}
        }
        let length = system::read_live(&self.file, buffer, self.is_busy.load(Relaxed))?;
        self.is_busy.store(length >= BUSY_READ, Relaxed);
        Ok(length)
    }

    pub fn peek(&self, place: Range<u64>, look: &mut dyn FnMut(&[u8])) -> bool {
        // Places are the file's own offsets only if reading started at the start.
        let map = || (self.start == Some(0)).then(|| Mapping::new(&self.file)).flatten();
        let mapping = self.mapping.get_or_init(map).as_ref();
        mapping.is_some_and(|mapping| mapping.peek(&self.file, place, look))
    }

    pub fn release(&self, place: Range<u64>) {
        if let Some(Some(mapping)) = self.mapping.get() {
            mapping.release(place);
        }
    }

    pub fn size(&self) -> Option<u64> {
        let start = self.start?;
        Some(self.file.metadata().ok()?.len().saturating_sub(start))
    }

    pub fn rest(&self, offset: u64) -> io::Result<File> {
        let mut file = self.file.try_clone()?;
        if let Some(start) = self.start {
            file.seek(SeekFrom::Start(start + offset))?;
        }
        Ok(file)
    }

    pub fn is(&self, other: Identity) -> bool {
        Identity::of(&self.file).is_ok_and(|own| own == other)
    }

    /// Leaves a regular file at `offset`, or else at its end, for the next program that reads it.
    pub fn leave_at(&self, offset: Option<u64>) {
        if let Some(start) = self.start {
            let end = start + self.size().unwrap_or(0);
            let position = offset.map_or(end, |offset| end.min(start + offset));
            // The search itself has succeeded, and a file that cannot seek has nowhere to be left.
            let _ = (&self.file).seek(SeekFrom::Start(position));
        }
    }
}
