//! Open files.

use std::fs::File;
use std::io;
use std::os::windows::fs::FileExt;

/// Equal for two handles only if they are on the same file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Identity(u64, u64);

impl Identity {
    pub fn of(file: &File) -> io::Result<Self> {
        let facts = winapi_util::file::information(file)?;
        Ok(Self(facts.volume_serial_number(), facts.file_index()))
    }
}

/// `Metadata::is_file` alone is true of a pipe too.
pub fn is_regular(file: &File) -> io::Result<bool> {
    Ok(winapi_util::file::typ(file)?.is_disk() && file.metadata()?.is_file())
}

pub fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    file.seek_read(buffer, offset)
}
