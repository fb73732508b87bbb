//! Columns for editors, sums over all inputs, and matches across line breaks.

use crate::support::{Sandbox, search, utf16};

#[test]
fn columns_count_bytes_from_one() {
    let file = "é key\nb\tkey key\n\nc\n";
    search(&["--column", "key"], file).prints("1:4:é key\n2:3:b\tkey key\n");
    search(&["--column", "-bA1", "b"], file).prints("2:1:7:b\tkey key\n3-17-\n");
    search(&["--column", "-o", "key"], file).prints("1:4:key\n2:3:key\n2:7:key\n");
    search(&["--column", "-v", "key"], file).prints("3:\n4:c\n");
    search(&["--column", "-m1", ""], file).prints("1:1:é key\n");
    search(&["--column", "--around=1", "-m2", "key"], file).prints("1:4: key\n2:3:\tkey \n");
}

#[test]
fn vimgrep_prints_a_line_for_each_match() {
    let file = "a key\nkey key\nc\n";
    search(&["--vimgrep", "key"], file).prints("f:1:3:a key\nf:2:1:key key\nf:2:5:key key\n");
    search(&["--vimgrep", "-hb", "key"], file)
        .prints("1:3:2:a key\n2:1:6:key key\n2:5:10:key key\n");
    search(&["--vimgrep", "-v", "key"], file).prints("f:3:c\n");
}

#[test]
fn each_pattern_is_counted_as_if_it_were_alone() {
    let sandbox = Sandbox::new();
    sandbox
        .file("a", "ushers aaaa\n")
        .file("b", "She he\n")
        .file("list", "hers\r\nabsent\r\nhe\r\n");
    let scout = |flags: &[&str]| {
        sandbox.scout(
            &[&["--count-per-pattern", "-eshe", "-flist", "-eaa", "-ehe", "a", "b"], flags]
                .concat(),
        )
    };
    scout(&[]).prints("1:she\n1:hers\n0:absent\n3:he\n2:aa\n3:he\n");
    scout(&["-iw"]).prints("1:she\n0:hers\n0:absent\n1:he\n0:aa\n1:he\n");
    scout(&["--overlapping", "-i", "-eHE"])
        .prints("2:she\n1:hers\n0:absent\n3:he\n3:aa\n3:he\n3:HE\n");
    search(&["--count-per-pattern", "x"], "a").gives(1, "0:x\n");
    search(&["--count-per-pattern", "--hex", "00 FF"], b"\0\xFF").prints("1:00ff\n");
    let ran = search(&["--count-per-pattern", "--normalize", "-ee\u{301}", "-eé"], "é e\u{301}");
    ran.prints("2:e\u{301}\n2:é\n");
}

#[test]
fn a_skipped_binary_file_adds_nothing_to_a_sum() {
    let sandbox = Sandbox::new();
    sandbox.file("a", "key\n".repeat(50_000) + "\0").file("b", "key\n");
    sandbox.scout(&["-Ij1", "--count-per-pattern", "key", "a", "b"]).prints("1:key\n");
    sandbox.scout(&["-Ic", "--total", "key", "a", "b"]).prints("1\n");
}

#[test]
fn total_is_one_sum() {
    let sandbox = Sandbox::new();
    sandbox.file("d/a", "key key\n").file("d/b", "key\nother\n");
    sandbox.scout(&["-c", "--total", "key", "d"]).prints("2\n");
    sandbox.scout(&["--count-matches", "--total", "key", "d"]).prints("3\n");
    sandbox.scout(&["-cm0", "--total", "key", "d"]).gives(1, "0\n");
    sandbox.scout(&["-c", "--total", "key", "d", "missing"]).gives(2, "2\n");
}

#[test]
fn json_names_patterns_and_sums() {
    let json =
        |flags: &[&str]| search(&[&["--json", "-e", "", "-ea\"", "-eb"], flags].concat(), "b\n");
    json(&["--offsets"])
        .prints("{\"type\":\"offset\",\"path\":\"f\",\"line\":1,\"offset\":0,\"pattern\":2}\n");
    assert!(json(&[]).stdout.ends_with(b"\"offset\":0,\"pattern\":2}]}\n"));
    json(&["-c", "--total"]).prints("{\"type\":\"total\",\"count\":1}\n");
    let object = |index, text, count| {
        format!(
            "{{\"type\":\"pattern\",\"pattern\":{index},\"text\":\"{text}\",\"count\":{count}}}\n"
        )
    };
    json(&["--count-per-pattern"])
        .prints(object(0, "", 0) + &object(1, "a\\\"", 0) + &object(2, "b", 1));
}

#[test]
fn unwrap_finds_matches_across_line_breaks_at_the_files_own_places() {
    let file = "CCGAT\r\nTA\n\nCAGAT\nTACA\n";
    let scout = |flag, file: &[u8]| search(&["--unwrap", flag, "-n", "GATTACA"], file);
    scout("--count-matches", file.as_bytes()).prints("2\n");
    scout("--offsets", file.as_bytes()).prints("1:2\n4:13\n");
    scout("--around=1", file.as_bytes()).prints("1:CGATTACAG\n4:AGATTACA\n");
    scout("--offsets", &utf16(&format!("\u{FEFF}{file}"), u16::to_le_bytes)).prints("1:6\n4:28\n");
    scout("--offsets", b"GAT\rTACA\r").gives(1, "").says("CR alone");
    let sandbox = Sandbox::new();
    sandbox.file("f", file).file("needle", "GATT\nACA\n");
    sandbox.scout(&["--unwrap", "--offsets", "--needle-file=needle", "f"]).prints("2\n13\n");
}
