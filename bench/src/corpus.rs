//! The texts that are searched.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::generated;

/// The corpora of the main suites.
pub const NAMES: [&str; 12] = [
    "bible",
    "gcide",
    "russian",
    "chinese",
    "code",
    "binary",
    "dna",
    "protein",
    "random2",
    "random4",
    "random16",
    "random256",
];

/// The haystack of most suites: far beyond the L1 cache, and inside a typical L2.
pub const SAMPLE_BYTES: usize = 600_000;
const GENERATED_BYTES: usize = 1 << 20;
const RANDOM_BYTES: usize = 4 << 20;

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The name of every corpus.
pub fn names() -> impl Iterator<Item = &'static str> {
    NAMES.into_iter().chain(generated::TEXTS.map(|text| text.0))
}

/// All of the corpus `name`, gathered first if need be.
pub fn load(name: &str) -> Result<Vec<u8>> {
    if let Some(symbols) = name.strip_prefix("random") {
        let symbols: usize = symbols.parse()?;
        let mut random = fastrand::Rng::with_seed(symbols as u64);
        let symbol = |_| b'a'.wrapping_add(random.usize(..symbols) as u8);
        return Ok((0..RANDOM_BYTES).map(symbol).collect());
    }
    if let Some(text) = generated::text(name, GENERATED_BYTES) {
        return Ok(text);
    }
    let root = repository();
    let path = root.join("corpora").join(name);
    if !path.exists() {
        let status = Command::new(root.join("bench/corpora.sh")).status();
        ensure!(
            status.context("cannot run bench/corpora.sh")?.success(),
            "bench/corpora.sh failed"
        );
    }
    std::fs::read(&path).with_context(|| format!("cannot read {}", path.display()))
}

/// About [`SAMPLE_BYTES`] from the middle of the corpus, cut between UTF-8 characters.
pub fn sample(name: &str) -> Result<Vec<u8>> {
    let all = load(name)?;
    ensure!(all.len() > SAMPLE_BYTES + 8, "the corpus {name} is too short: delete corpora/");
    let boundary = |at: usize| (at..at + 4).find(|&at| all[at] as i8 >= -0x40).unwrap_or(at);
    let start = (all.len() - SAMPLE_BYTES) / 2;
    Ok(all[boundary(start)..boundary(start + SAMPLE_BYTES)].to_vec())
}
