//! For `scout_search.dask`: the matches of each needle in one block of a file.
//!
//! A match at the end of the block before can overlap a needle's first occurrence here, and so
//! shift the later ones that overlap in turn. Those occurrences are the needle's *head*. They are
//! reported apart, to be settled once the block before is known, so no block is read twice.

use std::sync::{Mutex, PoisonError};

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::PyList;
use scout_search::MultiFinder;

use crate::memory::{NoMemory, build_error, try_collect, try_grow, try_push};
use crate::objects::{to_list, to_text};
use crate::signals::Signals;

/// Needles that are distinct and not empty.
#[pyclass(frozen, module = "scout_search._native", name = "_BlockSearcher")]
pub struct BlockSearcher {
    finder: MultiFinder,
    needles: usize,
    /// The length of the needle, if there is only one.
    only_len: Option<usize>,
    locates: bool,
    overlapping: bool,
    /// Zeroed tables, to map each needle to its tally. They are used again, so that a block's cost
    /// does not grow with the list.
    spare_slots: Mutex<Vec<Vec<u32>>>,
}

#[pymethods]
impl BlockSearcher {
    /// `joined` holds the needles end to end.
    #[new]
    fn new(
        py: Python<'_>,
        joined: &[u8],
        lengths: &Bound<PyList>,
        ignore_ascii_case: bool,
        locates: bool,
        overlapping: bool,
    ) -> PyResult<Self> {
        let (mut needles, mut rest) = (Vec::new(), joined);
        for len in lengths {
            try_push(&mut needles, rest.split_off(..len.extract()?).unwrap_or_default())?;
        }
        let builder = MultiFinder::builder().ignore_ascii_case(ignore_ascii_case);
        Ok(Self {
            finder: py.detach(|| builder.build(&needles)).map_err(build_error)?,
            needles: needles.len(),
            only_len: (needles.len() == 1).then_some(joined.len()),
            locates,
            overlapping,
            spare_slots: Mutex::default(),
        })
    }

    /// Searches `data`, which lies at `start` in its file, for matches that start before `stop`.
    ///
    /// Gives a report for each needle that occurs: its index, count and resume, then its offsets and
    /// its head. All are 64-bit integers. `_blocks.py` describes them.
    fn search<'py>(
        &self,
        py: Python<'py>,
        data: &[u8],
        start: u64,
        stop: u64,
    ) -> PyResult<Bound<'py, PyAny>> {
        let tallies = py.detach(|| self.tally(data, start, stop)).map_err(|error| {
            let remedy = "not enough memory; pass a smaller blocksize, or fewer needles";
            if error.is_instance_of::<PyMemoryError>(py) {
                PyMemoryError::new_err(remedy)
            } else {
                error
            }
        })?;
        to_list(py, tallies.len(), |index| {
            let tally = &tallies[index];
            let head = match self.locates {
                true => try_collect(tally.head.iter().map(|run| [run.first, run.last, run.step])),
                false => tally.outcomes(start),
            }?;
            let resume = if tally.count > 0 && tally.resume > stop { tally.resume } else { 0 };
            let numbers = [tally.needle as u64, tally.count, resume];
            let parts = [&numbers[..], &tally.offsets, head.as_flattened()];
            to_list(py, parts.len(), |part| {
                let bytes = try_collect(parts[part].iter().map(|number| number.to_ne_bytes()))?;
                to_text(py, bytes.as_flattened(), false)
            })
        })
    }
}

impl BlockSearcher {
    /// A tally for each needle that occurs.
    fn tally(&self, data: &[u8], start: u64, stop: u64) -> PyResult<Vec<Tally>> {
        if let Some(len) = self.only_len.filter(|_| !self.locates) {
            let reach = (2 * (len - 1)).min(data.len());
            let seams = [&data[..reach], &data[data.len() - reach..]];
            // Counting takes dense matches a vector at a time.
            if !seams.iter().any(|seam| self.finder.contains(seam)) {
                let count = self.finder.count(data) as u64;
                return Ok(vec![Tally { count, ..Tally::new(0, len) }]);
            }
        }
        let spare = || self.spare_slots.lock().unwrap_or_else(PoisonError::into_inner);
        let (mut slots, mut tallies) = (spare().pop().unwrap_or_default(), Vec::new());
        try_grow(&mut slots, self.needles, 0)?;
        let mut signals = Signals::default();
        for found in self.finder.find_overlapping_iter(data) {
            let offset = start + found.start as u64;
            if offset >= stop {
                break;
            }
            let slot = &mut slots[found.needle];
            if *slot == 0 {
                try_push(&mut tallies, Tally::new(found.needle, found.end - found.start))?;
                *slot = tallies.len() as u32;
            }
            self.add(&mut tallies[*slot as usize - 1], start, offset)?;
            signals.after(1)?;
        }
        tallies.iter().for_each(|tally| slots[tally.needle] = 0);
        spare().push(slots);
        Ok(tallies)
    }

    /// Takes the needle's next occurrence, in the block at `start`.
    #[inline]
    fn add(&self, tally: &mut Tally, start: u64, offset: u64) -> Result<(), NoMemory> {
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
            try_push(&mut tally.offsets, offset)?;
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
    offsets: Vec<u64>,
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

    fn extend_head(&mut self, offset: u64) -> Result<(), NoMemory> {
        self.resume = offset + self.len;
        match self.head.last_mut() {
            Some(run) if run.first == run.last || offset - run.last == run.step => {
                (run.step, run.last) = (offset - run.last, offset);
            }
            _ => try_push(&mut self.head, Run { first: offset, last: offset, step: 1 })?,
        }
        Ok(())
    }

    /// For each place from which the head's matches may have to start: that place, their number,
    /// and the end of the last. Unlike the head, this list is never longer than the needle.
    fn outcomes(&self, start: u64) -> Result<Vec<[u64; 3]>, NoMemory> {
        if self.head.is_empty() {
            return Ok(Vec::new());
        }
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
            [from, count, resume]
        };
        try_collect([0].into_iter().chain(places).map(outcome))
    }
}
