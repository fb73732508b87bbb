//! A bit for each place in a batch where the needle starts. Whether a row has a match is as good
//! as random, and with these a row can look it up without a branch.

use std::ops::Range;

use scout_search::Finder;

/// How many marks one look at the bitmap covers: 16 bytes, less up to 7 bits to align them.
const LOOK: usize = 120;

#[derive(Default)]
pub struct Marks {
    /// The matches, as offsets with a bit for each of the 64 places from there.
    masks: Vec<(usize, u64)>,
    /// All zero but for `masks`.
    words: Vec<[u8; 8]>,
}

impl Marks {
    /// Marks the matches in `text`, overlapping ones too, in place of any earlier marks.
    pub fn mark(&mut self, finder: &Finder, text: &[u8]) {
        for (start, _) in self.masks.drain(..) {
            self.words[start / 64..][..2].fill([0; 8]);
        }
        // A look at the very end reads 16 bytes on.
        self.words.resize(self.words.len().max(text.len() / 64 + 3), [0; 8]);
        let mut matches = finder.find_overlapping_iter(text);
        while let Some((start, mask)) = matches.next_mask() {
            let bits = u128::from(mask) << (start % 64);
            for (word, bits) in self.words[start / 64..].iter_mut().zip([bits, bits >> 64]) {
                *word = (u64::from_le_bytes(*word) | bits as u64).to_le_bytes();
            }
            self.masks.push((start, mask));
        }
    }

    /// Short stretches of the text, ascending, that hold all marks.
    pub fn stretches(&self) -> impl ExactSizeIterator<Item = Range<usize>> {
        self.masks.iter().map(|&(start, mask)| {
            start + mask.trailing_zeros() as usize..start + 64 - mask.leading_zeros() as usize
        })
    }

    /// The first mark from `from` on, if it is before `stop`. Otherwise `stop` or more.
    #[inline(always)]
    pub fn first(&self, mut from: usize, stop: usize) -> usize {
        loop {
            let bytes = self.words.as_flattened()[from / 8..].first_chunk();
            let bits = bytes.map_or(0, |&bytes| u128::from_le_bytes(bytes)) >> (from % 8);
            if from + LOOK >= stop || bits != 0 {
                return from + bits.trailing_zeros() as usize;
            }
            from += LOOK;
        }
    }
}
