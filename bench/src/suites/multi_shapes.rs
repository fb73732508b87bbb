//! The shapes that filters are worst at: dense matches, short rows, and text that is like the needles.

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use anyhow::{Result, anyhow};
use daachorse::{DoubleArrayAhoCorasick, DoubleArrayAhoCorasickBuilder, MatchKind};
use fastrand::Rng;
use scout_search::MultiFinder;

use super::multi::{automaton, each, our_matches, their_matches};
use crate::Options;
use crate::lists::{self, DENSE, List};
use crate::race::{Race, Speeds, digest};
use crate::report::Report;

const PEERS: &[&str] = &["aho-corasick", "its DFA", "daachorse"];
/// aho-corasick's DFA for more would take gigabytes.
const MAX_DFA_BYTES: usize = 1 << 20;
const ROWS_BYTES: usize = 250_000;

/// Scout and its peers, built for one list.
struct Entrants {
    ours: MultiFinder,
    automata: Vec<AhoCorasick>,
    daachorse: DoubleArrayAhoCorasick<u32>,
    /// Its default kind of match, with which it stops at the first that ends.
    standard: DoubleArrayAhoCorasick<u32>,
}

impl Entrants {
    fn new(needles: &[Vec<u8>]) -> Result<Self> {
        let has_dfa = needles.iter().map(Vec::len).sum::<usize>() <= MAX_DFA_BYTES;
        let kinds = [None].into_iter().chain(has_dfa.then_some(Some(AhoCorasickKind::DFA)));
        let double_array = |kind| {
            let builder = DoubleArrayAhoCorasickBuilder::new().match_kind(kind);
            builder.build(needles).map_err(|error| anyhow!("daachorse: {error}"))
        };
        Ok(Self {
            ours: MultiFinder::new(needles)?,
            automata: kinds.map(|kind| automaton(needles, kind, false)).collect::<Result<_>>()?,
            daachorse: double_array(MatchKind::LeftmostLongest)?,
            standard: double_array(MatchKind::Standard)?,
        })
    }

    /// Races the leftmost-longest matches in each of `rows`.
    fn iterate(&self, rows: &[&[u8]], options: &Options) -> Result<Speeds> {
        let mut race = Race::new(rows.iter().map(|row| row.len()).sum());
        race.enter("scout", || each(rows, |row| our_matches(&self.ours, row)));
        for (name, automaton) in PEERS.iter().zip(&self.automata) {
            race.enter(name, || each(rows, |row| their_matches(automaton, row)));
        }
        let matches = |row: &[u8]| {
            digest(
                self.daachorse.leftmost_find_iter(row).map(|it| it.start() ^ it.value() as usize),
            )
        };
        race.enter("daachorse", move || each(rows, matches)).run(options.rounds)
    }

    /// Races whether each of `rows` has a match.
    fn contains(&self, rows: &[&[u8]], options: &Options) -> Result<Speeds> {
        let mut race = Race::new(rows.iter().map(|row| row.len()).sum());
        race.enter("scout", || each(rows, |row| self.ours.contains(row).into()));
        for (name, automaton) in PEERS.iter().zip(&self.automata) {
            race.enter(name, || each(rows, |row| automaton.is_match(row).into()));
        }
        let contains = |row: &[u8]| self.standard.find_iter(row).next().is_some().into();
        race.enter("daachorse", move || each(rows, contains)).run(options.rounds)
    }
}

pub fn dense(options: &Options, report: &mut Report) -> Result<()> {
    for corpus in options.corpora(&["gcide", "russian", "chinese"]) {
        for count in options.counts(&[20, 200, 2000, 10_000]) {
            let List { needles, text } = lists::commonest_words(corpus, count)?;
            let speeds = Entrants::new(&needles)?.iterate(&[&text], options)?;
            report.add(corpus, count, &speeds, &[("a text's commonest words", "scout", PEERS)]);
        }
    }
    Ok(())
}

pub fn rows(options: &Options, report: &mut Report) -> Result<()> {
    for (kind, label) in [("words from 8", "rare"), ("words from 4", "middling"), (DENSE, "common")]
    {
        for count in
            options.counts(&[3, 30, 500, 5000]).into_iter().filter(|_| options.wants_list(kind))
        {
            let list = lists::draw(kind, count, options.seed)?;
            let entrants = Entrants::new(&list.needles)?;
            for len in options.sizes(&[24, 80, 250]) {
                let rows = half_matching(&list, &entrants.automata[0], len, options.seed);
                let rows: Vec<&[u8]> = rows.chunks(len).collect();
                for (call, speeds) in [
                    ("contains", entrants.contains(&rows, options)?),
                    ("find_iter", entrants.iterate(&rows, options)?),
                ] {
                    let row = format!("{call}, {count} {label}");
                    report.add(&row, len, &speeds, &[("lists in short rows", "scout", PEERS)]);
                }
            }
        }
    }
    Ok(())
}

