//! Files as people save them.

use crate::support::{Sandbox, search, utf16, utf32};

#[test]
fn every_marked_encoding_gives_the_lines_of_utf8() {
    let text = "\u{FEFF}needle one\nЖук 😀\nlast needle";
    let files = [
        text.into(),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        utf32(text, u32::to_le_bytes),
        utf32(text, u32::to_be_bytes),
    ];
    for file in files {
        search(&["-n", "needle"], &file).prints("1:needle one\n3:last needle\n");
        search(&["-ix", "жук 😀"], &file).prints("Жук 😀\n");
        search(&["--encoding=latin1", "-c", "Жук"], &file).prints("1\n");
    }
}

#[test]
fn offsets_are_the_files_own() {
    search(&["-bo", "Ж"], b"\xFF\xFE\x16\x04").prints("2:Ж\n");
    search(&["--offsets", "b"], utf16("\u{FEFF}😀b\nb", u16::to_be_bytes)).prints("6\n10\n");
    search(&["-b", "b"], "\u{FEFF}a\nb\n").prints("5:b\n");
    search(&["--encoding=sjis", "-bo", "本"], b"a\x93\xFA\xB1\x96\x7B").prints("4:本\n");
    search(&["--encoding=sjis", "-bo", " x"], b"\x93 x").prints("1: x\n");
    search(&["--encoding=gb18030", "--offsets", "0!"], b"\x81\x30!").prints("1\n");
}

#[test]
fn an_escape_sequence_is_part_of_a_line_and_not_of_a_match() {
    let file = b"\x1B$B$\"\x1B(BK\n\x1B$B$$\x1B(B\n";
    let scout = |flags, pattern| search(&["--encoding=iso-2022-jp", flags, pattern], file);
    scout("-bo", "K").prints("8:K\n");
    scout("--offsets", "あ").prints("3\n");
    scout("-bo", "い").prints("13:い\n");
    scout("-b", "い").prints("10:い\n");
}

#[test]
fn dos_code_pages() {
    let file = b"Herr M\x81ller\n";
    search(&["Müller"], file).gives(1, "").says("--encoding cp850");
    for name in ["cp850", "CP-437", "ibm850", "858"] {
        search(&["--encoding", name, "-b", "Müller"], file).prints("0:Herr Müller\n");
    }
    search(&["Łódź"], b"\x9D\xA2d\xAB\n").gives(1, "").says("--encoding cp852");
    search(&["--encoding=cp852", "--offsets", "ź"], b"\x9D\xA2d\xAB\n").prints("3\n");
}

#[test]
fn offsets_stay_right_over_many_blocks() {
    let text = format!("\u{FEFF}{}key\n", "Жук 😀 a\n".repeat(50_000));
    let expected = format!("50000-899984-Жук 😀 a\n50001:{}:key\n", 2 + 50_000 * 18);
    search(&["-nbB1", "key"], utf16(&text, u16::to_le_bytes)).prints(expected);
}

#[test]
fn evident_utf16_needs_no_mark() {
    let lines =
        ["hello", "Привет, мир", "敏捷的棕色狐狸跳过了懒狗。", "こんにちは、世界のみなさん"];
    for line in lines {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let text = format!("{line}\n");
            search(&[line], utf16(&text, bytes)).prints(text);
        }
    }
}

#[test]
fn other_files_with_nuls_are_not_taken_for_utf16() {
    let files: [&[u8]; 4] = [
        b"ab\0\n",
        b"./ab\0./cd/ef\0./gh\0./ijk\0",
        b"\x7FELF\x02\x01\x01\0\0\0\0\0ab",
        b"some text about labs, and then\n\0",
    ];
    for file in files {
        search(&["ab"], file).gives(0, "").says("f: binary file matches");
    }
    search(&["-z", "b"], b"a\0b\0c\0d\0").prints("b\0");
}

#[test]
fn a_legacy_code_page_gets_a_note() {
    search(&["café"], b"caf\xE9\n").gives(1, "").says("--encoding windows-1252");
    search(&["café"], b"caf\xE9").gives(1, "").says("--encoding");
    search(&["-i", "жук"], b"\xC6\xF3\xEA\n").gives(1, "").says("--encoding windows-1251");
    search(&["日本"], b"\x93\xFA\x96\x7B\n").gives(1, "").says("--encoding shift_jis");
    search(&["--encoding", "latin1", "café"], b"caf\xE9\n").prints("café\n");
    search(&["--encoding", "Latin-1", "café"], b"caf\xE9\n").prints("café\n");
}

#[test]
fn a_note_needs_evidence() {
    search(&["café"], b"th\xE9\n").finds_nothing();
    search(&["café"], "cafe thé\n").finds_nothing();
    search(&["-s", "café"], b"caf\xE9\n").finds_nothing();
    search(&["café"], b"th\xE9\ncaf\xC3\xA9\n").prints("café\n");
}

#[test]
fn a_note_is_given_once_and_even_if_other_files_match() {
    let sandbox = Sandbox::new();
    sandbox.file("a", "café\n").file("b", b"caf\xE9\n").file("c", b"caf\xE9\n");
    let ran = sandbox.scout(&["-r", "café"]);
    ran.gives(0, "a:café\n").says("b (and 1 more)");
    assert_eq!(ran.stderr.lines().count(), 1);
}

