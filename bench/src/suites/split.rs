//! `split` and `replace` on `&str`, against the standard library's.

use anyhow::Result;
use scout_search::str;

use crate::race::{Race, digest};
use crate::report::Report;
use crate::{Options, corpus};

const CASES: [(&str, [&str; 4]); 3] = [
    ("bible", [" ", "\n", ", ", "Israel"]),
    ("russian", [" ", "\n", ", ", "человек"]),
    ("code", [" ", "\n", ", ", "struct"]),
];
const COLUMNS: [&str; 4] = ["space", "newline", "comma", "word"];
const REPLACEMENT: &str = "<>";

pub fn run(options: &Options, report: &mut Report) -> Result<()> {
    for (name, needles) in CASES {
        if options.corpora(&[name]).is_empty() {
            continue;
        }
        let text = &String::from_utf8_lossy(&corpus::sample(name)?).into_owned();
        for (column, needle) in COLUMNS.into_iter().zip(needles) {
            // A `char` is the standard library's fastest pattern, where the needle is only one.
            let character = needle.parse::<char>().ok();
            let peers = &["std", "std char"][..];

            let mut race = Race::new(text.len());
            race.enter("scout", || digest(str::split(text, needle).map(|part| part.len())))
                .enter("std", || digest(text.split(needle).map(|part| part.len())));
            if let Some(character) = character {
                race.enter("std char", move || digest(text.split(character).map(|it| it.len())));
            }
            report.add(name, column, &race.run(options.rounds)?, &[("split", "scout", peers)]);

            let len = |replaced: String| std::hint::black_box(replaced).len() as u64;
            let mut race = Race::new(text.len());
            race.enter("scout", || len(str::replace(text, needle, REPLACEMENT)))
                .enter("std", || len(text.replace(needle, REPLACEMENT)));
            if let Some(character) = character {
                race.enter("std char", move || len(text.replace(character, REPLACEMENT)));
            }
            report.add(name, column, &race.run(options.rounds)?, &[("replace", "scout", peers)]);
        }
    }
    Ok(())
}
