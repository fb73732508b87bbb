//! Comparing the needle with one window of the haystack.

use std::ops::Range;

use crate::meter::Meter;
use crate::metered::Text;
use crate::unit::Unit;

/// The first of `indices`, in their order, at which the needle differs from the window.
#[inline(always)]
pub fn mismatch<T: Unit, M: Meter>(
    haystack: Text<T, M>,
    needle: Text<T, M>,
    window: usize,
    mut indices: impl Iterator<Item = usize>,
) -> Option<usize> {
    indices.find(|&index| needle.at(index) != haystack.at(window + index))
}

/// Whether the needle agrees with the window at `indices`, compared from the left.
#[inline(always)]
pub fn agrees<T: Unit, M: Meter>(
    haystack: Text<T, M>,
    needle: Text<T, M>,
    window: usize,
    indices: Range<usize>,
) -> bool {
    mismatch(haystack, needle, window, indices).is_none()
}

/// Compares windows from the left, moving on by `shift(position just past the window)`.
///
/// That position is always inside the haystack.
#[inline(always)]
pub fn slide<T: Unit, M: Meter>(
    haystack: Text<T, M>,
    needle: Text<T, M>,
    shift: impl Fn(usize) -> usize,
) -> Option<usize> {
    let len = needle.len();
    let last_window = haystack.len() - len;
    let mut window = 0;
    while window < last_window {
        if agrees(haystack, needle, window, 0..len) {
            return Some(window);
        }
        window += shift(window + len);
    }
    (window == last_window && agrees(haystack, needle, window, 0..len)).then_some(window)
}
