//! The flags, from which the help, the man page and the completions are all made.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{ArgAction, Parser, ValueEnum, ValueHint};

use super::values::{around, context_length, max_count, size, threads};
use crate::decode::Charset;
use crate::matching::Terminator;
use crate::read::{Devices, Directories};
use crate::unpack::Unpacking;

const PATTERNS: &str = "Patterns";
const REPORTS: &str = "What to report";
const FORMAT: &str = "Format";
const CONTEXT: &str = "Context";
const FILES: &str = "Files";
const OTHER: &str = "Other";

/// Search files for literal text or bytes, as grep -F does, only faster.
#[derive(Parser)]
#[command(
    name = "scout",
    version,
    override_usage = "scout [OPTIONS] PATTERN [FILE]...\n       scout [OPTIONS] <-e PATTERN | -f FILE | --needle-file FILE>... [FILE]...",
    after_help = "The exit status is 0 if a line was selected, 1 if none was, and 2 on an error.",
    args_override_self = true,
    infer_long_args = true,
    disable_help_flag = true,
    disable_version_flag = true
)]
pub struct Args {
    /// The pattern, unless a flag gives it, and then files and directories; - or none is standard input
    #[arg(value_name = "PATTERN|FILE", value_hint = ValueHint::AnyPath)]
    pub operands: Vec<OsString>,

