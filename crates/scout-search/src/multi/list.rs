//! A list of needles with its options, prepared for searches. Clones of a finder share one.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::sync::atomic::AtomicU8;
use core::sync::atomic::Ordering::Relaxed;

use super::find::{Method, Searcher};
use super::fold::{Case, Fold};
use super::matched::{Match, MatchKind};
use super::memory::{self, OutOfMemory};
use super::needles::{Id, NO_NEEDLE, Needles};
use super::words::{Boundary, WordRule};
use crate::arch::Cpu;
use crate::engine::{self, Plan};
use crate::kernel::Forward;
use crate::{ByteSet, CaselessFinder};

/// `CaselessFinder` cannot report a lack of memory, so it takes only needles for which it needs little.
const MAX_CASELESS_LEN: usize = 256;

#[derive(Clone, Copy)]
pub struct Options {
    pub fold: Option<Fold>,
    pub boundary: Boundary,
    pub kind: MatchKind,
}

/// What a search is asked for.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    /// One match, of any kind.
    Any,
    /// The first match.
    First,
    /// The matches of the list's kind.
    Matches,
    /// Every occurrence that the word rule allows.
    Overlapping,
    /// The longest needle at each start, whatever the word rule.
    Starts,
}

/// A simpler search that gives the same matches, where they do not overlap.
pub enum Shortcut {
    None,
    /// The cursor alone, with no folding and no choosing.
    Plain,
    One(Plan),
    Caseless(Box<CaselessFinder<'static>>),
    /// With the index of the needle that each byte is.
    Bytes(ByteSet, Box<[u32; 256]>),
}

impl Shortcut {
    /// The first match from `from` on, if this is another finder.
    #[inline(always)]
    pub fn first(&self, needles: &Needles, haystack: &[u8], from: usize) -> Option<Match> {
        let rest = &haystack[from..];
        let (start, len, needle) = match self {
            Self::None | Self::Plain => return None,
            Self::One(plan) => {
                (engine::first::<Forward>(rest, needles.bytes(0), *plan)?, needles.longest, 0)
            }
            Self::Caseless(finder) => {
                finder.find(rest).map(|range| (range.start, range.len(), 0))?
            }
            Self::Bytes(set, indices) => set
                .find(rest)
                .map(|start| (start, 1, indices[usize::from(rest[start])] as usize))?,
        };
        Some(Match { start: from + start, end: from + start + len, needle })
    }
}

pub struct List {
    pub searcher: Searcher,
    pub options: Options,
    pub shortcut: Shortcut,
    /// Whether every occurrence is a match unless it overlaps another, in the haystack as it is.
    pub is_plain: bool,
    /// 0 until that is first asked, and then 1 for no and 2 for yes.
    is_text: AtomicU8,
    /// For leftmost-first, the earliest in the list of each needle and its `shorter` ones.
    pub earliest: Vec<Id>,
    /// Whether any needle has this byte of a folded text.
    alphabet: [bool; 256],
}

impl List {
    pub fn new(needles: Needles, options: Options, cpu: Cpu) -> Result<Self, OutOfMemory> {
        let mut listed = [false; 256];
        needles.all_bytes().iter().for_each(|&byte| listed[usize::from(byte)] = true);
        let mut list = Self {
            options,
            shortcut: Shortcut::None,
            is_plain: options.fold.is_none() && options.boundary.is_free(),
            is_text: AtomicU8::new(0),
            earliest: match options.kind {
                MatchKind::LeftmostFirst => earliest(&needles)?,
                _ => Vec::new(),
            },
            alphabet: core::array::from_fn(|byte| {
                listed[usize::from(needles.as_listed(byte as u8))]
            }),
            searcher: Searcher::new(needles, cpu)?,
        };
        list.shortcut = list.find_shortcut().unwrap_or(Shortcut::None);
        Ok(list)
    }

    #[inline(always)]
    pub fn needles(&self) -> &Needles {
        &self.searcher.needles
    }

    /// Whether any needle has this byte of a folded text.
    #[inline(always)]
    pub fn has_byte(&self, byte: u8) -> bool {
        self.alphabet[usize::from(byte)]
    }

