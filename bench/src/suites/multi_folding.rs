//! What words, case and accents cost a list.

use std::hint::black_box;

use anyhow::Result;
use scout_search::MultiFinder;
use stringzilla::stringzilla::Utf8UncasedMatches;

use super::multi::our_matches;
use crate::Options;
use crate::lists::{self, List};
use crate::race::{Race, digest};
use crate::report::Report;

/// Enters a search whose matches are its own.
fn enter<'a>(race: &mut Race<'a>, name: &'static str, finder: MultiFinder, text: &'a [u8]) {
    race.enter_unchecked(name, move || _ = black_box(our_matches(&finder, text)));
}

/// A text's commonest words as whole words and in any case, against the plain search for them.
pub fn dictionaries(options: &Options, report: &mut Report) -> Result<()> {
    for (corpus, language) in [("gcide", "English"), ("russian", "Russian")] {
        for count in options.counts(&[20, 200, 2000, 10_000]) {
            let List { needles, text } = lists::commonest_words(corpus, count)?;
            let (plain, mut race) = (MultiFinder::builder(), Race::new(text.len()));
            enter(&mut race, "plain", plain.build(&needles)?, &text);
            enter(&mut race, "whole words", plain.whole_words(true).build(&needles)?, &text);
            enter(&mut race, "any case", plain.ignore_case(true).build(&needles)?, &text);
            let (speeds, title) =
                (race.run(options.rounds)?, format!("options on commonest words, {language}"));
            for option in ["whole words", "any case"] {
                report.add(option, count, &speeds, &[(&title, option, &["plain"])]);
            }
        }
    }
    Ok(())
}

/// `count` words of five letters or more, spread evenly over the ranks of a corpus's commonest.
fn some_words(corpus: &str, count: usize) -> Result<List> {
    let List { mut needles, text } = lists::commonest_words(corpus, 10_000)?;
    needles.retain(|word| String::from_utf8_lossy(word).chars().count() >= 5);
    let step = (needles.len() / count).max(1);
    Ok(List {
        needles: needles.into_iter().skip(step / 2).step_by(step).take(count).collect(),
        text,
    })
}

pub fn accents(options: &Options, report: &mut Report) -> Result<()> {
    for (corpus, language) in [("gcide", "English"), ("french", "French")] {
        for count in options.counts(&[1, 10, 100, 1000, 5000]) {
            let List { needles, text } = some_words(corpus, count)?;
            let (case, mut race) =
                (MultiFinder::builder().ignore_case(true), Race::new(text.len()));
            enter(&mut race, "case", case.build(&needles)?, &text);
            enter(&mut race, "accents", case.ignore_accents(true).build(&needles)?, &text);
            let title = format!("ignoring accents and case, {language}");
            report.add(
                corpus,
                count,
                &race.run(options.rounds)?,
                &[(&title, "accents", &["case"])],
            );
        }
    }
    Ok(())
}

pub fn full_case(options: &Options, report: &mut Report) -> Result<()> {
    for corpus in ["gcide", "french", "russian", "chinese"] {
        let List { needles: words, text } = lists::commonest_words(corpus, 5000)?;
        for len in options.lengths(&[6, 9, 12]) {
            let needles: Vec<_> = words
                .iter()
                .filter(|word| word.len() == len + len % 2 * usize::from(corpus == "russian"))
                .step_by(10)
                .take(8)
                .collect();
            let build = |needle| MultiFinder::builder().full_case_folding(true).build([needle]);
            let finders = needles.iter().map(build).collect::<Result<Vec<_>, _>>()?;
            let ours =
                |finder: &MultiFinder| digest(finder.find_iter(&text).map(|it| it.start)) as usize;
            let theirs = |needle: &&Vec<u8>| {
                digest(Utf8UncasedMatches::new(&text, needle).map(|it| it.offset)) as usize
            };
            let speeds = Race::new(needles.len() * text.len())
                .enter("scout", || digest(finders.iter().map(ours)))
                .enter("stringzilla", || digest(needles.iter().map(theirs)))
                .run(options.rounds)?;
            report.add(
                corpus,
                len,
                &speeds,
                &[("one needle with full case folding", "scout", &["stringzilla"])],
            );
        }
    }
    Ok(())
}
