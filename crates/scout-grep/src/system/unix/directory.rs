//! Open directories. A path relative to one is quicker to look up than a whole path, and reaches
//! files whose whole path is longer than the system accepts.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io;
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use rustix::fs::{self, AtFlags, Mode, OFlags};

use super::Identity;
use crate::system::FileType;

fn type_of(file_type: fs::FileType) -> FileType {
    match file_type {
        fs::FileType::RegularFile => FileType::Regular,
        fs::FileType::Directory => FileType::Directory,
        fs::FileType::Symlink => FileType::Link,
        _ => FileType::Special,
    }
}

/// The default is the working directory.
#[derive(Default)]
pub struct Directory(Option<File>);

impl Directory {
    /// Whether each takes one of a limited number of handles.
    pub const IS_SCARCE: bool = true;

    fn handle(&self) -> BorrowedFd<'_> {
        self.0.as_ref().map_or(fs::CWD, File::as_fd)
    }

    fn open(&self, path: &Path, flags: OFlags) -> io::Result<File> {
        let flags = flags | OFlags::RDONLY | OFlags::CLOEXEC | OFlags::NOCTTY;
        let open = || fs::openat(self.handle(), path, flags, Mode::empty());
        Ok(rustix::io::retry_on_intr(open)?.into())
    }

    pub fn open_file(&self, path: &Path) -> io::Result<File> {
        self.open(path, OFlags::empty())
    }

    pub fn open_directory(&self, path: &Path) -> io::Result<Self> {
        Ok(Self(Some(self.open(path, OFlags::DIRECTORY)?)))
    }

    pub fn identity(&self) -> io::Result<Identity> {
        Identity::of(&self.open_file(Path::new("."))?)
    }

    /// The type of what `path` leads to, through any links.
    pub fn type_behind(&self, path: &Path) -> io::Result<FileType> {
        self.file_type(path, AtFlags::empty())
    }

    pub fn is_link(&self, path: &Path) -> bool {
        self.file_type(path, AtFlags::SYMLINK_NOFOLLOW).is_ok_and(|it| it == FileType::Link)
    }

    fn file_type(&self, path: &Path, flags: AtFlags) -> io::Result<FileType> {
        let status = fs::statat(self.handle(), path, flags)?;
        Ok(type_of(fs::FileType::from_raw_mode(status.st_mode)))
    }

    /// The names in a directory that has just been opened, in no order.
    pub fn list(&self) -> io::Result<Vec<(OsString, FileType)>> {
        let mut names = Vec::new();
        self.each_name(|name, file_type| {
            let name = OsStr::from_bytes(name);
            let file_type = match file_type {
                _ if name == "." || name == ".." => return,
                // Some file systems do not say. If this fails, so will opening, with a message.
                fs::FileType::Unknown => (self.file_type(name.as_ref(), AtFlags::SYMLINK_NOFOLLOW))
                    .unwrap_or(FileType::Regular),
                known => type_of(known),
            };
            names.push((name.to_owned(), file_type));
        })?;
        Ok(names)
    }

    fn each_name(&self, mut visit: impl FnMut(&[u8], fs::FileType)) -> io::Result<()> {
        let mut entries = fs::Dir::new(self.handle().try_clone_to_owned()?)?;
        while let Some(entry) = entries.read().transpose()? {
            visit(entry.file_name().to_bytes(), entry.file_type());
        }
        Ok(())
    }
}
