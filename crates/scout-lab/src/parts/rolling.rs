//! Search by a signature of the window that is updated as the window slides.

use super::window::agrees;
use crate::meter::Meter;
use crate::metered::Text;
use crate::unit::Unit;

/// `append(signature, unit)` lengthens a window; `roll(signature, leaving, entering)` slides it.
#[inline(always)]
pub fn search<T: Unit, M: Meter, S: Copy + Default + Eq>(
    haystack: Text<T, M>,
    needle: Text<T, M>,
    append: impl Fn(S, u32) -> S,
    roll: impl Fn(S, u32, u32) -> S,
) -> Option<usize> {
    let len = needle.len();
    let (mut wanted, mut signature) = (S::default(), S::default());
    for index in 0..len {
        wanted = append(wanted, needle.at(index).value());
        signature = append(signature, haystack.at(index).value());
    }
    let last_window = haystack.len() - len;
    let is_match =
        |signature, window| signature == wanted && agrees(haystack, needle, window, 0..len);
    for window in 0..last_window {
        if is_match(signature, window) {
            return Some(window);
        }
        signature = roll(signature, haystack.at(window).value(), haystack.at(window + len).value());
    }
    is_match(signature, last_window).then_some(last_window)
}
