//! A bit for each place in a batch where the needle starts. Whether a row has a match is as good
//! as random, and with these a row can look it up without a branch.

use std::ops::Range;

use scout_search::Finder;

use super::Batch;
use crate::cpu::prefetch;

/// How many marks one look at the bitmap covers: 16 bytes, less up to 7 bits to align them.
const LOOK: usize = 120;
/// To find the row of one word of marks costs as much as to pass this many rows
/// (`bench/run python --suite columns`, rare against common).
const ROWS_PER_WORD: usize = 24;

#[derive(Default)]
pub struct Marks {
    words: Vec<[u8; 8]>,
    /// The first few stretches of the text that hold marks, ascending.
    stretches: Vec<Range<usize>>,
    /// For each word, how many marks come before it.
    ranks: Vec<u32>,
}

impl Marks {
    /// Marks the matches in `batch`, overlapping ones too, in place of any earlier marks. Returns
    /// the rows in which one may start, for which `rows` is the room.
    #[inline(always)]
    pub fn mark<'r>(&mut self, finder: &Finder, batch: Batch, rows: &'r mut Vec<u32>) -> &'r [u32] {
        self.stretches.clear();
        self.words.clear();
        // A look at the very end reads 16 bytes on.
        self.words.resize(batch.values.len() / 64 + 3, [0; 8]);
        let (words, stretches) = (&mut self.words[..], &mut self.stretches);
        let few = batch.rows() / ROWS_PER_WORD;
        finder.for_each_mask(
            batch.values,
            #[inline(always)]
            |start, mask| {
                // Two steps, since one wide load would have to wait for the last mask's stores.
                let mut add = |word: usize, bits: u64| {
                    words[word] = (u64::from_le_bytes(words[word]) | bits).to_le_bytes();
                };
                add(start / 64, mask << (start % 64));
                add(start.div_ceil(64), mask >> 1 >> (63 - start % 64));
                if stretches.len() <= few {
                    let (first, last) = (mask.trailing_zeros() as usize, mask.ilog2() as usize);
                    stretches.push(start + first..start + last + 1);
                }
            },
        );
        if self.stretches.len() > few {
            return self.marked_rows(batch, rows);
        }
        rows.clear();
        rows.extend(batch.rows_touching(self.stretches.iter().cloned()).map(|row| row as u32));
        rows
    }

    /// A row has a mark if more come before its end than before its start.
    #[inline(always)]
    fn marked_rows<'r>(&mut self, batch: Batch, rows: &'r mut Vec<u32>) -> &'r [u32] {
        self.ranks.resize(self.words.len(), 0);
        let (words, ranks, mut total) = (&self.words[..], &mut self.ranks[..self.words.len()], 0);
        for (rank, &word) in ranks.iter_mut().zip(words) {
            *rank = total;
            total += u64::from_le_bytes(word).count_ones();
        }
        rows.resize(batch.rows(), 0);
        let (rows, mut kept, mut before) = (&mut rows[..], 0, 0);
        for (row, &end) in (0..).zip(&batch.offsets[1..]) {
            let (word, bit) = (end as usize / 64, end % 64);
            let rank = ranks[word] + (u64::from_le_bytes(words[word]) & !(!0 << bit)).count_ones();
            rows[kept] = row;
            kept += usize::from(rank > before);
            before = rank;
            // The next batch most likely follows this one.
            prefetch(batch.values, batch.values.len() + end as usize);
        }
        &rows[..kept]
    }

    /// The first mark from `from` on, if it is before `stop`. Otherwise `stop` or more.
    #[inline(always)]
    pub fn first(&self, mut from: usize, stop: usize) -> usize {
        loop {
            let bits = self.look(from);
            if from + LOOK >= stop || bits != 0 {
                return from + bits.trailing_zeros() as usize;
            }
            from += LOOK;
        }
    }

    /// How many marks lie in `places`.
    #[inline(always)]
    pub fn count(&self, places: Range<usize>) -> u32 {
        let (mut from, mut count) = (places.start, 0);
        while from < places.end {
            let wanted = (1 << LOOK.min(places.end - from)) - 1;
            count += (self.look(from) & wanted).count_ones();
            from += LOOK;
        }
        count
    }

    /// At least [`LOOK`] marks from `from` on.
    #[inline(always)]
    fn look(&self, from: usize) -> u128 {
        let bytes = self.words.as_flattened()[from / 8..from / 8 + 16].try_into();
        u128::from_le_bytes(bytes.unwrap_or_default()) >> (from % 8)
    }
}
