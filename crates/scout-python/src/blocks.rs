//! For `scout_search.dask`: the matches of each needle in one block of a file.
//!
//! A match at the end of the block before can overlap a needle's first occurrence here, and so
//! shift the later ones that overlap in turn. Those occurrences are the needle's *head*. They are
//! reported apart, to be settled once the block before is known, so no block is read twice.

use std::collections::TryReserveError;
use std::sync::{Mutex, PoisonError};

use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use scout_search::{Finder, MultiFinder};

use crate::memory::{ensure_room, ensure_room_to_build, with_fallback};

/// Needles that are distinct and not empty.
#[pyclass(frozen, module = "scout_search._native", name = "_BlockSearcher")]
pub struct BlockSearcher {
    needles: Needles,
    locates: bool,
    overlapping: bool,
    /// Zeroed tables, to map each needle to its tally. They are used again, so that a block's cost
    /// does not grow with the list.
    spare_slots: Mutex<Vec<Vec<u32>>>,
}

enum Needles {
    One { needle: Vec<u8>, ignore_ascii_case: bool },
    Many { finder: MultiFinder, count: usize },
}

/// Dicts by the needle's index: counts, offsets, heads and resumes. `_blocks.py` describes them.
type Report<'py> = (Bound<'py, PyDict>, Bound<'py, PyDict>, Bound<'py, PyDict>, Bound<'py, PyDict>);

#[pymethods]
impl BlockSearcher {
    /// `joined` holds the needles end to end.
    #[new]
    fn new(
        py: Python<'_>,
        joined: &[u8],
        lengths: Vec<usize>,
        ignore_ascii_case: bool,
        locates: bool,
        overlapping: bool,
    ) -> PyResult<Self> {
        let needles = if lengths.len() == 1 && !joined.is_empty() {
            ensure_room(joined.len(), 1)?;
            Needles::One { needle: joined.to_vec(), ignore_ascii_case }
        } else {
            ensure_room_to_build(lengths.len(), joined.len())?;
            let mut rest = joined;
            let each = lengths.iter().map(|&len| rest.split_off(..len).unwrap_or_default());
            let builder = MultiFinder::builder().ignore_ascii_case(ignore_ascii_case);
            let finder = py.detach(|| builder.build(each)).map_err(|error| {
                PyValueError::new_err(format!("{error}; search for the list in parts"))
            })?;
            Needles::Many { finder, count: lengths.len() }
        };
        Ok(Self { needles, locates, overlapping, spare_slots: Mutex::default() })
    }

    /// Searches `data`, which lies at `start` in its file, for matches that start before `stop`.
    fn search<'py>(
        &self,
        py: Python<'py>,
        data: &[u8],
        start: u64,
        stop: u64,
    ) -> PyResult<Report<'py>> {
        let tally = || with_fallback(|| Ok(self.tally(data, start, stop)?));
        let tallies = py.detach(tally).map_err(|_| {
            PyMemoryError::new_err("not enough memory; pass a smaller blocksize, or fewer needles")
        })?;
        let [counts, offsets, heads, resumes] = [(); 4].map(|()| PyDict::new(py));
        for tally in tallies {
            if self.locates {
                let bytes = PyBytes::new_with(py, tally.offsets.len(), |bytes| {
                    bytes.copy_from_slice(&tally.offsets);
                    Ok(())
                });
                offsets.set_item(tally.needle, bytes?)?;
            } else {
                counts.set_item(tally.needle, tally.count)?;
            }
            if !tally.head.is_empty() {
                let head = match self.locates {
                    true => tally.head.iter().map(|run| (run.first, run.last, run.step)).collect(),
                    false => tally.outcomes(start),
                };
                heads.set_item(tally.needle, head)?;
            }
            if tally.count > 0 && tally.resume > stop {
                resumes.set_item(tally.needle, tally.resume)?;
            }
        }
        Ok((counts, offsets, heads, resumes))
    }
}

