//! How much of a large file a thread takes at once, and whether it maps or reads it.
//!
//! Mapping is twice as fast as reading where the kernel caches a file in huge pages, and slower
//! where it does not. Nothing tells which it has done, so both ways are timed. Neither the size nor
//! the way has any effect on the output.

use std::time::Duration;

/// What the notes on one stretch should take, since dense matches make them larger than the text.
const NOTES_BUDGET: usize = 1 << 20;
/// For this many stretches the two ways take turns. The first are slow for reasons that do not last.
const OPENING: u32 = 12;
/// How often the way that seems slower is tried again.
const TRIAL_INTERVAL: u32 = 32;
/// Mapped pages must be released later, outside the time of their stretch. In a profile of the
/// `one-thread` group of `bench/run command`, that adds about a tenth.
const RELEASE_FACTOR: f64 = 1.1;
/// A cost may rise by only this factor at once, so that one interrupted stretch decides nothing.
const MOST_RISE: f64 = 1.25;

#[derive(Clone, Copy)]
pub struct Sizes {
    /// How much is scanned at once.
    pub block: usize,
    /// The most that a thread takes at once, which is a power of two times a block.
    pub stretch: usize,
}

impl Sizes {
    /// A block is large enough to repay the start of a search, and small enough for a second-level
    /// cache. A stretch is a huge page.
    pub const USUAL: Self = Self { block: 256 << 10, stretch: 2 << 20 };
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Way {
    Map,
    Read,
}

pub struct Pace {
    sizes: Sizes,
    size: usize,
    /// Seconds a stretch, for each way.
    costs: [f64; 2],
    timed: u32,
}

impl Pace {
    pub fn new(sizes: Sizes) -> Self {
        Self { sizes, size: sizes.block, costs: [f64::INFINITY; 2], timed: 0 }
    }

    /// The most that the next stretch should have.
    pub fn size(&self) -> usize {
        self.size
    }

    /// The way to take for a stretch of `length` bytes.
    pub fn way(&self, length: usize) -> Way {
        let [map, read] = self.costs;
        let is_trial =
            self.timed.is_multiple_of(if self.timed < OPENING { 2 } else { TRIAL_INTERVAL });
        let favours_reading = self.timed < OPENING || read < map * RELEASE_FACTOR;
        let should_read = length < self.sizes.stretch || favours_reading != is_trial;
        if should_read { Way::Read } else { Way::Map }
    }

    /// Learns from a stretch of `length` bytes, whose notes took `notes_size`.
    pub fn record(&mut self, way: Way, length: usize, time: Duration, notes_size: usize) {
        if length == self.sizes.stretch {
            let cost = &mut self.costs[way as usize];
            *cost = time.as_secs_f64().min(*cost * MOST_RISE);
            self.timed = self.timed.wrapping_add(1);
        }
        let expected = notes_size.saturating_mul(self.size / length.max(1));
        if expected > NOTES_BUDGET {
            self.size = self.sizes.block.max(self.size / 2);
        } else if expected <= NOTES_BUDGET / 2 {
            self.size = self.sizes.stretch.min(self.size * 2);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The share of a gigabyte that is mapped, and the largest stretch.
    fn run(map_cost: u32, read_cost: u32, notes_per_byte: usize) -> (f64, usize) {
        let mut pace = Pace::new(Sizes::USUAL);
        let (mut total, mut mapped, mut largest) = (0, 0, 0);
        while total < 1 << 30 {
            let (size, way) = (pace.size(), pace.way(pace.size()));
            let cost = if way == Way::Map { map_cost } else { read_cost };
            pace.record(way, size, Duration::from_nanos(size as u64) * cost, size * notes_per_byte);
            total += size;
            mapped += if way == Way::Map { size } else { 0 };
            largest = largest.max(size);
        }
        (mapped as f64 / total as f64, largest)
    }

    #[test]
    fn the_faster_way_is_taken() {
        assert!(run(1, 2, 0).0 > 0.95);
        assert!(run(2, 1, 0).0 < 0.05);
    }

    #[test]
    fn stretches_grow_only_while_their_notes_are_small() {
        assert_eq!(run(1, 2, 0).1, 2 << 20);
        assert_eq!(run(1, 2, 12).1, 256 << 10);
    }
}
