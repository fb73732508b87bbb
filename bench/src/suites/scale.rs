//! Haystacks past 4 GiB and needles of 100 MB, against a tenth of each. Needs 6 GB of memory.

use std::time::Instant;

use anyhow::{Result, ensure};
use scout_search::{Finder, count, find, find_overlapping_iter, rfind};

use crate::race::Speeds;
use crate::report::Report;
use crate::{Options, corpus};

const HAYSTACK_BYTES: usize = 4_500_000_000;
const NEEDLE_BYTES: usize = 100_000_000;
const CHUNK_BYTES: usize = 64 << 10;

/// Says whether it found the one match, which ends the haystack.
type Operation = fn(&[u8], &[u8]) -> bool;

const OPERATIONS: [(&str, Operation); 5] = [
    ("find", |text, needle| find(text, needle) == Some(text.len() - needle.len())),
    ("rfind", |text, needle| rfind(&text[..text.len() - 1], needle).is_none()),
    ("count", |text, needle| count(text, needle) == 1),
    ("overlapping", |text, needle| {
        find_overlapping_iter(text, needle).eq([text.len() - needle.len()])
    }),
    ("stream", |text, needle| {
        let (mut stream, mut found) = (Finder::new(needle).stream(), Vec::new());
        text.chunks(CHUNK_BYTES).for_each(|chunk| found.extend(stream.push(chunk)));
        found == [(text.len() - needle.len()) as u64]
    }),
];

pub fn run(_options: &Options, report: &mut Report) -> Result<()> {
    // Both periods are far shorter than a tenth of the long needle, so that both sizes are alike.
    for (name, period) in [("gcide", corpus::sample("gcide")?), ("period 2", b"ab".to_vec())] {
        let mut text = period.repeat(HAYSTACK_BYTES / period.len());
        // Neither text has this byte, so each needle occurs only at the end.
        text.push(1);
        let tail = |len: usize| &text[text.len() - len..];
        for (size, needle_lens) in
            [("16 B", [16, 16]), ("100 MB", [NEEDLE_BYTES, NEEDLE_BYTES / 10])]
        {
            for (operation, is_right) in OPERATIONS {
                let speed = |len: usize, needle_len| {
                    let start = Instant::now();
                    ensure!(
                        is_right(tail(len), tail(needle_len)),
                        "{operation} is wrong in {name}"
                    );
                    Ok(len as f64 / start.elapsed().as_secs_f64() / 1e9)
                };
                let whole = ("whole", speed(text.len(), needle_lens[0])?);
                let speeds =
                    Speeds(vec![whole, ("a tenth", speed(text.len() / 10, needle_lens[1])?)]);
                let comparison =
                    ("4.5 GB, speed kept from a tenth of the size", "whole", &["a tenth"][..]);
                report.add(&format!("{name}, {size}"), operation, &speeds, &[comparison]);
            }
        }
    }
    Ok(())
}
