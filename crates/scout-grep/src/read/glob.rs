//! POSIX globs, in which `?` and `[…]` stand for a character, and `*` may hold slashes.
//! `globset` will not do: there they stand for a byte, so they miss names that grep matches.
//!
//! Where a backslash parts the names of a path, it stands for a slash, and escapes nothing.

use std::ops::RangeInclusive;
use std::str::Chars;

use super::names::{folded, with_forward_slashes};
use crate::system::NAMES_IGNORE_CASE;

pub struct Glob(Vec<Token>);

enum Token {
    Star,
    Any,
    /// Folded.
    Char(char),
    Set {
        members: Vec<Member>,
        is_negated: bool,
    },
}

enum Member {
    Range(RangeInclusive<char>),
    Class(fn(char) -> bool),
}

impl Glob {
    pub fn new(glob: &str) -> Result<Self, String> {
        let bad = |reason| format!("bad glob '{glob}': {reason}");
        let text = with_forward_slashes(glob);
        let (mut tokens, mut rest) = (Vec::new(), text.chars());
        while let Some(c) = rest.next() {
            tokens.push(match c {
                '*' => Token::Star,
                '?' => Token::Any,
                '[' => set(&mut rest).map_err(bad)?.unwrap_or(Token::Char(c)),
                _ => Token::Char(folded(unescape(c, &mut rest))),
            });
        }
        Ok(Self(tokens))
    }

    /// A glob in which only `*` and `?` are special.
    pub fn of_wildcards(text: &str) -> Self {
        let token = |c| match c {
            '*' => Token::Star,
            '?' => Token::Any,
            _ => Token::Char(folded(c)),
        };
        Self(text.chars().map(token).collect())
    }

    /// The one name that it matches, folded, if it has no wildcard.
    pub fn literal(&self) -> Option<String> {
        self.0.iter().map(|token| if let Token::Char(c) = token { Some(c) } else { None }).collect()
    }

    pub fn matches(&self, name: &str) -> bool {
        let (mut tokens, mut rest) = (self.0.iter(), name.chars());
        // Only the last star ever needs to take more, so the time is never exponential.
        let mut after_star = None;
        loop {
            let token = tokens.next();
            if let Some(Token::Star) = token {
                after_star = Some((tokens.clone(), rest.clone()));
                continue;
            }
            match (token, rest.next(), &mut after_star) {
                (None, None, _) => return true,
                (Some(token), Some(c), _) if token.admits(c) => {}
                (_, None, _) | (_, _, None) => return false,
                (_, _, Some(retry)) => {
                    retry.1.next();
                    (tokens, rest) = retry.clone();
                }
            }
        }
    }
}

impl Token {
    fn admits(&self, c: char) -> bool {
        match self {
            Self::Star | Self::Any => true,
            Self::Char(own) => *own == folded(c),
            Self::Set { members, is_negated } => {
                members.iter().any(|member| member.admits(c)) != *is_negated
            }
        }
    }
}

impl Member {
    fn admits(&self, c: char) -> bool {
        let holds = |c: char| match self {
            Self::Range(range) => range.contains(&c),
            Self::Class(holds) => holds(c),
        };
        let other_cases = || c.to_lowercase().chain(c.to_uppercase());
        holds(c)
            || (NAMES_IGNORE_CASE
                && other_cases().any(|other| folded(other) == folded(c) && holds(other)))
    }
}

fn unescape(c: char, rest: &mut Chars) -> char {
    if c == '\\' { rest.next().unwrap_or(c) } else { c }
}

/// Reads on from a `[`. If no `]` closes it, it is an ordinary character, and nothing is taken.
fn set(glob: &mut Chars) -> Result<Option<Token>, String> {
    let negated = glob.as_str().strip_prefix(['!', '^']);
    let (mut members, mut rest) = (Vec::new(), negated.unwrap_or(glob.as_str()).chars());
    while let Some(c) = rest.next() {
        let after = rest.as_str();
        if c == ']' && !members.is_empty() {
            *glob = rest;
            return Ok(Some(Token::Set { members, is_negated: negated.is_some() }));
        }
        if c == '['
            && let Some(mark) = after.get(..1).filter(|mark| ":=.".contains(mark))
            && let Some((name, later)) = after[1..].split_once(&format!("{mark}]"))
        {
            let class = class(name).filter(|_| mark == ":");
            members.push(class.ok_or_else(|| format!("[{mark}{name}{mark}] is not a class"))?);
            rest = later.chars();
            continue;
        }
        let first = unescape(c, &mut rest);
        let mut ahead = rest.clone();
        let mut last = first;
        if let (Some('-'), Some(end)) = (ahead.next(), ahead.next().filter(|&end| end != ']')) {
            last = unescape(end, &mut ahead);
            rest = ahead;
        }
        if last < first {
            return Err(format!("the range {first}-{last} runs backwards"));
        }
        members.push(Member::Range(first..=last));
    }
    Ok(None)
}

fn class(name: &str) -> Option<Member> {
    Some(Member::Class(match name {
        "alnum" => |c| c.is_alphabetic() || c.is_ascii_digit(),
        "alpha" => char::is_alphabetic,
        "blank" => |c| matches!(c, ' ' | '\t'),
        "cntrl" => char::is_control,
        "digit" => |c| c.is_ascii_digit(),
        "graph" => |c| !c.is_control() && !c.is_whitespace(),
        "lower" => char::is_lowercase,
        "print" => |c| !c.is_control(),
        "punct" => |c| !c.is_control() && !c.is_whitespace() && !c.is_alphanumeric(),
        "space" => char::is_whitespace,
        "upper" => char::is_uppercase,
        "xdigit" => |c| c.is_ascii_hexdigit(),
        _ => return None,
    }))
}
