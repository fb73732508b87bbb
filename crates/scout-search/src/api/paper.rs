//! The scalar algorithm of Natrajan and Anand (2020), with a sound twin rule.

/// Finds the first occurrence of `needle` in `haystack`, one element at a time.
///
/// The needle element that mismatches becomes the *scout*: it marches ahead to its next
/// occurrence, and the window follows. This needs no preprocessing, no memory and nothing of `T`
/// but equality. It takes **O(n·m) time at worst**; [`find`](crate::find) is linear and far faster
/// on the types that it supports.
///
/// ```
/// let words = ["to", "be", "or", "not", "to", "be"];
/// assert_eq!(scout_search::paper::find(&words, &["not", "to"]), Some(3));
/// // The twin rule as published misses this match.
/// assert_eq!(scout_search::paper::find(b"aabaabaaa", b"aabaaa"), Some(3));
/// ```
pub fn find<T: PartialEq>(haystack: &[T], needle: &[T]) -> Option<usize> {
    let last_window = haystack.len().checked_sub(needle.len())?;
    let Some(mut scout) = needle.first() else {
        return Some(0);
    };
    // The haystack positions that the last march proved free of `scout`.
    let mut ground = 0..0;
    let mut window = 0;
    while window <= last_window {
        // The lab tells a comparison from a march by which side of `==` the needle is on.
        let mismatch = (0..needle.len()).find(|&i| needle[i] != haystack[window + i]);
        let Some(index) = mismatch else {
            return Some(window);
        };
        let position = window + index;
        // A twin of the scout that stands on scouted ground would only repeat the last march.
        let is_twin = ground.contains(&position) && needle[index] == *scout;
        if !is_twin {
            scout = &needle[index];
            let ahead = &haystack[position + 1..=last_window + index];
            ground = position..position + 1 + ahead.iter().position(|unit| unit == scout)?;
        }
        window = ground.end - index;
    }
    None
}
