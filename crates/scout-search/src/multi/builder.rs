//! The options of a [`MultiFinder`], and what can go wrong in building one.

use alloc::sync::Arc;
use core::fmt;

use super::finder::MultiFinder;
use super::fold::{Case, Fold, Marks};
use super::list::{List, Options};
use super::matched::MatchKind;
use super::memory::{self, OutOfMemory};
use super::needles::Needles;
use super::strings::Strings;
use super::words::{Boundary, WordRule};
use crate::arch::Cpu;

impl MultiFinder {
    /// Prepares `needles` for exact search.
    ///
    /// # Errors
    /// As for [`Builder::build`].
    pub fn new(needles: impl IntoIterator<Item: AsRef<[u8]>>) -> Result<Self, BuildError> {
        Self::builder().build(needles)
    }

    /// Options for case, accents, whole words and the kind of match.
    pub fn builder() -> Builder {
        Builder::default()
    }
}

/// The options of a [`MultiFinder`]. All are off at first, and any can be mixed. Made by
/// [`MultiFinder::builder`].
///
/// Under the options that read the text as UTF-8, a match can differ in length from its needle, and
/// never splits a character. A byte that is not part of a valid character matches only the same
/// stray byte.
///
/// ```
/// use scout_search::MultiFinder;
///
/// let builder = MultiFinder::builder().ignore_case(true).whole_words(true);
/// let finder = builder.build(["new", "new york"])?;
/// assert_eq!(finder.find(b"NEW YORKER").map(|found| found.range()), Some(0..3));
/// # Ok::<(), scout_search::multi::BuildError>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Builder {
    ignore_ascii_case: bool,
    ignore_case: bool,
    full_case_folding: bool,
    normalize: bool,
    ignore_accents: bool,
    whole_words: bool,
    word_rule: WordRule,
    /// A bit for each of its ASCII characters, and the first that is not ASCII.
    mid_word: (u128, Option<char>),
    match_kind: MatchKind,
    keep_duplicates: bool,
}

impl Builder {
    /// Makes `A` to `Z` equal to `a` to `z`. Other bytes match only themselves.
    pub fn ignore_ascii_case(self, yes: bool) -> Self {
        Self { ignore_ascii_case: yes, ..self }
    }

    /// Ignores case in UTF-8, as [`fold_case`](crate::fold_case) defines it. That includes ASCII.
    pub fn ignore_case(self, yes: bool) -> Self {
        Self { ignore_case: yes, ..self }
    }

    /// Ignores case by Unicode's full folding, under which `ß` also equals `ss`, and `ﬁ` equals `fi`.
    /// Half of such a character matches nothing.
    pub fn full_case_folding(self, yes: bool) -> Self {
        Self { full_case_folding: yes, ..self }
    }

    /// Makes canonically equivalent text equal, such as `é` and `e` with a combining accent.
    ///
    /// A match then never parts a character from the marks of a nonzero combining class that follow
    /// it, nor two characters that compose. So `cafe` is in neither spelling of `café`.
    pub fn normalize(self, yes: bool) -> Self {
        Self { normalize: yes, ..self }
    }

    /// As [`normalize`](Self::normalize), and ignores the marks U+0300 to U+036F and the stroke of a
    /// Latin letter, as in `ø`, `ł` and `đ`. Other marks, such as vowel signs and voicing marks, count.
    /// A match takes in the accents of its last letter.
    ///
    /// ```
    /// let finder = scout_search::MultiFinder::builder().ignore_accents(true).build(["Lodz"])?;
    /// assert_eq!(finder.find_str("in Łódź").map(|found| found.range()), Some(3..10));
    /// # Ok::<(), scout_search::multi::BuildError>(())
    /// ```
    pub fn ignore_accents(self, yes: bool) -> Self {
        Self { ignore_accents: yes, ..self }
    }

    /// Keeps only occurrences with no character of a word just before or after them, as `grep -w`
    /// does. The [`WordRule`] says which those are.
    pub fn whole_words(self, yes: bool) -> Self {
        Self { whole_words: yes, ..self }
    }

    /// Chooses the characters that make up words, and turns [`whole_words`](Self::whole_words) on.
    pub fn word_rule(self, rule: WordRule) -> Self {
        Self { word_rule: rule, whole_words: true, ..self }
    }

    /// Lets these ASCII characters join a word where they stand between its other characters. Unless
    /// there are none, it turns [`whole_words`](Self::whole_words) on.
    ///
    /// ```
    /// let finder = scout_search::MultiFinder::builder().mid_word(".-").build(["a.example"])?;
    /// assert!(finder.is_match("see a.example."));
    /// assert!(!finder.is_match("x-a.example") && !finder.is_match("a.example.org"));
    /// # Ok::<(), scout_search::multi::BuildError>(())
    /// ```
    pub fn mid_word(self, characters: &str) -> Self {
        let bits = characters.bytes().filter(u8::is_ascii).fold(0, |bits, byte| bits | 1 << byte);
        let mid_word = (bits, characters.chars().find(|character| !character.is_ascii()));
        Self { mid_word, whole_words: self.whole_words || !characters.is_empty(), ..self }
    }

    /// Chooses among occurrences that overlap.
    pub fn match_kind(self, kind: MatchKind) -> Self {
        Self { match_kind: kind, ..self }
    }

    /// Makes overlapping searches report each of equal needles, in the order of the list.
    pub fn keep_duplicates(self, yes: bool) -> Self {
        Self { keep_duplicates: yes, ..self }
    }

