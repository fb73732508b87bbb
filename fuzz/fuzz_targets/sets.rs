//! Every operation of a byte set and of its complement, on every back end.
#![no_main]

use scout_fuzz::{Choices, Texts};
use scout_search::{Backend, ByteSet};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut choices = Choices(input);
    let (misalignment, start) = (choices.size(6), choices.size(17));
    // A run of bytes makes large sets, which the needle's small alphabet does not.
    let (run_start, run_len) = (choices.byte(), choices.size(9));
    let from_needle = choices.size(6);
    let Texts { haystack, needle } = Texts::new(&mut choices);
    let run = (0..run_len).map(|step| run_start.wrapping_add(step as u8));
    let members: Vec<u8> = needle.iter().copied().take(from_needle).chain(run).collect();

    let haystack = haystack.get(misalignment..).unwrap_or(&[]);
    let is_member: [bool; 256] = std::array::from_fn(|byte| members.contains(&(byte as u8)));
    let (inside, outside): (Vec<usize>, Vec<usize>) =
        (0..haystack.len()).partition(|&at| is_member[usize::from(haystack[at])]);
    for backend in Backend::available() {
        let set = ByteSet::new(&members).with_backend(backend).unwrap();
        check(set, backend, haystack, start, &inside);
        check(set.complement(), backend, haystack, start, &outside);
    }
});

fn check(set: ByteSet, backend: Backend, haystack: &[u8], start: usize, expected: &[usize]) {
    let offsets = || expected.iter().copied();
    assert_eq!(set.find(haystack), offsets().next(), "{backend}");
    assert_eq!(set.find_at(haystack, start), offsets().find(|&at| at >= start), "{backend}");
    assert_eq!(set.rfind(haystack), offsets().next_back(), "{backend}");
    assert_eq!(set.contains(haystack), !expected.is_empty(), "{backend}");
    assert_eq!(set.count(haystack), expected.len(), "{backend}");
    assert!(set.find_iter(haystack).eq(offsets()), "{backend}");
    assert!(set.rfind_iter(haystack).eq(offsets().rev()), "{backend}");
}
