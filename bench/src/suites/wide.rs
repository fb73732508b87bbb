//! `u16` and `u32` search, against our byte search over as many bytes, and against `wcsstr`.

use anyhow::Result;
use scout_search::Unit;

use super::first::LENGTHS;
use crate::needles::{self, Kind};
use crate::queries::{Query, fill_cell, one_shot};
use crate::race::Race;
use crate::report::Report;
use crate::{Options, corpus, peers};

/// Absent needles only: they cover the same bytes at every width.
fn queries<'a, T: Unit + From<u8>>(
    haystack: &'a [T],
    len: usize,
    options: &Options,
) -> Vec<Query<'a, T>> {
    let needles = needles::draw(haystack, len, Kind::Absent, options.seed);
    fill_cell(needles.map(|needle| Query::forward(haystack, needle)))
}

/// Needles have as many units at each width, and haystacks as many bytes.
pub fn run(options: &Options, report: &mut Report) -> Result<()> {
    for name in options.corpora(&["bible", "russian", "chinese", "code", "dna", "protein"]) {
        let sample = corpus::sample(name)?;
        let text = String::from_utf8_lossy(&sample).replace('\0', " ");
        let utf16: Vec<u16> = text.encode_utf16().take(sample.len() / 2).collect();
        let mut utf32: Vec<u32> = text.chars().map(u32::from).take(sample.len() / 4).collect();
        let bytes = size_of_val(&utf16[..]).min(size_of_val(&utf32[..]));
        utf32.truncate(bytes / 4);
        utf32.push(0);
        for len in options.lengths(LENGTHS) {
            let narrow = queries(&sample[..bytes], len, options);
            let middle = queries(&utf16[..bytes / 2], len, options);
            let wide = queries(&utf32[..bytes / 4], len, options);
            let terminated: Vec<_> = wide
                .iter()
                .map(|query| Query {
                    haystack: &utf32,
                    needle: [&query.needle[..], &[0]].concat(),
                    ..*query
                })
                .collect();
            let (mut narrow_job, mut middle_job) =
                (one_shot(&narrow, scout_search::find), one_shot(&middle, scout_search::find));
            let mut race = Race::new(wide.len() * bytes);
            race.enter_unchecked("u8", || _ = std::hint::black_box(narrow_job()))
                .enter_unchecked("u16", || _ = std::hint::black_box(middle_job()))
                .enter("u32", one_shot(&wide, scout_search::find))
                .enter("wcsstr", one_shot(&terminated, peers::glibc_wcsstr));
            let comparisons = [
                ("u16, against our byte search", "u16", &["u8"][..]),
                ("u32, against our byte search", "u32", &["u8"]),
                ("u32, against wcsstr", "u32", &["wcsstr"]),
            ];
            report.add(name, len, &race.run(options.rounds)?, &comparisons);
        }
    }
    Ok(())
}
