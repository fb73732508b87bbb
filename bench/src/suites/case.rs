//! Every match while ignoring case, against `regex`, StringZilla and our own exact search.

use anyhow::Result;
use regex::bytes::{Regex, RegexBuilder};
use scout_search::{CaselessFinder, Finder};
use stringzilla::stringzilla::Utf8UncasedMatches;

use super::many::each;
use crate::needles::{self, Kind};
use crate::race::{Race, digest};
use crate::report::Report;
use crate::{Options, corpus};

/// In characters.
const LENGTHS: &[usize] = &[2, 4, 8, 16, 32, 64];
const NEEDLES: usize = 16;

/// Calls `measure` with the row, haystack, needle length and needles of each cell. Needles are cut
/// between characters, as `regex` needs them.
fn for_each_cell(
    options: &Options,
    corpora: &[&'static str],
    mut measure: impl FnMut(&str, &[u8], usize, &[String]) -> Result<()>,
) -> Result<()> {
    for name in options.corpora(corpora) {
        let haystack = corpus::sample(name)?;
        let characters: Vec<char> = String::from_utf8_lossy(&haystack).chars().collect();
        for kind in Kind::BOTH {
            for len in options.lengths(LENGTHS) {
                let needles = needles::draw(&characters, len, kind, options.seed);
                let needles: Vec<_> = needles.take(NEEDLES).map(String::from_iter).collect();
                measure(&format!("{name} {}", kind.name()), &haystack, len, &needles)?;
            }
        }
    }
    Ok(())
}

fn regex_job<'a>(
    haystack: &'a [u8],
    needles: &[String],
    is_unicode: bool,
) -> Result<impl FnMut() -> u64 + 'a> {
    let compile = |needle: &String| {
        RegexBuilder::new(&regex::escape(needle)).case_insensitive(true).unicode(is_unicode).build()
    };
    let regexes: Vec<Regex> = needles.iter().map(compile).collect::<Result<_, _>>()?;
    let search = |regex: &Regex| digest(regex.find_iter(haystack).map(|it| it.start())) as usize;
    Ok(move || digest(regexes.iter().map(search)))
}

pub fn ascii(options: &Options, report: &mut Report) -> Result<()> {
    let comparisons = [
        ("ASCII case, against exact search", "scout", &["scout exact"][..]),
        ("ASCII case, against regex", "scout", &["regex"]),
    ];
    for_each_cell(options, &["bible", "gcide", "code", "dna"], |row, text, len, needles| {
        // The exact search gets everything in lower case, so that it has the same matches to give.
        let lower_text = text.to_ascii_lowercase();
        let lower_needles: Vec<_> = needles.iter().map(|it| it.to_ascii_lowercase()).collect();
        let exact: Vec<_> = lower_needles.iter().map(|it| Finder::new(it.as_bytes())).collect();
        let loose: Vec<_> =
            needles.iter().map(|it| Finder::new(it.as_bytes()).ignore_ascii_case()).collect();
        let mut race = Race::new(needles.len() * text.len());
        race.enter("scout", each(&loose, |finder| digest(finder.find_iter(text)) as usize))
            .enter("scout exact", each(&exact, |it| digest(it.find_iter(&lower_text)) as usize))
            .enter("regex", regex_job(text, needles, false)?);
        report.add(row, len, &race.run(options.rounds)?, &comparisons);
        Ok(())
    })
}

pub fn unicode(options: &Options, report: &mut Report) -> Result<()> {
    let comparisons = [
        ("Unicode case, against regex", "scout", &["regex"][..]),
        ("Unicode case, against StringZilla", "scout", &["stringzilla"]),
    ];
    for_each_cell(options, &["bible", "gcide", "russian"], |row, text, len, needles| {
        let finders: Vec<_> = needles.iter().map(|it| CaselessFinder::new(it.as_bytes())).collect();
        let ours = |it: &CaselessFinder| digest(it.find_iter(text).map(|it| it.start)) as usize;
        // StringZilla folds fully, so that `ß` equals `ss`. These texts do not show the difference.
        let theirs = |needle: &String| {
            digest(Utf8UncasedMatches::new(text, needle.as_bytes()).map(|it| it.offset)) as usize
        };
        let mut race = Race::new(needles.len() * text.len());
        race.enter("scout", each(&finders, ours))
            .enter("regex", regex_job(text, needles, true)?)
            .enter("stringzilla", each(needles, theirs));
        report.add(row, len, &race.run(options.rounds)?, &comparisons);
        Ok(())
    })
}
