//! Pipes, terminals, and files that change or do not know their size.

use std::fs::File;
use std::io::{self, BufRead, Read, Write};

use crate::support::{Ran, Sandbox, without_hanging};

/// Writes lines of `y` until nobody reads them.
fn yes(mut pipe: impl Write) -> io::Result<()> {
    loop {
        pipe.write_all("y\n".repeat(2048).as_bytes())?;
    }
}

#[test]
fn a_live_pipe_is_answered_as_it_arrives() {
    let cases: [(&[&str], &[u8], &str); 7] = [
        (&["key"], b"key\n", "key\n"),
        (&["-iwn", "key"], b"no\nKey\n", "2:Key\n"),
        (&["--offsets", "key"], b"a key", "2\n"),
        (&["--around=50", "key"], b"a key\n", "a key\n"),
        (&["--around=100000", "key"], b"a key\nb", "a key\n"),
        (&["key"], b"\xFF\xFEk\0e\0y\0\n\0", "key\n"),
        (&["-h", "key", "first", "-"], b"", "key first\n"),
    ];
    let sandbox = Sandbox::new();
    sandbox.file("first", "key first\n");
    for (arguments, input, expected) in cases {
        let mut child = sandbox.start(arguments);
        child.stdin.as_mut().unwrap().write_all(input).unwrap();
        let (mut stdout, mut answer) = (child.stdout.take().unwrap(), vec![0; expected.len()]);
        let answer = without_hanging(move || stdout.read_exact(&mut answer).map(|()| answer));
        assert_eq!(answer.unwrap(), expected.as_bytes());
        assert_eq!(Ran::of(child).status, 0);
    }
}

#[test]
fn a_closed_pipe_stops_the_search_silently() {
    let sandbox = Sandbox::new();
    for (arguments, first) in
        [("y", "y"), ("--offsets y", "0"), ("-vn x - missing", "(standard input):1:y")]
    {
        let mut child = sandbox.start(&arguments.split(' ').collect::<Vec<_>>());
        let (stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        std::thread::spawn(|| yes(stdin));
        let line = without_hanging(|| io::BufReader::new(stdout).lines().next());
        assert_eq!(line.unwrap().unwrap(), first);
        Ran::of(child).prints("");
    }
    sandbox.file("large", "y\n".repeat(3_000_000));
    for arguments in ["--help", "--version", "--generate=zsh", "y large", "-c y large large"] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let arguments: Vec<&str> = arguments.split(' ').collect();
        sandbox.scout_with(&arguments, |it| it.stdout(writer)).prints("");
    }
}

#[test]
fn an_endless_input_is_left_once_the_answer_is_known() {
    let sandbox = Sandbox::new();
    for (flag, expected) in
        [("-q", ""), ("-l", "(standard input)\n"), ("-m2", "y\ny\n"), ("-cm2", "2\n")]
    {
        sandbox.scout_on_pipe(&[flag, "y"], yes).prints(expected);
    }
    #[cfg(unix)]
    sandbox.scout(&["-q", "--hex", "0000", "/dev/zero"]).prints("");
}

#[test]
fn standard_input_is_left_after_the_last_selected_line() {
    let sandbox = Sandbox::new();
    sandbox.file("f", "head\nkey 1\nother\nkey 2\nrest\n");
    let cases = [
        ("head\n".len(), "-bm1", "0:key 1\n", "other\nkey 2\nrest\n"),
        (0, "-cm2", "2\n", "rest\n"),
        (0, "-c", "2\n", ""),
    ];
    for (start, flags, expected, rest) in cases {
        let mut file = File::open(sandbox.path("f")).unwrap();
        file.read_exact(&mut vec![0; start]).unwrap();
        let shared = file.try_clone().unwrap();
        sandbox.scout_with(&[flags, "key"], |it| it.stdin(shared)).prints(expected);
        assert_eq!(io::read_to_string(file).unwrap(), rest);
    }
}

#[test]
fn a_file_may_shrink_while_it_is_read() {
    let sandbox = Sandbox::new();
    for threads in ["-j1", "-j4"] {
        let mut child = sandbox.file("f", "key\n".repeat(4_000_000)).start(&[threads, "key", "f"]);
        // The command is now held up by its full output pipe, far from the file's end.
        child.stdout.as_mut().unwrap().read_exact(&mut [0; 4]).unwrap();
        File::create(sandbox.path("f")).unwrap();
        let ran = Ran::of(child);
        let lines = ran.stdout.len() / 4;
        assert!(lines < 1_000_000);
        ran.prints("key\n".repeat(lines));
    }
}

#[test]
#[cfg(unix)]
fn a_fifo_is_read_to_its_end() {
    let sandbox = Sandbox::new();
    let fifo = sandbox.fifo("fifo");
    std::thread::spawn(|| std::fs::write(fifo, "key\n".repeat(100_000)));
    sandbox.scout(&["-c", "key", "fifo"]).prints("100000\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_file_whose_size_is_reported_as_zero_is_read_to_its_end() {
    assert_eq!(std::fs::metadata("/proc/self/status").unwrap().len(), 0);
    Sandbox::new().scout(&["Name:", "/proc/self/status"]).prints("Name:\tscout\n");
}

#[test]
#[cfg(unix)]
fn a_long_search_shows_its_progress_on_a_terminal() {
    use rustix::pty;
    let screen = pty::openpt(pty::OpenptFlags::RDWR | pty::OpenptFlags::NOCTTY).unwrap();
    pty::grantpt(&screen).and_then(|()| pty::unlockpt(&screen)).unwrap();
    let name = pty::ptsname(&screen, Vec::new()).unwrap().into_string().unwrap();
    let terminal = File::options().write(true).open(name).unwrap();
    let sandbox = Sandbox::new();
    let mut command = sandbox.program(crate::support::SCOUT, &["-c", "key"]);
    let mut child = command
        .env("TERM", "xterm")
        .stdin(std::process::Stdio::piped())
        .stderr(terminal)
        .spawn()
        .unwrap();
    child.stdin.as_mut().unwrap().write_all("key\n".repeat(1 << 20).as_bytes()).unwrap();
    // The search lasts for as long as its input stays open.
    let _screen = without_hanging(move || {
        let (mut screen, mut shown) = (File::from(screen), Vec::new());
        while !shown.ends_with(b"4.00 MiB") {
            let mut byte = [0];
            screen.read_exact(&mut byte).unwrap();
            shown.extend(byte);
        }
        screen
    });
    Ran::of(child).prints("1048576\n");
}

/// All the pipes of a user share one budget, and past it new pipes are tiny.
#[test]
#[cfg(target_os = "linux")]
fn pipes_keep_their_size() {
    use std::os::fd::AsFd;
    let ((input, mut writer), (mut reader, output)) = (io::pipe().unwrap(), io::pipe().unwrap());
    let size = |pipe: std::os::fd::BorrowedFd| rustix::pipe::fcntl_getpipe_size(pipe).unwrap();
    let (watched, sandbox) = (input.try_clone().unwrap(), Sandbox::new());
    let before = [size(watched.as_fd()), size(reader.as_fd())];
    let child = sandbox
        .program(crate::support::SCOUT, &["key"])
        .stdin(input)
        .stdout(output)
        .spawn()
        .unwrap();
    std::thread::spawn(move || writer.write_all("key\n".repeat(1 << 20).as_bytes()));
    assert_eq!(io::copy(&mut reader, &mut io::sink()).unwrap(), 4 << 20);
    assert_eq!([size(watched.as_fd()), size(reader.as_fd())], before);
    assert_eq!(Ran::of(child).status, 0);
}
