//! The options of a [`MultiFinder`], and what can go wrong in building one.

use alloc::sync::Arc;
use core::fmt;

use super::MultiFinder;
use super::boundary::Boundary;
use super::folded;
use super::needles::{Case, Needles, Strings};
use super::searcher::Searcher;
use crate::arch::Cpu;

/// The options of a [`MultiFinder`]. All are off at first. Made by [`MultiFinder::builder`].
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
    whole_words: bool,
}

impl Builder {
    /// Makes `A` to `Z` equal to `a` to `z`. Other bytes match only themselves.
    pub fn ignore_ascii_case(self, yes: bool) -> Self {
        Self { ignore_ascii_case: yes, ..self }
    }

    /// Ignores case in UTF-8, as [`fold_case`](crate::fold_case) defines it. That includes ASCII.
    ///
    /// A match can then differ in length from its needle, and never splits a character. A byte
    /// that is not part of a valid character matches only the same stray byte.
    pub fn ignore_case(self, yes: bool) -> Self {
        Self { ignore_case: yes, ..self }
    }

    /// Keeps only occurrences with no [word character](super::is_word_char) just before or after
    /// them, as `grep -w` does. The text is read as UTF-8, and invalid bytes are not in any word.
    pub fn whole_words(self, yes: bool) -> Self {
        Self { whole_words: yes, ..self }
    }

    /// Copies and prepares `needles`, in time and memory linear in their total length.
    ///
    /// # Errors
    /// If a needle is empty, or the needles pass [`MultiFinder::MAX_NEEDLES`] or
    /// [`MultiFinder::MAX_TOTAL_LEN`].
    pub fn build(
        self,
        needles: impl IntoIterator<Item: AsRef<[u8]>>,
    ) -> Result<MultiFinder, BuildError> {
        let mut strings = Strings::new();
        for needle in needles {
            self.add(&mut strings, needle.as_ref())?;
        }
        Ok(self.finish(strings))
    }

    fn case(self) -> Case {
        match self {
            Self { ignore_case: true, .. } => Case::Unicode,
            Self { ignore_ascii_case: true, .. } => Case::Ascii,
            _ => Case::Exact,
        }
    }

    fn add(self, strings: &mut Strings, needle: &[u8]) -> Result<(), BuildError> {
        let index = strings.len();
        let fits = |len| len <= MultiFinder::MAX_TOTAL_LEN - strings.total_len();
        if needle.is_empty() {
            return Err(BuildError::EmptyNeedle { index });
        } else if index == MultiFinder::MAX_NEEDLES {
            return Err(BuildError::TooManyNeedles);
        } else if !fits(needle.len()) {
            return Err(BuildError::TooLong { index });
        }
        strings.push_with(|bytes| {
            let start = bytes.len();
            match self.case() {
                Case::Unicode => folded::append(bytes, needle, |_, _| {}),
                _ => bytes.extend_from_slice(needle),
            }
            if self.case() != Case::Exact {
                bytes[start..].make_ascii_lowercase();
            }
        });
        // Folding makes a few characters longer.
        if strings.total_len() > MultiFinder::MAX_TOTAL_LEN {
            return Err(BuildError::TooLong { index });
        }
        Ok(())
    }

    fn finish(self, strings: Strings) -> MultiFinder {
        // Valid UTF-8 cannot match part of a character, so only other needles need the check.
        let whole_chars =
            self.ignore_case && strings.iter().any(|s| core::str::from_utf8(s).is_err());
        let boundary = Boundary { whole_words: self.whole_words, whole_chars };
        let needles = Needles::new(strings, self.case(), boundary);
        MultiFinder { searcher: Arc::new(Searcher::new(needles, Cpu::fastest())) }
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
        }
    }
}

impl core::error::Error for BuildError {}
