//! Running the command in a scratch directory.

use std::ffi::OsStr;
use std::fs;
use std::io::{self, Write};
use std::path::{MAIN_SEPARATOR_STR, Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

pub const SCOUT: &str = env!("CARGO_BIN_EXE_scout");

#[derive(PartialEq)]
pub struct Ran {
    pub status: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Ran {
    pub fn of(child: Child) -> Self {
        let output = without_hanging(|| child.wait_with_output().unwrap());
        Self {
            status: output.status.code().expect("killed by a signal"),
            stdout: output.stdout,
            stderr: String::from_utf8_lossy(&output.stderr).into(),
        }
    }

    #[track_caller]
    pub fn gives(&self, status: i32, stdout: impl AsRef<[u8]>) -> &Self {
        let shown = |bytes: &[u8]| bytes.escape_ascii().to_string();
        let (actual, expected) = (shown(&self.stdout), shown(stdout.as_ref()));
        assert_eq!((self.status, actual), (status, expected), "{}", self.stderr);
        self
    }

    /// Succeeded with exactly this output, and no message.
    #[track_caller]
    pub fn prints(&self, stdout: impl AsRef<[u8]>) {
        assert_eq!(self.gives(0, stdout).stderr, "");
    }

    #[track_caller]
    pub fn finds_nothing(&self) {
        assert_eq!(self.gives(1, "").stderr, "");
    }

    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        assert!(self.stderr.contains(words), "no {words:?} in {:?}", self.stderr);
        self
    }
}

/// Fails the test, in place of waiting for ever.
pub fn without_hanging<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> T {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(work()));
    receiver.recv_timeout(Duration::from_secs(400)).expect("no answer")
}

pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn file(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    #[cfg(unix)]
    pub fn fifo(&self, name: &str) -> PathBuf {
        let path = self.path(name);
        assert!(Command::new("mkfifo").arg(&path).status().unwrap().success());
        path
    }

    /// With an empty standard input, and both outputs piped.
    pub fn program(&self, program: &str, arguments: &[impl AsRef<OsStr>]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.0.path());
        command.env("LC_ALL", "C.UTF-8").env_remove("GREP_COLORS").env_remove("GREP_COLOR");
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn start(&self, arguments: &[&str]) -> Child {
        self.program(SCOUT, arguments).stdin(Stdio::piped()).spawn().unwrap()
    }

    pub fn scout(&self, arguments: &[&str]) -> Ran {
        Ran::of(self.program(SCOUT, arguments).spawn().unwrap())
    }

    /// Runs the command after `set_up` has changed its streams, its directory or its environment.
    pub fn scout_with(
        &self,
        arguments: &[&str],
        set_up: impl FnOnce(&mut Command) -> &mut Command,
    ) -> Ran {
        Ran::of(set_up(&mut self.program(SCOUT, arguments)).spawn().unwrap())
    }

    /// Runs the command on a pipe that `write` fills. The command may stop before it has read all.
    pub fn scout_on_pipe(
        &self,
        arguments: &[&str],
        write: impl FnOnce(ChildStdin) -> io::Result<()> + Send + 'static,
    ) -> Ran {
        let mut child = self.start(arguments);
        let stdin = child.stdin.take().unwrap();
        std::thread::spawn(|| write(stdin));
        Ran::of(child)
    }

    /// Runs a shell script, in which `$0` is the command.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Ran {
        Ran::of(self.program("sh", &["-c", script, SCOUT]).spawn().unwrap())
    }
}

/// Searches `contents` both as a file and from a pipe, which must agree.
#[track_caller]
pub fn search(arguments: &[&str], contents: impl AsRef<[u8]>) -> Ran {
    let (sandbox, contents) = (Sandbox::new(), contents.as_ref().to_vec());
    let from_file = sandbox.file("f", &contents).scout(&[arguments, &["f"]].concat());
    let arguments = [&["--label=f"], arguments].concat();
    let from_pipe = sandbox.scout_on_pipe(&arguments, move |mut pipe| pipe.write_all(&contents));
    assert_eq!(from_pipe.gives(from_file.status, &from_file.stdout).stderr, from_file.stderr);
    from_file
}

/// With the system's own separator in its paths.
pub fn native(text: impl AsRef<str>) -> String {
    text.as_ref().replace('/', MAIN_SEPARATOR_STR)
}

/// The system's words, in the user's language, for a file that is not there.
pub fn no_such_file() -> String {
    io::Error::from_raw_os_error(2).to_string().replace(" (os error 2)", "")
}

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

pub fn utf32(text: &str, bytes: fn(u32) -> [u8; 4]) -> Vec<u8> {
    text.chars().map(u32::from).flat_map(bytes).collect()
}
