//! The `trace` command: the diagrams of the paper's section 2, for any needle and haystack.

use std::cell::RefCell;
use std::ops::Range;

use anyhow::{Result, ensure};
use unicode_width::UnicodeWidthStr;

use super::args::TraceArgs;
use super::contender::UNSOUND_NOTE;
use super::sheet::{grouped, printable};
use crate::algorithms::scout::Scout;
use crate::algorithms::scout_published::Published;
use crate::watch::{Test, Watchable, watch};

/// As many characters as fit 80 columns. A longer haystack is shown around the window.
const VIEW: usize = 24;
/// The characters shown on each side of the window, at least.
const MARGIN: usize = 2;
/// The ruler numbers every fifth position, as the paper's does.
const RULER_STEP: usize = 5;
/// In characters. Every alignment draws the whole needle, so a longer one could fill gigabytes.
const LONGEST_NEEDLE: usize = 256;
/// The columns before the first cell, which hold `t =` or `p =`.
const HEAD_WIDTH: usize = 4;

/// One alignment of the needle, and how it ended.
struct Step {
    window: usize,
    outcome: Outcome,
}

#[derive(Clone, Copy)]
enum Outcome {
    Match,
    /// The unit at `index` mismatched, and marched to `halt` or out of the haystack.
    Scout {
        index: usize,
        halt: Option<usize>,
    },
    /// The unit at `index` is the scout's twin, and takes its place at `halt`.
    Twin {
        index: usize,
        halt: usize,
    },
}

pub fn draw(args: &TraceArgs) -> Result<String> {
    ensure!(!args.needle.is_empty(), "the needle is empty");
    ensure!(!args.haystack.is_empty(), "the haystack is empty");
    let haystack: Vec<char> = args.haystack.chars().collect();
    let needle: Vec<char> = args.needle.chars().collect();
    ensure!(
        needle.len() <= LONGEST_NEEDLE,
        "a needle of {} characters is too long to draw: the limit is {LONGEST_NEEDLE}",
        grouped(needle.len() as u64),
    );
    let (steps, found) = if args.published {
        record::<Published>(&haystack, &needle)
    } else {
        record::<Scout>(&haystack, &needle)
    };

    let mut text = if args.published { format!("{UNSOUND_NOTE}.\n\n") } else { String::new() };
    let canvas = Canvas::new(&haystack, &needle);
    for (number, step) in (1..).zip(&steps) {
        let (diagram, story) = (canvas.diagram(step), canvas.story(step, args.published));
        text += &format!("Alignment {number}, at {}\n{diagram}{story}\n\n", step.window);
    }
    text += &match found {
        Some(offset) => format!("Found at {offset}.\n"),
        None if needle.len() > haystack.len() => {
            "Not found: the needle is longer than the haystack.\n".into()
        }
        None => "Not found.\n".into(),
    };
    if let Some(answer) = scout_search::find(&haystack, &needle).filter(|&at| Some(at) != found) {
        text += &format!("That is wrong: the twin rule slid past the match at {answer}.\n");
    }
    Ok(text)
}

/// Rebuilds the steps of a real search from the comparisons that it makes.
fn record<S: Watchable>(haystack: &[char], needle: &[char]) -> (Vec<Step>, Option<usize>) {
    let recorder = RefCell::new(Recorder::default());
    let found = watch::<S, char>(haystack, needle, |test, is_equal| {
        recorder.borrow_mut().observe(test, is_equal);
    });
    (recorder.into_inner().steps, found)
}

#[derive(Default)]
struct Recorder {
    steps: Vec<Step>,
    /// The needle index last compared with the haystack, which is the scout's during a march.
    last_index: usize,
    /// Where the last march ended.
    halt: usize,
}

impl Recorder {
    fn observe(&mut self, test: Test, is_equal: bool) {
        if let Test::Verify { index, position } = test {
            self.last_index = index;
            if index == 0 {
                self.steps.push(Step { window: position, outcome: Outcome::Match });
            }
        }
        let outcome = match (test, is_equal) {
            (Test::Verify { index, .. }, false) => Outcome::Scout { index, halt: None },
            (Test::March { position }, true) => {
                self.halt = position;
                Outcome::Scout { index: self.last_index, halt: Some(position) }
            }
            (Test::Twin { index }, true) => Outcome::Twin { index, halt: self.halt },
            _ => return,
        };
        if let Some(step) = self.steps.last_mut() {
            step.outcome = outcome;
        }
    }
}

