//! Seeing that lines end in CR alone.

use crate::decode::SAMPLE_SIZE;

/// What the first bytes of a text show of its line ends.
#[derive(Default)]
pub struct LineEnds {
    seen: usize,
    /// How much had been seen with the first carriage return.
    first_return: Option<usize>,
    is_ruled_out: bool,
}

impl LineEnds {
    pub fn take(&mut self, text: &[u8]) {
        for &byte in text.iter().take(SAMPLE_SIZE - self.seen) {
            self.is_ruled_out |= matches!(byte, b'\n' | 0);
            if self.is_ruled_out {
                return;
            }
            self.seen += 1;
            self.first_return = self.first_return.or((byte == b'\r').then_some(self.seen));
        }
    }

    pub fn are_carriage_returns(&self) -> bool {
        !self.is_ruled_out && self.first_return.is_some_and(|seen| seen < self.seen)
    }
}
