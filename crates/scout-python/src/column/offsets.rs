//! The layouts whose rows lie end to end in one buffer.

use pyo3::PyResult;

use super::question::{Batch, Question};
use super::reader::{BATCH_ROWS, Reader};
use crate::arrow::malformed;

/// Adds the answers for the rows of `values`, which `offsets` bound.
///
/// A column may wrap an array that another thread writes to. So each offset is read once, into a
/// copy that is then checked.
pub fn search<const BYTES: usize, O: Into<i64>, Q: Question>(
    reader: &mut Reader<Q>,
    values: &[u8],
    offsets: &[[u8; BYTES]],
    decode: impl Fn([u8; BYTES]) -> O,
) -> PyResult<()> {
    let mut copy = Vec::<i64>::new();
    let mut relative = Vec::new();
    for first in (0..offsets.len().saturating_sub(1)).step_by(BATCH_ROWS) {
        let part = &offsets[first..offsets.len().min(first + BATCH_ROWS + 1)];
        copy.resize(part.len(), 0);
        for (offset, &bytes) in copy.iter_mut().zip(part) {
            *offset = decode(bytes).into();
        }
        check(&copy, values.len()).map_err(|index| {
            let (index, offset) = (first + index, copy[index]);
            malformed(format!("offsets[{index}] is {offset}: out of order, or outside its buffer"))
        })?;
        let (start, end) = (copy[0] as usize, copy[copy.len() - 1] as usize);
        if Batch::is_worth_a_pass(copy.len() - 1, end - start) {
            relative.resize(copy.len(), 0);
            for (relative, &offset) in relative.iter_mut().zip(&copy) {
                *relative = (offset as usize - start) as u32;
            }
            reader.add_batch(Batch {
                values: &values[start..end],
                offsets: &relative,
                measure: reader.measure,
            })?;
        } else {
            for row in copy.windows(2) {
                reader.add_row(&values[row[0] as usize..row[1] as usize])?;
            }
        }
    }
    Ok(())
}

/// Fails with the place of the first offset that is out of order, or not within `len`.
#[inline(always)]
fn check(offsets: &[i64], len: usize) -> Result<(), usize> {
    let rows = offsets.iter().zip(&offsets[1..]);
    // Baseline x86-64 has no 64-bit vector comparison, but can gather sign bits.
    let signs =
        rows.fold(offsets[0], |signs, (&start, &end)| signs | end | end.wrapping_sub(start));
    if signs >= 0 && offsets[offsets.len() - 1] <= len as i64 {
        return Ok(());
    }
    let least = |index: usize| if index == 0 { 0 } else { offsets[index - 1] };
    let is_bad = |&index: &usize| !(least(index)..=len as i64).contains(&offsets[index]);
    Err((0..offsets.len()).find(is_bad).unwrap_or(0))
}
