//! Many needles with options, and in streams and columns.

use anyhow::Result;
use regex::bytes::RegexBuilder;
use scout_search::MultiFinder;

use super::multi::{automaton, for_each_list, our_matches, race_list};
use crate::Options;
use crate::lists::List;
use crate::race::{Race, digest};
use crate::report::Report;

const COUNTS: &[usize] = &[5, 200, 2000];
const WORDS: [&str; 2] = ["words from 4", "words from 8"];
const ROW_BYTES: usize = 50;

pub fn case_and_words(options: &Options, report: &mut Report) -> Result<()> {
    for_each_list(options, &[WORDS[0], WORDS[1], "hex IDs"], COUNTS, |kind, count, list| {
        race_list((options, report), ("many needles in ASCII case", kind, count), &list, true)
    })?;
    for_each_list(options, &[WORDS[0], WORDS[1], "Russian phrases"], COUNTS, |kind, count, list| {
        let mut needles: Vec<&str> =
            list.needles.iter().map(|it| str::from_utf8(it)).collect::<Result<_, _>>()?;
        // A regex prefers its first alternative, which this makes the longest.
        needles.sort_by_key(|needle| usize::MAX - needle.len());
        let any = needles.into_iter().map(regex::escape).collect::<Vec<_>>().join("|");
        let whole = format!(r"\b{{start-half}}(?:{any})\b{{end-half}}");
        for (work, pattern, is_case) in
            [("Unicode case", &any, true), ("whole words", &whole, false)]
        {
            // Beyond ASCII a regex gives up its DFA for word boundaries, which is no contest.
            if !is_case && !WORDS.contains(&kind) {
                continue;
            }
            let builder = MultiFinder::builder().ignore_case(is_case).whole_words(!is_case);
            let (ours, text) = (builder.build(&list.needles)?, &list.text);
            let mut theirs = RegexBuilder::new(pattern);
            let theirs = theirs
                .case_insensitive(is_case)
                .size_limit(1 << 30)
                .dfa_size_limit(1 << 30)
                .build()?;
            let speeds = Race::new(text.len())
                .enter("scout", || digest(ours.find_iter(text).map(|it| it.end)))
                .enter("regex", || digest(theirs.find_iter(text).map(|it| it.end())))
                .run(options.rounds)?;
            let title = format!("many needles, {work}, against regex");
            report.add(kind, count, &speeds, &[(&title, "scout", &["regex"])]);
        }
        Ok(())
    })
}

pub fn streams_and_columns(options: &Options, report: &mut Report) -> Result<()> {
    for_each_list(options, &[WORDS[0], WORDS[1], "hex IDs"], COUNTS, |kind, count, list| {
        let List { needles, text } = &list;
        let (ours, theirs) = (MultiFinder::new(needles)?, automaton(needles, None, false)?);
        let streamed = || {
            let (mut stream, mut found) = (ours.stream(), Vec::new());
            text.chunks(64 << 10).for_each(|chunk| found.extend(stream.push(chunk)));
            digest(found.into_iter().chain(stream.finish()).map(|it| it.start as usize ^ it.needle))
        };
        let speeds = Race::new(text.len())
            .enter("stream", streamed)
            .enter("slice", || our_matches(&ours, text))
            .run(options.rounds)?;
        report.add(kind, count, &speeds, &[("many needles in a stream", "stream", &["slice"])]);

        let offsets: Vec<usize> = (0..=text.len()).step_by(ROW_BYTES).collect();
        let rows = || text.chunks_exact(ROW_BYTES).enumerate();
        let speeds = Race::new(text.len())
            .enter("scout", || ours.rows_containing(text, &offsets).map_or(u64::MAX, digest))
            .enter("aho-corasick", || {
                digest(rows().filter(|row| theirs.is_match(row.1)).map(|row| row.0))
            })
            .run(options.rounds)?;
        report.add(
            kind,
            count,
            &speeds,
            &[("many needles in a column", "scout", &["aho-corasick"])],
        );
        Ok(())
    })
}