    /// Copies and prepares `needles`, in time and memory linear in their total length.
    ///
    /// # Errors
    /// If a needle is empty, if the needles pass [`MultiFinder::MAX_NEEDLES`] or
    /// [`MultiFinder::MAX_TOTAL_LEN`], if `mid_word` is not ASCII, or if memory runs out.
    pub fn build(
        self,
        needles: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> Result<MultiFinder, BuildError> {
        if let Some(character) = self.mid_word.1 {
            return Err(BuildError::MidWordNotAscii { character });
        }
        let (mut strings, fold) = (Strings::new()?, self.fold());
        for needle in needles {
            self.add(&mut strings, fold.as_ref(), needle.as_ref())?;
        }
        Ok(self.finish(strings, fold)?)
    }

    fn fold(&self) -> Option<Fold> {
        let case = match self {
            Self { full_case_folding: true, .. } => Case::Full,
            Self { ignore_case: true, .. } => Case::Simple,
            _ => Case::Kept,
        };
        let marks = match self {
            Self { ignore_accents: true, .. } => Marks::Unaccented,
            Self { normalize: true, .. } => Marks::Normalized,
            _ => Marks::Kept,
        };
        Fold::new(case, marks)
    }

    fn ignores_ascii_case(&self) -> bool {
        self.ignore_ascii_case || self.ignore_case || self.full_case_folding
    }

    fn add(
        &self,
        strings: &mut Strings,
        fold: Option<&Fold>,
        needle: &[u8],
    ) -> Result<(), BuildError> {
        let (index, start) = (strings.len(), strings.total_len());
        if needle.is_empty() {
            return Err(BuildError::EmptyNeedle { index });
        } else if index == MultiFinder::MAX_NEEDLES {
            return Err(BuildError::TooManyNeedles);
        } else if needle.len() > MultiFinder::MAX_TOTAL_LEN - start {
            return Err(BuildError::TooLong { index });
        }
        strings.push_with(|bytes| {
            let mut outcome = Ok(());
            let mut append =
                |more: &[u8]| outcome = outcome.and_then(|()| memory::extend(bytes, more));
            match fold {
                Some(fold) => fold.fold_all(needle, append),
                None => append(needle),
            }
            if self.ignores_ascii_case() {
                bytes[start..].make_ascii_lowercase();
            }
            outcome
        })?;
        // Folding makes some characters longer, and drops accents.
        match strings.total_len() {
            len if len == start => Err(BuildError::OnlyAccents { index }),
            ..=MultiFinder::MAX_TOTAL_LEN => Ok(()),
            _ => Err(BuildError::TooLong { index }),
        }
    }

    fn finish(&self, strings: Strings, fold: Option<Fold>) -> Result<MultiFinder, OutOfMemory> {
        // Valid UTF-8 cannot match part of a character, so only other needles need the check.
        let whole_chars =
            fold.is_some() && strings.iter().any(|it| core::str::from_utf8(it).is_err());
        let fold =
            if whole_chars { fold } else { fold.and_then(|fold| fold.narrowed_to(&strings)) };
        let rule = self.whole_words.then_some(self.word_rule);
        let boundary = Boundary { rule, mid_word: self.mid_word.0, whole_chars };
        let may_end = |needle: &[u8], len: usize| {
            !fold.is_some_and(|fold| fold.always_attaches(needle, len))
                && boundary.may_end(needle, len, fold.is_some())
        };
        let needles =
            Needles::new(&strings, self.ignores_ascii_case(), self.keep_duplicates, may_end)?;
        drop(strings);
        let options = Options { fold, boundary, kind: self.match_kind };
        Ok(MultiFinder { list: Arc::new(List::new(needles, options, Cpu::fastest())?) })
    }
}

/// Why a list of needles was refused. Indices count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BuildError {
    /// A needle is empty, and so would match everywhere.
    EmptyNeedle {
        /// The first such needle.
        index: usize,
    },
    /// There are more than [`MultiFinder::MAX_NEEDLES`].
    TooManyNeedles,
    /// The needles hold more than [`MultiFinder::MAX_TOTAL_LEN`] bytes.
    TooLong {
        /// The first needle that does not fit.
        index: usize,
    },
    /// A needle has nothing but accents, which are to be ignored.
    OnlyAccents {
        /// The first such needle.
        index: usize,
    },
    /// [`Builder::mid_word`] was given a character that is not ASCII.
    MidWordNotAscii {
        /// The first such character.
        character: char,
    },
    /// There is not enough memory for the needles.
    OutOfMemory,
}

impl From<OutOfMemory> for BuildError {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EmptyNeedle { index } => write!(f, "the needle at index {index} is empty"),
            Self::TooManyNeedles => {
                write!(f, "there are more needles than the limit of {}", MultiFinder::MAX_NEEDLES)
            }
            Self::TooLong { index } => write!(
                f,
                "the needle at index {index} takes the total length past the limit of {} bytes",
                MultiFinder::MAX_TOTAL_LEN
            ),
            Self::OnlyAccents { index } => {
                write!(f, "the needle at index {index} is empty once its accents are ignored")
            }
            Self::MidWordNotAscii { character } => {
                write!(f, "mid_word must be ASCII, but has {character:?}")
            }
            Self::OutOfMemory => f.write_str("out of memory for the needles"),
        }
    }
}

impl core::error::Error for BuildError {}
