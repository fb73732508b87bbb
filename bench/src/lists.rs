//! Seeded lists of needles, each with a text of the kind that it is sought in.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use anyhow::{Result, bail, ensure};
use fastrand::Rng;

use crate::{corpus, generated};

pub const KINDS: [&str; 7] =
    ["words from 4", "words from 8", "hex IDs", "IPv4", "DNA 25-mers", "Russian phrases", DENSE];
/// The one kind whose matches cover much of the text.
pub const DENSE: &str = "commonest words";

const TEXT_BYTES: usize = 2_000_000;
/// Of IDs, k-mers and phrases, one in this many is taken from the text, up to `MOST_PRESENT`.
const PRESENT_ONE_IN: usize = 5;
const MOST_PRESENT: usize = 1000;
const PHRASE_BYTES: usize = 30;

pub struct List {
    /// All are distinct.
    pub needles: Vec<Vec<u8>>,
    pub text: Vec<u8>,
}

/// `count` needles of one of the [`KINDS`].
pub fn draw(kind: &str, count: usize, seed: u64) -> Result<List> {
    let random = &mut Rng::with_seed(seed ^ (count as u64) << 32);
    let present = count.div_ceil(PRESENT_ONE_IN).min(MOST_PRESENT);
    let (text, needles);
    match kind {
        "words from 4" | "words from 8" => {
            let (shortest, all) = (if kind.ends_with('4') { 4 } else { 8 }, corpus::load("words")?);
            let is_fit =
                |word: &&[u8]| word.len() >= shortest && word.iter().all(u8::is_ascii_lowercase);
            let words: Vec<_> = all.split(|&byte| byte == b'\n').filter(is_fit).collect();
            text = middle(&corpus::load("gcide")?).to_vec();
            needles = distinct(count, |_| words[random.usize(..words.len())].to_vec())?;
        }
        DENSE => return commonest_words("gcide", count),
        "hex IDs" | "IPv4" => {
            let (field, make): (_, fn(&mut Rng) -> String) =
                if kind == "IPv4" { (0, address) } else { (1, id) };
            let lines;
            (text, lines) = log();
            needles = distinct(count, |index| match index < present {
                true => lines[random.usize(..lines.len())][field].clone().into(),
                false => make(random).into(),
            })?;
        }
        "DNA 25-mers" | "Russian phrases" => {
            let is_dna = kind.starts_with("DNA");
            let all = corpus::load(if is_dna { "dna" } else { "russian" })?;
            let (searched, other) = all.split_at(TEXT_BYTES.min(all.len() / 2));
            needles = distinct(count, |index| {
                let source = if index < present { searched } else { other };
                if is_dna {
                    source[random.usize(..source.len() - 25)..][..25].to_vec()
                } else {
                    phrase(source, random)
                }
            })?;
            text = searched.to_vec();
        }
        _ => bail!("no list is called {kind}"),
    }
    Ok(List { needles, text })
}

fn middle(text: &[u8]) -> &[u8] {
    let len = text.len().min(TEXT_BYTES);
    &text[(text.len() - len) / 2..][..len]
}

/// Calls `make`, with the number of needles so far, until it has given `count` different ones.
fn distinct(count: usize, mut make: impl FnMut(usize) -> Vec<u8>) -> Result<Vec<Vec<u8>>> {
    let (mut needles, mut seen) = (Vec::new(), HashSet::new());
    for tries in 0.. {
        if needles.len() == count {
            break;
        }
        ensure!(tries < 100 * count, "the corpus is too small for {count} needles");
        let needle = make(needles.len());
        if seen.insert(needle.clone()) {
            needles.push(needle);
        }
    }
    Ok(needles)
}

/// The `count` commonest words of the corpus `name`, and the part of it that they were counted in.
/// Chinese has no spaces, so there each run of letters is cut into words of one to three.
pub fn commonest_words(name: &str, count: usize) -> Result<List> {
    let (text, random) = (prose(name)?, &mut Rng::with_seed(1));
    let mut counts = HashMap::<_, usize>::new();
    for mut run in text.split(|it: char| !it.is_alphabetic()) {
        while !run.is_empty() {
            let is_unspaced = name == "chinese" && !run.is_ascii();
            let cut = run.char_indices().nth(random.usize(1..=3)).filter(|_| is_unspaced);
            let word;
            (word, run) = run.split_at(cut.map_or(run.len(), |cut| cut.0));
            *counts.entry(word).or_default() += 1;
        }
    }
    let mut words = Vec::from_iter(counts);
    words.sort_by_key(|&(word, count)| (Reverse(count), word));
    let needles = words.iter().take(count).map(|(word, _)| word.as_bytes().to_vec()).collect();
    Ok(List { needles, text: text.into() })
}

/// The middle of the corpus `name`, as valid UTF-8.
pub fn prose(name: &str) -> Result<String> {
    Ok(middle(&corpus::load(name)?).utf8_chunks().map(|chunk| chunk.valid()).collect())
}

fn address(random: &mut Rng) -> String {
    format!("10.{}.{}.{}", random.u8(..), random.u8(..), random.u8(..))
}

fn id(random: &mut Rng) -> String {
    format!("{:032x}", random.u128(..))
}

/// A web log, and the address and request ID in each of its lines.
fn log() -> (Vec<u8>, Vec<[String; 2]>) {
    let (random, mut text, mut fields) = (&mut Rng::with_seed(1), String::new(), Vec::new());
    while text.len() < TEXT_BYTES {
        let (address, id) = (address(random), id(random));
        let line = generated::log_line(random, fields.len());
        let request = line.trim_end().trim_start_matches(|it| it != ' ');
        text += &format!("{address}{request} id={id}\n");
        fields.push([address, id]);
    }
    (text.into(), fields)
}

/// Whole words from one line of `text`, up to the first that reaches [`PHRASE_BYTES`].
fn phrase(text: &[u8], random: &mut Rng) -> Vec<u8> {
    loop {
        let rest = &text[random.usize(..text.len())..];
        let mut spaces = (0..rest.len()).filter(|&at| rest[at].is_ascii_whitespace());
        let Some(start) = spaces.next().map(|space| space + 1) else { continue };
        let Some(end) = spaces.find(|&space| space >= start + PHRASE_BYTES) else { continue };
        let phrase = &rest[start..end];
        if !phrase[0].is_ascii() && !phrase.contains(&b'\n') && str::from_utf8(phrase).is_ok() {
            return phrase.to_vec();
        }
    }
}
