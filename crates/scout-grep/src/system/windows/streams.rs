//! The standard streams, pipes and the console.
//!
//! Through a plain handle, the console takes and gives bytes in a legacy code page. Rust's own
//! streams speak UTF-16 to it instead, but refuse to write what is not UTF-8.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::os::windows::io::AsHandle;
use std::sync::LazyLock;

use encoding_rs::{Decoder, UTF_8};
use winapi_util::console::Console;

/// Standard output, which takes any bytes. A terminal shows U+FFFD for those that are not UTF-8.
pub struct Output {
    file: File,
    /// Present for a terminal. It holds the start of a character that is split between two writes.
    decoder: Option<Decoder>,
}

impl From<File> for Output {
    fn from(file: File) -> Self {
        Self { decoder: file.is_terminal().then(|| UTF_8.new_decoder_without_bom_handling()), file }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Some(decoder) = &mut self.decoder else {
            return self.file.write(bytes);
        };
        let mut text = [0; 8192];
        let (_, taken, length, _) = decoder.decode_to_utf8(bytes, &mut text, false);
        io::stdout().write_all(&text[..length])?;
        Ok(taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

/// An unbuffered handle on one of the standard streams.
pub fn duplicate(stream: impl AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}

/// Writes any bytes on standard error.
pub fn write_message(message: &[u8]) -> io::Result<()> {
    match io::stderr().is_terminal() {
        true => io::stderr().write_all(String::from_utf8_lossy(message).as_bytes()),
        false => io::stderr().write_all(message),
    }
}

/// Asks the console to obey colour codes. Returns whether standard output, if it is a terminal,
/// shows colours. Only terminals that imitate Unix set `TERM`, and they need no asking.
pub fn enable_colors() -> bool {
    let asked = Console::stdout().and_then(|mut it| it.set_virtual_terminal_processing(true));
    std::env::var_os("TERM").map_or(asked.is_ok(), |term| term != "dumb")
}

/// Reads a pipe, a terminal or a device.
pub fn read_live(mut file: &File, buffer: &mut [u8], _is_busy: bool) -> io::Result<usize> {
    static IS_TYPED: LazyLock<bool> = LazyLock::new(|| io::stdin().is_terminal());
    if *IS_TYPED && file.is_terminal() { io::stdin().read(buffer) } else { file.read(buffer) }
}