/// The two strings as glyphs, to be set in cells of one width.
struct Canvas {
    haystack: Vec<String>,
    needle: Vec<String>,
    cell_width: usize,
}

impl Canvas {
    fn new(haystack: &[char], needle: &[char]) -> Self {
        let glyphs = |text: &[char]| text.iter().map(|&c| glyph(c)).collect::<Vec<_>>();
        let (haystack, needle) = (glyphs(haystack), glyphs(needle));
        let widest = haystack.iter().chain(&needle).map(|glyph| glyph.width()).max();
        Self { cell_width: widest.unwrap_or(0) + "[]".len(), haystack, needle }
    }

    fn view(&self, window: usize) -> Range<usize> {
        let len = VIEW.max(self.needle.len() + 2 * MARGIN).min(self.haystack.len());
        let start = window.saturating_sub(MARGIN).min(self.haystack.len() - len);
        start..start + len
    }

    fn diagram(&self, step: &Step) -> String {
        let view = self.view(step.window);
        let line = |head: &str, cell: &dyn Fn(usize) -> String| {
            let mut line = format!("{head:HEAD_WIDTH$}");
            let mut width = HEAD_WIDTH;
            for (column, position) in view.clone().enumerate() {
                // A long number on the ruler runs on into the next cells.
                let gap = (HEAD_WIDTH + column * self.cell_width).saturating_sub(width);
                let cell = cell(position);
                width += gap + cell.width();
                line += &" ".repeat(gap);
                line += &cell;
            }
            format!("{}\n", line.trim_end())
        };
        let ruler = line("", &|position| match position % RULER_STEP {
            0 => format!(" {position}"),
            _ => String::new(),
        });
        let haystack = line("t =", &|position| format!(" {}", self.haystack[position]));
        let needle = line("p =", &|position| {
            let index = position.checked_sub(step.window).filter(|&i| i < self.needle.len());
            index.map_or(String::new(), |index| {
                let (open, close) = match step.outcome {
                    Outcome::Scout { index: scout, .. } if scout == index => ("[", "]"),
                    Outcome::Twin { index: twin, .. } if twin == index => ("(", ")"),
                    _ => (" ", ""),
                };
                format!("{open}{}{close}", self.needle[index])
            })
        });
        let (index, halt, trail) = match step.outcome {
            Outcome::Match => return ruler + &haystack + &needle,
            Outcome::Scout { index, halt } => (index, halt, " >"),
            Outcome::Twin { index, halt } => (index, Some(halt), " -"),
        };
        let limit = self.haystack.len() - self.needle.len() + index;
        let path = step.window + index..=halt.unwrap_or(limit);
        let march = line("", &|position| match position {
            _ if Some(position) == halt => " ^".into(),
            _ if path.contains(&position) => trail.into(),
            _ => String::new(),
        });
        ruler + &haystack + &needle + &march
    }

    fn story(&self, step: &Step, is_published: bool) -> String {
        let (index, halt, event) = match step.outcome {
            Outcome::Match => return "Every character matches.".into(),
            Outcome::Scout { index, halt } => {
                let position = step.window + index;
                let event = format!(
                    "mismatches t[{position}] = {}, and as the scout",
                    self.haystack[position]
                );
                (index, halt, event + " marches")
            }
            Outcome::Twin { index, halt } if is_published => {
                (index, Some(halt), "matches and is the scout's twin, so it moves".into())
            }
            Outcome::Twin { index, halt } => {
                (index, Some(halt), "is the scout's twin on scouted ground, so it moves".into())
            }
        };
        let end = halt.map_or("past the last window".into(), |halt| {
            format!("to t[{halt}]: slide by {}", halt - index - step.window)
        });
        format!("p[{index}] = {} {event} {end}.", self.needle[index])
    }
}

/// A visible form of `c`, at least one column wide.
fn glyph(c: char) -> String {
    match printable(&c.to_string()) {
        _ if c == ' ' => "␣".into(),
        combining if combining.width() == 0 => format!("◌{combining}"),
        glyph => glyph,
    }
}
