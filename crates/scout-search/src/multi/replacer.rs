//! Replacing the matches in a text that arrives in chunks.

use alloc::vec::Vec;
use core::fmt;
use std::io::{self, ErrorKind, Write};

use super::feed::{Feed, PART};
use super::finder::MultiFinder;
use super::list::Wanted;
use super::memory::{self, OutOfMemory};
use super::replace::{MOVE_BYTES, ReplaceError, append, replacement_index};

impl MultiFinder {
    /// Starts to replace the matches in a stream. `replacements` has one text for all needles, or one
    /// for each.
    ///
    /// # Errors
    /// If there is another number of replacements, or if memory runs out.
    pub fn replacer(&self, replacements: &[impl AsRef<[u8]>]) -> Result<Replacer, ReplaceError> {
        self.check_count(replacements.len())?;
        let (mut texts, mut bounds) = (Vec::new(), memory::collect([0])?);
        for replacement in replacements {
            memory::extend(&mut texts, replacement.as_ref())?;
            memory::push(&mut bounds, texts.len())?;
        }
        // So that a short one can be copied with a fixed move.
        memory::extend(&mut texts, &[0; MOVE_BYTES])?;
        Ok(Replacer {
            feed: Feed::new(self.list.clone(), Wanted::Matches),
            texts,
            bounds,
            passed: 0,
        })
    }
}

/// Replaces the matches in a text that arrives in chunks. Made by [`MultiFinder::replacer`].
///
/// The output is that of [`replace_all_bytes`](MultiFinder::replace_all_bytes), wherever the chunks
/// are cut. It holds back only text that may still turn out to be part of a match, so a prompt with no
/// newline passes at once. Memory is bounded as for a [`Stream`](super::Stream), and the time is linear
/// however small the chunks are.
///
/// ```
/// let mut replacer = scout_search::MultiFinder::new(["hunter2"])?.replacer(&["***"])?;
/// let mut output = Vec::new();
/// replacer.push(b"login: hun", &mut output)?;
/// assert_eq!(output, b"login: ");
/// replacer.push(b"ter2\n$ h", &mut output)?;
/// assert_eq!(output, b"login: ***\n$ ");
/// replacer.finish(&mut output)?;
/// assert_eq!(output, b"login: ***\n$ h");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Replacer {
    feed: Feed,
    /// Replacement `i` is `texts[bounds[i]..bounds[i + 1]]`.
    texts: Vec<u8>,
    bounds: Vec<usize>,
    /// The stream before this offset has been copied or replaced.
    passed: u64,
}

impl Replacer {
    /// Takes the next chunk, and appends to `output` all that is no longer in doubt.
    ///
    /// # Errors
    /// If memory runs out. The output is then incomplete, and the replacer should be dropped.
    pub fn push(&mut self, chunk: &[u8], output: &mut Vec<u8>) -> Result<(), OutOfMemory> {
        output.try_reserve(chunk.len())?;
        for part in chunk.chunks(PART) {
            self.write_decided(output)?;
            self.feed.reserve(part.len())?;
            self.feed.append(part);
        }
        self.write_decided(output)
    }

    /// Ends the stream, and appends to `output` what was held back.
    ///
    /// # Errors
    /// If memory runs out.
    pub fn finish(mut self, output: &mut Vec<u8>) -> Result<(), OutOfMemory> {
        self.feed.end();
        self.write_decided(output)
    }

    /// Turns it into a writer that passes its output on to `inner`.
    pub fn into_writer<W: Write>(self, inner: W) -> ReplacingWriter<W> {
        ReplacingWriter { replacer: self, inner, output: Vec::new(), written: 0 }
    }

    fn write_decided(&mut self, output: &mut Vec<u8>) -> Result<(), OutOfMemory> {
        while let Some(found) = self.feed.next() {
            // A merged match may come in several that overlap. The first stands for all.
            if found.start >= self.passed {
                self.copy_up_to(found.start, output)?;
                let index = replacement_index(self.bounds.len() - 1, found.needle);
                append(output, &self.texts, self.bounds[index]..self.bounds[index + 1])?;
            }
            self.passed = self.passed.max(found.end);
        }
        if self.passed < self.feed.decided() {
            self.copy_up_to(self.feed.decided(), output)
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    fn copy_up_to(&mut self, end: u64, output: &mut Vec<u8>) -> Result<(), OutOfMemory> {
        let (text, range) = self.feed.text(self.passed..end);
        append(output, text, range)?;
        self.passed = end;
        Ok(())
    }
}

impl fmt::Debug for Replacer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Replacer").finish_non_exhaustive()
    }
}

/// A writer that replaces matches on their way to another. Made by [`Replacer::into_writer`].
///
/// Text that may be the start of a match is held back, even by `flush`, so call
/// [`finish`](Self::finish) at the end. A writer that is just dropped loses that text.
///
/// ```
/// let finder = scout_search::MultiFinder::new(["hunter2"])?;
/// let mut writer = finder.replacer(&["***"])?.into_writer(Vec::new());
/// std::io::copy(&mut &b"it is hunter2, hun"[..], &mut writer)?;
/// assert_eq!(writer.finish()?, b"it is ***, hun");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use = "the end of the text comes from `finish`"]
pub struct ReplacingWriter<W: Write> {
    replacer: Replacer,
    inner: W,
    /// Output that `inner` is yet to take, from `written` on.
    output: Vec<u8>,
    written: usize,
}

impl<W: Write> ReplacingWriter<W> {
    /// The writer that it writes to.
    pub fn get_ref(&self) -> &W {
        &self.inner
    }

    /// Ends the stream, writes what was held back, and gives back the inner writer, flushed.
    ///
    /// # Errors
    /// If the inner writer fails, or memory runs out.
    pub fn finish(mut self) -> io::Result<W> {
        self.replacer.feed.end();
        self.replacer.write_decided(&mut self.output).map_err(|_| ErrorKind::OutOfMemory)?;
        self.flush().map(|()| self.inner)
    }

    fn pass_on(&mut self) -> io::Result<()> {
        while self.written < self.output.len() {
            match self.inner.write(&self.output[self.written..]) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(taken) => self.written += taken,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        self.output.clear();
        self.written = 0;
        Ok(())
    }
}

impl<W: Write> Write for ReplacingWriter<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pass_on()?;
        let part = &bytes[..bytes.len().min(PART)];
        self.replacer.push(part, &mut self.output).map_err(|_| ErrorKind::OutOfMemory)?;
        // The part is taken, so an error now would have it written twice. The output stays, and the
        // next call meets the error again.
        let _ = self.pass_on();
        Ok(part.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.pass_on()?;
        self.inner.flush()
    }
}

impl<W: Write> fmt::Debug for ReplacingWriter<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReplacingWriter").finish_non_exhaustive()
    }
}
