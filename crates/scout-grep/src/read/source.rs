//! Where bytes come from.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::os::fd::AsFd;
use std::os::unix::fs::{FileExt, MetadataExt};
use std::sync::OnceLock;

use super::map::Mapping;
use super::{Input, Kind, Sizes};

pub trait Source: Sync {
    /// A live source ignores `offset`, and must be read in order.
    fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize>;

    /// Whether a read may wait for a writer, so that what has come should be answered first.
    fn is_live(&self) -> bool;

    /// Shows `look` the bytes at `place` without copying them. Returns false if they must be read
    /// after all, in which case whatever `look` saw is void.
    fn peek(&self, place: Range<u64>, look: &mut dyn FnMut(&[u8])) -> bool;

    /// Frees the memory that peeking at `place` has taken.
    fn release(&self, _place: Range<u64>) {}

    /// How the rest should be shared among threads, unless the input is too small for that. This
    /// may wait until they are free.
    fn claim_threads(&self) -> Option<Sharing>;
}

#[derive(Clone, Copy)]
pub struct Sharing {
    pub threads: usize,
    pub sizes: Sizes,
}

/// An unbuffered handle on one of the standard streams.
pub fn duplicate(stream: impl AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

pub struct FileSource {
    file: File,
    /// Where reading starts in a regular file. Absent for a pipe, a terminal or a device.
    start: Option<u64>,
    mapping: OnceLock<Option<Mapping>>,
}

impl FileSource {
    pub fn open(input: &Input) -> io::Result<Self> {
        let (file, start) = match input.kind {
            Kind::Regular => (File::open(&input.path)?, Some(0)),
            Kind::Special => (File::open(&input.path)?, None),
            Kind::Stdin => {
                let mut file = duplicate(io::stdin())?;
                let is_regular = file.metadata()?.is_file();
                let start = is_regular.then(|| file.stream_position().ok()).flatten();
                (file, start)
            }
        };
        if start.is_none() {
            widen_pipe(&file);
        }
        Ok(Self { file, start, mapping: OnceLock::new() })
    }

    pub fn is_live(&self) -> bool {
        self.start.is_none()
    }

    pub fn read_at(&self, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
        match self.start.map(|start| self.file.read_at(buffer, start + offset)) {
            // Some of the kernel's own files are regular and yet cannot seek.
            Some(Err(error)) if error.kind() == io::ErrorKind::NotSeekable => {}
            Some(result) => return result,
            None => {}
        }
        (&self.file).read(buffer)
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

    /// The size that the system reports, which is a guide only: reading goes on to the real end.
    pub fn reported_size(&self) -> u64 {
        let size = |start| Some(self.file.metadata().ok()?.len().saturating_sub(start));
        self.start.and_then(size).unwrap_or(0)
    }

    pub fn is_same_file_as(&self, other: &std::fs::Metadata) -> bool {
        let identity = |metadata: &std::fs::Metadata| (metadata.dev(), metadata.ino());
        let own = self.file.metadata();
        own.is_ok_and(|own| identity(&own) == identity(other))
    }

    /// Leaves a regular file at `offset`, or else at its end, for the next program that reads it.
    pub fn leave_at(&self, offset: Option<u64>) {
        if let Some(start) = self.start {
            let end = start + self.reported_size();
            let position = offset.map_or(end, |offset| end.min(start + offset));
            // The search itself has succeeded, and a file that cannot seek has nowhere to be left.
            let _ = (&self.file).seek(SeekFrom::Start(position));
        }
    }
}

/// A larger pipe lets both its ends run at once. Where that is refused, the pipe works as is.
#[cfg(target_os = "linux")]
pub fn widen_pipe(file: &File) {
    /// The most that Linux grants an ordinary user by default.
    const PIPE_SIZE: usize = 1 << 20;
    let _ = rustix::pipe::fcntl_setpipe_size(file, PIPE_SIZE);
}

#[cfg(not(target_os = "linux"))]
pub fn widen_pipe(_: &File) {}