/// Rows of `len` bytes of the list's text, end to end. A random half have their matches broken, and
/// the others are given a needle if they have none.
fn half_matching(list: &List, automaton: &AhoCorasick, len: usize, seed: u64) -> Vec<u8> {
    let (mut rows, random) =
        (list.text[..ROWS_BYTES / len * len].to_vec(), &mut Rng::with_seed(seed));
    for row in rows.chunks_mut(len) {
        if random.bool() {
            while let Some(found) = automaton.find(&*row) {
                row[found.end() - 1] = b'#';
            }
        } else if !automaton.is_match(&*row) {
            let needle = &list.needles[random.usize(..list.needles.len())];
            let needle = &needle[..needle.len().min(len)];
            row[random.usize(..=len - needle.len())..][..needle.len()].copy_from_slice(needle);
        }
    }
    rows
}

pub fn hostile(options: &Options, report: &mut Report) -> Result<()> {
    let comparisons = [("lists in text that is like them", "scout", PEERS)];
    for (name, List { needles, text }) in hostile_lists(options.seed) {
        let entrants = Entrants::new(&needles)?;
        report.add(name, "whole", &entrants.iterate(&[&text], options)?, &comparisons);
        for len in [40, 250] {
            let rows: Vec<&[u8]> = text.chunks(len).collect();
            report.add(
                name,
                format!("rows of {len}"),
                &entrants.iterate(&rows, options)?,
                &comparisons,
            );
            let speeds = entrants.contains(&rows, options)?;
            report.add(name, format!("contains in {len}"), &speeds, &comparisons);
        }
    }
    Ok(())
}

fn hostile_lists(seed: u64) -> Vec<(&'static str, List)> {
    const TEXT_BYTES: usize = 500_000;
    let random = &mut Rng::with_seed(seed);
    let run = |unit: &str, count: usize, end: &str| (unit.repeat(count) + end).into_bytes();
    let list = |needles: Vec<Vec<u8>>, unit: &[u8]| List {
        needles,
        text: unit.iter().cycle().take(TEXT_BYTES).copied().collect(),
    };
    let mut bases = |len: usize| (0..len).map(|_| b"ACGT"[random.usize(..4)]).collect::<Vec<u8>>();
    let sequence = bases(5149);
    let reads = (0..5000)
        .map(|index| if index < 8 { [run("A", 90, ""), bases(10)].concat() } else { bases(100) });
    let reads: Vec<_> = reads.collect();
    let mut ids: Vec<_> =
        (0..20_000).map(|_| format!("{:032x}", random.u128(..)).into_bytes()).collect();
    ids.extend([run("=", 300, "x"), run("-+", 150, "x")]);
    let padded: Vec<_> = (0..1000u32)
        .map(|it| run("0", 40, &format!("{:08x}", it.wrapping_mul(0x9E37_79B9) | 1 << 28)))
        .collect();
    let families = padded
        .iter()
        .cloned()
        .chain(padded.iter().map(|it| [&run("-", 40, ""), &it[40..]].concat()));
    let columns = vec![b"ID        ".to_vec(), run(" ", 12, "*"), b"TOTAL".to_vec()];
    let near_miss = |kmer: &[u8]| [&kmer[..59], b"N"].concat();
    vec![
        ("a run among IDs", list(ids.clone(), b"=")),
        ("a run of two bytes among IDs", list(ids, b"-+")),
        ("runs among reads", list(reads, b"A")),
        ("runs in padding", list(columns, &[b"name 12.50", &run(" ", 239, "\n")[..]].concat())),
        (
            "indentation",
            list(vec![run(" ", 4, ""), b"\t".into()], b"            return value.len() + 1;\n}\n"),
        ),
        ("a shared prefix", list(padded.clone(), &run("0", 79, "\n"))),
        (
            "two shared prefixes",
            list(families.collect(), &[run("0", 79, "\n"), run("-", 79, "\n")].concat()),
        ),
        ("nested", list((1..=200).map(|len| run("a", len, "")).collect(), &run("a", 333, "b"))),
        ("nested, never ending", list((1..=200).map(|len| run("ab", len, "c")).collect(), b"ab")),
        (
            "overlapping 150-mers",
            list(sequence.windows(150).map(<[u8]>::to_vec).collect(), &sequence),
        ),
        (
            "near misses of 60-mers",
            list(sequence[..2000].windows(60).map(near_miss).collect(), &sequence[..2000]),
        ),
    ]
}
