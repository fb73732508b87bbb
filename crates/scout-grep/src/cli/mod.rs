//! From the command line to a `Plan`.

mod args;
mod format;
mod generate;
mod getopt;
mod inputs;
mod lists;
mod matcher;
mod patterns;
mod refusals;
mod values;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::sync::OnceLock;

use args::{Args, BinaryFiles};
use clap::{ArgMatches, Command, CommandFactory, FromArgMatches};

use crate::decode::{self, Decoding};
use crate::hints::{Hints, Suspects};
use crate::matching::{Accents, Extent, Matcher};
use crate::plan::{Binary, Plan, Report};
use crate::print::Format;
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
    refusals::check_flags(&args, report(&args))?;
    match args.generate {
        Some(what) => Ok(Request::Show(generate::generate(what))),
        None => Ok(Request::Search(Box::new(plan(args, &matches)?))),
    }
}

fn plan(mut args: Args, matches: &ArgMatches) -> Result<Plan, String> {
    let mut list_causes = Vec::new();
    let terms = patterns::gather(&mut args, matches, &mut list_causes)?;
    // A needle that is not text would not survive the decoding of the file that holds it.
    let is_binary_needle = args.needle_file.is_some() && !decode::is_plain_text(&terms.usual[0]);
    let raw = args.raw || args.hex || is_binary_needle;
    let mut report = report(&args);
    let rules = matcher::rules(&args, report, raw);
    let matcher = matcher::matcher(&args, &terms, rules)?;
    let inputs = inputs::inputs(&mut args, matches)?;
    // With no pattern, grep colours the lines as if they had all matched.
    let has_inverted_colors = args.invert_match && !terms.usual.is_empty();
    let format = format::format(&args, report, &inputs, has_inverted_colors, raw);
    if needs_no_lines(&args, &format, &matcher) {
        report = Report::Filtered;
    }
    refusals::check_patterns(&args, report, &matcher)?;
    let gives_hints = !raw && !args.no_messages;
    let suspects = Suspects {
        legacy: !args.quiet && args.encoding.is_none(),
        wide: !args.quiet && !args.null_data,
        accents: !args.quiet && rules.accents == Accents::AsStored,
        unspaced: !args.quiet && rules.extent == Extent::Word && args.word_rule.is_none(),
    };
    let context = |side: Option<usize>| side.or(args.context).unwrap_or(0);
    let prints_lines = matches!(report, Report::Lines | Report::Filtered);
    Ok(Plan {
        list_causes,
        counted: match report {
            Report::PatternCounts => matcher::counted(&args, &terms.usual, &matcher.usual),
            _ => Vec::new(),
        },
        hints: gives_hints.then(|| Hints::new(terms.into_all(), rules, suspects)),
        matcher,
        format,
        inputs,
        unpacking: args.unpacking(),
        unwrap: args.unwrap,
        total: match report {
            Report::LineCount | Report::MatchCount => args.total,
            Report::PatternCounts => !args.with_filename,
            _ => false,
        },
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
        passthru: args.passthru,
        lines_before: context(args.before_context),
        lines_after: if args.passthru { usize::MAX } else { context(args.after_context) },
        max_line_bytes: args.max_line_bytes.max(Sizes::USUAL.block),
        block_size: BLOCK_SIZE,
        threads: args.threads.filter(|&n| n > 0).map_or_else(OnceLock::new, OnceLock::from),
        no_messages: args.no_messages,
        line_buffered: args.line_buffered || (prints_lines && io::stdout().is_terminal()),
        progress: !args.no_progress && !args.quiet,
    })
}

/// Whether the output is only the input with the finder's matches replaced.
fn needs_no_lines(args: &Args, format: &Format, matcher: &Matcher) -> bool {
    let prints_names = format.file_names || (args.archives && format.member_names);
    let is_plain = matcher.usual.exact_finder().is_some() && !matcher.usual.has_empty;
    format.is_filter && !prints_names && is_plain && !matcher.has_conditions()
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
