//! The rule: what its user would call a match is found, or a note names the cause and the remedy.

use crate::support::{Ran, Sandbox, search, utf16, utf32};

pub fn little(text: &str) -> Vec<u8> {
    utf16(text, u16::to_le_bytes)
}

/// The arguments that the first note with a remedy suggests in place of `pattern`.
#[track_caller]
pub fn remedy<'a>(ran: &'a Ran, pattern: &'a str) -> Vec<&'a str> {
    let advice = ran.stderr.lines().find_map(|line| line.split_once("; try "));
    let mut arguments: Vec<&str> = advice.expect("no remedy").1.split(' ').collect();
    arguments.extend((arguments[0] != "--hex").then_some(pattern));
    arguments
}

#[track_caller]
fn misses_with_a_remedy(pattern: &str, file: &[u8], words: &str) {
    let ran = search(&["-l", pattern], file);
    ran.gives(1, "").says(words);
    search(&[&["-l"], &remedy(&ran, pattern)[..]].concat(), file).gives(0, "f\n");
}

#[test]
fn a_log_that_two_programs_wrote() {
    let wide = "the service has started, and all is well\r\n";
    for narrow in ["job failed\r\n", "job failed\n", "it failed\n", "I failed\n"] {
        for wide in [little(wide), utf16(wide, u16::to_be_bytes)] {
            for file in
                [[narrow.as_bytes(), &wide].concat(), [&wide, &b"job failed\r\n"[..]].concat()]
            {
                search(&["-c", "failed"], &file).prints("1\n");
                misses_with_a_remedy("service", &file, "UTF-16");
            }
        }
    }
}

#[test]
fn what_decoding_hides_gets_a_note() {
    misses_with_a_remedy("error", b"\xFF\xFEo\0k\0\r\0\n\0disk error\r\n", "--raw");
    misses_with_a_remedy("banner", b"\xFF\xFE\0\x01\x02\x03\0\0boot banner\0", "--raw");
    misses_with_a_remedy("\u{FEFF}", b"\xEF\xBB\xBFa\n", "--raw");
    misses_with_a_remedy("\u{FEFF}a", b"\xEF\xBB\xBFa\n", "--raw");
    misses_with_a_remedy("\u{FEFF}", b"\xEF\xBB\xBF", "--raw");
    misses_with_a_remedy("N", b"\xFF\xFEo\0k\0N", "--raw");
    search(&["-q", "error"], b"\xFF\xFEo\0k\0error").gives(1, "").says("--raw");
    search(&["-q", "café"], b"caf\xE9\n").finds_nothing();
    let long = [little(&"an error\n".repeat(300_000)), b"disk error\n".into()].concat();
    search(&["-c", "error"], long).gives(0, "300000\n").says("--raw");
    search(&["--encoding=latin1", "café"], "café\n").gives(1, "").says("--raw");
}

#[test]
fn utf16_inside_a_binary_gets_a_remedy_that_works() {
    let start = b"MZ\x90\0\x03\0\0\0\xFF\xFF\0\0\xB8\x01\x02\x03";
    for pattern in ["Proxy", "Жук", "Café 永"] {
        for length in [15, 16] {
            for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
                let file = [&start[..length], &utf16(pattern, bytes)].concat();
                misses_with_a_remedy(pattern, &file, "UTF-16");
                search(&["-i", &pattern.to_uppercase()], &file).gives(1, "").says("UTF-16");
            }
        }
        misses_with_a_remedy(
            pattern,
            &[&start[..], &utf32(pattern, u32::to_le_bytes)].concat(),
            "UTF-32",
        );
    }
    let holding = |text| [&start[..], &utf16(text, u16::to_le_bytes)].concat();
    search(&["-i", "straße"], holding("STRAßE")).gives(1, "").says("UTF-16");
    search(&["-i", "straße"], holding("STRASSE")).finds_nothing();
    for end in [&b""[..], b"\x01"] {
        misses_with_a_remedy("ok", &[b"\xFF\xFEa\0 \0o\0k", end].concat(), "UTF-16");
    }
    // One stray byte puts the rest of a marked file out of step.
    misses_with_a_remedy(
        "Proxy",
        &[little("\u{FEFF}a\n"), vec![b'!'], little("Proxy")].concat(),
        "UTF-16",
    );
}

