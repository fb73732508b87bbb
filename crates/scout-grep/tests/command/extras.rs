//! What the command does beyond grep, or unlike it.

use serde_json::{Value, json};

use crate::support::{Sandbox, search};

#[test]
fn lines_or_occurrences() {
    search(&["-c", "foo"], "foo foo").prints("1\n");
    search(&["--count-matches", "foo"], "foo foo").prints("2\n");
    search(&["--count-matches", "-m1", "foo"], "foo foo").prints("1\n");
    search(&["--count-matches", ""], "foo").gives(1, "0\n");
}

#[test]
fn overlapping() {
    search(&["--offsets", "aa"], "aaaa").prints("0\n2\n");
    search(&["--offsets", "--overlapping", "aa"], "aaaa").prints("0\n1\n2\n");
    search(&["--count-matches", "--overlapping", "-i", "ЖЖ"], "жжж").prints("2\n");
    search(&["-o", "--overlapping", "-eab", "-eabc", "-ebc"], "abc").prints("abc\nab\nbc\n");
}

#[test]
fn a_hex_needle_may_hold_newlines() {
    let file = b"\x01\x00\x07\x0A\x00\x05\x0A";
    for spelling in ["070a00050a", "07 0A 00 05 0A", "0x07,0x0a,0x00", r"\x07\x0a", "07:0a"] {
        search(&["--offsets", "--hex", spelling], file).prints("2\n");
    }
    search(&["--hex", "070a00"], file).gives(0, "").says("binary file matches");
    search(&["--hex", "-c", "0007"], file).prints("1\n");
}

#[test]
fn a_needle_file_is_one_needle() {
    let sandbox = Sandbox::new();
    sandbox.file("needle", "b\nc").file("f", "a\nab\ncd\nb\nx\nc\n");
    let scout = |flag| sandbox.scout(&["--needle-file", "needle", flag, "f"]);
    scout("--offsets").prints("3\n");
    scout("-n").prints("2:ab\n3:cd\n");
    scout("-c").prints("2\n");
    scout("-o").prints("b\nc\n");
    scout("-v").prints("a\nb\nx\nc\n");
}

#[test]
fn a_file_is_found_in_itself_however_it_was_saved() {
    let sandbox = Sandbox::new();
    for contents in [&b"\xFF\xFEh\0i\0"[..], b"\xEF\xBB\xBFhi\r\n", b"h\0i\0\n\0"] {
        sandbox.file("f", contents);
        sandbox.scout(&["--offsets", "--needle-file=f", "f"]).prints("0\n");
    }
}

#[test]
fn around_counts_characters_within_the_line() {
    let file = "абвгkeyдеёж\r\nkey\r\nxkeyy";
    search(&["--around=2", "-nb", "key"], file).prints("1:8:вгkeyде\n2:21:key\n3:27:xkeyy\n");
    search(&["--around=0", "-m1", "key"], file).prints("key\n");
    search(&["--around=2", "key"], "a\0keyb").gives(0, "").says("binary file matches");
    search(&["--around=2", "-a", "key"], "a\0keyb").prints("a\0keyb\n");
}

#[test]
fn a_word_needs_a_boundary_even_right_after_another_match() {
    search(&["-ow", "-ea", "-e-b"], "a-b\n").prints("a\n");
}

#[test]
fn a_combining_mark_is_part_of_its_word() {
    for (word, line) in [("या", "क्या"), ("ber", "u\u{308}ber"), ("cafe", "cafe\u{301}")]
    {
        search(&["-w", word], line).finds_nothing();
        search(&["-w", "-e", word, "-e", "other"], line).finds_nothing();
        search(&["-wc", line], line).prints("1\n");
    }
}

#[test]
fn abbreviations_keep_their_meaning_beside_newer_flags() {
    let file = "key key\nkey\n";
    let cases = [
        ("--max=1", "key key\n"),
        ("--cou", "2\n"),
        ("--count-", "3\n"),
        ("--count-m", "3\n"),
        ("--count-p", "3:key\n"),
        ("--col", file),
        ("--col=never", file),
        ("--colu", "1:1:key key\n2:1:key\n"),
        ("--o", "key\nkey\nkey\n"),
        ("--t", file),
        ("--un", file),
        ("--directories=sk", file),
    ];
    for (flag, expected) in cases {
        search(&[flag, "key"], file).prints(expected);
    }
    search(&["--max", "1", "key"], file).prints("key key\n");
    search(&["--fil", "key"], file).gives(2, "");
}

#[test]
fn grep_color_is_the_colour_of_matches_unless_grep_colors_has_one() {
    for (colors, code) in [("ne", "1;32"), ("ne:ms=4", "4")] {
        let variables = [("GREP_COLOR", "1;32"), ("GREP_COLORS", colors)];
        (Sandbox::new().file("f", "a\n"))
            .scout_with(&["--color=always", "a", "f"], |it| it.envs(variables))
            .prints(format!("\x1B[{code}ma\x1B[m\n"));
    }
}

#[test]
fn an_empty_word_is_not_found_inside_a_character() {
    search(&["-wn", ""], "a²a\na²\n").prints("2:a²\n");
}

#[test]
fn colours_are_not_reversed_when_there_is_no_pattern() {
    (Sandbox::new().file("f", "a\n").file("empty", ""))
        .scout_with(&["--color=always", "-vfempty", "f"], |it| {
            it.env("GREP_COLORS", "sl=1:cx=2:rv:ne")
        })
        .prints("\x1B[1ma\x1B[m\n");
}

