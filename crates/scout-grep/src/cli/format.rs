//! From the flags and the environment to the format of the output.

use std::env;
use std::io::{self, IsTerminal};

use super::args::{Args, BinaryFiles, When};
use crate::plan::Report;
use crate::print::{Colors, Format};
use crate::read::Inputs;
use crate::system::enable_colors;

pub fn format(
    args: &Args,
    report: Report,
    inputs: &Inputs,
    has_inverted_colors: bool,
    raw: bool,
) -> Format {
    let is_colored = match args.color {
        Some(When::Always) => {
            enable_colors();
            true
        }
        Some(When::Auto) => io::stdout().is_terminal() && enable_colors(),
        Some(When::Never) | None => false,
    };
    let colors = if is_colored {
        let setting = |name| env::var(name).unwrap_or_default();
        Colors::new(&setting("GREP_COLORS"), &setting("GREP_COLOR"), has_inverted_colors)
    } else {
        Colors::default()
    };
    let context = args.context.or(args.before_context).or(args.after_context);
    let has_context = (context.is_some() || args.passthru) && report == Report::Lines;
    let mut separator = Vec::new();
    if has_context && !args.passthru && !args.no_group_separator && !args.json {
        let text = args.group_separator.as_ref().map_or(&b"--"[..], |text| text.as_encoded_bytes());
        separator = [&colors.separator.start, text, &colors.separator.end, b"\n"].concat();
    }
    let columns = args.column || args.vimgrep;
    let line_numbers = args.line_number || args.json || columns;
    Format {
        json: args.json,
        colors,
        file_names: !args.no_filename
            && (args.with_filename || args.vimgrep || inputs.are_several()),
        member_names: !args.no_filename,
        null_after_name: args.null,
        line_numbers,
        columns,
        line_per_match: args.vimgrep,
        initial_tab: args.initial_tab,
        byte_offsets: args.byte_offset || args.json,
        only_matching: args.only_matching,
        replacement: args.replace.as_ref().map(|text| text.as_encoded_bytes().to_vec()),
        is_filter: args.passthru
            && args.replace.is_some()
            && !(is_colored || line_numbers || args.byte_offset),
        announces_binary: args.binary_files() == BinaryFiles::Binary,
        withholds_invalid: args.binary_files() != BinaryFiles::Text && !raw && !locale_is_bytes(),
        terminator: args.terminator().byte(),
        has_context,
        separator,
    }
}

/// Whether the user has set the locale in which grep takes any byte for a character.
fn locale_is_bytes() -> bool {
    let mut values = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(env::var_os);
    values.find(|value| !value.is_empty()).is_some_and(|value| value == "C" || value == "POSIX")
}