    /// Search for PATTERN; a newline in it separates patterns
    #[arg(short = 'e', long, value_name = "PATTERN", allow_hyphen_values = true, help_heading = PATTERNS)]
    pub regexp: Vec<OsString>,
    /// Search for each line of FILE
    #[arg(short = 'f', long, value_name = "FILE", allow_hyphen_values = true, help_heading = PATTERNS)]
    pub file: Vec<PathBuf>,
    /// Select a line only if it also has PATTERN; may be repeated
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true, help_heading = PATTERNS)]
    pub and: Vec<OsString>,
    /// Select a line only if it lacks PATTERN; may be repeated
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true, help_heading = PATTERNS)]
    pub not: Vec<OsString>,
    /// Search for the whole of FILE as one pattern, newlines and all
    #[arg(long, value_name = "FILE", conflicts_with_all = ["regexp", "file", "hex"], help_heading = PATTERNS)]
    pub needle_file: Option<PathBuf>,
    /// Read patterns as hexadecimal bytes, such as 'de ad be ef'; implies --raw
    #[arg(long, conflicts_with_all = ["encoding", "normalize"], help_heading = PATTERNS)]
    pub hex: bool,
    /// Take patterns literally, as is always done
    #[arg(short = 'F', long, alias = "fixed-regexp", help_heading = PATTERNS)]
    pub fixed_strings: bool,
    #[arg(short = 'E', short_aliases = ['G', 'P'], long = "extended-regexp", aliases = ["basic-regexp", "perl-regexp"], hide = true)]
    pub regular_expression: bool,
    /// Ignore case, by Unicode simple case folding
    #[arg(short = 'i', short_alias = 'y', long, help_heading = PATTERNS)]
    pub ignore_case: bool,
    /// Undo an earlier -i
    #[arg(long, overrides_with = "ignore_case", help_heading = PATTERNS)]
    pub no_ignore_case: bool,
    /// Match whole words only
    #[arg(short = 'w', long, help_heading = PATTERNS)]
    pub word_regexp: bool,
    /// Choose the characters that make up words; implies -w
    #[arg(long, value_name = "RULE", help_heading = PATTERNS)]
    pub word_rule: Option<Words>,
    /// Let these ASCII characters join a word, as '.-' do in a host's name; implies -w
    #[arg(long, value_name = "CHARS", allow_hyphen_values = true, help_heading = PATTERNS)]
    pub mid_word: Option<String>,
    /// Match whole lines only
    #[arg(short = 'x', long, help_heading = PATTERNS)]
    pub line_regexp: bool,
    /// Match accents whether they are composed or decomposed
    #[arg(long, help_heading = PATTERNS)]
    pub normalize: bool,
    /// Match letters with or without their accents
    #[arg(long, help_heading = PATTERNS)]
    pub ignore_accents: bool,
    /// Also find the matches that overlap others
    #[arg(long, help_heading = PATTERNS)]
    pub overlapping: bool,
    /// Ignore the line breaks in files, for --offsets, --around, -l, -L, -q and the counts of matches
    #[arg(long, conflicts_with_all = ["invert_match", "line_regexp", "null_data"], help_heading = PATTERNS)]
    pub unwrap: bool,

    /// Select the lines that do not match
    #[arg(short = 'v', long, help_heading = REPORTS)]
    pub invert_match: bool,
    /// Print how many lines are selected in each file
    #[arg(short = 'c', long, help_heading = REPORTS)]
    pub count: bool,
    /// Print how many matches each file has
    #[arg(long, overrides_with = "count", conflicts_with = "invert_match", help_heading = REPORTS)]
    pub count_matches: bool,
    /// Print COUNT:PATTERN for each pattern, summed over all files, or with -H for each
    #[arg(long, conflicts_with_all = ["invert_match", "count", "count_matches", "offsets", "around"], help_heading = REPORTS)]
    pub count_per_pattern: bool,
    /// With -c or --count-matches, print one sum for all files
    #[arg(long, help_heading = REPORTS)]
    pub total: bool,
    /// Print the names of the files with a selected line
    #[arg(short = 'l', long, help_heading = REPORTS)]
    pub files_with_matches: bool,
    /// Print the names of the files with no selected line
    #[arg(short = 'L', long, overrides_with = "files_with_matches", help_heading = REPORTS)]
    pub files_without_match: bool,
    /// Print each match on a line of its own
    #[arg(short = 'o', long, help_heading = REPORTS)]
    pub only_matching: bool,
    /// Print TEXT in place of each match; no file is changed
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, help_heading = REPORTS)]
    pub replace: Option<OsString>,
    /// Print every line; with --replace, all other bytes pass unchanged
    #[arg(long, help_heading = REPORTS)]
    pub passthru: bool,
    /// Print the byte offset of each match, with no regard to lines
    #[arg(long, conflicts_with_all = ["invert_match", "around", "after_context", "before_context", "context"], help_heading = REPORTS)]
    pub offsets: bool,
    /// Print each match with only N characters of its line on either side
    #[arg(long, value_name = "N", value_parser = around, conflicts_with_all = ["invert_match", "after_context", "before_context", "context"], help_heading = REPORTS)]
    pub around: Option<usize>,
    /// Stop reading a file after NUM selected lines (or matches, where matches are reported)
    #[arg(short = 'm', long, value_name = "NUM", value_parser = max_count, allow_hyphen_values = true, help_heading = REPORTS)]
    pub max_count: Option<u64>,
    /// Print nothing, and stop at the first selected line
    #[arg(short = 'q', long, alias = "silent", help_heading = REPORTS)]
    pub quiet: bool,
    /// Say nothing of files that cannot be read, and give no notes
    #[arg(short = 's', long, help_heading = REPORTS)]
    pub no_messages: bool,

    /// Print line numbers
    #[arg(short = 'n', long, help_heading = FORMAT)]
    pub line_number: bool,
    /// Print line numbers, and the column of the first match in bytes from 1
    #[arg(long, help_heading = FORMAT)]
    pub column: bool,
    /// Print FILE:LINE:COLUMN:TEXT for every match, as editors read it
    #[arg(long, help_heading = FORMAT)]
    pub vimgrep: bool,
    /// Print the byte offset of each line, or of the match under -o and --around
    #[arg(short = 'b', long, help_heading = FORMAT)]
    pub byte_offset: bool,
    /// Print file names, even for one file
    #[arg(short = 'H', long, help_heading = FORMAT)]
    pub with_filename: bool,
    /// Print no file names
    #[arg(short = 'h', long, overrides_with = "with_filename", help_heading = FORMAT)]
    pub no_filename: bool,
    /// Call standard input LABEL
    #[arg(long, allow_hyphen_values = true, help_heading = FORMAT)]
    pub label: Option<OsString>,
    /// Line the text up with a tab after the name and the numbers
    #[arg(short = 'T', long, help_heading = FORMAT)]
    pub initial_tab: bool,
    /// Print a NUL after each file name
    #[arg(short = 'Z', long, help_heading = FORMAT)]
    pub null: bool,
    /// Colour the output, as GREP_COLORS says
    #[arg(long, alias = "colour", value_name = "WHEN", ignore_case = true, num_args = 0..=1, require_equals = true, default_missing_value = "auto", help_heading = FORMAT)]
    pub color: Option<When>,
    /// Print JSON Lines
    #[arg(long, help_heading = FORMAT)]
    pub json: bool,
    /// Write results as soon as they are found, even to a pipe or a file
    #[arg(long, help_heading = FORMAT)]
    pub line_buffered: bool,

    /// Print NUM lines after each selected line
    #[arg(short = 'A', long, value_name = "NUM", value_parser = context_length, allow_hyphen_values = true, help_heading = CONTEXT)]
    pub after_context: Option<usize>,
    /// Print NUM lines before each selected line
    #[arg(short = 'B', long, value_name = "NUM", value_parser = context_length, allow_hyphen_values = true, help_heading = CONTEXT)]
    pub before_context: Option<usize>,
    /// Print NUM lines on either side; -NUM does the same
    #[arg(short = 'C', long, value_name = "NUM", value_parser = context_length, allow_hyphen_values = true, help_heading = CONTEXT)]
    pub context: Option<usize>,
    /// Print SEP between groups of lines, in place of --
    #[arg(long, value_name = "SEP", allow_hyphen_values = true, help_heading = CONTEXT)]
    pub group_separator: Option<OsString>,
    /// Print nothing between groups of lines
    #[arg(long, overrides_with = "group_separator", help_heading = CONTEXT)]
    pub no_group_separator: bool,

    /// Search the working directory if no file is given; a named directory is searched anyway
    #[arg(short = 'r', long, overrides_with = "directories", help_heading = FILES)]
    pub recursive: bool,
    /// As -r, and follow the symbolic links and read the special files in directories
    #[arg(short = 'R', long, help_heading = FILES)]
    pub dereference_recursive: bool,
    /// What to do with a directory
    #[arg(short = 'd', long, value_name = "ACTION", help_heading = FILES)]
    pub directories: Option<Directories>,
    /// What to do with a device, a FIFO or a socket
    #[arg(short = 'D', long, value_name = "ACTION", help_heading = FILES)]
    pub devices: Option<Devices>,
    /// Search only the files whose names match GLOB
    #[arg(long, value_name = "GLOB", allow_hyphen_values = true, help_heading = FILES)]
    pub include: Vec<String>,
    /// Skip the files whose names match GLOB
    #[arg(long, value_name = "GLOB", allow_hyphen_values = true, help_heading = FILES)]
    pub exclude: Vec<String>,
    /// Skip the files whose names match a glob listed in FILE
    #[arg(long, value_name = "FILE", help_heading = FILES)]
    pub exclude_from: Vec<PathBuf>,
    /// Skip the directories whose names match GLOB
    #[arg(long, value_name = "GLOB", allow_hyphen_values = true, help_heading = FILES)]
    pub exclude_dir: Vec<String>,
    /// Skip names that start with a dot, and those that .gitignore or .ignore files list
    #[arg(long, help_heading = FILES)]
    pub gitignore: bool,
    /// What to do with a file that holds NUL bytes
    #[arg(long, value_name = "TYPE", help_heading = FILES)]
    pub binary_files: Option<BinaryFiles>,
    /// The same as --binary-files=text
    #[arg(short = 'a', long, overrides_with = "binary_files", help_heading = FILES)]
    pub text: bool,
    /// The same as --binary-files=without-match
    #[arg(short = 'I', overrides_with_all = ["binary_files", "text"], help_heading = FILES)]
    pub skip_binary: bool,
    /// Lines end in NUL, not in newline
    #[arg(short = 'z', long, help_heading = FILES)]
    pub null_data: bool,
    /// Search the text inside gzip, zstd, xz, lzma, bzip2 and lz4 files
    #[arg(long, help_heading = FILES)]
    pub decompress: bool,
    /// Search each member of zip and tar archives as a file; implies --decompress
    #[arg(long, help_heading = FILES)]
    pub archives: bool,
    /// Read files with no byte-order mark as NAME, such as latin1, cp850, shift_jis or utf-16le
    #[arg(long, value_name = "NAME", value_parser = Charset::named, help_heading = FILES)]
    pub encoding: Option<Charset>,
    /// Search the bytes as they are: no decoding, no CRLF and no notes on encodings
    #[arg(long, conflicts_with_all = ["encoding", "normalize"], help_heading = FILES)]
    pub raw: bool,
    /// Has no effect, as in grep on Unix
    #[arg(short = 'U', long = "binary", hide = true)]
    pub untranslated: bool,
    /// Has no effect, as in grep
    #[arg(short = 'u', long, hide = true)]
    pub unix_byte_offsets: bool,

    /// Use N threads; 0, the default, is one for each core, up to 12
    #[arg(short = 'j', long, value_name = "N", value_parser = threads, help_heading = OTHER)]
    pub threads: Option<usize>,
    /// The longest line that is held for printing; K, M and G are powers of 1024
    #[arg(long, value_name = "SIZE", value_parser = size, default_value = "256M", help_heading = OTHER)]
    pub max_line_bytes: usize,
    /// The most memory for the window of a zstd, xz or lzma file
    #[arg(long, value_name = "SIZE", value_parser = size, default_value = "128M", help_heading = OTHER)]
    pub max_window_bytes: usize,
    /// Show no progress bar on a long search
    #[arg(long, help_heading = OTHER)]
    pub no_progress: bool,
    /// Print the man page, or the completions for a shell
    #[arg(long, value_name = "WHAT", help_heading = OTHER)]
    pub generate: Option<Generated>,
    /// Print this help
    #[arg(long, action = ArgAction::Help, help_heading = OTHER)]
    pub help: Option<bool>,
    /// Print the version
    #[arg(short = 'V', long, action = ArgAction::Version, help_heading = OTHER)]
    pub version: Option<bool>,
}

