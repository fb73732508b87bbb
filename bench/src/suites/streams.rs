//! Every match in a text that is pushed in chunks, against the same search of it in one piece.

use anyhow::Result;
use scout_search::Finder;

use super::many::each;
use crate::needles::{self, Kind};
use crate::race::{Race, Speeds};
use crate::report::Report;
use crate::{Options, corpus};

const CORPORA: &[&str] = &["bible", "russian", "code", "dna"];
const LENGTHS: &[usize] = &[1, 2, 4, 8, 16, 32, 64, 256, 1024];
const USUAL_CHUNK: usize = 64 << 10;
/// A network packet's worth, with needles that are short beside it.
const PACKET_CHUNK: usize = 1500;
const PACKET_LENGTHS: &[usize] = &[2, 4, 8, 16, 32, 64];
const OTHER_CHUNKS: [usize; 4] = [1, 64, 8 << 10, 256 << 10];
const USUAL_LENGTH: usize = 16;
const NEEDLES: usize = 12;

pub fn run(options: &Options, report: &mut Report) -> Result<()> {
    for name in options.corpora(CORPORA) {
        let text = corpus::sample(name)?;
        for len in options.lengths(LENGTHS) {
            let comparison = ("64 KiB chunks, by needle length", "stream", &["slice"][..]);
            report.add(name, len, &race(options, &text, len, USUAL_CHUNK)?, &[comparison]);
        }
        for len in options.lengths(PACKET_LENGTHS) {
            let comparison = ("1,500-byte chunks, by needle length", "stream", &["slice"][..]);
            report.add(name, len, &race(options, &text, len, PACKET_CHUNK)?, &[comparison]);
        }
        for chunk in OTHER_CHUNKS {
            let comparison = ("other chunks, by their size", "stream", &["slice"][..]);
            report.add(name, chunk, &race(options, &text, USUAL_LENGTH, chunk)?, &[comparison]);
        }
    }
    Ok(())
}

fn race(options: &Options, text: &[u8], needle_len: usize, chunk_len: usize) -> Result<Speeds> {
    let needles: Vec<_> =
        needles::draw(text, needle_len, Kind::Cut, options.seed).take(NEEDLES).collect();
    let finders: Vec<_> = needles.iter().map(|needle| Finder::new(needle)).collect();
    let streamed = |finder: &Finder| {
        let mut stream = finder.stream();
        let add = |sum: usize, chunk| sum + stream.push(chunk).sum::<u64>() as usize;
        text.chunks(chunk_len).fold(0, add)
    };
    Race::new(finders.len() * text.len())
        .enter("stream", each(&finders, streamed))
        .enter("slice", each(&finders, |finder| finder.find_iter(text).sum()))
        .run(options.rounds)
}
