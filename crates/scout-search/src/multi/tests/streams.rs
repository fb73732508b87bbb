//! Streams and replacers, against the search of one slice.

use std::io::{self, ErrorKind, Read, Write};

use fastrand::Rng;

use super::inputs::{Input, cuts, input};
use super::oracle::{in_stream, replaced};
use crate::MultiFinder;
use crate::multi::{Builder, MatchKind};

#[test]
fn streams_do_not_depend_on_their_cuts() {
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let mut input = input(rng);
        if seed % 50 == 0 {
            input.text = [&input.text, &b"a"[..]].concat().repeat(70_000 / input.text.len());
            input.needles.truncate(2);
            input.needles.push(input.text[5..rng.usize(400..1500)].to_vec());
        }
        let (replacements, Input { needles, options, text }) = (input.replacements(), &input);
        let finder = options.builder().build(needles).unwrap();
        let (mut stream, matches) = match rng.bool() {
            true => (finder.stream(), finder.find_iter(text)),
            false => (finder.stream_overlapping(), finder.find_overlapping_iter(text)),
        };
        let (mut replacer, mut output) = (finder.replacer(&replacements).unwrap(), Vec::new());
        let (most, mut found) = (rng.choice([1, 7, 300, 100_000]).unwrap(), Vec::new());
        for ends in cuts(rng, text.len(), most).windows(2) {
            let chunk = &text[ends[0]..ends[1]];
            // A twin that drops these matches must go on in the same way.
            if rng.u8(..50) == 0 && text.len() < 1000 {
                let (mut dropping, mut reading) = (stream.clone(), stream.clone());
                drop(dropping.push(chunk));
                reading.push(chunk).for_each(drop);
                assert!(dropping.finish().eq(reading.finish()), "seed {seed}");
            }
            found.extend(stream.push(chunk));
            replacer.push(chunk, &mut output).unwrap();
        }
        assert!(found.into_iter().chain(stream.finish()).eq(matches.map(in_stream)), "seed {seed}");
        replacer.finish(&mut output).unwrap();
        let expected = replaced(text, &finder.find_iter(text).collect::<Vec<_>>(), &replacements);
        assert!(output == expected, "seed {seed}");
        assert!(finder.replace_all_bytes(text, &replacements).unwrap() == expected, "seed {seed}");
    }
}

#[test]
fn a_replacer_holds_back_just_what_may_begin_a_match() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let mut letters =
            |len| (0..len).map(|_| *rng.choice(b"aabc").unwrap()).collect::<Vec<u8>>();
        let (needles, text) = ([2, 3, 5, 9].map(&mut letters), letters(60));
        let finder = MultiFinder::new(&needles).unwrap();
        // Each needle stands for itself, so the output is as long as the text that has passed.
        let (mut replacer, mut output) = (finder.replacer(&needles).unwrap(), Vec::new());
        for len in 1..=text.len() {
            replacer.push(&text[len - 1..len], &mut output).unwrap();
            let is_open = |rest: &[u8]| {
                needles.iter().any(|it| it.len() > rest.len() && it.starts_with(rest))
            };
            let mut passed = 0;
            while !is_open(&text[passed..len]) {
                passed = finder.find_anchored(&text[..len], passed).map_or(passed + 1, |it| it.end);
            }
            assert_eq!(output, text[..passed], "seed {seed}");
        }
    }
}

/// What has come out after `text`, pushed byte by byte.
fn passed(builder: Builder, needles: &[&str], text: &str) -> String {
    let (mut replacer, mut output) =
        (builder.build(needles).unwrap().replacer(&["*"]).unwrap(), vec![]);
    text.as_bytes().chunks(1).for_each(|chunk| replacer.push(chunk, &mut output).unwrap());
    String::from_utf8(output).unwrap()
}

#[test]
fn a_prompt_passes_at_once_under_every_option() {
    let plain = MultiFinder::builder();
    let (words, accents) =
        (plain.mid_word("."), plain.ignore_accents(true).full_case_folding(true));
    for builder in [plain, words, accents, plain.match_kind(MatchKind::Merged)] {
        assert_eq!(passed(builder, &["secret", "s p"], "secret or sec? voilà"), "* or sec? voilà");
        assert_eq!(passed(builder, &["secret"], "Go on. se"), "Go on. ");
    }
    assert_eq!(passed(plain, &["secret"], "a secret"), "a *");
    assert_eq!(passed(words, &["secret"], "a secret."), "a ");
    assert_eq!(passed(words, &["secret"], "a secre. xsec"), "a secre. xsec");
    assert_eq!(passed(accents, &["secret"], "a SÉCRET"), "a ");
    let key = (0..1000).map(|it| format!("{it} ")).collect::<String>();
    assert_eq!(passed(plain, &[&key], &format!("{}9", &key[..3000])).len(), 3001);
}

#[test]
fn a_replacer_holds_little_more_than_the_longest_needle() {
    let needle = "a".repeat(20_000) + "b";
    for (kind, needles) in
        [(MatchKind::LeftmostLongest, [&needle, "x"]), (MatchKind::Merged, [&needle, "xx"])]
    {
        let builder = MultiFinder::builder().match_kind(kind);
        assert!(passed(builder, &needles, &"a".repeat(100_000)).len() > 100_000 - 21_000);
    }
    assert_eq!(
        passed(MultiFinder::builder().match_kind(MatchKind::Merged), &["aa"], &"a".repeat(9999)),
        "*"
    );
}

/// Moves a few bytes in each call, and fails in some calls between.
struct Unsteady {
    bytes: Vec<u8>,
    calls: usize,
}

impl Unsteady {
    fn turn(&mut self, len: usize) -> io::Result<usize> {
        self.calls += 1;
        match self.calls % 5 {
            1 => Err(ErrorKind::Interrupted.into()),
            3 => Err(ErrorKind::WouldBlock.into()),
            _ => Ok(len.min(3)),
        }
    }
}

impl Read for Unsteady {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.turn(self.bytes.len())?;
        buffer[..len].copy_from_slice(self.bytes.drain(..len).as_slice());
        Ok(len)
    }
}

impl Write for Unsteady {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.turn(bytes.len())?;
        self.bytes.write(&bytes[..len])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn nothing_is_lost_or_repeated_after_an_error_of_input_or_output() {
    let (finder, text) =
        (MultiFinder::new(["be", "not", "no"]).unwrap(), b"to be or not to be, no");
    let reader = Unsteady { bytes: text.into(), calls: 0 };
    let (found, errors): (Vec<_>, Vec<_>) =
        finder.stream().read_from(reader).partition(Result::is_ok);
    assert!(
        found.into_iter().flatten().eq(finder.find_iter(text).map(in_stream)) && !errors.is_empty()
    );

    let mut inner = Unsteady { bytes: Vec::new(), calls: 0 };
    let mut writer = finder.replacer(&["1", "22", "333"]).unwrap().into_writer(&mut inner);
    for chunk in text.chunks(7) {
        while writer.write(chunk).is_err() {}
    }
    while writer.flush().is_err() {}
    assert_eq!(writer.get_ref().bytes, b"to 1 or 22 to 1, ");
}
