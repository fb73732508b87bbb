//! The view layout, turned back into offsets wherever its rows lie end to end.
//!
//! Most columns are written that way. Other rows are copied end to end, since one pass over a
//! buffer is several times faster than a search of each row.

use pyo3::PyResult;

use super::question::{Batch, Question};
use super::reader::{BATCH_ROWS, Reader};
use crate::arrow::{LONGEST_INLINE, Validity, View, malformed};
use crate::prefetch::prefetch;
use crate::utf8::Measure;

/// Fewer rows do not repay the start of a pass.
const SHORTEST_RUN: usize = 16;
/// After a run that is too short, this many rows are copied before another is looked for.
const SCATTERED_ROWS: usize = 256;
/// Scattered rows are fetched this far ahead, so that they come from memory together.
const ROWS_AHEAD: usize = 32;

/// A view's length, buffer and offset. Negative ones come out too large for any buffer.
#[inline(always)]
fn fields(view: &View) -> [usize; 3] {
    [0, 2, 3].map(|index| i32::from_ne_bytes(view[index]) as usize)
}

/// A row's bytes. `None` if they are not within a buffer.
#[inline(always)]
fn bytes<'a>(buffers: &[&'a [u8]], view: &'a View) -> Option<&'a [u8]> {
    match fields(view) {
        [len @ ..=LONGEST_INLINE, ..] => Some(&view[1..].as_flattened()[..len]),
        [len, buffer, offset] => buffers.get(buffer)?.get(offset..)?.get(..len),
    }
}

/// Adds the answers for `views`.
pub fn search<Q: Question>(
    reader: &mut Reader<Q>,
    buffers: &[&[u8]],
    views: &[View],
    validity: &Validity,
) -> PyResult<()> {
    let (mut offsets, mut inline, mut first) = (vec![0; BATCH_ROWS + 1], Inline::default(), 0);
    while first < views.len() {
        let run = Run::at_start_of(buffers, &views[first..], &mut offsets);
        let buffer = buffers.get(run.buffer).copied().unwrap_or_default();
        let values = buffer.get(run.start..run.end).filter(|values| {
            // Inline rows are searched apart, and a list cannot be put in its place afterwards.
            let is_in_order = !run.has_inline_text || Q::NO_MATCH.is_some();
            is_in_order
                && run.rows >= SHORTEST_RUN
                && Batch::is_worth_a_pass(run.rows, values.len())
        });
        let rows = if values.is_some() { run.rows } else { run.rows.max(SCATTERED_ROWS) };
        let part = &views[first..views.len().min(first + rows)];
        if let Some(values) = values {
            reader.add_batch(Batch {
                values,
                offsets: &offsets[..=rows],
                measure: reader.measure,
            })?;
            if run.has_inline_text {
                let (batch, places) = inline.gather(part, reader.measure);
                reader.correct_last(rows, batch, places)?;
            }
        } else {
            for (row, view) in (first..).zip(part) {
                if let Some(text) = views.get(row + ROWS_AHEAD).and_then(|it| bytes(buffers, it)) {
                    prefetch(text, 0);
                    prefetch(text, text.len().wrapping_sub(1));
                }
                // The view of a null row may hold anything.
                let text = bytes(buffers, view).or_else(|| validity.is_null(row).then_some(&[]));
                let outside = || malformed(format!("row {row} of a chunk lies outside its buffer"));
                reader.add_row(text.ok_or_else(outside)?)?;
            }
        }
        first += part.len();
    }
    Ok(())
}

/// Consecutive rows, each of which is inline or follows the one before in `buffer`.
struct Run {
    rows: usize,
    buffer: usize,
    start: usize,
    end: usize,
    has_inline_text: bool,
}

impl Run {
    /// Also writes the run's `offsets`, from 0, in which an inline row is empty.
    #[inline(always)]
    fn at_start_of(buffers: &[&[u8]], views: &[View], offsets: &mut [u32]) -> Self {
        let views = &views[..views.len().min(BATCH_ROWS)];
        let leader = views.iter().map(fields).find(|&[len, ..]| len > LONGEST_INLINE);
        let [_, buffer, start] = leader.unwrap_or_default();
        let text = buffers.get(buffer).copied().unwrap_or_default();
        let (mut rows, mut end, mut inline_lens) = (0, start as u64, 0);
        for (view, offset) in views.iter().zip(&mut offsets[1..]) {
            let [len, _, its_buffer, its_start] = view.map(|it| u64::from(u32::from_ne_bytes(it)));
            // Inline and other rows can alternate at random, so this has no branch between them.
            let outside = if len > LONGEST_INLINE as u64 { u64::MAX } else { 0 };
            if outside & ((its_buffer ^ buffer as u64) | (its_start ^ end)) != 0 {
                break;
            }
            prefetch(text, end as usize);
            end = end.wrapping_add(len & outside);
            *offset = end.wrapping_sub(start as u64) as u32;
            inline_lens |= len & !outside;
            rows += 1;
        }
        let end = usize::try_from(end).unwrap_or(usize::MAX);
        Self { rows, buffer, start, end, has_inline_text: inline_lens != 0 }
    }
}

/// Room for the inline rows of a run.
#[derive(Default)]
struct Inline {
    values: Vec<u8>,
    offsets: Vec<u32>,
    places: Vec<u32>,
}

impl Inline {
    /// The inline rows end to end, and the place of each among `views`.
    fn gather(&mut self, views: &[View], measure: Measure) -> (Batch<'_>, &[u32]) {
        self.values.resize(BATCH_ROWS * LONGEST_INLINE, 0);
        self.offsets.resize(BATCH_ROWS + 1, 0);
        self.places.resize(BATCH_ROWS, 0);
        let (values, offsets) = (&mut self.values[..], &mut self.offsets[..]);
        let (mut rows, mut end) = (0, 0);
        // Each row is written, and then kept or not, so that no branch depends on it.
        for (place, view) in (0..).zip(views) {
            let [len, ..] = fields(view);
            values[end..end + LONGEST_INLINE].copy_from_slice(view[1..].as_flattened());
            end += if len <= LONGEST_INLINE { len } else { 0 };
            (offsets[rows + 1], self.places[rows]) = (end as u32, place);
            rows += usize::from(len <= LONGEST_INLINE);
        }
        (
            Batch { values: &values[..end], offsets: &offsets[..=rows], measure },
            &self.places[..rows],
        )
    }
}
