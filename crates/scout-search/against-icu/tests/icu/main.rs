//! Compares the library's Unicode data with ICU4X's, for every character.

mod folding;
mod tables;
mod words;

use std::ops::RangeInclusive;

const EVERY_CHARACTER: RangeInclusive<char> = '\0'..=char::MAX;
