//! Counting the windows that a filter admits, with no branch that depends on the text.

use super::block::{Block, Direction, Forward};
use super::scan::{Filter, ROUND, only_block};
use super::unit::Width;
use super::windows::Windows;
use crate::arch::Simd;

/// Counting in lanes starts where this many rounds are ahead. On less, to add the lanes up costs more
/// than it saves (`sweep`, count, 1 byte).
const MIN_ROUNDS: usize = 4;
/// A lane holds at most 255, and counts two vectors of each round.
const MAX_ROUNDS: usize = 127;

/// For units of 1, 2 and 4 bytes: ones in each byte that starts a unit.
static UNIT_STARTS: [[[u8; 4]; 17]; 3] =
    [[[0xFF; 4]; 17], [[0xFF, 0, 0xFF, 0]; 17], [[0xFF, 0, 0, 0]; 17]];

/// How many of the windows that start between units `filter` admits.
#[inline(always)]
pub fn count<S: Simd>(simd: S, filter: &impl Filter<S>, haystack: &[u8], width: Width) -> usize {
    let Some(windows) = Windows::new(simd, filter, haystack) else {
        return count_bits(width, only_block::<S, Forward>(simd, filter, haystack));
    };
    let (mut at, mut count, round) = (0, 0, ROUND * S::BYTES);
    if const { !S::IS_FALLBACK } && windows.len() > MIN_ROUNDS * round {
        // The first step is cut short, so that later loads are aligned.
        at = S::BYTES - windows.misalignment::<Forward>(0);
        count = count_bits(
            width,
            Block { start: 0, mask: windows.vector::<Forward>(0).mask & Forward::leading(at) },
        );
        let starts = &UNIT_STARTS[width.bytes() / 2].as_flattened()[at % 4..];
        // SAFETY: more than 64 bytes are left of the row.
        let (starts, rounds_end) =
            (unsafe { simd.load(starts.as_ptr()) }, windows.len() + 1 - round);
        while at < rounds_end {
            let end = rounds_end.min(at + MAX_ROUNDS * round);
            let (mut low, mut high) = (simd.splat(0), simd.splat(0));
            while at < end {
                // SAFETY: the round ends at or before the last window.
                let [a, b, c, d] = unsafe { windows.round::<Forward>(at) };
                low = simd.add_hits(simd.add_hits(low, a), b);
                high = simd.add_hits(simd.add_hits(high, c), d);
                at += round;
            }
            count += simd.sum(simd.and(low, starts)) + simd.sum(simd.and(high, starts));
        }
    }
    while at < windows.len() {
        let block = windows.vector::<Forward>(at);
        count += count_bits(width, Block { start: at, mask: block.mask >> (at - block.start) });
        at += S::BYTES;
    }
    count
}

#[inline(always)]
fn count_bits(width: Width, mut block: Block) -> usize {
    block.keep_whole_units::<Forward>(width);
    block.mask.count_ones() as usize
}
