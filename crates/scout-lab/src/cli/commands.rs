//! The `list`, `counts` and `time` commands. Each returns what is to be printed.

use std::iter::once;

use anyhow::{Result, bail, ensure};

use super::args::{Experiment, TimeArgs, Units};
use super::contender::{Contender, UNSOUND_NOTE};
use super::measure::{Row, Timing, prepare};
use super::output::note;
use super::sheet::{Sheet, grouped, rounded};
use super::testbed::Testbed;
use crate::{Algorithm, Counts};

pub const DEBUG_NOTE: &str = "this is a debug build, whose times mislead: build with --release";
/// More cases than this would not fit a terminal side by side.
const CASES_A_BLOCK: usize = 11;
/// In bytes. At this length the costliest preprocessing takes seconds a search, or 128 MiB.
const LONG_NEEDLE: usize = 1 << 16;

pub fn list() -> String {
    let describe = |contender: Contender| {
        let details = contender.algorithm().map_or("Timed, but not counted.".into(), |algorithm| {
            format!(
                "Preprocessing {}; search at worst {}; space {}.\n    {}.",
                algorithm.preprocessing(),
                algorithm.worst_case(),
                algorithm.space(),
                algorithm.source(),
            )
        });
        format!("{}\n    {}\n    {details}\n", contender.label(), contender.idea())
    };
    Contender::all().map(describe).collect()
}

pub fn counts(args: &Experiment) -> Result<String> {
    if let Some(foreign) = args.algorithms.iter().find(|chosen| chosen.algorithm().is_none()) {
        bail!("{} is another crate's code: it can be timed, but not counted", foreign.name());
    }
    let countable = Algorithm::all().iter().map(Contender::Lab);
    let (testbed, units, contenders) = set_up(args, countable)?;
    let rows = prepare(&testbed, units)?.count(&contenders);
    note_unsound(&contenders);
    if args.csv {
        return counts_for_csv(&testbed, &rows).to_csv();
    }
    let mut sheet =
        Sheet::new(["algorithm", "needle", "case", "comparisons", "lookups", "arithmetic"], 2);
    for row in &rows {
        for (case, counts) in testbed.cases.iter().zip(&row.cells) {
            let words = [row.contender.label(), case.needle_text(), case.label.clone()];
            sheet.push(words.into_iter().chain(operations(counts).map(grouped)));
        }
    }
    Ok(sheet.to_text())
}

pub fn time(args: &TimeArgs) -> Result<String> {
    let (testbed, units, contenders) = set_up(&args.experiment, Contender::all())?;
    let trial = prepare(&testbed, units)?;
    if cfg!(debug_assertions) {
        note(DEBUG_NOTE);
    }
    let rows = trial.time(&contenders, args.effort)?;
    note_unsound(&contenders);
    if args.experiment.csv {
        return timings_for_csv([(&testbed, &rows[..])]).to_csv();
    }
    let answers = trial.answers();
    let mut text = String::from("Nanoseconds a search, preprocessing included\n");
    for start in (0..testbed.cases.len()).step_by(CASES_A_BLOCK) {
        let block = start..testbed.cases.len().min(start + CASES_A_BLOCK);
        let labels = testbed.cases[block.clone()].iter().map(|case| case.label.as_str());
        let mut sheet = Sheet::new(once(testbed.axis).chain(labels), 1);
        let offset = |answer: &Option<usize>| answer.map_or("none".into(), |at| grouped(at as u64));
        sheet.push(once("first match".into()).chain(answers[block.clone()].iter().map(offset)));
        for row in &rows {
            let cells = row.cells[block.clone()].iter().map(|timing| {
                let mark = if timing.is_right { "" } else { " (wrong)" };
                rounded(timing.nanoseconds) + mark
            });
            sheet.push(once(row.contender.label()).chain(cells));
        }
        text += &format!("\n{}", sheet.to_text());
    }
    Ok(text)
}

pub fn counts_for_csv(testbed: &Testbed, rows: &[Row<Counts>]) -> Sheet {
    let header = ["algorithm", "needle", "comparisons", "lookups", "arithmetic"];
    let axis = testbed.is_synthetic().then_some(testbed.axis);
    let mut sheet = Sheet::new(header.into_iter().chain(axis), 2);
    for row in rows {
        for (case, counts) in testbed.cases.iter().zip(&row.cells) {
            let words = [row.contender.name().into(), case.needle_text()];
            let numbers = operations(counts).map(|count| count.to_string());
            let place = axis.map(|_| case.label.replace([',', '%'], ""));
            sheet.push(words.into_iter().chain(numbers).chain(place));
        }
    }
    sheet
}

pub fn timings_for_csv<'a>(
    results: impl IntoIterator<Item = (&'a Testbed, &'a [Row<Timing>])>,
) -> Sheet {
    let mut sheet =
        Sheet::new(["testbed", "algorithm", "needle", "found", "nanoseconds", "right", "sound"], 3);
    for (testbed, rows) in results {
        for Row { contender, cells } in rows {
            for (case, timing) in testbed.cases.iter().zip(cells) {
                sheet.push([
                    testbed.name.into(),
                    contender.name().into(),
                    case.needle_text(),
                    timing.found.map_or(String::new(), |offset| offset.to_string()),
                    format!("{:.1}", timing.nanoseconds),
                    timing.is_right.to_string(),
                    contender.is_sound().to_string(),
                ]);
            }
        }
    }
    sheet
}

fn operations(counts: &Counts) -> [u64; 3] {
    [counts.comparisons, counts.lookups, counts.arithmetic]
}

fn set_up(
    args: &Experiment,
    by_default: impl Iterator<Item = Contender>,
) -> Result<(Testbed, Units, Vec<Contender>)> {
    let (testbed, usual_units) = match &args.text {
        Some(text) => {
            (Testbed::from_files(text, &args.needle, args.needles.as_deref())?, Units::Bytes)
        }
        None => (Testbed::named(args.testbed), Units::Utf16),
    };
    let contenders = match &args.algorithms[..] {
        [] => by_default.collect(),
        chosen => chosen.to_vec(),
    };
    check_needle_lengths(&testbed, &contenders)?;
    Ok((testbed, args.units.unwrap_or(usual_units), contenders))
}

/// Refuses a run that would seem to hang, or be killed for want of memory.
fn check_needle_lengths(testbed: &Testbed, contenders: &[Contender]) -> Result<()> {
    let longest = testbed.cases.iter().map(|case| case.needle.len()).max().unwrap_or(0);
    let costly = contenders.iter().filter(|contender| contender.needs_a_short_needle());
    let costly: Vec<&str> = costly.map(|contender| contender.name()).collect();
    ensure!(
        longest <= LONG_NEEDLE || costly.is_empty(),
        "a needle of {} bytes is too long for the preprocessing of {}: the limit is {}. Choose \
         other algorithms with --algorithms",
        grouped(longest as u64),
        costly.join(", "),
        grouped(LONG_NEEDLE as u64),
    );
    Ok(())
}

fn note_unsound(contenders: &[Contender]) {
    if !contenders.iter().all(|contender| contender.is_sound()) {
        note(UNSOUND_NOTE);
    }
}
