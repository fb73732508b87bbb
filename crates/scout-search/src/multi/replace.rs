//! Replacing the matches in a slice.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::finder::MultiFinder;
use super::matched::Match;
use super::memory::{self, OutOfMemory};

pub const MOVE_BYTES: usize = 32;

/// Why text could not be replaced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReplaceError {
    /// There is neither one replacement for all needles, nor one for each.
    WrongCount {
        /// How many were given.
        replacements: usize,
        /// How many needles the list has.
        needles: usize,
    },
    /// There is not enough memory for the output.
    OutOfMemory,
}

impl From<OutOfMemory> for ReplaceError {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

impl fmt::Display for ReplaceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::WrongCount { replacements, needles } => write!(
                f,
                "there are {replacements} replacements for {needles} needles: give one for all, or one for each"
            ),
            Self::OutOfMemory => f.write_str("out of memory for the replaced text"),
        }
    }
}

impl core::error::Error for ReplaceError {}

/// Which of `count` replacements is that of `needle`: the only one, or else its own.
#[inline(always)]
pub fn replacement_index(count: usize, needle: usize) -> usize {
    needle.min(count - 1)
}

/// Appends `text[range]`. Between dense matches that is a few bytes, for which a fixed move is much
/// faster than a call, whose branch on the length is mispredicted (`multi-replace`, dense).
#[inline(always)]
pub fn append(output: &mut Vec<u8>, text: &[u8], range: Range<usize>) -> Result<(), OutOfMemory> {
    let Range { start, end } = range;
    let len = output.len() + (end - start);
    match text[start..].first_chunk::<MOVE_BYTES>() {
        Some(bytes)
            if end - start <= MOVE_BYTES && output.capacity() - output.len() >= MOVE_BYTES =>
        {
            output.extend_from_slice(bytes);
            output.truncate(len);
            Ok(())
        }
        _ => memory::extend(output, &text[start..end]),
    }
}

impl MultiFinder {
    pub(super) fn check_count(&self, replacements: usize) -> Result<(), ReplaceError> {
        let needles = self.patterns_len();
        match replacements == 1 || replacements == needles {
            true => Ok(()),
            false => Err(ReplaceError::WrongCount { replacements, needles }),
        }
    }

    /// A copy of `haystack` with each match replaced. `replacements` has one text for all needles,
    /// or one for each.
    ///
    /// ```
    /// let finder = scout_search::MultiFinder::new(["cat", "dog"])?;
    /// assert_eq!(finder.replace_all("cat and dog", &["***"])?, "*** and ***");
    /// assert_eq!(finder.replace_all("cat and dog", &["dog", "cat"])?, "dog and cat");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If there is another number of replacements, or if memory runs out.
    pub fn replace_all(
        &self,
        haystack: &str,
        replacements: &[impl AsRef<str>],
    ) -> Result<String, ReplaceError> {
        let mut output = String::new();
        self.replace_all_into(haystack, replacements, &mut output).map(|()| output)
    }

    /// [`replace_all`](Self::replace_all) for bytes.
    ///
    /// # Errors
    /// As for `replace_all`.
    pub fn replace_all_bytes(
        &self,
        haystack: &[u8],
        replacements: &[impl AsRef<[u8]>],
    ) -> Result<Vec<u8>, ReplaceError> {
        let mut output = Vec::new();
        self.replace_all_bytes_into(haystack, replacements, &mut output).map(|()| output)
    }

    /// Appends what [`replace_all`](Self::replace_all) gives to `output`.
    ///
    /// # Errors
    /// As for `replace_all`. `output` may then have gained part of the text.
    pub fn replace_all_into(
        &self,
        haystack: &str,
        replacements: &[impl AsRef<str>],
        output: &mut String,
    ) -> Result<(), ReplaceError> {
        self.check_count(replacements.len())?;
        output.try_reserve(haystack.len()).map_err(OutOfMemory::from)?;
        let mut append = |text: &str| {
            output.try_reserve(text.len())?;
            output.push_str(text);
            Ok::<_, OutOfMemory>(())
        };
        let mut copied = 0;
        for found in self.find_iter_str(haystack) {
            append(&haystack[copied..found.start])?;
            append(replacements[replacement_index(replacements.len(), found.needle)].as_ref())?;
            copied = found.end;
        }
        Ok(append(&haystack[copied..])?)
    }

    /// [`replace_all_into`](Self::replace_all_into) for bytes.
    ///
    /// # Errors
    /// As for `replace_all_into`.
    pub fn replace_all_bytes_into(
        &self,
        haystack: &[u8],
        replacements: &[impl AsRef<[u8]>],
        output: &mut Vec<u8>,
    ) -> Result<(), ReplaceError> {
        self.check_count(replacements.len())?;
        output.try_reserve(haystack.len()).map_err(OutOfMemory::from)?;
        let mut copied = 0;
        for found in self.find_iter(haystack) {
            append(output, haystack, copied..found.start)?;
            let replacement = &replacements[replacement_index(replacements.len(), found.needle)];
            memory::extend(output, replacement.as_ref())?;
            copied = found.end;
        }
        Ok(memory::extend(output, &haystack[copied..])?)
    }

    /// Appends `haystack` to `output`, but lets `replace` write in place of each match. It is given
    /// the match and its text. Once it returns false, the rest is copied as it is.
    ///
    /// ```
    /// let (finder, mut output) = (scout_search::MultiFinder::new(["cat", "mouse"])?, String::new());
    /// finder.replace_all_with("cat and mouse", &mut output, |_, text, output| {
    ///     output.extend(text.chars().map(|_| '*'));
    ///     true
    /// });
    /// assert_eq!(output, "*** and *****");
    /// # Ok::<(), scout_search::multi::BuildError>(())
    /// ```
    pub fn replace_all_with(
        &self,
        haystack: &str,
        output: &mut String,
        mut replace: impl FnMut(&Match, &str, &mut String) -> bool,
    ) {
        let mut copied = 0;
        for found in self.find_iter_str(haystack) {
            output.push_str(&haystack[copied..found.start]);
            copied = found.end;
            if !replace(&found, &haystack[found.range()], output) {
                break;
            }
        }
        output.push_str(&haystack[copied..]);
    }

    /// [`replace_all_with`](Self::replace_all_with) for bytes.
    pub fn replace_all_with_bytes(
        &self,
        haystack: &[u8],
        output: &mut Vec<u8>,
        mut replace: impl FnMut(&Match, &[u8], &mut Vec<u8>) -> bool,
    ) {
        let mut copied = 0;
        for found in self.find_iter(haystack) {
            output.extend_from_slice(&haystack[copied..found.start]);
            copied = found.end;
            if !replace(&found, &haystack[found.range()], output) {
                break;
            }
        }
        output.extend_from_slice(&haystack[copied..]);
    }
}