#[test]
fn another_form_is_seen_across_a_seam_and_far_into_a_file() {
    let forms = [
        (little("Café"), "UTF-16"),
        (b"Caf\xE9".into(), "--encoding"),
        ("Cafe\u{301}".into(), "--normalize"),
    ];
    let sandbox = Sandbox::new();
    for (form, words) in forms {
        for offset in [(96 << 10) - 3, (6 << 20) - 3, (6 << 20) + 1000] {
            let mut file = "thé plain\n".repeat(700_000).into_bytes();
            file.splice(offset..offset + form.len() + 1, form.iter().copied().chain([b' ']));
            sandbox.file("f", file);
            sandbox.scout(&["--offsets", "Café", "f"]).gives(1, "").says(words);
            sandbox.scout(&["-c", "-eCafé", "-ethé", "f"]).says(words);
        }
    }
}

#[test]
fn one_match_does_not_hide_a_miss() {
    let ran = search(&["-eCafé", "-eplain"], b"Caf\xE9 x\nplain\n");
    ran.gives(0, "plain\n").says("--encoding windows-1252");
    search(&["café"], b"caf\xE9\ncaf\xC3\xA9\n").gives(0, "café\n").says("--encoding");
    search(&["-c", "key"], [b"a key\r\n".into(), little("a key\r\n")].concat())
        .gives(0, "1\n")
        .says("UTF-16");
}

#[test]
fn a_list_too_long_to_spell_in_every_encoding_still_gets_a_note() {
    let sandbox = Sandbox::new();
    sandbox.file("list", (0..5000).map(|n| format!("café{n}.\n")).collect::<String>());
    sandbox.file("legacy", b"caf\xE94999.\n").file("decomposed", "cafe\u{301}4999.\n");
    sandbox.scout(&["-f", "list", "legacy"]).gives(1, "").says("--encoding");
    sandbox.scout(&["-f", "list", "decomposed"]).gives(1, "").says("--normalize");
}

#[test]
fn the_mark_of_a_joined_file_is_no_part_of_its_first_line() {
    search(&["-cx", "id"], "\u{FEFF}id\r\n\u{FEFF}id\r\nx\u{FEFF}id\n").prints("2\n");
}

#[test]
fn bytes_that_were_asked_for_are_printed() {
    let (sandbox, file) = (Sandbox::new(), b"caf\xE9 k\nk\n");
    sandbox.file("f", file).scout(&["--raw", "k", "f"]).prints(file);
    let in_locale = |values: [&str; 3]| {
        let variables = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().zip(values);
        sandbox.scout_with(&["k", "f"], |it| it.envs(variables))
    };
    for values in [["C", "", ""], ["POSIX", "", ""], ["", "C", ""], ["", "", "C"]] {
        in_locale(values).prints(file);
    }
    in_locale(["C.UTF-8", "", "C"]).gives(0, "k\n").says("binary file matches");
}

#[test]
fn a_file_in_one_encoding_gets_no_note() {
    let text = format!("\u{FEFF}{}", "an error, ошибка, café\r\n".repeat(9_000));
    let files = [
        little(&text),
        utf16(&text, u16::to_be_bytes),
        utf32(&text, u32::to_be_bytes),
        text.into(),
    ];
    for file in files {
        for pattern in ["error", "r", "ошибка", "café"] {
            search(&["-c", pattern], &file).prints("9000\n");
        }
        search(&["-eабв", "-ethé", "-eabsent"], &file).finds_nothing();
    }
}
