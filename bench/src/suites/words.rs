//! Counts words that a person might look for, as memchr's own benchmarks do.

use anyhow::{Result, ensure};
use fastrand::Rng;
use memchr::memmem;

use super::many::{ONE_SHOT_PEERS, PREBUILT_PEERS, race};
use crate::queries::Query;
use crate::report::{Comparison, Report};
use crate::{Options, corpus};

const KINDS: [&str; 3] = ["common", "rare", "never"];
/// A corpus, and its words of each kind.
const WORDS: [(&str, [&[&str]; 3]); 4] = [
    (
        "bible",
        [
            &["that", "you", " "],
            &["Solomon", "leviathan", "the king of Babylon"],
            &["Sherlock", "John Watson"],
        ],
    ),
    ("russian", [&["что", "не", " "], &["Пушкин", "Толстой"], &["квазар", "Шерлок Холмс"]]),
    ("chinese", [&["的", "不", "一个"], &["孔子", "操作系统"], &["夏洛克", "约翰·华生"]]),
    (
        "code",
        [&["struct", "#define", " "], &["__attribute__((packed))"], &["quartz", "fn is_empty("]],
    ),
];
const TINY_BYTES: usize = 28;
const TINY_HAYSTACKS: usize = 4096;

const COMPARISONS: [Comparison; 4] = [
    ("words, one-shot", "scout", ONE_SHOT_PEERS),
    ("words, prebuilt", "scout prebuilt", PREBUILT_PEERS),
    ("words, one-shot, against memchr", "scout", &["memchr"]),
    ("words, prebuilt, against memchr", "scout prebuilt", &["memchr prebuilt"]),
];

pub fn run(options: &Options, report: &mut Report) -> Result<()> {
    for (name, words) in WORDS.into_iter().filter(|it| !options.corpora(&[it.0]).is_empty()) {
        let text = &corpus::sample(name)?;
        for (kind, words) in KINDS.into_iter().zip(words) {
            for word in words {
                let row = format!("{name}, {kind} `{word}`");
                let matches: Vec<_> = memmem::find_iter(text, word).collect();
                ensure!(matches.is_empty() == (kind == "never"), "{row}: not so in this corpus");
                let whole = vec![Query::whole(text, word.as_bytes().into())];
                let tiny = tiny_queries(text, word.as_bytes(), &matches, options.seed);
                for (size, queries) in [(corpus::SAMPLE_BYTES, whole), (TINY_BYTES, tiny)] {
                    let speeds = race::<true>(&queries).run(options.rounds)?;
                    report.add(&row, size, &speeds, &COMPARISONS);
                }
            }
        }
    }
    Ok(())
}

/// Tiny haystacks, each of which holds one of `matches` if there are any.
fn tiny_queries<'a>(text: &'a [u8], word: &[u8], matches: &[usize], seed: u64) -> Vec<Query<'a>> {
    let mut random = Rng::with_seed(seed);
    let last_start = text.len() - TINY_BYTES;
    let query = |_| {
        let start = match random.choice(matches) {
            Some(at) => at.saturating_sub(random.usize(..=TINY_BYTES - word.len())),
            None => random.usize(..=last_start),
        };
        Query::whole(&text[start.min(last_start)..][..TINY_BYTES], word.into())
    };
    (0..TINY_HAYSTACKS).map(query).collect()
}
