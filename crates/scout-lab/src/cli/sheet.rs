//! A table of text, and how it is written for a terminal and as CSV.

use anyhow::Result;
use unicode_width::UnicodeWidthStr;

/// A header, then rows of the same length.
#[derive(Clone)]
pub struct Sheet {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// How many columns, from the left, hold words. The rest hold numbers.
    pub word_columns: usize,
}

impl Sheet {
    pub fn new(header: impl IntoIterator<Item = impl Into<String>>, word_columns: usize) -> Self {
        Self {
            header: header.into_iter().map(Into::into).collect(),
            rows: Vec::new(),
            word_columns,
        }
    }

    pub fn push(&mut self, row: impl IntoIterator<Item = String>) {
        self.rows.push(row.into_iter().collect());
    }

    pub fn to_text(&self) -> String {
        let lines: Vec<Vec<String>> =
            self.lines().map(|line| line.iter().map(|cell| printable(cell)).collect()).collect();
        let widths: Vec<usize> = (0..self.header.len())
            .map(|column| lines.iter().map(|line| line[column].width()).max().unwrap_or(0))
            .collect();
        let pad = |(column, cell): (usize, &String)| {
            let gap = " ".repeat(widths[column] - cell.width());
            if column < self.word_columns { format!("{cell}{gap}") } else { gap + cell }
        };
        let line = |cells: &Vec<String>| {
            let cells: Vec<String> = cells.iter().enumerate().map(pad).collect();
            format!("{}\n", cells.join("  ").trim_end())
        };
        lines.iter().map(line).collect()
    }

    pub fn to_csv(&self) -> Result<String> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for line in self.lines() {
            writer.write_record(line.iter().map(|cell| not_a_formula(cell)))?;
        }
        Ok(String::from_utf8(writer.into_inner()?)?)
    }

    fn lines(&self) -> impl Iterator<Item = &Vec<String>> {
        std::iter::once(&self.header).chain(&self.rows)
    }
}

/// Keeps a spreadsheet from running a needle such as `=1+1`.
fn not_a_formula(cell: &str) -> String {
    let guard = if cell.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" };
    format!("{guard}{cell}")
}

/// Escapes the characters that would break a line, reverse it or drive the terminal.
pub fn printable(text: &str) -> String {
    let escape = |c: char| {
        // Unicode's line and paragraph separators, and its controls of direction.
        let moves_text = matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        if c.is_control() || moves_text { c.escape_default().to_string() } else { c.into() }
    };
    text.chars().map(escape).collect()
}

/// Writes 1234567 as `1,234,567`.
pub fn grouped(number: u64) -> String {
    match number {
        ..1_000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1_000), number % 1_000),
    }
}

/// Writes a measurement with a decimal place if it is small enough to need one.
pub fn rounded(value: f64) -> String {
    if value < 99.95 { format!("{value:.1}") } else { grouped(value.round() as u64) }
}
