//! What a case should print, worked out character by character with the whole text in hand.

use std::ops::Range;

use super::case::{Case, Report};

pub fn result(case: &Case) -> (String, u8) {
    let mut terms = case.patterns.iter().chain(&case.required).chain(&case.forbidden);
    let nul_ends_lines = case.is_binary() && !terms.any(|p| p.contains(['\0', '\n']));
    let text = case.text.chars().map(|c| if c == '\0' && nul_ends_lines { '\n' } else { c });
    let whole: Vec<char> = text.collect();
    let saved: Vec<char> = case.text.chars().collect();
    let is_break = |at: &usize| matches!(saved[*at..], ['\n', ..] | ['\r', '\n', ..]);
    let places: Vec<usize> = (0..whole.len()).filter(|at| !(case.unwrap && is_break(at))).collect();
    let oracle = Oracle { case, text: places.iter().map(|&at| whole[at]).collect(), whole, places };
    let (output, selected) = match case.report {
        _ if case.is_futile() => (String::new(), 0),
        Report::PatternCounts => oracle.by_pattern(),
        Report::MatchCount | Report::Offsets | Report::Around(_) => oracle.by_match(),
        _ => oracle.by_line(),
    };
    (output, u8::from(selected == 0))
}

struct Oracle<'a> {
    case: &'a Case,
    /// What is searched, and where each of its characters is in `whole`.
    text: Vec<char>,
    places: Vec<usize>,
    whole: Vec<char>,
}

