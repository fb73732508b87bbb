//! Random files whose parts were saved in different ways, against grep.

use fastrand::Rng;

use crate::misses::{little, remedy};
use crate::support::{Ran, SCOUT, Sandbox, utf16, utf32};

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
        sandbox.file("f", file);
        let flags = ["-c", "-ci", "-ca", "-l", "-cn"][rng.usize(..5)];
        let other = [word, "absent"][rng.usize(..2)];
        let [grep, scout] = ["grep", SCOUT].map(|program| {
            Ran::of(
                sandbox
                    .program(program, &["-F", flags, "-e", word, "-e", other, "f"])
                    .spawn()
                    .unwrap(),
            )
        });
        // One character of UTF-16 in a binary is there by chance, and so is not looked for.
        if grep.status == 0 || (has_word && word.chars().count() > 1) {
            let is_told = scout.status == 0 || scout.stderr.contains("; try --");
            assert!(is_told, "seed {seed}: {flags} {word}");
            if scout.status != 0 {
                let arguments = [&[flags], &remedy(&scout, word)[..], &["f"]].concat();
                assert_eq!(sandbox.scout(&arguments).status, 0, "seed {seed}: {arguments:?}");
            }
        }
    }
}
