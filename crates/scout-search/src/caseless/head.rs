//! The needle's first few symbols, as bytes with loose bits.
//!
//! A variant of a character is *regular* if it is as long in UTF-8 as the folded one. Where all are
//! regular, the head's bytes lie at fixed offsets and vectors can look for them. The others, such
//! as the Kelvin sign for `k`, are rare, and raise an alarm.

use alloc::vec::Vec;

use super::alarms::Alarms;
use super::fold::variants;
use super::symbol::{Symbol, character, symbol_at, symbol_start};
use crate::kernel::{Scout, Scouts};

const MAX_BYTES: usize = 32;
/// Loose bits make each scout admit more, so it takes one more than in an exact search
/// (`unicode-case`, russian).
const SCOUTS: usize = 4;

#[derive(Clone)]
pub struct Head {
    /// Its length in symbols.
    pub symbols: usize,
    /// Its length in bytes, where all variants are regular.
    pub len: usize,
    pub alarms: Alarms,
    /// A byte is admitted if it equals its value once its loose bits are set. Past `len`, any is.
    loose_bits: [u8; MAX_BYTES],
    values: [u8; MAX_BYTES],
    /// The symbols whose loose bits admit more than their variants, and their offsets.
    unsure: Vec<(usize, Symbol)>,
}

impl Head {
    /// Takes as much of `needle` as there is room for, which is at least one symbol, and gives
    /// scouts for it.
    pub fn with_scouts(needle: &[Symbol]) -> (Self, Scouts) {
        let mut head = Self {
            symbols: 0,
            len: 0,
            alarms: Alarms::default(),
            loose_bits: [u8::MAX; MAX_BYTES],
            values: [u8::MAX; MAX_BYTES],
            unsure: Vec::new(),
        };
        let mut commonness = [0; MAX_BYTES];
        for &symbol in needle {
            let start = head.len;
            if head.push(symbol).is_none() {
                break;
            }
            // The last byte of a character says the most. The others are shared by its script.
            commonness[start..head.len].fill(SCRIPT_COMMONNESS);
            commonness[head.len - 1] = guess_commonness(symbol, head.loose_bits[head.len - 1]);
        }
        let scouts = head.pick_scouts(&mut commonness[..head.len]);
        (head, scouts)
    }

    fn push(&mut self, symbol: Symbol) -> Option<()> {
        let (mut bytes, mut loose_bits) = ([0; 4], [0; 4]);
        let (len, is_sure) = match character(symbol) {
            Err(byte) => {
                bytes[0] = byte;
                (1, false)
            }
            Ok(folded) => {
                let (len, mut regular) = (folded.encode_utf8(&mut bytes).len(), 0);
                for variant in variants(folded) {
                    let mut other = [0; 4];
                    if variant.encode_utf8(&mut other).len() == len {
                        (0..len).for_each(|index| loose_bits[index] |= bytes[index] ^ other[index]);
                        regular += 1;
                    } else {
                        self.alarms.add([other[0], other[1]])?;
                    }
                }
                (len, regular == 1 << u32::from_ne_bytes(loose_bits).count_ones())
            }
        };
        self.loose_bits.get_mut(self.len..self.len + len)?.copy_from_slice(&loose_bits[..len]);
        (0..len).for_each(|index| self.values[self.len + index] = bytes[index] | loose_bits[index]);
        if !is_sure {
            self.unsure.push((self.len, symbol));
        }
        (self.symbols, self.len) = (self.symbols + 1, self.len + len);
        Some(())
    }

    /// The bytes that the filter reads at each offset. An alarm takes two.
    pub fn window_len(&self) -> usize {
        self.len.max(2)
    }

    /// The rarest bytes. Neighbours and repeats of a scout add less than other bytes.
    fn pick_scouts(&self, commonness: &mut [u32]) -> Scouts {
        let mut pick = || {
            let offset = (0..commonness.len()).min_by_key(|&at| commonness[at]).unwrap_or(0);
            let (byte, loose_bits) = (self.values[offset], self.loose_bits[offset]);
            for (at, cost) in commonness.iter_mut().enumerate() {
                *cost += match at.abs_diff(offset) {
                    0 => u16::MAX.into(),
                    1 | 2 => 4,
                    _ => 0,
                } + 4 * u32::from(self.values[at] == byte);
            }
            Scout { offset, byte, loose_bits }
        };
        let mut scouts = Scouts::new();
        (0..SCOUTS).for_each(|_| scouts.push(self.window_len(), pick()));
        scouts
    }

    /// Whether the head is at `at`, in regular variants.
    #[inline(always)]
    pub fn is_at(&self, haystack: &[u8], at: usize) -> bool {
        let admits = |window: &[u8]| {
            let bytes = window.iter().zip(&self.loose_bits).zip(&self.values);
            bytes.fold(0, |wrong, ((byte, loose), value)| wrong | ((byte | loose) ^ value)) == 0
        };
        let is_admitted = match haystack[at..].first_chunk::<MAX_BYTES>() {
            Some(window) => admits(window),
            None => haystack.len() - at >= self.len && admits(&haystack[at..]),
        };
        is_admitted
            && self
                .unsure
                .iter()
                .all(|&(offset, symbol)| symbol_at(haystack, at + offset).0 == symbol)
            && symbol_start(haystack, at) == at
    }
}

const SCRIPT_COMMONNESS: u32 = 40;

/// A guess at how often a symbol's last byte occurs, at about four points for a factor of two.
fn guess_commonness(symbol: Symbol, loose_bits: u8) -> u32 {
    let letter = match character(symbol).unwrap_or_default() {
        ' ' => 26,
        'e' | 't' | 'о' | 'е' | 'а' => 22,
        'a' | 'o' | 'i' | 'n' | 's' | 'r' | 'h' | 'и' | 'н' | 'т' | 'с' => 19,
        'l' | 'd' | 'u' | 'c' | 'm' | 'р' | 'в' | 'л' | 'к' | 'м' | '\n' => 16,
        'j' | 'q' | 'x' | 'z' | 'k' | 'v' => 6,
        _ => 12,
    };
    letter + 3 * loose_bits.count_ones().saturating_sub(1)
}