impl Oracle<'_> {
    fn matches_at(&self, start: usize, pattern: &str) -> Option<Range<usize>> {
        let case = self.case;
        let end = start + pattern.chars().count();
        let plain = |c: char| if case.ignore_accents && c == 'á' { 'a' } else { c };
        let same = |(&a, b): (&char, char)| {
            let (a, b) = (plain(a), plain(b));
            a == b || (case.ignore_case && a.to_lowercase().eq(b.to_lowercase()))
        };
        let is_there = self.text.get(start..end)?.iter().zip(pattern.chars()).all(same);
        let (before, after) = (self.text[..start].last(), &self.text[end..]);
        let is_letter = |at: usize| {
            self.text
                .get(at)
                .is_some_and(|c| c.is_alphanumeric() && (c.is_ascii() || !case.ascii_words))
        };
        let joins = |at: usize| {
            case.mid_word
                && self.text.get(at) == Some(&'-')
                && at > 0
                && is_letter(at - 1)
                && is_letter(at + 1)
        };
        let is_word = |at: usize| is_letter(at) || joins(at);
        let ends_line = match after {
            [] | ['\n', ..] => true,
            ['\r'] | ['\r', '\n', ..] => !case.hex,
            _ => false,
        };
        let is_closed = pattern.ends_with('\n');
        let is_bounded = if case.whole_lines {
            matches!(before, None | Some('\n')) && (ends_line || is_closed)
        } else {
            !case.words || (!is_word(start.wrapping_sub(1)) && (!is_word(end) || is_closed))
        };
        (is_there && is_bounded).then_some(start..end)
    }

    /// The matches that are not empty, leftmost first and then longest first.
    fn matches(&self, patterns: &[String]) -> Vec<Range<usize>> {
        let mut matches: Vec<Range<usize>> = Vec::new();
        for start in 0..self.text.len() {
            let patterns = patterns.iter().filter(|p| !p.is_empty());
            let mut here: Vec<_> = patterns.filter_map(|p| self.matches_at(start, p)).collect();
            here.sort_by_key(|found| usize::MAX - found.end);
            here.dedup();
            for found in here {
                match matches.last_mut().filter(|last| last.end > start) {
                    Some(_) if !self.case.overlapping => {}
                    Some(last) if self.case.replacement.is_some() => {
                        last.end = last.end.max(found.end)
                    }
                    _ => matches.push(found),
                }
            }
        }
        matches
    }

    /// Whether a line has every `--and` and no `--not`.
    fn meets_conditions(&self, line: &Range<usize>) -> bool {
        let has = |it: &String| (line.start..=line.end).any(|at| self.matches_at(at, it).is_some());
        self.case.required.iter().all(has) && !self.case.forbidden.iter().any(has)
    }

    /// The matches of the usual patterns, in the lines that meet the conditions.
    fn wanted_matches(&self) -> Vec<Range<usize>> {
        let mut matches = self.matches(&self.case.patterns);
        for line in self.lines().iter().filter(|line| !self.meets_conditions(line)) {
            matches.retain(|found| !line.contains(&found.start));
        }
        matches
    }

    /// Some of the text, with those of `parts` replaced that lie in it, if that was asked for.
    fn show(&self, shown: Range<usize>, parts: &[Range<usize>]) -> String {
        let spell =
            |at: usize| match (parts.iter().find(|it| it.contains(&at)), self.case.replacement) {
                (Some(part), Some(text)) => (if part.start == at { text } else { "" }).into(),
                _ => self.text[at].to_string(),
            };
        shown.map(spell).collect()
    }

    /// The line's number, and the column if there is a match at `found`.
    fn place(&self, at: usize, found: Option<usize>, separator: char) -> String {
        let has_columns = self.case.columns || self.case.vimgrep;
        let mut place = String::new();
        if self.case.numbered || has_columns {
            let number = 1 + self.whole[..self.places[at]].iter().filter(|&&c| c == '\n').count();
            place += &format!("{number}{separator}");
        }
        if let Some(found) = found.filter(|_| has_columns) {
            let before = self.whole[..self.places[found]].iter().rev().take_while(|&&c| c != '\n');
            place += &format!("{}{separator}", 1 + before.map(|c| c.len_utf8()).sum::<usize>());
        }
        place
    }

    fn offset(&self, at: usize) -> usize {
        self.case.offsets[self.places[at]]
    }

    fn print(&self, at: usize, found: Option<usize>, text: String, separator: char) -> String {
        format!("{}{}{separator}{text}\n", self.place(at, found, separator), self.offset(at))
    }

    fn by_pattern(&self) -> (String, usize) {
        let (mut output, mut total) = (String::new(), 0);
        for pattern in &self.case.patterns {
            let alone = self.matches(std::slice::from_ref(pattern));
            let count = alone.len().min(self.case.max_count.unwrap_or(usize::MAX));
            output += &format!("{count}:{}\n", self.case.as_given(pattern));
            total += count;
        }
        (output, total)
    }

    fn by_match(&self) -> (String, usize) {
        let mut matches = self.wanted_matches();
        matches.truncate(self.case.max_count.unwrap_or(usize::MAX));
        let print = |found: &Range<usize>| {
            let Report::Around(chars) = self.case.report else {
                let place = self.place(found.start, Some(found.start), ':');
                return format!("{place}{}\n", self.offset(found.start));
            };
            let before = self.text[..found.start].iter().rev().take(chars);
            let start = found.start - before.take_while(|&&c| c != '\n').count();
            let goes_on = |&at: &usize| {
                self.text[at - 1] != '\n'
                    && !matches!(self.text[at..], [] | ['\n', ..] | ['\r', '\n', ..])
            };
            let end = found.end + (found.end..).take(chars).take_while(goes_on).count();
            self.print(found.start, Some(found.start), self.show(start..end, &[]), ':')
        };
        let output = match self.case.report {
            Report::MatchCount => format!("{}\n", matches.len()),
            _ => matches.iter().map(print).collect(),
        };
        (output, matches.len())
    }

    /// Each line without its newline.
    fn lines(&self) -> Vec<Range<usize>> {
        let mut start = 0;
        let span = |line: &[char]| {
            let end = start + line.strip_suffix(&['\n']).unwrap_or(line).len();
            std::mem::replace(&mut start, end + 1)..end
        };
        self.text.split_inclusive(|&c| c == '\n').map(span).collect()
    }

    fn is_matched(&self, line: &Range<usize>, matches: &[Range<usize>]) -> bool {
        matches.iter().any(|found| found.start <= line.end && found.end > line.start)
            || (self.case.patterns.iter().any(String::is_empty)
                && self.meets_conditions(line)
                && (line.start..=line.end).any(|at| self.matches_at(at, "").is_some()))
    }

    fn by_line(&self) -> (String, usize) {
        let (case, lines, matches) = (self.case, self.lines(), self.wanted_matches());
        let selected: Vec<usize> = (0..lines.len())
            .filter(|&index| self.is_matched(&lines[index], &matches) != case.invert)
            .take(case.max_count.unwrap_or(usize::MAX))
            .collect();
        let output = match case.report {
            Report::LineCount => format!("{}\n", selected.len()),
            Report::Name => {
                let member = if case.is_archived { "{m}" } else { "" };
                format!("(standard input){member}\n").repeat(selected.len().min(1))
            }
            _ if case.is_bare => {
                let mark = if case.is_marked() { "\u{FEFF}" } else { "" };
                mark.to_owned() + &self.show(0..self.text.len(), &matches)
            }
            _ => self.print_lines(&lines, &selected, &matches),
        };
        (output, selected.len())
    }

    fn print_lines(
        &self,
        lines: &[Range<usize>],
        selected: &[usize],
        matches: &[Range<usize>],
    ) -> String {
        let case = self.case;
        let (is_masked, all) =
            (case.replacement.is_some() && !case.passthru, self.matches(&case.patterns));
        let matches = if is_masked { &all } else { matches };
        let (before, after) = case.context.unwrap_or_default();
        let is_shown = |index: usize| {
            case.passthru || selected.iter().any(|&s| index + before >= s && index <= s + after)
        };
        let (mut output, mut last) = (String::new(), None);
        for (index, line) in lines.iter().enumerate().filter(|&(index, _)| is_shown(index)) {
            if case.context.is_some() && last.replace(index).is_some_and(|last| last + 1 < index) {
                output += "--\n";
            }
            let is_selected = selected.contains(&index);
            let separator = if is_selected { ':' } else { '-' };
            let has_matches = is_selected != case.invert;
            let parts = matches.iter().map(|m| m.start.max(line.start)..m.end.min(line.end));
            let parts: Vec<_> =
                parts.filter(|part| (has_matches || is_masked) && !part.is_empty()).collect();
            if case.report == Report::Parts || (case.vimgrep && !parts.is_empty()) {
                for part in &parts {
                    let shown = if case.report == Report::Parts { part } else { line };
                    output += &self.print(
                        part.start,
                        Some(part.start),
                        self.show(shown.clone(), &parts),
                        separator,
                    );
                }
            } else {
                let first = parts.first().or(has_matches.then_some(line)).map(|it| it.start);
                output +=
                    &self.print(line.start, first, self.show(line.clone(), &parts), separator);
            }
        }
        output
    }
}