#[test]
fn a_negative_limit_is_no_limit() {
    search(&["-m", "-1", "a"], "a\nb\na\n").prints("a\na\n");
    search(&["-vm", "-1", "a"], "a\nb\na\n").prints("b\n");
}

#[test]
fn case_is_folded_as_unicode_says() {
    search(&["-io", "straße"], "STRAẞE\n").prints("STRAẞE\n");
    search(&["-iob", "-ek", "-eß"], "\u{212A}ẞk\n").prints("0:\u{212A}\n3:ẞ\n6:k\n");
    search(&["-io", "ɤ"], "ɤꟋ\n").prints("ɤ\nꟋ\n");
    search(&["-iow", "-eꟋ", "-eƛ"], "ɤ Ƛ Ƛ\u{1DF41}\n").prints("ɤ\nꟜ\n");
    search(&["-i", "i"], "ı\n").finds_nothing();
}

#[test]
fn context_goes_on_past_a_withheld_line() {
    search(&["-nA2", "key"], b"a\nkey\xFF\nb\n\xFF\nc\n")
        .gives(0, "3-b\n")
        .says("binary file matches");
}

#[test]
fn lines_in_blocks_before_the_first_nul_are_printed() {
    let sandbox = Sandbox::new();
    sandbox.file("f", format!("key\n{}\0key\n", "filler\n".repeat(20_000)));
    sandbox.scout(&["key", "f"]).gives(0, "key\n").says("f: binary file matches");
    sandbox.scout(&["-Ic", "key", "f"]).gives(1, "0\n");
}

fn objects(arguments: &[&str], contents: &[u8]) -> Vec<Value> {
    let ran = search(&[&["--json"], arguments].concat(), contents);
    assert_eq!((ran.status, ran.stderr.as_str()), (0, ""));
    let lines = String::from_utf8(ran.stdout).unwrap();
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn json_describes_each_kind_of_result() {
    let file = "\u{FEFF}a\nb key\n\n\nkey".as_bytes();
    let key = |start: u32, offset: u32| json!([{"start": start, "end": start + 3, "offset": offset, "pattern": 0}]);
    let expected = [
        json!({"type": "context", "path": "f", "line": 1, "offset": 3, "text": "a", "matches": []}),
        json!({"type": "match", "path": "f", "line": 2, "offset": 5, "text": "b key", "matches": key(2, 7)}),
        json!({"type": "context", "path": "f", "line": 4, "offset": 12, "text": "", "matches": []}),
        json!({"type": "match", "path": "f", "line": 5, "offset": 13, "text": "key", "matches": key(0, 13)}),
    ];
    assert_eq!(objects(&["-B1", "--color=always", "key"], file), expected);
    let excerpt = json!({"type": "match", "path": "f", "line": 2, "offset": 6, "text": " key", "matches": key(1, 7)});
    assert_eq!(objects(&["--around=1", "key"], file)[0], excerpt);
    let offset = json!({"type": "offset", "path": "f", "line": 5, "offset": 13, "pattern": 0});
    assert_eq!(objects(&["--offsets", "key"], file)[1], offset);
    assert_eq!(objects(&["-c", "key"], file), [json!({"type": "count", "path": "f", "count": 2})]);
    assert_eq!(objects(&["-l", "key"], file), [json!({"type": "file", "path": "f"})]);
}

#[test]
fn json_is_valid_whatever_the_bytes() {
    let found = objects(&["key"], b"\"\\\0\x1Bkey\r\nkey\xFF\n");
    assert_eq!(found[0]["text"], "\"\\\0\x1Bkey\r");
    assert_eq!(found[1]["text"], "key\u{FFFD}");
    assert_eq!(found[1]["text_base64"], "a2V5/w==");
    let every_byte: Vec<u8> = (0..=255).collect();
    assert_eq!(objects(&[""], &every_byte).len(), 2);
}

#[test]
fn patterns_may_look_like_flags() {
    let file = "=x\n--\n-3\n";
    search(&["-e=x"], file).prints("=x\n");
    search(&["-ne", "--"], file).prints("2:--\n");
    search(&["--regexp", "-3"], file).prints("-3\n");
    search(&["--", "-3"], file).prints("-3\n");
}

#[test]
fn the_man_page_the_completions_and_the_manual_have_every_flag() {
    let sandbox = Sandbox::new();
    let text = |arguments: &[&str]| String::from_utf8(sandbox.scout(arguments).stdout).unwrap();
    let help = text(&["--help"]);
    let is_flag = |word: &&str| word.len() > 2 && word.starts_with("--");
    let flags: Vec<&str> =
        help.split([' ', '\n', ',', '[', ']', '=', ';']).filter(is_flag).collect();
    assert!(flags.len() > 45);
    let mut pages = ["man", "bash", "zsh", "fish", "elvish", "powershell"]
        .map(|what| text(&["--generate", what]).replace("\\-", "-").replace(" -l ", " --"))
        .to_vec();
    assert!(!pages.iter().any(|page| page.contains("--extended-regexp")));
    // The manual is in the repository, and not in the published package.
    pages.extend(std::fs::read_to_string("../../docs/command.md"));
    for page in pages {
        let missing: Vec<_> = flags.iter().filter(|flag| !page.contains(**flag)).collect();
        assert!(missing.is_empty(), "{missing:?} in {:?}", page.lines().next());
    }
}
