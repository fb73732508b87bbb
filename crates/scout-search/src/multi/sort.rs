//! Sorting strings in time linear in their total length: a radix sort from the first byte.

use alloc::vec::Vec;

use super::memory::{self, OutOfMemory};
use super::strings::Strings;

/// Fewer strings do not repay a pass over 257 counters, and are compared instead.
const MIN_RADIX: usize = 64;

/// The indices of `strings` in ascending order. Equal strings keep their order.
pub fn sorted_order(strings: &Strings) -> Result<Vec<u32>, OutOfMemory> {
    let mut order = memory::collect(0..strings.len() as u32)?;
    let mut digits = Vec::new();
    // Parts of `order` that are still unsorted, each with the length that its strings share.
    let mut parts = memory::collect([(0..order.len(), 0)])?;
    while let Some((range, depth)) = parts.pop() {
        let rest = |index: u32| &strings.get(index as usize)[depth..];
        let part = &mut order[range.clone()];
        if part.len() < MIN_RADIX {
            part.sort_unstable_by_key(|&index| (rest(index), index));
            continue;
        }
        // Digit 0 is for the strings that end here.
        let digit = |index| rest(index).first().map_or(0, |&byte| u16::from(byte) + 1);
        digits.clear();
        digits.try_reserve(part.len())?;
        digits.extend(part.iter().map(|&index| (digit(index), index)));
        let mut places = [0; 257];
        digits.iter().for_each(|&(digit, _)| places[usize::from(digit)] += 1);
        let mut start = 0;
        for (digit, place) in places.iter_mut().enumerate() {
            let count = core::mem::replace(place, start);
            if digit > 0 && count > 1 {
                let first = range.start + start;
                memory::push(&mut parts, (first..first + count, depth + 1))?;
            }
            start += count;
        }
        for &(digit, index) in &digits {
            part[places[usize::from(digit)]] = index;
            places[usize::from(digit)] += 1;
        }
    }
    Ok(order)
}
