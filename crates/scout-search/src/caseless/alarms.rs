//! *Alarms*: the first two bytes of each variant whose length in UTF-8 differs from the needle's.

use crate::kernel::Scout;

/// Each lead byte costs the filter a comparison, and few needles have more.
const MAX_LEADS: usize = 2;

#[derive(Clone, Default)]
pub struct Alarms {
    /// A lead byte, and what may follow it.
    pairs: [[Scout; 2]; MAX_LEADS],
    len: usize,
}

impl Alarms {
    #[inline]
    pub fn pairs(&self) -> &[[Scout; 2]] {
        &self.pairs[..self.len]
    }

    /// Watches for these two bytes as well. `None` if there is no room for their lead byte.
    pub fn add(&mut self, [lead, second]: [u8; 2]) -> Option<()> {
        match self.pairs[..self.len].iter_mut().find(|pair| pair[0].byte == lead) {
            Some([_, known]) => {
                known.loose_bits |= known.byte ^ second;
                known.byte |= known.loose_bits;
            }
            None => {
                let scout = |offset, byte| Scout { offset, byte, loose_bits: 0 };
                *self.pairs.get_mut(self.len)? = [scout(0, lead), scout(1, second)];
                self.len += 1;
            }
        }
        Some(())
    }

    /// Whether `text` starts with an alarm.
    #[inline(always)]
    pub fn start(&self, text: &[u8]) -> bool {
        matches!(text, [0xC0..=0xFF, _, ..])
            && self.pairs().iter().any(|[lead, second]| lead.admits(text) && second.admits(text))
    }
}
