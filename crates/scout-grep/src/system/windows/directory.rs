//! Directories, known by their verbatim paths (`\\?\C:\…`). Under one, a path may be of any length,
//! and a name such as `nul` or `a.` is a file's own, where Windows would read it as another.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::path::{self, Component, Path, PathBuf, Prefix};

use winapi_util::Handle;

use super::Identity;
use crate::system::FileType;

fn type_of(file_type: fs::FileType) -> FileType {
    match (file_type.is_symlink(), file_type.is_dir()) {
        (true, _) => FileType::Link,
        (_, true) => FileType::Directory,
        _ => FileType::Regular,
    }
}

/// Whether `path` is such as `NUL` or `\\.\pipe\name`, and not a file on a drive, as `\\.\C:\a` is.
/// To ask the system would open it, and so use up a pipe's one connection.
fn is_device(path: &Path) -> bool {
    let whole = path::absolute(path).unwrap_or_default();
    let mut parts = whole.components();
    let Some(Component::Prefix(prefix)) = parts.next() else {
        return false;
    };
    let has_name = parts.any(|part| matches!(part, Component::Normal(_)));
    matches!(prefix.kind(), Prefix::DeviceNS(device)
        if !(has_name && device.as_encoded_bytes().ends_with(b":")))
}

/// The default is the working directory.
#[derive(Default)]
pub struct Directory(PathBuf);

impl Directory {
    /// Whether each takes one of a limited number of handles.
    pub const IS_SCARCE: bool = false;

    pub fn open_file(&self, path: &Path) -> io::Result<File> {
        let path = self.0.join(path);
        // Of a directory, Windows says only that access is denied.
        File::open(&path).map_err(|error| match error.kind() {
            io::ErrorKind::PermissionDenied if path.is_dir() => io::Error::other("Is a directory"),
            _ => error,
        })
    }

    pub fn open_directory(&self, path: &Path) -> io::Result<Self> {
        let path = self.0.join(path);
        let is_verbatim = path.as_os_str().as_encoded_bytes().starts_with(br"\\?\");
        // Some virtual drives cannot give a verbatim path.
        Ok(Self(if is_verbatim { path } else { path.canonicalize().unwrap_or(path) }))
    }

    pub fn identity(&self) -> io::Result<Identity> {
        Identity::of(Handle::from_path_any(&self.0)?.as_file())
    }

    /// The type of what `path` leads to, through any links.
    pub fn type_behind(&self, path: &Path) -> io::Result<FileType> {
        let path = self.0.join(path);
        if is_device(&path) {
            return Ok(FileType::Special);
        }
        Ok(type_of(fs::metadata(path)?.file_type()))
    }

    pub fn is_link(&self, path: &Path) -> bool {
        self.0.join(path).is_symlink()
    }

    /// The names in the directory, in no order.
    pub fn list(&self) -> io::Result<Vec<(OsString, FileType)>> {
        let described = |entry: fs::DirEntry| Ok((entry.file_name(), type_of(entry.file_type()?)));
        fs::read_dir(&self.0)?.map(|entry| described(entry?)).collect()
    }
}
