//! One way to walk the occurrences of the patterns, whichever searcher finds them.

use std::ops::Range;

use scout_search::{CaselessFinder, Finder, MultiFinder, fold_case};

use super::utf8;

/// Starting a search afresh costs about as much as passing over this many unwanted occurrences.
const MOST_PASSED_OVER: u32 = 24;

/// Which occurrence a visitor wants next.
#[derive(Clone, Copy)]
pub enum Next {
    /// The very next: a shorter one at the same start, or else the first that starts later.
    Overlapping,
    /// The first that starts at or after this position, which is past the start of the last.
    From(usize),
    Stop,
}

pub enum Literals {
    Exact { finder: Finder<'static, u8>, can_overlap: bool },
    Caseless { finder: Box<CaselessFinder<'static>>, can_overlap: bool },
    Several { finder: MultiFinder, whole_words: bool },
}

impl Literals {
    /// Takes patterns that are not empty. `whole_words` allows, and does not oblige, the searcher
    /// to leave out the occurrences that are not whole words.
    pub fn new(
        patterns: &[&[u8]],
        ignore_case: bool,
        whole_words: bool,
    ) -> Result<Option<Self>, String> {
        let Some((&first, others)) = patterns.split_first() else {
            return Ok(None);
        };
        Ok(Some(if others.iter().any(|&other| other != first) {
            let builder = MultiFinder::builder().ignore_case(ignore_case).whole_words(whole_words);
            let finder = builder.build(patterns);
            let finder = finder.map_err(|error| format!("too many patterns: {error}"))?;
            Self::Several { finder, whole_words }
        } else if ignore_case {
            let finder = Box::new(CaselessFinder::new(first).into_owned());
            Self::Caseless { finder, can_overlap: repeats_its_start_in_any_case(first) }
        } else {
            let finder = Finder::new(first).into_owned();
            Self::Exact { finder, can_overlap: repeats_its_start(first) }
        }))
    }

    pub fn yields_only_words(&self) -> bool {
        matches!(self, Self::Several { whole_words: true, .. })
    }

    /// The occurrences that do not overlap.
    pub fn count(&self, text: &[u8]) -> usize {
        match self {
            Self::Exact { finder, .. } => finder.count(text),
            Self::Caseless { finder, .. } => finder.count(text),
            Self::Several { finder, .. } => finder.count(text),
        }
    }

    /// Visits occurrences, each with the index of its pattern, from the first that starts at or
    /// after `from`. `may_step_back` warns that the visitor may ask for one that starts inside the
    /// last.
    #[inline]
    pub fn each(
        &self,
        text: &[u8],
        from: usize,
        may_step_back: bool,
        mut visit: impl FnMut(Range<usize>, usize) -> Next,
    ) {
        match self {
            Self::Exact { finder, can_overlap } => {
                let length = finder.needle().len();
                let (span, visit) = (|start: usize| start..start + length, |found| visit(found, 0));
                if *can_overlap && may_step_back {
                    let search = |rest| finder.find_overlapping_iter(rest).map(span);
                    walk(text, from, true, search, visit);
                } else {
                    let search = |rest| finder.find_iter(rest).map(span);
                    walk(text, from, !can_overlap, search, visit);
                }
            }
            Self::Caseless { finder, can_overlap } => {
                let search = |rest| finder.find_iter(rest);
                walk(text, from, !can_overlap, search, |found| visit(found, 0));
            }
            Self::Several { finder, .. } => {
                let mut matches = if may_step_back {
                    finder.find_overlapping_iter(text)
                } else {
                    finder.find_iter(text)
                };
                matches.skip_to(from);
                while let Some(found) = matches.next() {
                    match visit(found.range(), found.needle) {
                        Next::Overlapping => {}
                        Next::From(at) => matches.skip_to(at),
                        Next::Stop => return,
                    }
                }
            }
        }
    }
}

/// A pattern whose first character does not come again cannot overlap itself.
fn repeats_its_start(pattern: &[u8]) -> bool {
    let first = utf8::first_char(pattern).map_or(1, char::len_utf8);
    scout_search::contains(&pattern[1..], &pattern[..first])
}

fn repeats_its_start_in_any_case(pattern: &[u8]) -> bool {
    let Ok(text) = str::from_utf8(pattern) else {
        return true;
    };
    let mut chars = text.chars().map(fold_case);
    chars.next().is_some_and(|first| chars.any(|c| c == first))
}

/// Keeps one iterator for as long as it serves, since an iterator learns from the text.
/// `misses_none` says that `search` also yields the occurrences that overlap others.
#[inline]
fn walk<'t, I: Iterator<Item = Range<usize>>>(
    text: &'t [u8],
    mut from: usize,
    misses_none: bool,
    search: impl Fn(&'t [u8]) -> I,
    mut visit: impl FnMut(Range<usize>) -> Next,
) {
    'afresh: while from < text.len() {
        let base = from;
        let mut passed_over = 0;
        for found in search(&text[base..]) {
            let (start, end) = (base + found.start, base + found.end);
            if start >= from {
                passed_over = 0;
                from = match visit(start..end) {
                    Next::Overlapping => start + 1,
                    Next::From(at) => at,
                    Next::Stop => return,
                };
            } else {
                passed_over += 1;
            }
            if passed_over == MOST_PASSED_OVER || (from < end && !misses_none) {
                continue 'afresh;
            }
        }
        return;
    }
}
