use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};

use fastrand::Rng;
use scout_search::{Backend, Finder, Stream, Unit};

use super::{oracle, texts};

fn start<'n>(finder: &Finder<'n>, overlapping: bool) -> Stream<'n> {
    if overlapping { finder.stream_overlapping() } else { finder.stream() }
}

/// Also checks that each match comes with the chunk in which it ends.
fn pushed<T: Unit>(mut stream: Stream<T>, text: &[T], cuts: &[usize], len: usize) -> Vec<usize> {
    let mut found: Vec<usize> = stream.push(&[]).map(|offset| offset as usize).collect();
    for cut in cuts.windows(2) {
        for offset in stream.push(&text[cut[0]..cut[1]]).map(|offset| offset as usize) {
            assert!(cut[0] < offset + len && offset + len <= cut[1]);
            found.push(offset);
        }
        assert_eq!(stream.position(), cut[1] as u64);
    }
    found
}

/// A reader that plays back reads and errors.
struct Script<'a>(VecDeque<Result<&'a [u8], ErrorKind>>);

impl Read for Script<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.pop_front().expect("no read after the end")?.read(buffer)
    }
}

#[test]
fn every_way_to_cut_a_short_text_gives_the_same_matches() {
    let text = b"aabaabaaabaa";
    for needle in ["", "a", "aa", "aba", "aabaa", "aabaabaaabaa", "aabaabaaabaab"] {
        let needle = needle.as_bytes();
        for overlapping in [false, true] {
            let expected = oracle::matches(text, needle, overlapping);
            for choice in 0..1 << (text.len() - 1) {
                let chosen = choice << 1 | 1 | 1 << text.len();
                let cuts: Vec<_> = (0..=text.len()).filter(|at| chosen >> at & 1 == 1).collect();
                let stream = start(&Finder::new(needle), overlapping);
                assert_eq!(pushed(stream, text, &cuts, needle.len()), expected, "{cuts:?}");
            }
        }
    }
}

#[test]
fn every_cut_of_a_long_text_gives_the_same_matches() {
    let text = [&b"ab".repeat(400)[..], b"b"].concat().repeat(3);
    for needle in [&text[..0], &text[..1], &text[..5], &text[..700], &text[790..1700]] {
        for overlapping in [false, true] {
            let expected = oracle::matches(&text, needle, overlapping);
            let stream = start(&Finder::new(needle), overlapping);
            for cut in 0..=text.len() {
                let found = pushed(stream.clone(), &text, &[0, cut, text.len()], needle.len());
                assert_eq!(found, expected, "cut at {cut}");
            }
        }
    }
}

/// A review samples the present chunk, which may be too short for that.
#[test]
fn chunks_around_the_least_size_for_a_review() {
    let mut rng = Rng::with_seed(11);
    let text: Vec<u8> = (0..40_000).map(|_| b"acgt"[rng.usize(..4)]).collect();
    for needle in [&text[30_000..][..5], &text[35_000..][..8]] {
        let expected = oracle::matches(&text, needle, false);
        for size in 1000..1160 {
            let cuts: Vec<_> = (0..text.len()).step_by(size).chain([text.len()]).collect();
            assert_eq!(pushed(Finder::new(needle).stream(), &text, &cuts, needle.len()), expected);
        }
    }
}

#[test]
fn random_streams_agree_with_the_oracle() {
    let mut rng = Rng::with_seed(3);
    for round in 0..2000 {
        let max_len = if round % 5 == 0 { 200_000 } else { 6000 };
        let (text, needle) = texts::haystack_and_needle(&mut rng, max_len);
        let (cuts, overlapping) = (texts::cuts(&mut rng, text.len()), rng.bool());
        let backend = rng.choice(Backend::available().collect::<Vec<_>>()).unwrap();
        let mut finder = Finder::new(&needle).with_backend(backend).unwrap();
        let expected = if rng.bool() {
            finder = finder.ignore_ascii_case();
            oracle::matches(&text.to_ascii_lowercase(), &needle.to_ascii_lowercase(), overlapping)
        } else {
            oracle::matches(&text, &needle, overlapping)
        };
        let found = pushed(start(&finder, overlapping), &text, &cuts, needle.len());
        assert!(found == expected, "round {round}");
    }
}

