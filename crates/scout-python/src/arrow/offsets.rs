//! The plain and large layouts, whose rows are searched in passes over their one buffer.

use std::fmt::Display;

use scout_search::{Finder, Offset};

use super::Malformed;

/// A batch's offsets stay in the cache.
const BATCH_ROWS: usize = 8192;

/// Calls `found` with each row that has a match.
///
/// The library checks offsets once and then relies on them, while a column may wrap an array that
/// another thread writes to. So it gets a copy, which is also aligned.
pub fn search<const BYTES: usize, O: Offset + Display>(
    finder: &Finder,
    values: &[u8],
    offsets: &[[u8; BYTES]],
    decode: impl Fn([u8; BYTES]) -> O,
    mut found: impl FnMut(usize),
) -> Result<(), Malformed> {
    let mut batch = Vec::new();
    for first in (0..offsets.len().saturating_sub(1)).step_by(BATCH_ROWS) {
        batch.clear();
        batch.extend(offsets[first..].iter().take(BATCH_ROWS + 1).map(|&bytes| decode(bytes)));
        let rows = finder.rows_containing(values, &batch).map_err(|error| {
            let (index, offset) = (first + error.index(), batch[error.index()]);
            Malformed(format!("offsets[{index}] is {offset}: out of order, or outside its buffer"))
        })?;
        rows.for_each(|row| found(first + row));
    }
    Ok(())
}
