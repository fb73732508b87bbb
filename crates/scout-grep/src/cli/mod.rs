//! From the command line to a `Plan`.

mod args;
mod format;
mod generate;
mod getopt;
mod inputs;
mod patterns;
mod values;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::sync::OnceLock;

use args::{Args, BinaryFiles};
use clap::{ArgMatches, Command, CommandFactory, FromArgMatches};

use crate::decode::{self, Decoding};
use crate::hints::{Hints, Suspects};
use crate::matching::{Boundary, Extent, Matcher, Rules, utf8};
use crate::plan::{Binary, Counted, Plan, Report};
use crate::read::{BLOCK_SIZE, Sizes};

pub enum Request {
    Search(Box<Plan>),
    /// Help, or some such text for standard output.
    Show(Vec<u8>),
}

/// Describes the flags. It can serve any number of calls of `parse`.
pub fn command() -> Command {
    Args::command()
}

pub fn parse(
    command: &mut Command,
    arguments: impl IntoIterator<Item = OsString>,
) -> Result<Request, String> {
    let arguments = getopt::respell(command, arguments);
    let parsed = command.try_get_matches_from_mut(arguments);
    let (args, matches) = match parsed.and_then(|m| Ok((Args::from_arg_matches(&m)?, m))) {
        Ok(parsed) => parsed,
        Err(error) if error.use_stderr() => {
            return Err(error.to_string().trim_start_matches("error: ").trim_end().into());
        }
        Err(help) => return Ok(Request::Show(help.to_string().into_bytes())),
    };
    if let Some(reason) = refusal(&args) {
        return Err(reason.into());
    }
    match args.generate {
        Some(what) => Ok(Request::Show(generate::generate(what))),
        None => Ok(Request::Search(Box::new(plan(args, &matches)?))),
    }
}

/// What is wrong with flags that clap has accepted.
fn refusal(args: &Args) -> Option<&'static str> {
    let shows_lines = matches!(report(args), Report::Lines | Report::LineCount);
    if args.regular_expression {
        Some(
            "patterns are literal: -E, -G and -P are not supported; \
             use grep or ripgrep for regular expressions",
        )
    } else if args.total && !args.count && !args.count_matches {
        Some("--total needs -c or --count-matches")
    } else if args.unwrap && shows_lines {
        Some(
            "--unwrap leaves no lines to print or count; \
             use it with --offsets, --around, --count-matches, --count-per-pattern, -l, -L or -q",
        )
    } else {
        None
    }
}

fn plan(mut args: Args, matches: &ArgMatches) -> Result<Plan, String> {
    let mut list_causes = Vec::new();
    let mut patterns = patterns::gather(&mut args, matches, &mut list_causes)?;
    // A needle that is not text would not survive the decoding of the file that holds it.
    let is_binary_needle = args.needle_file.is_some() && !decode::is_plain_text(&patterns[0]);
    let raw = args.raw || args.hex || is_binary_needle;
    if args.unwrap {
        patterns.iter_mut().for_each(patterns::unwrap);
    }
    let report = report(&args);
    let rules = rules(&args, report, raw, &patterns);
    let matcher = Matcher::new(&patterns, rules)?;
    let inputs = inputs::inputs(&mut args, matches)?;
    // With no pattern, grep colours the lines as if they had all matched.
    let has_inverted_colors = args.invert_match && !patterns.is_empty();
    let gives_hints = !raw && !args.no_messages;
    let suspects = Suspects {
        legacy: !args.quiet && args.encoding.is_none(),
        wide: !args.quiet && !args.null_data,
        accents: !args.quiet && !args.normalize,
    };
    let context = |side: Option<usize>| side.or(args.context).unwrap_or(0);
    Ok(Plan {
        list_causes,
        counted: match report {
            Report::PatternCounts => counted(&patterns, &matcher, args.hex),
            _ => Vec::new(),
        },
        hints: gives_hints.then(|| Hints::new(patterns, rules, suspects)),
        matcher,
        format: format::format(&args, report, &inputs, has_inverted_colors, raw),
        inputs,
        decompress: args.decompress,
        unwrap: args.unwrap,
        total: args.total && matches!(report, Report::LineCount | Report::MatchCount),
        overlapping: args.overlapping,
        decoding: match args.encoding {
            _ if raw => Decoding::Raw,
            Some(charset) => Decoding::Assume(charset),
            // Short records that end in NUL can look like UTF-16.
            None if args.null_data => {
                Decoding::Assume(decode::Charset::Standard(encoding_rs::UTF_8))
            }
            None => Decoding::Detect,
        },
        report,
        binary: binary(&args, report),
        invert: args.invert_match,
        max_count: args.max_count.unwrap_or(u64::MAX),
        lines_before: context(args.before_context),
        lines_after: context(args.after_context),
        max_line_bytes: args.max_line_bytes.max(Sizes::USUAL.block),
        block_size: BLOCK_SIZE,
        threads: args.threads.filter(|&n| n > 0).map_or_else(OnceLock::new, OnceLock::from),
        no_messages: args.no_messages,
        line_buffered: args.line_buffered
            || (report == Report::Lines && io::stdout().is_terminal()),
        progress: !args.no_progress && !args.quiet,
    })
}

fn counted(patterns: &[Vec<u8>], matcher: &Matcher, is_hex: bool) -> Vec<Counted> {
    let counted = |(index, pattern): (usize, &Vec<u8>)| Counted {
        shown: if is_hex { utf8::hex(pattern).into_bytes() } else { pattern.clone() },
        first_equal: matcher.first_equal_to(pattern).unwrap_or(index),
    };
    patterns.iter().enumerate().map(counted).collect()
}

fn rules(args: &Args, report: Report, raw: bool, patterns: &[Vec<u8>]) -> Rules {
    let extent = match (args.line_regexp, args.word_regexp) {
        (true, _) => Extent::Line,
        (false, true) => Extent::Word,
        (false, false) => Extent::Any,
    };
    Rules {
        ignore_case: args.ignore_case,
        overlapping: args.overlapping || report == Report::PatternCounts,
        boundary: Boundary {
            extent,
            terminator: args.terminator(),
            crlf: !raw && !args.null_data,
            keep_accents: args.normalize,
            // Part of a character has no case. Only a stray byte of a pattern can match one.
            keep_chars: args.ignore_case && !patterns.iter().all(|p| utf8::is_valid(p)),
        },
    }
}

/// As in grep, the flag that asks for the least output wins.
fn report(args: &Args) -> Report {
    let by_rank = [
        (args.quiet, Report::Nothing),
        (args.files_with_matches, Report::NameIfSelected),
        (args.files_without_match, Report::NameUnlessSelected),
        (args.count, Report::LineCount),
        (args.count_matches, Report::MatchCount),
        (args.count_per_pattern, Report::PatternCounts),
        (args.offsets, Report::Offsets),
    ];
    let asked = by_rank.into_iter().find(|&(is_asked, _)| is_asked);
    asked.map_or(args.around.map_or(Report::Lines, Report::Around), |(_, report)| report)
}

fn binary(args: &Args, report: Report) -> Binary {
    let can_show_anything =
        args.json || matches!(report, Report::Offsets | Report::MatchCount | Report::PatternCounts);
    match args.binary_files() {
        _ if args.null_data => Binary::Text,
        BinaryFiles::Binary if !can_show_anything => Binary::Announce,
        BinaryFiles::WithoutMatch => Binary::Skip,
        _ => Binary::Text,
    }
}
