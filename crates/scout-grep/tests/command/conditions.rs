//! `--and` and `--not`, and the library's options for words and accents.

use crate::support::{Sandbox, search};

const LOG: &str = "disk error\ndisk error in test\nError on DISK\nerrors, disks\nnet error\n";

#[test]
fn a_line_needs_every_and_and_no_not() {
    let scout =
        |flags: &[&str]| search(&[flags, &["--and", "disk", "--not", "test"]].concat(), LOG);
    scout(&["error"]).prints("disk error\nerrors, disks\n");
    scout(&["-iwn", "error"]).prints("1:disk error\n3:Error on DISK\n");
    scout(&["-vc", "error"]).prints("3\n");
    scout(&["-o", "-eerror", "-eerrors"]).prints("error\nerrors\n");
    scout(&["--count-matches", "r"]).prints("6\n");
    scout(&["--and=s,", "--and", "errors", ""]).prints("errors, disks\n");
    scout(&["--not=rr", "-l", "error"]).finds_nothing();
    // Each is sought alone, so the terms may overlap.
    search(&["ab", "--and", "bc", "--and", "abc"], "abc\nab bc\n").prints("abc\n");
    search(&["--hex", "61", "--not", "62"], "ab\nac\n").prints("ac\n");
}

#[test]
fn a_condition_in_another_form_gets_a_note() {
    search(&["-c", "au", "--and", "café"], b"caf\xE9 au lait\n").gives(1, "0\n").says("--encoding");
}

#[test]
fn accents_may_be_ignored() {
    let file = "Łódź\nLodz\nLo\u{301}dz\u{301}\nLoda\n";
    search(&["--ignore-accents", "-io", "lodz"], file).prints("Łódź\nLodz\nLo\u{301}dz\u{301}\n");
    search(&["--ignore-accents", "-cx", "Łódź"], file).prints("3\n");
    search(&["--ignore-accents", "\u{301}"], file).gives(2, "").says("nothing but accents");
    search(&["--ignore-accents", "cafe"], b"caf\xE9\n")
        .gives(1, "")
        .says("--encoding windows-1252");
}

#[test]
fn words_follow_the_rule_that_is_chosen() {
    let chinese = "来自10.0.0.1的连接\n";
    search(&["-w", "10.0.0.1"], chinese).gives(1, "").says("; try --word-rule unspaced");
    search(&["--word-rule=unicode", "10.0.0.1"], chinese).finds_nothing();
    search(&["-w", "0.0.0.1"], chinese).finds_nothing();
    for rule in ["ascii", "unspaced"] {
        search(&["--word-rule", rule, "10.0.0.1"], chinese).prints(chinese);
        search(&["--word-rule", rule, "0.0.0.1"], chinese).finds_nothing();
    }
    let hosts = "x-a.example\na.example.org\nsee a.example.\n";
    search(&["--mid-word", "-.", "a.example"], hosts).prints("see a.example.\n");
    search(&["-w", "urgent"], "⚠️urgent\n").prints("⚠️urgent\n");
}

#[test]
fn a_pattern_may_overlap_itself_inside_a_character() {
    search(&["--hex", "--overlapping", "--offsets", "c3a9c3"], b"\xC3\xA9\xC3\xA9\xC3")
        .prints("0\n2\n");
}

#[test]
fn a_pattern_is_found_as_the_encoding_reads_it() {
    let files: [(_, _, &[u8]); 3] = [
        ("euc-jp", "10時〜12時", b"10\xBB\xFE\xA1\xC112\xBB\xFE\n"),
        ("shift_jis", "−5度", b"\x81\x7C5\x93\x78\n"),
        ("shift_jis", "¥100", b"\\100\n"),
    ];
    for (name, pattern, file) in files {
        for file in [file, format!("\u{FEFF}{pattern}").as_bytes()] {
            let ran = search(&["--count-per-pattern", "--encoding", name, pattern], file);
            assert!(ran.stdout.starts_with(b"1:"), "{pattern}");
        }
    }
    search(&[files[0].1], files[0].2).gives(1, "").says("--encoding euc-jp");
}

#[test]
fn each_file_may_have_its_own_counts() {
    let sandbox = Sandbox::new();
    sandbox.file("a", "two one two\n").file("b", "none\n").file("c", "");
    let scout = |flag| {
        sandbox.scout(&[
            "--count-per-pattern",
            "-H",
            flag,
            "-eone",
            "-etwo",
            "-eone",
            "a",
            "b",
            "c",
        ])
    };
    scout("-F").prints("a:1:one\na:2:two\na:1:one\nb:1:one\nb:1:one\n");
    scout("-h").prints("2:one\n2:two\n2:one\n");
    let first =
        "{\"type\":\"pattern\",\"path\":\"a\",\"pattern\":0,\"text\":\"one\",\"count\":1}\n";
    assert!(scout("--json").stdout.starts_with(first.as_bytes()));
}

#[test]
fn a_mix_with_no_meaning_is_refused() {
    let mixes = [
        ("--and=b --offsets", "--and"),
        ("--not=b --count-per-pattern", "--not"),
        ("--not=b --unwrap -l", "--unwrap"),
        ("--hex --and=0a", "line's end"),
        ("--hex -e0a --replace=x", "--passthru"),
        ("--replace=x -c", "--replace"),
        ("--replace=x --around=3", "--replace"),
        ("--replace=x -v", "-v"),
        ("--passthru -o", "every line"),
        ("--passthru -l", "every line"),
        ("--passthru -m1", "-m"),
        ("--passthru -C1", "-C"),
        ("--passthru -I", "-I"),
        ("--ignore-accents --raw", "--raw"),
        ("--mid-word=·", "ASCII"),
        ("--word-rule=none", "unspaced"),
    ];
    for (flags, words) in mixes {
        let arguments: Vec<_> = flags.split(' ').chain(["-eaa"]).collect();
        Sandbox::new().scout(&arguments).gives(2, "").says(words);
    }
}

#[test]
fn new_flags_leave_abbreviations_as_they_were() {
    search(&["--ignore", "--wo", "--a=0", "--max", "1", "KEY"], "keys\nkey\nkey\n").prints("key\n");
    search(&["--ar=1", "--m=1", "b"], "abcb\n").prints("abc\n");
    search(&["--p", "b"], "b\n").gives(2, "").says("regular expressions");
}
