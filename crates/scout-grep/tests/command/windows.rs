//! What users of Windows expect.

use std::ffi::OsString;
use std::os::windows::ffi::OsStringExt;

use crate::support::{Ran, SCOUT, Sandbox};

fn with_keys_in(names: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    for name in names {
        sandbox.file(name, "key\n");
    }
    sandbox
}

/// Both `arguments` and `names` are split at spaces.
#[track_caller]
fn assert_lists(sandbox: &Sandbox, arguments: &str, names: &str) {
    let arguments: Vec<&str> = ["-l", "key"].into_iter().chain(arguments.split(' ')).collect();
    sandbox.scout(&arguments).prints(names.replace(' ', "\n") + "\n");
}

#[test]
fn wildcards_in_operands_are_expanded() {
    let sandbox =
        with_keys_in(&["-", "[a].c", "a.txt", "Ж.TXT", "d1/a.log", "d1/e/b.log", "d2/b.log"]);
    let cases = [
        ("*.txt", "a.txt Ж.TXT"),
        ("ж.t?t", "Ж.TXT"),
        ("[a].*", "[a].c"),
        ("?", "-"),
        ("-dskip *.*", "- [a].c a.txt Ж.TXT"),
        ("-dskip *.", "-"),
        ("d?", r"d1\a.log d1\e\b.log d2\b.log"),
        (r"*2\", r"d2\b.log"),
        (r"*\*.log", r"d1\a.log d2\b.log"),
        (r"*\b.log", r"d2\b.log"),
        (r".\*\*\*", r".\d1\e\b.log"),
        ("./d*/a*", "./d1/a.log"),
        (r"d1\..\a*", r"d1\..\a.txt"),
        ("--exclude=a* *.txt", "Ж.TXT"),
    ];
    for (arguments, names) in cases {
        assert_lists(&sandbox, arguments, names);
    }
    sandbox.scout(&["key", "a*"]).prints("a.txt:key\n");
    for root in [sandbox.path(""), sandbox.path("").canonicalize().unwrap()] {
        let [operand, name] = ["a*", "a.txt"].map(|it| root.join(it).display().to_string());
        sandbox.scout(&["-l", "key", &operand]).prints(name + "\n");
    }
}

#[test]
fn a_wildcard_that_matches_nothing_is_an_error() {
    let sandbox = with_keys_in(&["a.txt"]);
    for operand in ["*.log", r"missing\*", r"a.txt\*", r"*\a.txt", r"a*\"] {
        let ran = sandbox.scout(&["key", operand, "a.txt"]);
        assert_eq!(
            ran.gives(2, "a.txt:key\n").stderr,
            format!("scout: {operand}: No file matches\n")
        );
    }
}

#[test]
fn patterns_and_globs_are_not_expanded() {
    let sandbox = Sandbox::new();
    sandbox.file("a.c", "*.c\na.c\n").file("d/b.c", "*.c\n");
    sandbox.scout(&["*.c", "a.c"]).prints("*.c\n");
    sandbox.scout(&["-rl", "--include", "*.c", "-e", "*.c"]).prints("a.c\nd\\b.c\n");
}

#[test]
fn names_are_shown_with_the_slash_of_their_operand() {
    let sandbox = with_keys_in(&["d/e/f"]);
    for (operand, name) in [
        ("d", r"d\e\f"),
        (r"d\\", r"d\e\f"),
        (r".\d", r".\d\e\f"),
        ("d/", "d/e/f"),
        ("-r", r"d\e\f"),
    ] {
        assert_lists(&sandbox, operand, name);
    }
    // A drive alone stands for its working directory.
    let drive = &sandbox.path("").display().to_string()[..2];
    assert_lists(&sandbox, drive, &format!(r"{drive}d\e\f"));
    assert_lists(&sandbox, &format!("{drive}*"), &format!(r"{drive}d\e\f"));
}

#[test]
fn globs_take_either_slash_and_either_case() {
    let sandbox = with_keys_in(&["d/A.C", "d/Out/b.c", "d/é.h"]);
    let cases = [
        ("--include=*.c d", r"d\A.C d\Out\b.c"),
        ("--include=É.H d", r"d\é.h"),
        ("--include=[a-b].c d", r"d\A.C d\Out\b.c"),
        ("--include=[!a].? d", r"d\Out\b.c d\é.h"),
        (r"--exclude-dir=out\ d", r"d\A.C d\é.h"),
        (r"--exclude-dir=d/out d\Out d\A.C", r"d\A.C"),
        (r"--exclude=out\*.c d/Out/b.c d/A.C", "d/A.C"),
        (r"--exclude=out/*.c d\Out\b.c d\A.C", r"d\A.C"),
    ];
    for (arguments, names) in cases {
        assert_lists(&sandbox, arguments, names);
    }
    sandbox.file(".git/HEAD", "").file(".gitignore", "/d/out/\r\n*.H\r\n");
    assert_lists(&sandbox, "--gitignore d", r"d\A.C");
}

#[test]
fn a_path_may_be_longer_than_260_characters() {
    let name = r"directory\".repeat(60) + "f";
    let sandbox = with_keys_in(&[&name]);
    for arguments in ["-r", "-R", "--gitignore directory", &name, &name.replace('f', "?")] {
        assert_lists(&sandbox, arguments, &name);
    }
}

#[test]
fn a_file_in_a_tree_may_have_a_name_that_windows_reserves() {
    let sandbox = Sandbox::new();
    let verbatim = sandbox.path("").canonicalize().unwrap();
    for name in ["a.", "nul"] {
        std::fs::write(verbatim.join(name), "key\n").unwrap();
    }
    assert_lists(&sandbox, "-r", "a. nul");
}

#[test]
fn nul_is_an_empty_device() {
    let sandbox = with_keys_in(&["a"]);
    sandbox.scout(&["-c", "key", "NUL"]).gives(1, "0\n");
    sandbox.scout(&["-cDskip", "key", "NUL"]).finds_nothing();
    sandbox.scout(&["-vfNUL", "a"]).prints("key\n");
}

fn with_half(start: &str) -> OsString {
    OsString::from_wide(&start.encode_utf16().chain([0xD800]).collect::<Vec<_>>())
}

/// Half of a surrogate pair is given as the three bytes that UTF-8 would have for it.
#[test]
fn names_need_not_be_unicode() {
    let sandbox = with_keys_in(&["list"]);
    let scout = |arguments: &[OsString]| {
        let stdin = std::fs::File::open(sandbox.path("list")).unwrap();
        Ran::of(sandbox.program(SCOUT, arguments).stdin(stdin).spawn().unwrap())
    };
    scout(&[with_half("--lab=a"), "-Hekey".into()]).prints(b"a\xED\xA0\x80:key\n");
    let json = scout(&[with_half("--label=a"), "--json".into(), "-lekey".into()]);
    assert!(json.stdout.ends_with(b"\"path_base64\":\"Ye2ggA==\"}\n"));
    scout(&[with_half("-nfmissing")]).gives(2, "").says("scout: missing\u{FFFD}: ");
}

#[test]
fn a_file_on_disk_may_have_a_name_that_is_not_unicode() {
    let sandbox = with_keys_in(&["list"]);
    if let Err(error) = std::fs::write(sandbox.path("").join(with_half("b")), "key\n") {
        return eprintln!("skipped, since this system (Wine, for one) makes no such name: {error}");
    }
    sandbox.scout(&["key", "b?"]).prints(b"b\xED\xA0\x80:key\n");
    sandbox.scout(&["-rl", "key"]).prints(b"b\xED\xA0\x80\nlist\n");
}
