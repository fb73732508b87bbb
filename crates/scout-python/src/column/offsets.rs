//! The layouts whose rows lie end to end in one buffer.
//!
//! A column may wrap an array that another thread writes to. So an offset is checked only after it
//! has been copied.

use pyo3::PyResult;

use super::question::{Batch, Question};
use super::reader::{BATCH_ROWS, Reader};
use crate::arrow::malformed;

/// Adds the answers for the rows of `values`, which `offsets` bound.
pub fn search<const BYTES: usize, O: Into<i64>, Q: Question>(
    reader: &mut Reader<Q>,
    values: &[u8],
    offsets: &[[u8; BYTES]],
    decode: impl Fn([u8; BYTES]) -> O,
) -> PyResult<()> {
    let read = |index: usize, least: usize| {
        let offset = decode(offsets[index]).into();
        usize::try_from(offset).ok().filter(|it| (least..=values.len()).contains(it)).ok_or_else(
            || {
                malformed(format!(
                    "offsets[{index}] is {offset}: out of order, or outside its buffer"
                ))
            },
        )
    };
    let (mut start, mut relative) = (read(0, 0)?, vec![0; offsets.len().min(BATCH_ROWS + 1)]);
    for first in (1..offsets.len()).step_by(BATCH_ROWS) {
        let ends = &offsets[first..offsets.len().min(first + BATCH_ROWS)];
        let (relative, mut all_bits) = (&mut relative[..=ends.len()], 0);
        for (relative, &end) in relative[1..].iter_mut().zip(ends) {
            let distance = decode(end).into().wrapping_sub(start as i64);
            (*relative, all_bits) = (distance as u32, all_bits | distance);
        }
        let ascend = relative.iter().zip(&relative[1..]).fold(true, |all, (a, b)| all & (a <= b));
        let len = relative[ends.len()] as usize;
        // A 32-bit distance that has wrapped is too long for the values, so it needs no other test.
        let all_fit = BYTES == 4 || all_bits >> 32 == 0;
        let is_batch = ascend && all_fit && Batch::is_worth_a_pass(ends.len(), len);
        if let Some(values) = values[start..].get(..len).filter(|_| is_batch) {
            reader.add_batch(Batch { values, offsets: relative, measure: reader.measure })?;
            start += len;
            continue;
        }
        for index in first..first + ends.len() {
            let end = read(index, start)?;
            reader.add_row(&values[start..end])?;
            start = end;
        }
    }
    Ok(())
}
