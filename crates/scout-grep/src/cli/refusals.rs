//! The mixes of flags that have no meaning, and why. clap refuses the simplest ones itself.

use super::args::{Args, BinaryFiles};
use crate::matching::Matcher;
use crate::plan::Report;

/// What is wrong with the flags alone.
pub fn check_flags(args: &Args, report: Report) -> Result<(), String> {
    let shows_lines = matches!(report, Report::Lines | Report::LineCount);
    let has_context = args.context.or(args.before_context).or(args.after_context).is_some();
    let has_conditions = !args.and.is_empty() || !args.not.is_empty();
    let replaces = args.replace.is_some();
    first_reason([
        (
            args.regular_expression,
            "patterns are literal: -E, -G and -P are not supported; \
             use grep or ripgrep for regular expressions",
        ),
        (args.total && !args.count && !args.count_matches, "--total needs -c or --count-matches"),
        (
            args.unwrap && shows_lines,
            "--unwrap leaves no lines to print or count; \
             use it with --offsets, --around, --count-matches, --count-per-pattern, -l, -L or -q",
        ),
        (
            has_conditions && (args.unwrap || report.ignores_lines()),
            "--and and --not choose among lines, which --offsets, --around, --count-per-pattern and \
             --unwrap pay no heed to; use -o with -b, or --count-matches",
        ),
        (
            replaces && report != Report::Lines,
            "--replace changes the lines that are printed, and the other flags print none",
        ),
        (replaces && args.invert_match, "-v selects lines with no match for --replace to replace"),
        (
            args.passthru && (report != Report::Lines || args.only_matching),
            "--passthru prints every line, so it cannot go with -o, a count, a list of files or \
             another report",
        ),
        (
            args.passthru && (has_context || args.max_count.is_some()),
            "--passthru prints every line, so it cannot go with -m, -A, -B or -C",
        ),
        (
            args.passthru && args.binary_files() == BinaryFiles::WithoutMatch,
            "--passthru prints every line, so it cannot skip binary files as -I does",
        ),
        (
            args.ignore_accents && (args.raw || args.hex),
            "--ignore-accents reads text, and --raw and --hex read bytes",
        ),
        (
            args.mid_word.as_ref().is_some_and(|chars| !chars.is_ascii()),
            "--mid-word takes only ASCII characters",
        ),
    ])
}

/// What is wrong with the flags for these patterns.
pub fn check_patterns(args: &Args, report: Report, matcher: &Matcher) -> Result<(), String> {
    let spans_lines = matcher.terms().any(|term| term.spans_lines);
    first_reason([
        (
            spans_lines && matcher.has_conditions(),
            "--and and --not judge one line at a time, so no pattern may hold a line's end",
        ),
        (
            spans_lines && args.replace.is_some() && report != Report::Filtered,
            "a pattern that holds a line's end can be replaced only under --passthru, with no -w, -x \
             or --archives, and with no names, numbers, colours or JSON in the output",
        ),
    ])
}

fn first_reason<const N: usize>(checks: [(bool, &str); N]) -> Result<(), String> {
    checks.into_iter().find(|(is_wrong, _)| *is_wrong).map_or(Ok(()), |(_, why)| Err(why.into()))
}
