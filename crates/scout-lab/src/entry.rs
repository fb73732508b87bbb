//! The compiled forms of one algorithm: for each width of unit, with the meter off and on.

use std::cell::Cell;

use crate::meter::{Counts, Off};
use crate::metered::Text;

type Search<T, M> = fn(Text<T, M>, Text<T, M>) -> Option<usize>;
type CountedSearch<T> =
    for<'m> fn(Text<T, &'m Cell<Counts>>, Text<T, &'m Cell<Counts>>) -> Option<usize>;

/// One generic function, compiled with the meter off and on.
pub struct Entry<T> {
    pub timed: Search<T, Off>,
    pub counted: CountedSearch<T>,
}

pub struct Entries {
    pub bytes: Entry<u8>,
    pub utf16: Entry<u16>,
    pub utf32: Entry<u32>,
}