#[test]
fn offsets_count_units() {
    let text: Vec<char> = "永é".repeat(3000).chars().collect();
    let cuts = [0, 1, 2, 1001, 1004, 6000];
    let found = pushed(Finder::new(&text[1..4]).stream(), &text, &cuts, 3);
    assert_eq!(found, oracle::matches(&text, &text[1..4], false));
}

#[test]
fn dropping_a_chunks_matches_does_not_change_later_ones() {
    for len in [3, 3001] {
        let mut stream = Finder::new(b"aa").stream();
        drop(stream.push(&vec![b'a'; len]));
        assert!(stream.push(b"aa").eq([len as u64 - 1]));
    }
}

#[test]
fn a_stream_survives_a_leaked_iterator() {
    let mut stream = Finder::new(b"ab").stream();
    let chunk = b"ab".repeat(1000);
    let mut matches = stream.push(&chunk);
    assert_eq!(matches.nth(500), Some(1000));
    std::mem::forget(matches);
    assert!(stream.push(b"xab").eq([2001]));
}

/// Moving or comparing the needle once a chunk would take hours.
#[test]
fn one_byte_chunks_under_a_long_needle_take_linear_time() {
    let (side, len) = (vec![b'a'; 1_000_000], 5_000_000);
    let broken = [&side[..], b"b", &side[..]].concat();
    for (needle, expected) in [(&broken, 0), (&side, len - side.len() + 1)] {
        let mut stream = Finder::new(needle).stream_overlapping();
        assert_eq!((0..len).map(|_| stream.push(b"a").count()).sum::<usize>(), expected);
    }
}

#[test]
fn offsets_go_past_32_bits() {
    let (zeros, mut stream) = (vec![0; 1 << 16], Finder::new(b"\x01\x02").stream());
    assert_eq!((0..1 << 16).map(|_| stream.push(&zeros).count()).sum::<usize>(), 0);
    assert!(stream.push(b"\0\x01\x02").eq([(1 << 32) + 1]));
}

#[test]
fn a_match_is_found_across_two_reads() {
    for offset in (64 << 10) - 10..(64 << 10) + 3 {
        let text = [&vec![0; offset as usize][..], b"needle"].concat();
        let found = Finder::new(b"needle").stream().read_from(&text[..]);
        assert!(found.map(Result::unwrap).eq([offset]));
    }
}

#[test]
fn an_interrupted_read_is_retried_and_another_error_loses_nothing() {
    let (interrupted, failed) = (Err(ErrorKind::Interrupted), Err(ErrorKind::TimedOut));
    let reads = [interrupted, Ok(&b"aba"[..]), interrupted, Ok(b"ba"), failed, Ok(b"b"), Ok(b"")];
    let mut found = Finder::new(b"ab").stream().read_from(Script(reads.into()));
    let all: Vec<_> = found.by_ref().map(|result| result.map_err(|error| error.kind())).collect();
    assert_eq!(all, [Ok(0), Ok(2), Err(ErrorKind::TimedOut), Ok(4)]);
    assert!(found.next().is_none());
}

#[test]
fn a_reader_that_overstates_a_read_is_an_error() {
    struct Boastful;
    impl io::Read for Boastful {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            Ok(buffer.len() + 1)
        }
    }
    let error = Finder::new(b"a").stream().read_from(Boastful).next().unwrap().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidData);
}

#[test]
fn a_reader_goes_on_from_pushed_chunks() {
    let mut stream = Finder::new(b"ab").stream();
    assert_eq!(stream.push(b"xa").count(), 0);
    assert!(stream.read_from(&b"bab"[..]).map(Result::unwrap).eq([1, 3]));
}

#[test]
fn an_empty_needle_matches_an_empty_reader_once() {
    assert!(Finder::new(b"").stream().read_from(io::empty()).map(Result::unwrap).eq([0]));
}
