//! Random files whose parts were saved in different ways, against grep.

use fastrand::Rng;

use crate::misses::{little, remedy};
use crate::pack::{Zip, gzip, tar};
use crate::support::{Ran, Sandbox, utf16, utf32};

/// A file of a few parts, each saved in its own way. Also returns whether `word` is in its text.
fn mixed_file(rng: &mut Rng, word: &str) -> (Vec<u8>, bool) {
    let (mut file, mut has_word) = (Vec::new(), false);
    for _ in 0..rng.usize(1..5) {
        let lines = [0, 1, 3, 300, 6000][rng.usize(..5)];
        let mut text = ["", "\u{FEFF}"][rng.usize(..2)].to_string();
        text += &["all is well\n", "всё хорошо\r\n", "一切都好\n"][rng.usize(..3)].repeat(lines);
        let way = rng.usize(..8);
        if way < 7 && rng.usize(..3) == 0 {
            text += &format!("a {word}{}", ["", "\n", " too\r\n"][rng.usize(..3)]);
            has_word = true;
        }
        file.extend(match way {
            0 | 1 => little(&text),
            2 => utf16(&text, u16::to_be_bytes),
            3 => utf32(&text, u32::to_le_bytes),
            4..7 => text.into_bytes(),
            _ => (0..rng.usize(..200)).map(|_| rng.u8(..) * rng.u8(..2)).collect(),
        });
    }
    (file, has_word)
}

#[test]
fn whatever_grep_finds_is_found_or_noted() {
    let sandbox = Sandbox::new();
    for seed in 0..std::env::var("SCOUT_TEST_CASES").map_or(600, |count| count.parse().unwrap()) {
        let rng = &mut Rng::with_seed(seed);
        let word = ["error", "ok", "N", "Müller", "ошибка", "\u{FEFF}"][rng.usize(..6)];
        let (file, has_word) = mixed_file(rng, word);
        let members = [("m", &file[..])];
        sandbox.file(
            "f",
            match rng.usize(..12) {
                0 => Zip::DEFLATED.of(&members),
                1 => gzip(&tar(&members)),
                2 => tar(&[("m.gz", &gzip(&file))]),
                _ => file,
            },
        );
        let flags = ["-c", "-ci", "-ca", "-l", "-cn"][rng.usize(..5)];
        // The word is as much needed as a condition.
        let is_condition = rng.usize(..4) == 0;
        let other = [word, "absent"][rng.usize(..2)];
        let grep = sandbox.program("grep", &["-F", flags, "-e", word, "-e", other, "f"]).spawn();
        // One character of UTF-16 in a binary is there by chance, and so is not looked for.
        if Ran::of(grep.unwrap()).status != 0 && !(has_word && word.chars().count() > 1) {
            continue;
        }
        let patterns =
            if is_condition { ["-e", "", "--and", word] } else { ["-e", word, "-e", other] };
        let mut arguments = vec![flags, "f"];
        let mut ran = sandbox.scout(&[&arguments[..], &patterns].concat());
        // What is wrong inside an archive shows only once that is opened.
        if ran.status != 0 && ran.stderr.contains("; try --archives") {
            arguments.push("--archives");
            ran = sandbox.scout(&[&arguments[..], &patterns].concat());
        }
        if ran.status != 0 {
            assert!(ran.stderr.contains("; try --"), "seed {seed}: {arguments:?} {patterns:?}");
            let arguments = [&remedy(&ran, word)[..], &arguments].concat();
            assert_eq!(sandbox.scout(&arguments).status, 0, "seed {seed}: {arguments:?}");
        }
    }
}
