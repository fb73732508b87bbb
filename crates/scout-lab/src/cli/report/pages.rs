//! What the HTML page and the shorter Markdown page say, and in what order.

use std::env::consts::{ARCH, OS};
use std::fs;
use std::path::Path;

use anyhow::Result;

use super::claims::{self, Claim, Claims};
use super::document::Block::{self, Command, Heading, Paragraph, Subheading, Table, Title};
use super::document::FLAG;
use super::results::{PUBLISHED, Quantity, Results, SCOUT, SUNDAY};
use super::{figures, tables};
use crate::cli::args::ReportArgs;
use crate::cli::commands::DEBUG_NOTE;
use crate::cli::contender::{Contender, UNSOUND_NOTE};

pub fn full(results: &Results, claims: &Claims, args: &ReportArgs) -> Result<Vec<Block>> {
    let mut page = opening(claims, args);
    let predictors = vec![figures::comparisons(results)?, figures::lookups(results)?];
    page.extend(verdicts(results, claims, Some(figures::depth(results)?), predictors)?);
    page.extend([
        Heading("Appendix C, measured"),
        Paragraph(
            "The paper's opinions stand beside measurements. Short and Hamlet are the mean times on the \
             depth and Hamlet testbeds, and long is the time on a million units of the length testbed. \
             Tables is the most that a Hamlet needle takes, on the stack or the heap; scout-search \
             allocates nothing, and its stack is not measured. Every algorithm here searches Unicode."
                .into(),
        ),
        Table(tables::comparison(results)),
    ]);
    page.extend(counts(
        &format!("The columns are the ten Hamlet needles, by depth, and {FLAG} marks a gap."),
        [
            Subheading("Table 1. Comparisons"),
            Table(tables::beside_paper(results, Quantity::Comparisons)),
            Subheading("Table 2. Memory lookups"),
            Table(tables::beside_paper(results, Quantity::Lookups)),
        ],
    ));
    page.extend([
        Heading("Times"),
        Subheading("Table 3. Nanoseconds"),
        Paragraph(
            "The paper's are for Java 9 on a 2.9 GHz Core i9, so only their proportions compare."
                .into(),
        ),
        Table(tables::beside_paper(results, Quantity::Nanoseconds)),
        Heading("The algorithms"),
        Paragraph("The haystack has n units and the needle m. A table has σ = 256 buckets.".into()),
        Table(tables::catalogue()),
    ]);
    Ok(page)
}

pub fn brief(
    results: &Results,
    claims: &Claims,
    args: &ReportArgs,
    path: &Path,
) -> Result<Vec<Block>> {
    let mut command = format!(
        "cargo run --release -p scout-lab -- report --rounds {} \\\n  --out {} --markdown {}",
        args.effort.rounds,
        shell_word(&args.out.to_string_lossy()),
        shell_word(&path.to_string_lossy()),
    );
    if let Some(machine) = &args.machine {
        command += &format!(" \\\n  --machine {}", shell_word(machine));
    }
    let mut page = opening(claims, args);
    page.extend([
        Paragraph(
            "This command rewrites this page and its plots, and writes the full HTML report:"
                .into(),
        ),
        Command(command),
    ]);
    page.extend(verdicts(results, claims, None, vec![figures::predictors(results)?])?);
    page.extend(counts(
        "These are the totals of Tables 1 and 2 over the ten Hamlet needles. The HTML report has \
         all twenty counts of each algorithm.",
        [Table(tables::totals_beside_paper(results))],
    ));
    Ok(page)
}

fn opening(claims: &Claims, args: &ReportArgs) -> Vec<Block> {
    let mut blocks = vec![
        Title("The Scout paper's claims, tested"),
        Paragraph(
            "Natrajan and Anand's Scout Algorithm For Fast Substring Matching (2020) measured Java, and \
             chose four exemplars: brute force, Rolling XOR, Sunday's Quick Search and Scout. This page \
             repeats its experiments in Rust, on its three testbeds: depth, length and Hamlet."
                .into(),
        ),
        Table(claims::summary(claims)),
        Paragraph(format!(
            "Machine: {}. Each search is of UTF-16 units, for the first match, with its preprocessing. \
             As in the paper it is repeated on one input, so caches and branch predictors are warm; \
             a time is that of the fastest of {} rounds. A ratio over a testbed is a geometric mean, and to \
             beat a rival is to be over 5% faster by that mean. A claim holds if it passes in each \
             row measured under it, and fails if it passes in none.",
            args.machine.clone().unwrap_or_else(this_machine),
            args.effort.rounds,
        )),
    ];
    if cfg!(debug_assertions) {
        blocks.push(Paragraph(format!("Beware: {DEBUG_NOTE}.")));
    }
    blocks
}

fn verdicts(
    results: &Results,
    claims: &Claims,
    depth_figure: Option<Block>,
    predictor_figures: Vec<Block>,
) -> Result<Vec<Block>> {
    let verdict = |claim: &Claim| {
        let prose =
            [Block::Verdict(claim.statement, claim.verdict), Paragraph(claim.evidence.clone())];
        prose.into_iter().chain(claim.table.clone().map(Table))
    };
    let beyond = [PUBLISHED, "scout-simple", "scout-sunday", SUNDAY, Contender::Engine.name()];
    let mut blocks = vec![Heading("Verdicts")];
    blocks.extend(verdict(&claims.short_text));
    blocks.extend(depth_figure);
    blocks.extend(verdict(&claims.long_text));
    blocks.extend([figures::length(results)?, figures::hamlet(results)?]);
    blocks.extend(verdict(&claims.lookups));
    blocks.extend(predictor_figures);
    blocks.extend(
        [&claims.rolling_xor, &claims.karp_rabin, &claims.twin_rule].into_iter().flat_map(verdict),
    );
    blocks.extend([
        Command("scout-lab trace --published aabaaa aabaabaaa".into()),
        Subheading("Beyond the paper"),
        Paragraph(
            "The paper defers the comparison of all its algorithms. Here Scout meets them all:".into(),
        ),
        Table(tables::standings(results)),
        Paragraph(
            "Below, the first row compares the two twin rules. The paper finds Scout Simple slower \
             than Scout, and leaves Scout Sunday unanalysed. scout-search is this project's vectorised \
             engine; it shows in the figures, but has no part in the verdicts."
                .into(),
        ),
        Table(tables::speed_ratios(results, &beyond, SCOUT)),
    ]);
    Ok(blocks)
}

fn counts(legend: &str, counts: impl IntoIterator<Item = Block>) -> Vec<Block> {
    let mut blocks = vec![
        Heading("Counts beside the paper's"),
        Paragraph(format!(
            "{legend} A gap is a count over 10% from the paper's. The text here has 1,497 units, \
             and the paper's own copy about three more. The paper's Scout stands under \
             scout-published. Note that {UNSOUND_NOTE}."
        )),
    ];
    blocks.extend(counts);
    blocks.extend([
        Subheading("The gaps"),
        Paragraph("A percentage names a needle by its depth in the text.".into()),
        Table(tables::gap_causes()),
    ]);
    blocks
}

fn shell_word(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "/._-".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) {
        text.into()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

fn this_machine() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let model = model.map_or(String::new(), |(_, model)| format!("{}, ", model.trim()));
    format!("{model}{ARCH}, {OS}")
}
