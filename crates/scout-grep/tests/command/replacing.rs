//! `--replace` and `--passthru`.

use std::io::{BufRead, BufReader, Write};

use crate::support::{Sandbox, search, utf16, without_hanging};

#[test]
fn lines_are_printed_with_their_matches_replaced() {
    let file = "a key, a KEY\nnone\nkey\n";
    let scout =
        |flags: &[&str]| search(&[flags, &["-i", "--replace", "$0*", "key"]].concat(), file);
    scout(&[]).prints("a $0*, a $0*\n$0*\n");
    scout(&["-ob"]).prints("2:$0*\n9:$0*\n18:$0*\n");
    scout(&["--vimgrep", "-m1"]).prints("f:1:3:a $0*, a $0*\nf:1:10:a $0*, a $0*\n");
    scout(&["-m1", "-A2"]).prints("a $0*, a $0*\nnone\n$0*\n");
    scout(&["--not=,", "-B2"]).prints("a $0*, a $0*\nnone\n$0*\n");
    scout(&["--passthru", "-n"]).prints("1:a $0*, a $0*\n2-none\n3:$0*\n");
    scout(&["--passthru", "--not=,"]).prints("a key, a KEY\nnone\n$0*\n");
    search(&["--json", "--replace=\"", "key"], "key key\n").prints(concat!(
        r#"{"type":"match","path":"f","line":1,"offset":0,"text":"\" \"","matches":["#,
        r#"{"start":0,"end":1,"offset":0,"pattern":0},{"start":2,"end":3,"offset":4,"pattern":0}]}"#,
        "\n"
    ));
}

#[test]
fn occurrences_that_overlap_are_replaced_as_one() {
    for flag in ["-F", "--passthru"] {
        let arguments = [flag, "--replace=*", "-e1234", "-e3456"];
        search(&arguments, "123456 12341234\n").prints("*56 **\n");
        search(&[&arguments[..], &["--overlapping"]].concat(), "123456 12341234\n")
            .prints("* **\n");
    }
}

#[test]
fn a_filter_changes_no_other_byte() {
    let file = b"\xEF\xBB\xBFkey\r\n\0\xFF key\0\n\nlast key";
    let expected = b"\xEF\xBB\xBF\r\n\0\xFF \0\n\nlast ";
    // A condition makes the command go line by line.
    for flag in ["-F", "--not=absent"] {
        let scout =
            |pattern, file: &[u8]| search(&["--passthru", "--replace=", flag, pattern], file);
        scout("key", file).prints(expected);
        scout("absent", file).gives(1, file);
        scout("key", &utf16("\u{FEFF}a key", u16::to_le_bytes)).prints("a ");
    }
    let sandbox = Sandbox::new();
    sandbox
        .file("f", "a\nBEGIN\nsecret\nEND\nb")
        .file("key", "BEGIN\nsecret\nEND")
        .file("none", "");
    sandbox.scout(&["--passthru", "--replace=*", "--needle-file=key", "f"]).prints("a\n*\nb");
    sandbox.scout(&["--passthru", "--replace=*", "-fnone", "key"]).gives(1, "BEGIN\nsecret\nEND");
    sandbox
        .scout(&["--passthru", "--replace=*", "END", "none", "key"])
        .prints("key-BEGIN\nkey-secret\nkey:*\n");
    search(&["--passthru", "b"], b"a\0\xFF\nb").prints(b"a\0\xFF\nb\n");
}

#[test]
fn a_bad_list_of_secrets_is_noted_before_any_input() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.file("list", "key \n").start(&["--passthru", "--replace=*", "-flist"]);
    let stderr = child.stderr.take().unwrap();
    let note = without_hanging(|| BufReader::new(stderr).lines().next().unwrap().unwrap());
    assert!(note.contains("ends with a space"), "{note}");
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn a_filter_answers_a_live_pipe_line_by_line() {
    for flag in ["-F", "-n", "--archives"] {
        let mut child = Sandbox::new().start(&["--passthru", "--replace=*", flag, "key"]);
        let (mut stdin, stdout) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
        without_hanging(move || {
            let mut answers = BufReader::new(stdout).lines();
            for (line, answer) in [("P\n", "P"), ("a key\n", "a *"), ("\n", ""), ("ke\n", "ke")] {
                stdin.write_all(line.as_bytes()).unwrap();
                let printed = answers.next().unwrap().unwrap();
                assert_eq!(if flag == "-n" { &printed[2..] } else { &printed }, answer);
            }
        });
        assert!(child.wait().unwrap().success());
    }
}
