//! Bad input gets a message that names the cause, and status 2.

use std::fs::{self, File};

use crate::support::{Sandbox, no_such_file, search};

#[test]
fn bad_arguments() {
    let cases: [(&[&str], &str); 20] = [
        (&["-E", "a"], "patterns are literal"),
        (&["-iG", "a"], "patterns are literal"),
        (&["--perl-regexp", "a"], "patterns are literal"),
        (&["--hex", "abc"], "odd number of digits"),
        (&["--hex", "0g"], "'g' is not a hex digit"),
        (&["--hex", ""], "no digits"),
        (&["--encoding", "klingon", "a"], "unknown encoding"),
        (&["-A", "-1", "a"], "not negative"),
        (&["-m", "many", "a"], "whole number"),
        (&["--around=100001", "a"], "the most is 100000"),
        (&["--max-line-bytes=1X", "a"], "K, M or G"),
        (&["--offsets", "-v", "a"], "cannot be used with"),
        (&["-f", "missing"], &format!("missing: {}", no_such_file())),
        (&["--include=[z-a]", "a"], "bad glob"),
        (&["--include=[[:vowel:]]", "a"], "[:vowel:] is not a class"),
        (&["--total", "a"], "--total needs -c"),
        (&["--unwrap", "a"], "--unwrap leaves no lines"),
        (&["--unwrap", "-c", "a"], "--unwrap leaves no lines"),
        (&["--count-per-pattern", "-v", "a"], "cannot be used with"),
        (&["-n%", "a"], "unexpected argument"),
    ];
    for (arguments, words) in cases {
        search(arguments, "a\n").gives(2, "").says(words);
    }
    Sandbox::new().scout(&[]).gives(2, "").says("no pattern given");
}

#[test]
fn the_other_files_are_still_searched() {
    let sandbox = Sandbox::new();
    sandbox.file("a", "key\n").file("d/b", "key\n");
    let ran = sandbox.scout(&["-d", "read", "key", "missing", "d", "a"]);
    ran.gives(2, "a:key\n");
    assert_eq!(
        ran.stderr,
        format!("scout: missing: {}\nscout: d: Is a directory\n", no_such_file())
    );
    assert_eq!(sandbox.scout(&["-s", "key", "missing", "a"]).gives(2, "a:key\n").stderr, "");
    sandbox.scout(&["-q", "key", "missing", "a"]).gives(0, "");
    sandbox.scout(&["-f", "d", "a"]).gives(2, "").says("d: Is a directory");
}

/// On Windows, to make a link takes a privilege.
#[test]
#[cfg(unix)]
fn links_that_lead_nowhere() {
    let sandbox = Sandbox::new();
    sandbox.file("d/z", "key\n");
    for (link, target) in [("d/back", "."), ("d/dangling", "missing"), ("d/self", "self")] {
        std::os::unix::fs::symlink(target, sandbox.path(link)).unwrap();
    }
    let ran = sandbox.scout(&["-R", "key", "d"]);
    ran.gives(2, "d/z:key\n").says("scout: d/back: warning: recursive directory loop");
    ran.says("scout: d/dangling: No such file or directory\n");
    ran.says("scout: d/self: Too many levels of symbolic links\n");
    sandbox.scout(&["-R", "--include=z", "key", "d"]).gives(0, "d/z:key\n").says("d/back: warning");
    sandbox.scout(&["-R", "--exclude=[ds]*", "--exclude-dir=back", "key", "d"]).prints("d/z:key\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk() {
    let sandbox = Sandbox::new();
    sandbox.file("small", "key\n").file("large", "key\n".repeat(2_000_000));
    for arguments in ["key small", "key large small", "-c key small", "--help", "--generate=man"] {
        let ran = sandbox.shell(&format!("\"$0\" {arguments} >/dev/full"));
        assert_eq!(ran.gives(2, "").stderr, "scout: write error: No space left on device\n");
    }
    sandbox.shell("\"$0\" key missing small 2>/dev/full").gives(2, "small:key\n");
}

#[test]
fn the_output_file_is_not_searched() {
    let sandbox = Sandbox::new();
    let out = File::create(sandbox.file("a", "key\n").path("out")).unwrap();
    let ran = sandbox.scout_with(&["-r", "key"], |it| it.stdout(out));
    ran.gives(2, "").says("out: input file is also the output");
    assert_eq!(fs::read(sandbox.path("out")).unwrap(), b"a:key\n");
}