impl Args {
    pub fn terminator(&self) -> Terminator {
        if self.null_data { Terminator::NUL } else { Terminator::NEWLINE }
    }

    pub fn unpacking(&self) -> Unpacking {
        const LEAST_WINDOW: usize = 1 << 20;
        Unpacking {
            decompress: self.decompress || self.archives,
            archives: self.archives,
            max_window: self.max_window_bytes.max(LEAST_WINDOW) as u64,
        }
    }

    pub fn binary_files(&self) -> BinaryFiles {
        match (self.text, self.skip_binary) {
            (true, _) => BinaryFiles::Text,
            (_, true) => BinaryFiles::WithoutMatch,
            _ => match self.binary_files {
                None | Some(BinaryFiles::Binary) if self.passthru => BinaryFiles::Text,
                chosen => chosen.unwrap_or(BinaryFiles::Binary),
            },
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum When {
    #[value(aliases = ["no", "none"])]
    Never,
    #[value(aliases = ["yes", "force"])]
    Always,
    #[value(aliases = ["tty", "if-tty"])]
    Auto,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum BinaryFiles {
    Binary,
    Text,
    WithoutMatch,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Words {
    /// Letters, digits and connectors such as _, in any script
    Unicode,
    /// Only ASCII letters, digits and _
    Ascii,
    /// As unicode, but each character of Chinese, Japanese, Korean or Thai is a word
    Unspaced,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Generated {
    Man,
    Bash,
    Zsh,
    Fish,
    Elvish,
    Powershell,
}
