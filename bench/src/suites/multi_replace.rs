//! Replacing a list's matches, in a slice and in a stream.

use aho_corasick::AhoCorasickKind;
use anyhow::Result;
use scout_search::MultiFinder;

use super::multi::{automaton, for_each_list};
use crate::Options;
use crate::lists::{DENSE, List};
use crate::race::{Race, digest};
use crate::report::Report;

const CHUNK_BYTES: usize = 4096;

pub fn run(options: &Options, report: &mut Report) -> Result<()> {
    let kinds = ["words from 4", "words from 8", "hex IDs", "DNA 25-mers", DENSE];
    for_each_list(
        options,
        &kinds,
        &[5, 200, 2000, 50_000],
        |kind, count, List { needles, text }| {
            let replacements: Vec<_> =
                (0..needles.len()).map(|index| format!("<{index}>")).collect();
            let ours = MultiFinder::new(&needles)?;
            let replacer = ours.replacer(&replacements)?;
            // Every byte of the outputs is compared once, and after that only a sample.
            let sample = |output: Vec<u8>| {
                digest(output.iter().step_by(9973).map(|&byte| byte.into())) ^ output.len() as u64
            };
            let whole = || ours.replace_all_bytes(&text, &replacements).unwrap_or_default();
            let streamed = || {
                let (mut replacer, mut output) = (replacer.clone(), Vec::with_capacity(text.len()));
                let pushed = text
                    .chunks(CHUNK_BYTES)
                    .try_for_each(|chunk| replacer.push(chunk, &mut output));
                pushed.and_then(|()| replacer.finish(&mut output)).map_or(Vec::new(), |()| output)
            };
            let mut race = Race::new(text.len());
            race.enter("scout", || sample(whole())).enter("stream", || sample(streamed()));
            for (name, kind) in [("aho-corasick", None), ("its DFA", Some(AhoCorasickKind::DFA))] {
                let (theirs, text, replacements) =
                    (automaton(&needles, kind, false)?, &text, &replacements);
                let expected = theirs.replace_all_bytes(text, replacements);
                anyhow::ensure!(
                    whole() == expected && streamed() == expected,
                    "the outputs differ"
                );
                race.enter(name, move || sample(theirs.replace_all_bytes(text, replacements)));
            }
            let comparisons = [
                ("replacing a list", "scout", &["aho-corasick", "its DFA"][..]),
                ("replacing a list in 4 kB chunks", "stream", &["scout"]),
            ];
            report.add(kind, count, &race.run(options.rounds)?, &comparisons);
            Ok(())
        },
    )
}
