//! Searches of one text for a list of needles, which Ctrl-C can stop.

use pyo3::PyResult;
use scout_search::multi::Replacer;
use scout_search::{Match, MultiFinder};

use crate::memory::{NoMemory, replace_error, try_push};
use crate::signals::Signals;
use crate::utf8::{Measure, count_chars};

/// The slowest search takes under a second for this much. A longer text is searched as a stream,
/// so that signals are heard between its pieces.
const LONGEST_WHOLE: usize = 16 << 20;
const PIECE: usize = 1 << 20;

/// Calls `visit` with each match until it returns false.
#[inline(always)]
fn for_each(
    finder: &MultiFinder,
    text: &[u8],
    overlapping: bool,
    signals: &mut Signals,
    mut visit: impl FnMut(Match) -> Result<bool, NoMemory>,
) -> PyResult<()> {
    if text.len() > LONGEST_WHOLE {
        return for_each_in_pieces(finder, text, overlapping, signals, &mut visit);
    }
    for found in
        if overlapping { finder.find_overlapping_iter(text) } else { finder.find_iter(text) }
    {
        if !visit(found)? {
            break;
        }
        signals.after(1)?;
    }
    Ok(())
}

fn for_each_in_pieces(
    finder: &MultiFinder,
    text: &[u8],
    overlapping: bool,
    signals: &mut Signals,
    visit: &mut impl FnMut(Match) -> Result<bool, NoMemory>,
) -> PyResult<()> {
    let mut stream = if overlapping { finder.stream_overlapping() } else { finder.stream() };
    let mut visit = |Match { start, end, needle }: Match<u64>| {
        visit(Match { start: start as usize, end: end as usize, needle })
    };
    for piece in text.chunks(PIECE) {
        for found in stream.push(piece) {
            if !visit(found)? {
                return Ok(());
            }
            signals.after(1)?;
        }
        signals.after(piece.len())?;
    }
    for found in stream.finish() {
        if !visit(found)? {
            break;
        }
    }
    Ok(())
}

#[inline]
pub fn first(finder: &MultiFinder, text: &[u8], signals: &mut Signals) -> PyResult<Option<Match>> {
    if text.len() <= LONGEST_WHOLE {
        return Ok(finder.find(text));
    }
    let mut first = None;
    for_each_in_pieces(finder, text, false, signals, &mut |found| {
        first = Some(found);
        Ok(false)
    })?;
    Ok(first)
}

#[inline]
pub fn count(finder: &MultiFinder, text: &[u8], signals: &mut Signals) -> PyResult<usize> {
    if text.len() <= LONGEST_WHOLE {
        return Ok(finder.count(text));
    }
    let mut count = 0;
    for_each_in_pieces(finder, text, false, signals, &mut |_| {
        count += 1;
        Ok(true)
    })?;
    Ok(count)
}

/// Adds the matches to `all`, with offsets in `measure`.
pub fn all(
    finder: &MultiFinder,
    (text, measure): (&[u8], Measure),
    overlapping: bool,
    all: &mut Vec<Match>,
    signals: &mut Signals,
) -> PyResult<()> {
    let before = all.len();
    for_each(finder, text, overlapping, signals, |found| try_push(all, found).map(|()| true))?;
    if measure == Measure::Chars {
        to_chars(&mut all[before..], text)?;
    }
    Ok(())
}

/// Adds the index of each match's needle to `needles`.
pub fn needles(
    finder: &MultiFinder,
    text: &[u8],
    needles: &mut Vec<u32>,
    signals: &mut Signals,
) -> PyResult<()> {
    let add = |found: Match| try_push(needles, found.needle as u32).map(|()| true);
    for_each(finder, text, false, signals, add)
}

/// Adds `text` to `output`, with its matches replaced.
#[inline]
pub fn replace(
    finder: &MultiFinder,
    text: &[u8],
    replacements: &[impl AsRef<[u8]>],
    output: &mut Vec<u8>,
    signals: &mut Signals,
) -> PyResult<()> {
    if text.len() <= LONGEST_WHOLE {
        return finder.replace_all_bytes_into(text, replacements, output).map_err(replace_error);
    }
    let mut replacer = finder.replacer(replacements).map_err(replace_error)?;
    push_in_pieces(&mut replacer, text, output, signals)?;
    Ok(replacer.finish(output).map_err(NoMemory::from)?)
}

pub fn push_in_pieces(
    replacer: &mut Replacer,
    text: &[u8],
    output: &mut Vec<u8>,
    signals: &mut Signals,
) -> PyResult<()> {
    text.chunks(PIECE).try_for_each(|piece| {
        replacer.push(piece, output).map_err(NoMemory::from)?;
        signals.after(piece.len())
    })
}

/// Makes offsets count characters. The matches must be in the order of their starts.
pub fn to_chars(matches: &mut [Match], text: &[u8]) -> Result<(), NoMemory> {
    // To count the characters of each long match would not be linear where they overlap. So those
    // use a table of how many come before each multiple of this.
    const STEP: usize = 256;
    let (mut chars_before, mut byte, mut start) = (Vec::new(), 0, 0);
    for found in matches {
        start += count_chars(&text[byte..], found.start - byte);
        byte = found.start;
        let end = if found.end - byte < STEP {
            start + count_chars(&text[byte..], found.end - byte)
        } else {
            while chars_before.len() <= found.end / STEP {
                let last = chars_before.len().saturating_sub(1) * STEP;
                let count =
                    chars_before.last().map_or(0, |it| it + count_chars(&text[last..], STEP));
                try_push(&mut chars_before, count)?;
            }
            let (step, rest) = (found.end / STEP, found.end % STEP);
            chars_before[step] + count_chars(&text[step * STEP..], rest)
        };
        (found.start, found.end) = (start, end);
    }
    Ok(())
}
