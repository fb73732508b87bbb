//! The patterns, as the notes need them.

use crate::matching::{Rules, utf8};

/// A longer pattern is not looked for in other forms, whose copies would multiply its memory.
const LONGEST_PATTERN: usize = 64 << 10;
/// A longer form is missed where it crosses a seam.
const MOST_REACH: usize = 4096;

pub struct Sought {
    /// Those that may have other forms. The ones beyond ASCII come first.
    pub patterns: Vec<String>,
    beyond_ascii: usize,
    /// Whether every pattern is ASCII, even those that are not kept here.
    pub are_all_ascii: bool,
    pub is_one_pattern: bool,
    pub is_short_list: bool,
    /// How far from a seam a form that crosses it can lie.
    pub reach: usize,
    pub rules: Rules,
}

impl Sought {
    /// Without `keeps_patterns`, no other form will be asked for.
    pub fn new(patterns: Vec<Vec<u8>>, rules: Rules, keeps_patterns: bool) -> Self {
        let longest = patterns.iter().map(Vec::len).max().unwrap_or(0);
        let are_all_ascii = patterns.iter().all(|pattern| pattern.is_ascii());
        let is_one_pattern = patterns.len() == 1;
        let kept = patterns
            .into_iter()
            .filter(|p| keeps_patterns && (1..=LONGEST_PATTERN).contains(&p.len()));
        let mut patterns: Vec<String> = kept.filter_map(|p| String::from_utf8(p).ok()).collect();
        if !are_all_ascii {
            patterns.sort_by_key(|pattern| pattern.is_ascii());
        }
        Self {
            beyond_ascii: patterns.partition_point(|pattern| !pattern.is_ascii()),
            is_short_list: patterns.iter().map(String::len).sum::<usize>() <= LONGEST_PATTERN,
            patterns,
            are_all_ascii,
            is_one_pattern,
            // No form takes more than four bytes for one, and a character on each side is read.
            reach: MOST_REACH.min((longest + 2) * utf8::LONGEST_CHAR),
            rules,
        }
    }

    pub fn beyond_ascii(&self) -> &[String] {
        &self.patterns[..self.beyond_ascii]
    }
}