#[test]
fn accents_stored_the_other_way_get_a_note() {
    for (pattern, line) in [("Café", "Cafe\u{301}"), ("Cafe\u{301}", "Café")] {
        search(&[pattern], line).gives(1, "").says("--normalize");
        search(&["--normalize", pattern], line).prints(format!("{line}\n"));
    }
}

#[test]
fn a_file_that_mixes_both_forms_gets_a_note_too() {
    let file = "café\ncafe\u{301}\n";
    search(&["café"], file).gives(0, "café\n").says("--normalize");
    search(&["-ecafé", "-ecafe\u{301}"], file).prints(file);
}

#[test]
fn a_line_withheld_for_its_encoding_gets_a_note() {
    let file = b"caf\xE9 key\nkey\n";
    search(&["key"], file).gives(0, "key\n").says("binary file matches").says("--encoding");
    search(&["--encoding=cp1252", "key"], file).prints("café key\nkey\n");
    let ran = search(&["key"], b"\x01\0\0\x01\xE9 key\n");
    assert_eq!(ran.gives(0, "").stderr, "scout: f: binary file matches\n");
}

#[test]
fn lines_that_end_in_cr_alone_get_a_note() {
    search(&["-c", "key"], "key\rkey\r").gives(0, "1\n").says("CR alone");
    search(&["-x", "key"], "key\rkey\r").gives(1, "").says("CR alone");
    search(&["--count-matches", "key"], "key\rkey\r").prints("2\n");
    search(&["-c", "key"], "key\rkey\n").prints("1\n");
    search(&["-c", "key"], "key\r").prints("1\n");
}

#[test]
fn normalize_gives_both_forms_the_same_answer() {
    let file = "élève\ne\u{301}le\u{300}ve\néle\u{300}ve\neleve\n";
    search(&["--normalize", "-icx", "ÉLÈVE"], file).prints("3\n");
    search(&["--normalize", "-n", "ele"], file).prints("4:eleve\n");
    search(&["--normalize", "-w", "ve"], file).finds_nothing();
    search(&["--normalize", "cafe"], "café\ncafe\u{301}\n").finds_nothing();
    search(&["--normalize", "vê"], "vệ\nve\u{302}\u{301}\n").finds_nothing();
    search(&["--normalize", "-c", &"é".repeat(20)], "e\u{301}".repeat(20)).prints("1\n");
}

#[test]
fn crlf_ends_a_line_for_whole_line_matches() {
    search(&["-xc", "foo"], b"\xEF\xBB\xBFfoo\r\n").prints("1\n");
    search(&["-x", "foo"], "foo\r\nfoo\rx\n").prints("foo\r\n");
    search(&["-x", "foo\r"], "foo\r\n").prints("foo\r\n");
    search(&["-xn", ""], "a\r\n\r\n").prints("2:\r\n");
}

#[test]
fn pattern_files_are_read_as_saved_too() {
    let sandbox = Sandbox::new();
    sandbox.file("list", utf16("\u{FEFF}one\r\nжук\r\n", u16::to_le_bytes));
    sandbox.file("f", "one\ntwo\nжук\n");
    sandbox.scout(&["-f", "list", "f"]).prints("one\nжук\n");
}

#[test]
fn patterns_that_are_not_utf8_are_in_the_named_encoding() {
    let sandbox = Sandbox::new();
    sandbox.file("f", b"caf\xE9\nth\xE9\n").file("legacy", b"caf\xE9\r\n").file("modern", "café");
    for list in ["legacy", "modern"] {
        sandbox.scout(&["--encoding=latin1", "-f", list, "f"]).prints("café\n");
    }
    // Only on Unix is an argument made of bytes.
    #[cfg(unix)]
    sandbox.shell("\"$0\" --encoding=latin1 -e \"$(printf 'caf\\351')\" f").prints("café\n");
}

#[test]
fn a_pattern_file_that_cannot_match_as_saved_gets_a_note() {
    let sandbox = Sandbox::new();
    sandbox.file("f", "café\nkey\n").file("legacy", b"caf\xE9\nkey\n").file("mac", "café\rkey\r");
    let ran = sandbox.scout(&["-f", "legacy", "f"]);
    ran.gives(0, "key\n").says("note: legacy: patterns that are not UTF-8");
    sandbox.scout(&["-f", "mac", "f"]).gives(1, "").says("note: mac: lines end in CR alone");
    sandbox.scout(&["--raw", "-f", "legacy", "f"]).prints("key\n");
}

#[test]
fn raw_turns_it_all_off() {
    search(&["--raw", "-x", "foo"], "foo\r\n").finds_nothing();
    search(&["--raw", "-b", "foo"], "\u{FEFF}foo\n").prints("0:\u{FEFF}foo\n");
    search(&["--raw", "hello"], utf16("hello\n", u16::to_le_bytes)).finds_nothing();
    search(&["--raw", "café"], b"caf\xE9\n").finds_nothing();
    search(&["--offsets", "--hex", "fffe"], b"\xFF\xFE\x16\x04").prints("0\n");
}
