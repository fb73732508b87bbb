//! A page as a list of blocks, and its HTML and Markdown forms.

use super::claims::Verdict;
use crate::cli::sheet::Sheet;

/// The folder, beside a Markdown page, of its figures.
pub const IMAGES: &str = "img";
/// Ends a table cell that deserves attention.
pub const FLAG: char = '†';
/// Markdown ends a line at either.
const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub enum Block {
    Title(&'static str),
    Heading(&'static str),
    Subheading(&'static str),
    /// A subheading that states a claim and the verdict on it.
    Verdict(&'static str, Verdict),
    Paragraph(String),
    Command(String),
    Table(Sheet),
    Figure(Figure),
}

pub struct Figure {
    pub file_name: &'static str,
    pub caption: &'static str,
    pub svg: String,
}

pub fn to_html(blocks: &[Block]) -> String {
    let element = |tag: &str, text: &str| format!("<{tag}>{}</{tag}>\n", escape(text));
    let mut head = format!("<style>\n{}</style>\n", include_str!("style.css"));
    let mut body = String::new();
    for block in blocks {
        body += &match block {
            Block::Title(text) => {
                head += &element("title", text);
                element("h1", text)
            }
            Block::Heading(text) => element("h2", text),
            Block::Subheading(text) => element("h3", text),
            Block::Verdict(claim, verdict) => {
                let (claim, word) = (escape(claim), verdict.word());
                format!("<h3>{claim} <mark class=\"{verdict:?}\">{word}</mark></h3>\n")
            }
            Block::Paragraph(text) => element("p", text),
            Block::Command(text) => element("pre", text),
            Block::Table(sheet) => html_table(sheet),
            Block::Figure(Figure { caption, svg, .. }) => {
                format!("<figure>\n{svg}{}</figure>\n", element("figcaption", caption))
            }
        };
    }
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         {head}</head>\n<body>\n{body}</body>\n</html>\n"
    )
}

fn html_table(sheet: &Sheet) -> String {
    let row = |tag: &str, cells: &[String]| {
        let cell = |(column, text): (usize, &String)| {
            let class = match column {
                _ if text.ends_with(FLAG) => " class=\"number flagged\"",
                _ if column >= sheet.word_columns => " class=\"number\"",
                _ => "",
            };
            format!("<{tag}{class}>{}</{tag}>", escape(text))
        };
        format!("<tr>{}</tr>\n", cells.iter().enumerate().map(cell).collect::<String>())
    };
    let head = row("th", &sheet.header);
    let body: String = sheet.rows.iter().map(|cells| row("td", cells)).collect();
    format!(
        "<div class=\"table\"><table>\n<thead>{head}</thead>\n<tbody>\n{body}</tbody>\n</table></div>\n"
    )
}

pub fn to_markdown(blocks: &[Block]) -> String {
    let block = |block: &Block| match block {
        Block::Title(text) => format!("# {text}\n"),
        Block::Heading(text) => format!("## {text}\n"),
        Block::Subheading(text) => format!("### {text}\n"),
        Block::Verdict(claim, verdict) => format!("### {claim}: {}\n", verdict.word()),
        Block::Paragraph(text) => format!("{}\n", escape_markdown(text)),
        Block::Command(text) => text.split(LINE_ENDS).map(|line| format!("    {line}\n")).collect(),
        Block::Table(sheet) => markdown_table(sheet),
        Block::Figure(Figure { file_name, caption, .. }) => {
            // The caption follows, so the figure's number is enough for the image's own text.
            let number = caption.split_once('.').map_or(*caption, |(number, _)| number);
            format!("![{number}]({IMAGES}/{file_name})\n\n*{caption}*\n")
        }
    };
    blocks.iter().map(block).collect::<Vec<_>>().join("\n")
}

fn markdown_table(sheet: &Sheet) -> String {
    let row = |cells: &Vec<String>| format!("| {} |\n", cells.join(" | "));
    let rule = |column| if column < sheet.word_columns { "---" } else { "--:" }.to_string();
    let rules = (0..sheet.header.len()).map(rule).collect();
    [&sheet.header, &rules].into_iter().chain(&sheet.rows).map(row).collect()
}

/// Makes `text` safe between tags. It never goes into an attribute.
fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Makes `text` one line with no inline markup. It must not start as a heading or a list does.
fn escape_markdown(text: &str) -> String {
    let mut line = String::new();
    for c in escape(text).replace(LINE_ENDS, " ").chars() {
        if "\\`*_[]~$".contains(c) {
            line.push('\\');
        }
        line.push(c);
    }
    line
}
