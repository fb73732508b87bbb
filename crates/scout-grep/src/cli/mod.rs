//! From the command line to a `Plan`.

mod args;
mod generate;
mod getopt;
mod patterns;
mod values;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::PathBuf;
use std::sync::OnceLock;

use args::{Args, BinaryFiles, When};
use clap::{ArgMatches, Command, CommandFactory, FromArgMatches};

use crate::decode::{self, Decoding, Hints};
use crate::matching::{Boundary, Extent, Matcher, Rules, Terminator, utf8};
use crate::plan::{Binary, Plan, Report};
use crate::print::{Colors, Format};
use crate::read::{BLOCK_SIZE, Devices, Directories, Inputs, NameFilter, Sizes};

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
    if args.regular_expression {
        return Err("patterns are literal: -E, -G and -P are not supported; \
             use grep or ripgrep for regular expressions"
            .into());
    }
    match args.generate {
        Some(what) => Ok(Request::Show(generate::generate(what))),
        None => Ok(Request::Search(Box::new(plan(args, &matches)?))),
    }
}

fn plan(mut args: Args, matches: &ArgMatches) -> Result<Plan, String> {
    let mut list_causes = Vec::new();
    let mut patterns = patterns::gather(&mut args, &mut list_causes)?;
    // A needle that is not text would not survive the decoding of the file that holds it.
    let is_binary_needle = args.needle_file.is_some() && !decode::is_plain_text(&patterns[0]);
    let raw = args.raw || args.hex || is_binary_needle;
    if args.normalize {
        patterns = patterns.into_iter().flat_map(patterns::spellings).collect();
    }
    let rules = rules(&args, raw, &patterns);
    let report = report(&args);
    let binary = binary(&args, report);
    let inputs = inputs(&mut args, matches)?;
    // With no pattern, grep colours the lines as if they had all matched.
    let has_inverted_colors = args.invert_match && !patterns.is_empty();
    let gives_hints = !raw && !args.no_messages && !args.quiet;
    let context = |side: Option<usize>| side.or(args.context).unwrap_or(0);
    Ok(Plan {
        gives_hints,
        list_causes: if gives_hints { list_causes } else { Vec::new() },
        hints: gives_hints.then(|| Hints::new(&patterns, rules, args.encoding.is_none())).flatten(),
        matcher: Matcher::new(patterns, rules)?,
        format: format(&args, report, &inputs, has_inverted_colors),
        inputs,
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
        binary,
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

fn terminator(args: &Args) -> Terminator {
    if args.null_data { Terminator::NUL } else { Terminator::NEWLINE }
}

fn rules(args: &Args, raw: bool, patterns: &[Vec<u8>]) -> Rules {
    let extent = match (args.line_regexp, args.word_regexp) {
        (true, _) => Extent::Line,
        (false, true) => Extent::Word,
        (false, false) => Extent::Any,
    };
    Rules {
        ignore_case: args.ignore_case,
        overlapping: args.overlapping,
        boundary: Boundary {
            extent,
            terminator: terminator(args),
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
        (args.offsets, Report::Offsets),
    ];
    let asked = by_rank.into_iter().find(|&(is_asked, _)| is_asked);
    asked.map_or(args.around.map_or(Report::Lines, Report::Around), |(_, report)| report)
}

fn binary_files(args: &Args) -> BinaryFiles {
    match (args.text, args.skip_binary) {
        (true, _) => BinaryFiles::Text,
        (_, true) => BinaryFiles::WithoutMatch,
        _ => args.binary_files.unwrap_or(BinaryFiles::Binary),
    }
}

fn binary(args: &Args, report: Report) -> Binary {
    let can_show_anything = args.json || matches!(report, Report::Offsets | Report::MatchCount);
    match binary_files(args) {
        _ if args.null_data => Binary::Text,
        BinaryFiles::Binary if !can_show_anything => Binary::Announce,
        BinaryFiles::WithoutMatch => Binary::Skip,
        _ => Binary::Text,
    }
}

fn format(args: &Args, report: Report, inputs: &Inputs, has_inverted_colors: bool) -> Format {
    let is_colored = match args.color {
        Some(When::Always) => true,
        Some(When::Auto) => {
            io::stdout().is_terminal()
                && std::env::var_os("TERM").is_some_and(|term| term != "dumb")
        }
        Some(When::Never) | None => false,
    };
    let colors = if is_colored {
        Colors::new(&std::env::var("GREP_COLORS").unwrap_or_default(), has_inverted_colors)
    } else {
        Colors::default()
    };
    let context = args.context.or(args.before_context).or(args.after_context);
    let has_context = context.is_some() && report == Report::Lines;
    let mut separator = Vec::new();
    if has_context && !args.no_group_separator && !args.json {
        let text = args.group_separator.as_ref().map_or(&b"--"[..], |text| text.as_bytes());
        separator = [&colors.separator.start, text, &colors.separator.end, b"\n"].concat();
    }
    Format {
        json: args.json,
        colors,
        file_names: !args.no_filename && (args.with_filename || inputs.are_several()),
        null_after_name: args.null,
        line_numbers: args.line_number || args.json,
        byte_offsets: args.byte_offset || args.json,
        only_matching: args.only_matching,
        announces_binary: binary_files(args) == BinaryFiles::Binary,
        withholds_invalid: binary_files(args) != BinaryFiles::Text,
        terminator: terminator(args).byte(),
        has_context,
        separator,
    }
}

fn inputs(args: &mut Args, matches: &ArgMatches) -> Result<Inputs, String> {
    let directories = directories(args, matches);
    let mut operands: Vec<PathBuf> = args.operands.drain(..).map(PathBuf::from).collect();
    if operands.is_empty() && directories != Some(Directories::Recurse) {
        operands.push("-".into());
    }
    let directory_globs = args.exclude_dir.iter().map(|glob| glob.trim_end_matches('/'));
    Ok(Inputs {
        operands,
        label: args.label.take().map_or_else(|| b"(standard input)".into(), OsString::into_vec),
        directories: directories.unwrap_or(Directories::Recurse),
        devices: args.devices.or(args.dereference_recursive.then_some(Devices::Read)),
        follow_links: args.dereference_recursive,
        gitignore: args.gitignore,
        file_filter: file_filter(args, matches)?,
        directory_filter: NameFilter::new(directory_globs.map(|glob| (glob, false)))?.into(),
    })
}

/// The last of `-d`, `-r` and `-R` decides. clap cannot settle that for `-R`, which still follows
/// links after the others.
fn directories(args: &Args, matches: &ArgMatches) -> Option<Directories> {
    let is_overridden = args.dereference_recursive
        && matches.index_of("dereference_recursive") > matches.index_of("directories");
    if args.recursive || is_overridden { Some(Directories::Recurse) } else { args.directories }
}

/// The order of the globs on the command line matters, across their three flags.
fn file_filter(args: &Args, matches: &ArgMatches) -> Result<NameFilter, String> {
    let places = |flag| matches.indices_of(flag).into_iter().flatten();
    let mut rules = Vec::new();
    for (flag, globs, includes) in
        [("include", &args.include, true), ("exclude", &args.exclude, false)]
    {
        rules.extend(places(flag).zip(globs).map(|(place, glob)| (place, glob.clone(), includes)));
    }
    for (place, path) in places("exclude_from").zip(&args.exclude_from) {
        // As in grep, space at the end of a line is no part of its glob.
        let list = patterns::read_list(path, args)?;
        for glob in list.iter().map(|line| line.trim_ascii_end()).filter(|glob| !glob.is_empty()) {
            rules.push((place, String::from_utf8_lossy(glob).into_owned(), false));
        }
    }
    rules.sort_by_key(|&(place, ..)| place);
    NameFilter::new(rules.iter().map(|(_, glob, includes)| (glob.as_str(), *includes)))
}