    /// Whether all needles are UTF-8, so that no match in a `str` splits a character. Only searches
    /// of a `str` ask, so building does not pay for it.
    #[inline]
    pub fn is_text(&self) -> bool {
        if self.is_text.load(Relaxed) == 0 {
            let is_text = self.needles().iter().all(|needle| core::str::from_utf8(needle).is_ok());
            self.is_text.store(1 + u8::from(is_text), Relaxed);
        }
        self.is_text.load(Relaxed) == 2
    }

    /// The shortcut, if it gives what is `wanted`. With `is_str`, no match may split a character.
    #[inline(always)]
    pub fn shortcut_for(&self, wanted: Wanted, is_str: bool) -> &Shortcut {
        let serves = match wanted {
            Wanted::Any | Wanted::First | Wanted::Matches => true,
            Wanted::Overlapping | Wanted::Starts => {
                self.needles().longest == 1 && !self.needles().keeps_duplicates()
            }
        };
        if serves && (!is_str || self.is_text()) { &self.shortcut } else { &Shortcut::None }
    }

    fn find_shortcut(&self) -> Option<Shortcut> {
        let (needles, Options { fold, boundary, kind }) = (self.needles(), self.options);
        match self.searcher.method {
            Method::Engine(_) if kind == MatchKind::Merged || !boundary.is_free() => None,
            Method::Engine(plan) if self.is_plain => Some(Shortcut::One(plan)),
            Method::Engine(_) => {
                fold.filter(|fold| fold.case == Case::Simple && !fold.normalizes())?;
                let needle = Some(needles.bytes(0)).filter(|it| it.len() <= MAX_CASELESS_LEN)?;
                let finder = CaselessFinder::new(needle).with_backend(self.searcher.cpu.backend());
                Some(Shortcut::Caseless(Box::new(finder.ok()?.into_owned())))
            }
            Method::Many { .. } if self.is_plain && needles.longest == 1 => {
                let (mut indices, mut members, mut count) = ([0; 256], [0; 256], 0);
                for byte in (0..=u8::MAX).filter(|&byte| self.has_byte(byte)) {
                    let id = needles.narrow(needles.ids(), 0, byte).start;
                    (indices[usize::from(byte)], members[count]) = (needles.get(id).index, byte);
                    count += 1;
                }
                let set = ByteSet::new(&members[..count]).with_backend(self.searcher.cpu.backend());
                Some(Shortcut::Bytes(
                    set.ok()?,
                    memory::collect(indices).ok()?.into_boxed_slice().try_into().ok()?,
                ))
            }
            Method::Many { .. } => {
                (self.is_plain && kind == MatchKind::LeftmostLongest).then_some(Shortcut::Plain)
            }
        }
    }

    /// Whether a start that follows any letter of the folded text is inside a word.
    #[inline(always)]
    pub fn skips_inside_words(&self) -> bool {
        self.options.boundary.rule.is_some_and(|rule| rule != WordRule::Ascii)
    }

    pub fn memory_usage(&self) -> usize {
        let shortcut = match &self.shortcut {
            Shortcut::None | Shortcut::Plain | Shortcut::One(_) => 0,
            Shortcut::Caseless(finder) => size_of::<CaselessFinder>() + finder.memory_usage(),
            Shortcut::Bytes(_, indices) => size_of_val(&**indices),
        };
        size_of::<Self>() + self.searcher.memory_usage() + memory::usage(&self.earliest) + shortcut
    }
}

fn earliest(needles: &Needles) -> Result<Vec<Id>, OutOfMemory> {
    let mut earliest: Vec<Id> = memory::with_capacity(needles.ids().len())?;
    for id in needles.ids() {
        // A prefix sorts before its needle, so it has its answer.
        let shorter = needles.get(id).shorter;
        let other = if shorter == NO_NEEDLE { id } else { earliest[shorter as usize] };
        earliest.push(if needles.get(other).index < needles.get(id).index { other } else { id });
    }
    Ok(earliest)
}
