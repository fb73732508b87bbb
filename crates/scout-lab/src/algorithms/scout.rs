//! Scout, with a sound twin rule: `scout_search::paper::find` itself.

use super::prelude::*;
use crate::watch::{Watchable, find_metered};

pub const ABOUT: About = About {
    name: "scout",
    idea: "The needle unit that mismatches marches ahead to its next occurrence, and the window \
           follows; a twin of that scout slides it farther if it stands on scouted ground.",
    preprocessing: "none",
    worst_case: "O(nm)",
    space: "O(1)",
    source: "Natrajan and Anand (2020), section 2, with the twin rule corrected",
};

pub fn find<T: Unit, M: Meter>(haystack: Text<T, M>, needle: Text<T, M>) -> Option<usize> {
    find_metered::<Scout, T, M>(haystack, needle)
}

pub struct Scout;

impl Watchable for Scout {
    #[inline(always)]
    fn find<T: PartialEq>(haystack: &[T], needle: &[T]) -> Option<usize> {
        scout_search::paper::find(haystack, needle)
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;
    use crate::watch::{Test, watch};

    #[test]
    fn the_library_orders_its_operands_as_the_watcher_assumes() {
        let seen = RefCell::new(Vec::new());
        let found = watch::<Scout, u8>(b"axxaa", b"aa", |test, _| seen.borrow_mut().push(test));
        let verify = |index, position| Test::Verify { index, position };
        let march = |position| Test::March { position };
        let expected = [
            verify(0, 0),
            verify(1, 1),
            march(2),
            march(3),
            verify(0, 2),
            Test::Twin { index: 0 },
            verify(0, 3),
            verify(1, 4),
        ];
        assert_eq!((found, seen.take()), (Some(3), expected.to_vec()));
    }
}
