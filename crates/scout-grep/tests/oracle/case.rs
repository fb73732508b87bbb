//! A search made from a string of bytes: its flags, its patterns and its file.

use encoding_rs::GB18030;

use super::pack::{Zip, gzip, tar};

/// Few enough to match often, with every UTF-8 length and case pairs of unequal length.
const ALPHABET: [char; 20] = [
    'a', 'a', 'a', 'á', 'b', 'b', 'A', ' ', ' ', '\n', '\n', '\n', 'k', '\u{212A}', 'ж', 'Ж', '😀',
    '-', '\r', '\0',
];

pub struct Choices<'a>(pub &'a [u8]);

impl Choices<'_> {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0.split_off_first().map_or(0, |&byte| usize::from(byte) % bound)
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    fn text(&mut self, length: usize, alphabet: &[char]) -> String {
        (0..length).map(|_| alphabet[self.below(alphabet.len())]).collect()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Report {
    Lines,
    Parts,
    LineCount,
    Name,
    MatchCount,
    PatternCounts,
    Offsets,
    Around(usize),
}

pub struct Case {
    pub report: Report,
    pub patterns: Vec<String>,
    /// Those of `--and` and `--not`.
    pub required: Vec<String>,
    pub forbidden: Vec<String>,
    pub replacement: Option<&'static str>,
    pub passthru: bool,
    /// Whether lines have no numbers, so that the command is a filter.
    pub is_bare: bool,
    /// Patterns given in hex may hold newlines and NULs, and turn decoding off.
    pub hex: bool,
    pub ignore_case: bool,
    pub ignore_accents: bool,
    pub words: bool,
    pub ascii_words: bool,
    /// Whether `-` joins words.
    pub mid_word: bool,
    pub whole_lines: bool,
    pub invert: bool,
    pub overlapping: bool,
    pub as_text: bool,
    pub numbered: bool,
    pub columns: bool,
    pub vimgrep: bool,
    pub unwrap: bool,
    total: bool,
    is_compressed: bool,
    pub is_archived: bool,
    pub max_count: Option<usize>,
    /// The lines before and after.
    pub context: Option<(usize, usize)>,
    pub is_large: bool,
    threads: usize,
    encoding: Option<&'static str>,
    saved_as: usize,
    pub text: String,
    pub file: Vec<u8>,
    /// For each character of the text, its offset in the file.
    pub offsets: Vec<usize>,
}

impl Case {
    pub fn new(mut choices: Choices) -> Self {
        use Report::*;
        let around = Around(choices.below(4));
        let reports = [
            Lines,
            Lines,
            Lines,
            Parts,
            LineCount,
            LineCount,
            Name,
            MatchCount,
            PatternCounts,
            Offsets,
            around,
        ];
        let report = reports[choices.below(reports.len())];
        let hex = choices.one_in(4);
        let letters: Vec<char> =
            ALPHABET.into_iter().filter(|c| hex || !"\n\0".contains(*c)).collect();
        let count = [1, 1, 2, 3][choices.below(4)];
        let has_conditions =
            choices.one_in(4) && matches!(report, Lines | Parts | LineCount | Name | MatchCount);
        let conditions = [(); 2].map(|()| choices.below(3) * usize::from(has_conditions));
        let replaces = choices.one_in(4) && matches!(report, Lines | Parts);
        let passthru = choices.one_in(if replaces { 2 } else { 8 }) && report == Lines;
        let is_bare = choices.one_in(2) && passthru && replaces;
        // Only a plain filter can replace a line's end.
        let may_span = !has_conditions && !replaces;
        let letters: Vec<char> = letters.into_iter().filter(|&c| may_span || c != '\n').collect();
        let mut pattern = |_| {
            let length = [1, 1, 2, 2, 2, 3, 3, 5, usize::from(hex)][choices.below(9)];
            let variety = [5, letters.len()][choices.below(2)];
            choices.text(length, &letters[..variety])
        };
        let [patterns, required, forbidden] = [count, conditions[0], conditions[1]]
            .map(|count| (0..count).map(&mut pattern).collect());
        let is_by_line = matches!(report, Lines | Parts | LineCount | Name);
        let unwrap = choices.one_in(3) && !is_by_line && !hex && !has_conditions;
        let words = choices.one_in(4);
        let mut case = Self {
            report,
            patterns,
            required,
            forbidden,
            replacement: replaces.then(|| ["", "*", "<a\n>"][choices.below(3)]),
            passthru,
            is_bare,
            hex,
            ignore_case: choices.one_in(3),
            ignore_accents: choices.one_in(6) && !hex,
            words,
            ascii_words: choices.one_in(4) && words,
            mid_word: choices.one_in(4) && words,
            whole_lines: choices.one_in(6) && !unwrap,
            invert: choices.one_in(3) && is_by_line && !replaces,
            overlapping: choices.one_in(3),
            as_text: choices.one_in(2) || passthru,
            numbered: !choices.one_in(3) && !is_bare,
            columns: choices.one_in(4) && !is_bare,
            vimgrep: choices.one_in(6) && !is_bare,
            unwrap,
            total: choices.one_in(4) && matches!(report, LineCount | MatchCount),
            is_compressed: choices.one_in(32),
            is_archived: choices.one_in(24),
            max_count: (choices.one_in(4) && !passthru).then(|| 1 + choices.below(4)),
            context: (choices.one_in(2) && is_by_line && !passthru)
                .then(|| (choices.below(4), choices.below(4))),
            is_large: choices.one_in(2),
            threads: if choices.one_in(32) { 3 } else { 1 },
            encoding: None,
            saved_as: choices.below(12) * usize::from(!hex),
            text: String::new(),
            file: Vec::new(),
            offsets: Vec::new(),
        };
        let layout = Zip::every_layout().get(choices.below(16)).copied();
        let variety = [5, 10, 19, 19, 20][choices.below(5)];
        case.text = choices.text(choices.0.len(), &ALPHABET[..variety]);
        case.save(case.saved_as);
        if case.is_compressed {
            let (first, second) = case.file.split_at(case.file.len() / 3);
            case.file = [gzip(first), gzip(second)].concat();
        }
        if case.is_archived {
            let members = [("m", &case.file[..])];
            case.file = layout.map_or_else(|| tar(&members), |layout| layout.of(&members));
        }
        case
    }

    /// Whether `-v` with only empty patterns makes the command stop before it prints a count.
    pub fn is_futile(&self) -> bool {
        self.invert
            && !(self.words || self.whole_lines || self.total || self.passthru)
            && self.required.len() + self.forbidden.len() == 0
            && self.patterns.iter().all(String::is_empty)
    }

    fn save(&mut self, way: usize) {
        let encode = |c: char| -> Vec<u8> {
            let units = c.encode_utf16(&mut [0; 2]).to_vec().into_iter();
            match way {
                1 => units.flat_map(u16::to_le_bytes).collect(),
                2 => units.flat_map(u16::to_be_bytes).collect(),
                3 => u32::from(c).to_le_bytes().into(),
                4 => u32::from(c).to_be_bytes().into(),
                5 => GB18030.encode(&c.to_string()).0.into(),
                _ => c.to_string().into(),
            }
        };
        if way == 1 && self.text.starts_with('\0') {
            // The mark and this character together would be the mark of UTF-32.
            self.text.insert(0, 'a');
        }
        match way {
            1..=4 | 6 => self.file = encode('\u{FEFF}'),
            5 => self.encoding = Some("gb18030"),
            // Left to itself, the command may rightly take text full of NULs for UTF-16.
            _ if !self.hex && self.text.contains('\0') => self.encoding = Some("utf-8"),
            _ => {}
        }
        for c in self.text.chars() {
            self.offsets.push(self.file.len());
            self.file.extend(encode(c));
        }
    }

    /// Whether the file starts with the mark of UTF-8.
    pub fn is_marked(&self) -> bool {
        self.saved_as == 6
    }

    pub fn is_binary(&self) -> bool {
        let shows_anything =
            matches!(self.report, Report::Offsets | Report::MatchCount | Report::PatternCounts);
        !self.as_text && !shows_anything && self.text.contains('\0')
    }

    pub fn arguments(&self) -> Vec<String> {
        let mut arguments = vec![format!("-j{}", self.threads), "-h".into()];
        let switches = [
            (self.report == Report::Parts, "-o"),
            (self.report == Report::LineCount, "-c"),
            (self.report == Report::Name, "-l"),
            (self.report == Report::MatchCount, "--count-matches"),
            (self.report == Report::Offsets, "--offsets"),
            (self.report == Report::PatternCounts, "--count-per-pattern"),
            (self.columns, "--column"),
            (self.vimgrep, "--vimgrep"),
            (self.unwrap, "--unwrap"),
            (self.total, "--total"),
            (self.is_compressed, "--decompress"),
            (self.is_archived, "--archives"),
            (self.passthru, "--passthru"),
            (!self.is_bare, "-b"),
            (self.ignore_accents, "--ignore-accents"),
            (self.ascii_words, "--word-rule=ascii"),
            (self.mid_word, "--mid-word=-"),
            (self.hex, "--hex"),
            (self.ignore_case, "-i"),
            (self.words, "-w"),
            (self.whole_lines, "-x"),
            (self.invert, "-v"),
            (self.overlapping, "--overlapping"),
            (self.as_text, "-a"),
            (self.numbered, "-n"),
        ];
        arguments.extend(switches.iter().filter(|(on, _)| *on).map(|(_, flag)| flag.to_string()));
        if let Report::Around(chars) = self.report {
            arguments.push(format!("--around={chars}"));
        }
        arguments.extend(self.max_count.map(|count| format!("-m{count}")));
        arguments.extend(self.encoding.map(|name| format!("--encoding={name}")));
        if let Some((before, after)) = self.context {
            arguments.extend([format!("-B{before}"), format!("-A{after}")]);
        }
        arguments.extend(self.replacement.map(|text| format!("--replace={text}")));
        for (flag, patterns) in
            [("-e", &self.patterns), ("--and", &self.required), ("--not", &self.forbidden)]
        {
            arguments.extend(patterns.iter().flat_map(|it| [flag.into(), self.as_given(it)]));
        }
        arguments
    }

    pub fn as_given(&self, pattern: &str) -> String {
        let hex = pattern.bytes().map(|byte| format!("{byte:02x}"));
        if self.hex { hex.collect() } else { pattern.into() }
    }
}