impl BlockSearcher {
    /// A tally for each needle that occurs.
    fn tally(&self, data: &[u8], start: u64, stop: u64) -> Result<Vec<Tally>, TryReserveError> {
        match &self.needles {
            Needles::One { needle, ignore_ascii_case } => {
                let finder = Finder::new(&needle[..]);
                let finder = if *ignore_ascii_case { finder.ignore_ascii_case() } else { finder };
                let mut tally = Tally::new(0, needle.len());
                let reach = (2 * (needle.len() - 1)).min(data.len());
                let is_at_a_seam = finder.find(&data[..reach]).is_some()
                    || finder.find(&data[data.len() - reach..]).is_some();
                if self.locates || is_at_a_seam {
                    for offset in finder.find_overlapping_iter(data) {
                        self.add(&mut tally, start, start + offset as u64)?;
                    }
                } else {
                    // Counting takes dense matches a vector at a time.
                    tally.count = finder.count(data) as u64;
                }
                Ok(vec![tally])
            }
            Needles::Many { finder, count } => {
                let spare = || self.spare_slots.lock().unwrap_or_else(PoisonError::into_inner);
                let slots = spare().pop();
                let mut slots = slots.unwrap_or_else(|| vec![0; *count]);
                let mut tallies = Vec::new();
                for found in finder.find_overlapping_iter(data) {
                    let offset = start + found.start as u64;
                    if offset >= stop {
                        break;
                    }
                    let slot = &mut slots[found.needle];
                    if *slot == 0 {
                        tallies.try_reserve(1)?;
                        tallies.push(Tally::new(found.needle, found.end - found.start));
                        *slot = tallies.len() as u32;
                    }
                    self.add(&mut tallies[*slot as usize - 1], start, offset)?;
                }
                tallies.iter().for_each(|tally| slots[tally.needle] = 0);
                spare().push(slots);
                Ok(tallies)
            }
        }
    }

    /// Takes the needle's next occurrence, in the block at `start`.
    #[inline]
    fn add(&self, tally: &mut Tally, start: u64, offset: u64) -> Result<(), TryReserveError> {
        if !self.overlapping {
            if tally.count == 0 && offset < tally.resume.max(start + tally.len - 1) {
                return tally.extend_head(offset);
            } else if offset < tally.resume {
                return Ok(());
            }
            tally.resume = offset + tally.len;
        }
        tally.count += 1;
        if self.locates {
            tally.offsets.try_reserve(size_of::<u64>())?;
            tally.offsets.extend(offset.to_ne_bytes());
        }
        Ok(())
    }
}

/// One needle's occurrences in a block. Offsets are the file's.
#[derive(Default)]
struct Tally {
    needle: usize,
    len: u64,
    head: Vec<Run>,
    /// The matches after the head.
    count: u64,
    offsets: Vec<u8>,
    /// The end of the last match, or else of the head.
    resume: u64,
}

/// Evenly spaced occurrences. Two that overlap by half or more lie the needle's period apart, so a
/// head has no more runs than a small multiple of its matches.
struct Run {
    first: u64,
    last: u64,
    step: u64,
}

impl Tally {
    fn new(needle: usize, len: usize) -> Self {
        Self { needle, len: len as u64, ..Self::default() }
    }

    fn extend_head(&mut self, offset: u64) -> Result<(), TryReserveError> {
        self.resume = offset + self.len;
        match self.head.last_mut() {
            Some(run) if run.first == run.last || offset - run.last == run.step => {
                (run.step, run.last) = (offset - run.last, offset);
            }
            _ => {
                self.head.try_reserve(1)?;
                self.head.push(Run { first: offset, last: offset, step: 1 });
            }
        }
        Ok(())
    }

    /// For each place from which the head's matches may have to start: that place, their number,
    /// and the end of the last. Unlike the head, this list is never longer than the needle.
    fn outcomes(&self, start: u64) -> Vec<(u64, u64, u64)> {
        let offsets =
            self.head.iter().flat_map(|run| (run.first..=run.last).step_by(run.step as usize));
        let places = offsets.map(|offset| offset + 1).take_while(|&from| from < start + self.len);
        let outcome = |from: u64| {
            let (mut count, mut resume) = (0, from);
            for run in &self.head {
                let first = run.first + resume.saturating_sub(run.first).next_multiple_of(run.step);
                if first <= run.last {
                    let stride = self.len.next_multiple_of(run.step);
                    let later = (run.last - first) / stride;
                    count += 1 + later;
                    resume = first + later * stride + self.len;
                }
            }
            (from, count, resume)
        };
        [0].into_iter().chain(places).map(outcome).collect()
    }
}
