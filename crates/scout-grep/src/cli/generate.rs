//! The man page and the shells' completions.

use std::io::{self, Write};

use clap::Command;
use clap_complete::Shell;
use clap_mangen::Man;

use super::args::Generated;

const MAN_INTRODUCTION: &str = r#".SH SYNOPSIS
\fBscout\fR [\fIOPTIONS\fR] \fIPATTERN\fR [\fIFILE\fR]...
.br
\fBscout\fR [\fIOPTIONS\fR] \fB\-e\fR \fIPATTERN\fR | \fB\-f\fR \fIFILE\fR | \fB\-\-needle\-file\fR \fIFILE\fR [\fIFILE\fR]...
.SH DESCRIPTION
\fBscout\fR prints the lines that hold a literal pattern, as \fBgrep \-F\fR does in a UTF\-8 locale.
A directory is searched in name order, and the output does not depend on the number of threads.
.PP
Files with a byte\-order mark, and evident UTF\-16 without one, are decoded.
Byte offsets are always the file's own.
"#;

const MAN_CLOSING: &str = r#".SH "EXIT STATUS"
0 if a line was selected, 1 if none was, and 2 on an error.
.SH ENVIRONMENT
.TP
\fBGREP_COLORS\fR
The colours of \fB\-\-color\fR, as in \fBgrep\fR(1).
.TP
\fBGREP_COLOR\fR
The colour of matches, unless \fBGREP_COLORS\fR gives one.
.TP
\fBLC_ALL\fR, \fBLC_CTYPE\fR, \fBLANG\fR
If the first that is set is \fBC\fR or \fBPOSIX\fR, lines that are not UTF\-8 are printed.
.TP
\fBTERM\fR
If it is \fBdumb\fR, or on Unix unset, \fB\-\-color=auto\fR gives no colour.
.SH EXAMPLES
.TP
\fBscout \-in todo src\fR
Lines under a directory, with their numbers, ignoring case.
.TP
\fBscout \-\-offsets \-\-hex ffd8ff disk.img\fR
Where three bytes lie in a disk image.
.TP
\fBscout \-\-unwrap \-\-around 30 GATTACA genome.fa\fR
Each match, even across the end of a line, with 30 characters on either side.
.SH "SEE ALSO"
\fBgrep\fR(1)
"#;

pub fn generate(what: Generated) -> Vec<u8> {
    let mut text = Vec::new();
    let shell = match what {
        Generated::Man => {
            write_man_page(&mut text).expect("writing to memory cannot fail");
            return text;
        }
        Generated::Bash => Shell::Bash,
        Generated::Zsh => Shell::Zsh,
        Generated::Fish => Shell::Fish,
        Generated::Elvish => Shell::Elvish,
        Generated::Powershell => Shell::PowerShell,
    };
    clap_complete::generate(shell, &mut without_hidden_flags(), "scout", &mut text);
    text
}

/// Completions would otherwise offer flags that are only there to be refused or ignored.
fn without_hidden_flags() -> Command {
    Command::new("scout")
        .version(env!("CARGO_PKG_VERSION"))
        .disable_help_flag(true)
        .disable_version_flag(true)
        .args(super::command().get_arguments().filter(|flag| !flag.is_hide_set()).cloned())
}

fn write_man_page(text: &mut Vec<u8>) -> io::Result<()> {
    let page = Man::new(super::command());
    page.render_title(text)?;
    page.render_name_section(text)?;
    text.write_all(MAN_INTRODUCTION.as_bytes())?;
    page.render_options_section(text)?;
    text.write_all(MAN_CLOSING.as_bytes())
}
