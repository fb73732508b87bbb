//! The jobs. Each uses a crate as its documentation does, and none calls memchr itself.

use bstr::ByteSlice;
use lol_html::{HtmlRewriter, Settings, element};
use nom::Parser;
use nom::bytes::complete::{tag, take_until};
use nom::sequence::{delimited, preceded};
use quick_xml::events::Event;
use regex::bytes::Regex;

/// It gives a number that depends on what it finds.
pub type Job = Box<dyn Fn(&str) -> usize>;
/// A job's name, its corpus, and the set-up that is not timed.
type Entry = (&'static str, &'static str, fn() -> Job);

const PATTERN: &str = r"Israel\w*";

pub const ALL: &[Entry] = &[
    ("quick-xml, events", "xml", || Box::new(read_xml)),
    ("lol_html, rewriting links", "html", || Box::new(rewrite_links)),
    ("pulldown-cmark, events", "markdown", || {
        Box::new(|text| pulldown_cmark::Parser::new(text).count())
    }),
    ("bstr, lines", "code", || Box::new(|text| text.as_bytes().lines().map(<[u8]>::len).sum())),
    ("bstr, split", "bible", || {
        Box::new(|text| lines(text).map(|line| line.split_str(", ").count()).sum())
    }),
    ("bstr, replace", "bible", || {
        Box::new(|text| text.as_bytes().replace("LORD", "Lord God").len())
    }),
    ("bstr, contains", "bible", || {
        Box::new(|text| lines(text).filter(|line| line.contains_str("Israel")).count())
    }),
    ("nom, take_until", "code", || Box::new(measure_comments)),
    ("regex, by line", "bible", || {
        let regex = Regex::new(PATTERN).expect("the pattern is valid");
        Box::new(move |text| {
            let is_match = |line: &&[u8]| regex.is_match(line);
            lines(text).filter(is_match).count()
        })
    }),
    ("regex, whole file", "bible", || {
        let regex = Regex::new(PATTERN).expect("the pattern is valid");
        Box::new(move |text| regex.find_iter(text.as_bytes()).map(|found| found.end()).sum())
    }),
];

fn lines(text: &str) -> impl Iterator<Item = &[u8]> {
    text.as_bytes().lines()
}

fn read_xml(text: &str) -> usize {
    let (mut reader, mut sum) = (quick_xml::Reader::from_str(text), 0);
    loop {
        sum += match reader.read_event().expect("the corpus is XML") {
            Event::Start(tag) | Event::Empty(tag) => tag.len(),
            Event::Text(text) => text.len(),
            Event::Eof => return sum,
            _ => 1,
        };
    }
}

fn rewrite_links(text: &str) -> usize {
    let mut written = 0;
    let handler = element!("a[href]", |link| Ok(link.set_attribute("rel", "nofollow")?));
    let settings = Settings::new().append_element_content_handler(handler);
    let mut rewriter = HtmlRewriter::new(settings, |output: &[u8]| written += output.len());
    rewriter.write(text.as_bytes()).expect("the corpus is HTML");
    rewriter.end().expect("the corpus is HTML");
    written
}

/// The length of all of C's block comments.
fn measure_comments(text: &str) -> usize {
    let comment = delimited(tag("/*"), take_until("*/"), tag("*/"));
    let mut next_comment = preceded(take_until::<_, _, ()>("/*"), comment);
    let (mut rest, mut len) = (text.as_bytes(), 0);
    while let Ok((after, comment)) = next_comment.parse(rest) {
        (rest, len) = (after, len + comment.len());
    }
    len
}
