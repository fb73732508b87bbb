//! Inputs built to defeat filters and to make verification quadratic.

use anyhow::Result;
use memchr::memmem;

use crate::Options;
use crate::queries::{Query, one_shot};
use crate::race::{Race, Speeds};
use crate::report::Report;

const HAYSTACK_BYTES: usize = 200_000;
const LENGTHS: &[usize] = &[4, 16, 64, 500, 5000];

/// Makes a haystack of `n` bytes and a needle of `m`.
type Family = fn(usize, usize) -> (Vec<u8>, Vec<u8>);

const FAMILIES: [(&str, Family); 9] = [
    ("run, b first", |n, m| (cycle(b"a", n), flip(cycle(b"a", m), 0))),
    ("run, b amid", |n, m| (cycle(b"a", n), flip(cycle(b"a", m), m / 2))),
    ("run, b last", |n, m| (cycle(b"a", n), flip(cycle(b"a", m), m - 1))),
    ("broken run", |n, m| (cycle(&flip(cycle(b"a", m), m - 1), n), cycle(b"a", m))),
    ("period 2", |n, m| (cycle(b"ab", n), flip(cycle(b"ab", m), m / 3))),
    ("period 7", |n, m| (cycle(b"aababab", n), flip(cycle(b"aababab", m), m - 1 - m / 3))),
    ("broken period", |n, m| (cycle(&flip(cycle(b"ab", m), m - 1), n), cycle(b"ab", m))),
    ("Fibonacci", |n, m| absent_prefix(fibonacci(n), m)),
    ("Thue-Morse", |n, m| {
        absent_prefix((0..n).map(|at| b'a' + (at.count_ones() % 2) as u8).collect(), m)
    }),
];

fn cycle(period: &[u8], len: usize) -> Vec<u8> {
    period.iter().copied().cycle().take(len).collect()
}

/// Swaps `a` and `b` at `offset`.
fn flip(mut word: Vec<u8>, offset: usize) -> Vec<u8> {
    word[offset] ^= b'a' ^ b'b';
    word
}

fn fibonacci(len: usize) -> Vec<u8> {
    let (mut word, mut previous_len) = (b"ab".to_vec(), 1);
    while word.len() < len {
        let current_len = word.len();
        word.extend_from_within(..previous_len);
        previous_len = current_len;
    }
    word.truncate(len);
    word
}

/// A prefix of `word`, with the last flip that makes it absent.
fn absent_prefix(word: Vec<u8>, len: usize) -> (Vec<u8>, Vec<u8>) {
    let mut flipped = (0..len).rev().map(|offset| flip(word[..len].to_vec(), offset));
    let needle = flipped.find(|needle| memmem::find(&word, needle).is_none());
    (word, needle.unwrap_or_else(|| vec![b'b'; len]))
}

fn race(haystack: &[u8], needle: &[u8], reverse: bool, rounds: u16) -> Result<Speeds> {
    let query = if reverse { Query::reverse } else { Query::forward };
    let queries = [query(haystack, needle.to_vec())];
    let mut race = Race::new(queries[0].covered.len());
    if reverse {
        race.enter("scout", one_shot(&queries, scout_search::rfind))
            .enter("memchr", one_shot(&queries, memmem::rfind));
    } else {
        race.enter("scout", one_shot(&queries, scout_search::find))
            .enter("memchr", one_shot(&queries, memmem::find));
    }
    race.run(rounds)
}

/// StringZilla does not run: it takes quadratic time on several of these.
pub fn run(options: &Options, report: &mut Report) -> Result<()> {
    for (name, family) in FAMILIES {
        for (direction, reverse) in [("find", false), ("rfind", true)] {
            for len in options.lengths(LENGTHS) {
                let (haystack, needle) = family(10 * HAYSTACK_BYTES, len);
                let mut speeds =
                    race(&haystack[..HAYSTACK_BYTES], &needle, reverse, options.rounds)?;
                let tenfold = race(&haystack, &needle, reverse, options.rounds)?;
                speeds.0.extend(tenfold.of("scout").map(|speed| ("scout tenfold", speed)));
                let comparisons = [
                    ("hostile, against memchr", "scout", &["memchr"][..]),
                    ("hostile, speed kept on ten times the haystack", "scout tenfold", &["scout"]),
                ];
                report.add(&format!("{name}, {direction}"), len, &speeds, &comparisons);
            }
        }
    }
    Ok(())
}
