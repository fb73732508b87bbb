//! Checks the command, run on tiny blocks, against a plain reading of the whole input.
//! Any string of bytes stands for a case, so that a seeded test and the fuzzer can share it.

mod case;
mod expect;
mod pack;

use std::ffi::OsString;

use case::{Case, Choices, Report};
use encoding_rs::Encoding;
use pack::Zip;
use scout_grep::search_memory;

const ENCODINGS: [&str; 11] = [
    "utf-16le",
    "utf-16be",
    "utf-32le",
    "shift_jis",
    "euc-jp",
    "iso-2022-jp",
    "gb18030",
    "big5",
    "euc-kr",
    "windows-1253",
    "cp857",
];

pub fn check(data: &[u8]) {
    let mut choices = Choices(data);
    let block_size = [1, 2, 3, 4, 5, 7, 11, 16, 37, 64, 150, 400][choices.below(12)];
    if choices.below(32) == 31 {
        check_damage(choices, block_size);
    } else if choices.below(32) == 31 {
        check_damaged_archive(choices);
    } else if choices.below(8) == 0 {
        let encoding = ENCODINGS.get(choices.below(ENCODINGS.len() + 1));
        check_decoding(choices.0, encoding.copied(), block_size);
    } else {
        check_search(&Case::new(choices), block_size);
    }
}

fn run(
    arguments: &[impl AsRef<str>],
    input: &[u8],
    block_size: usize,
    is_large: bool,
) -> (String, u8) {
    let arguments = arguments.iter().map(|a| OsString::from(a.as_ref()));
    let (output, status) = search_memory(arguments, input, block_size, is_large).unwrap();
    (output.escape_ascii().to_string(), status)
}

fn check_search(case: &Case, block_size: usize) {
    let (output, status) = run(&case.arguments(), &case.file, block_size, case.is_large);
    let (expected, expected_status) = expect::result(case);
    let expected = expected.as_bytes().escape_ascii().to_string();
    let context = || format!("blocks of {block_size}: {:?} on {:?}", case.arguments(), case.text);
    assert_eq!(status, expected_status, "{}", context());
    let prints_text = matches!(case.report, Report::Lines | Report::Parts | Report::Around(_));
    if case.is_binary() && prints_text {
        // Printing stops at the block that has the first NUL.
        assert!(expected.starts_with(&output), "{output} in {}", context());
    } else {
        assert_eq!(output, expected, "{}", context());
    }
}

/// Arbitrary bytes after a format's own give a result or an error, whatever the size of a block.
fn check_damage(mut choices: Choices, block_size: usize) {
    let starts: [&[u8]; 8] = [
        b"\x1F\x8B\x08\0\0\0\0\0\0\0",
        b"\x28\xB5\x2F\xFD",
        b"\xFD7zXZ\0",
        b"BZh91AY&SY",
        b"\x04\x22\x4D\x18\x60\x40\x82",
        b"]\0\0\x01\0\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\0",
        b"PK\x03\x04",
        b"PK\x03\x04\0\0\0\0\x09\0\0\0\0\0\0\0\0\0\x40\0\0\0\0\0\0\0\0\0\0\0",
    ];
    let file = [starts[choices.below(starts.len())], choices.0].concat();
    let search = |size| search_memory(["--archives", "-ab", ""].map(Into::into), &file, size, true);
    assert_eq!(search(block_size), search(1 << 16), "{file:02X?}");
}

/// A byte that is changed in an archive's headers or a zip's data loses no match in silence.
fn check_damaged_archive(mut choices: Choices) {
    let members: [(&str, &[u8]); 3] =
        [("first", b"key\n"), ("second", b"a key\n"), ("third", b"key")];
    let layout = Zip::every_layout().get(choices.below(16)).copied();
    let mut file = layout.map_or_else(|| pack::tar(&members), |layout| layout.of(&members));
    let place = choices.below(256) * 256 + choices.below(256);
    // The first four bytes tell a zip, and a tar has no check of its data.
    let place = match layout {
        Some(_) => 4 + place % (file.len() - 4),
        None => place / 512 % members.len() * 1024 + place % 512,
    };
    file[place] ^= 1 + choices.below(255) as u8;
    // That would make a directory of the member.
    if b"/\\".contains(&file[place]) {
        return;
    }
    let arguments = ["--archives", "-c", "--total", "key"].map(Into::into);
    if let Ok(found) = search_memory(arguments, &file, 64, choices.below(2) == 0) {
        assert_eq!(found, (b"3\n".into(), 0), "byte {place} of {layout:?}");
    }
}

/// Arbitrary bytes give the same lines and offsets however they are cut, and the same text as
/// `encoding_rs` gives for them whole.
fn check_decoding(bytes: &[u8], encoding: Option<&str>, block_size: usize) {
    let mut arguments = vec!["-j1", "-a", ""];
    arguments.extend(encoding.iter().flat_map(|name| ["--encoding", name]));
    let (plain, _) = run(&arguments, bytes, block_size, true);
    arguments.push("-b");
    let (with_offsets, _) = run(&arguments, bytes, block_size, true);
    let context = format!("blocks of {block_size}: {encoding:?} on {bytes:02X?}");
    assert_eq!(with_offsets, run(&arguments, bytes, 1 << 16, false).0, "{context}");

    // A limit makes the command keep offsets, and so decode in its other way.
    *arguments.last_mut().unwrap() = "-m1000000";
    assert_eq!(plain, run(&arguments, bytes, block_size, true).0, "{context}");
    let has_mark = Encoding::for_bom(bytes).is_some() || bytes.starts_with(b"\0\0\xFE\xFF");
    let standard = encoding.and_then(|name| Encoding::for_label(name.as_bytes()));
    if let Some(standard) = standard.filter(|_| !has_mark) {
        let mut text = standard.decode_without_bom_handling(bytes).0.into_owned();
        if !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        assert_eq!(plain, text.as_bytes().escape_ascii().to_string(), "{context}");
    }
}
