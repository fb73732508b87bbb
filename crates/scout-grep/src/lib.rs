//! The inside of the `scout` command, a library only so that tests and fuzzers can drive it.
//! Nothing here is a stable interface; programs should use `scout-search`.
//!
//! `cli` turns arguments into a `Plan`, and `schedule` shares the inputs among threads. For each
//! input, `read` supplies blocks, `unpack` opens archives and compression, `decode` makes UTF-8,
//! `search` picks lines with the help of `matching`, and `print` writes them. `hints` looks for what the search may have
//! missed, and `system` has all that depends on the operating system.
#![doc(hidden)]
#![deny(unsafe_code)]

mod cli;
mod decode;
mod hints;
mod matching;
mod memory;
mod plan;
mod print;
mod read;
mod schedule;
mod search;
mod system;
mod turn;
mod unpack;

use std::ffi::OsString;

use cli::Request;
pub use memory::search_memory;
use print::Console;
use system::describe;

/// Runs the command on its arguments, the program's name first, and returns its exit status.
/// On Linux it installs handlers of signals for the whole process.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    #[cfg(target_os = "linux")]
    system::report_lack_of_memory();
    let mut console = match Console::open() {
        Ok(console) => console,
        Err(error) => {
            print::tell(format!("standard output: {}", describe(&error)).as_bytes());
            return print::TROUBLE;
        }
    };
    match cli::parse(&mut cli::command(), arguments) {
        Ok(Request::Search(plan)) => schedule::search_all(&plan, console),
        Ok(Request::Show(text)) => {
            console.write(&text);
            console.close(print::FOUND)
        }
        Err(message) => {
            console.tell(message.as_bytes());
            print::TROUBLE
        }
    }
}
