//! Each filter, the verifier and each hand-over, called by themselves on every tiny input. In a whole
//! search most of them start only after kilobytes.

mod choices;

use super::learner::Proof;
use super::search::Search;
use super::task::{Overlap, Task};
use super::two_way::TwoWay;
use super::{Cursor, Plan, scouting};
use crate::arch::{Cpu, match_cpu};
use crate::kernel::{
    Batch, Direction, Forward, GramTable, Reverse, Scouts, Width, Words, as_bytes,
};
use crate::meter::{self, Stage};
use crate::tests::oracle::{Expected, Sample, every_cpu, naive, widen};
use crate::tests::texts::every_word;

fn plan<T: Sample>(cpu: Cpu) -> Plan {
    Plan::on(cpu, Width::of::<T>())
}

/// Every haystack of two letters up to `longest`, joined, so that each lies at another alignment.
fn all_haystacks(longest: u32) -> Vec<u8> {
    every_word(b"ab", longest..=longest).concat()
}

/// The offsets in units that a search gives, after `prepare` has put it into some state.
fn matches<D: Direction>(task: &Task, plan: Plan, prepare: impl Fn(&mut Search)) -> Vec<usize> {
    let (mut search, mut offsets) = (Search::new(), Vec::new());
    search.start::<D>(task, plan, 0);
    prepare(&mut search);
    while let Some(mut block) = search.next_block::<D>(task) {
        while let Some(window) = block.pop::<D>() {
            offsets.push(D::mirror(window, 1, task.windows) / plan.width.bytes());
        }
    }
    offsets
}

/// Checks all three ways of iterating, from the state that `$prepare` makes for direction `$D`.
macro_rules! check_from_state {
    ($haystack:expr, $needle:expr, $plan:expr, $expected:expr, |$search:ident, $task:ident, $D:ident| $prepare:expr) => {{
        let task = |overlap| Task::new(as_bytes($haystack), as_bytes($needle), $plan, overlap);
        let (apart, overlapping) = (task(Overlap::Forbidden), task(Overlap::Allowed));
        for ($task, expected) in
            [(&apart, &$expected.forward), (&overlapping, &$expected.overlapping)]
        {
            type $D = Forward;
            assert_eq!(&matches::<$D>($task, $plan, |$search| $prepare), expected, "{:?}", $needle);
        }
        type $D = Reverse;
        let $task = &apart;
        assert_eq!(
            matches::<$D>($task, $plan, |$search| $prepare),
            $expected.reverse,
            "{:?}",
            $needle
        );
    }};
}

/// Each small needle, with its answers in each of `haystacks`, at one width and in both cases.
fn for_each_pair<T: Sample>(haystacks: &[Vec<u8>], check: impl Fn(&[T], &[T], Plan, &Expected)) {
    for needle in every_word(b"ab", 1..=7).iter().map(|needle| widen::<T>(needle)) {
        for haystack in haystacks {
            let mut plan = plan::<T>(Cpu::fastest());
            let exact = widen::<T>(haystack);
            let expected = Expected::new(&exact, &needle);
            check(&exact, &needle, plan, &expected);
            plan.ignores_case = true;
            check(&widen::<T>(&haystack.to_ascii_uppercase()), &needle, plan, &expected);
        }
    }
}

fn at_both_widths(test: fn(&[Vec<u8>]), wide_test: fn(&[Vec<u8>])) {
    let mut haystacks = every_word(b"ab", 0..=9);
    haystacks.push(all_haystacks(8));
    test(&haystacks);
    wide_test(&haystacks);
}

#[test]
fn a_search_that_starts_with_two_way() {
    fn test<T: Sample>(haystacks: &[Vec<u8>]) {
        for_each_pair::<T>(haystacks, |haystack, needle, plan, expected| {
            check_from_state!(haystack, needle, plan, expected, |search, task, D| {
                search.learner.proof = Proof::Candidate;
                search.verifier.switch_to_two_way::<D>(task);
            });
        });
    }
    at_both_widths(test::<u8>, test::<u16>);
}

#[test]
fn a_search_whose_scouts_cover_the_needle() {
    fn test<T: Sample>(haystacks: &[Vec<u8>]) {
        for_each_pair::<T>(haystacks, |haystack, needle, plan, expected| {
            check_from_state!(haystack, needle, plan, expected, |search, task, _D| search
                .learner
                .cover(task));
        });
    }
    at_both_widths(test::<u8>, test::<u16>);
}

/// The hand-over falls after each step in turn, with matches on both sides of it.
#[test]
fn two_way_takes_over_after_any_step() {
    let (haystack, plan) = (all_haystacks(6), plan::<u8>(Cpu::fastest()));
    for needle in every_word(b"ab", 4..=7) {
        let task = Task::new(&haystack, &needle, plan, Overlap::Allowed);
        for steps in 0..8 {
            let (mut search, mut offsets) = (Search::new(), Vec::new());
            search.start::<Forward>(&task, plan, 0);
            for step in 0.. {
                if step == steps {
                    search.verifier.switch_to_two_way::<Forward>(&task);
                }
                let Some(mut block) = search.next_block::<Forward>(&task) else { break };
                offsets.extend(core::iter::from_fn(|| block.pop::<Forward>()));
            }
            assert_eq!(offsets, naive(&haystack, &needle), "{needle:?} after {steps}");
        }
    }
}

/// What Two-Way remembers of one window must not pass to another that gets its number.
#[cfg(feature = "alloc")]
#[test]
fn two_way_goes_on_in_a_haystack_that_has_lost_its_start() {
    let (haystack, plan) = (all_haystacks(7), plan::<u8>(Cpu::fastest()));
    for needle in every_word(b"ab", 4..=7) {
        for windows in 1..12 {
            let (mut search, mut offsets) = (Search::new(), Vec::new());
            for origin in (0..haystack.len()).step_by(windows) {
                let end = haystack.len().min(origin + windows + needle.len() - 1);
                let task = Task::new(&haystack[origin..end], &needle, plan, Overlap::Allowed);
                if origin == 0 {
                    search.start::<Forward>(&task, plan, 0);
                    search.verifier.switch_to_two_way::<Forward>(&task);
                }
                while let Some(mut block) = search.next_block::<Forward>(&task) {
                    offsets.extend(core::iter::from_fn(|| Some(origin + block.pop::<Forward>()?)));
                }
                search.forget_first(windows);
            }
            assert_eq!(offsets, naive(&haystack, &needle), "{needle:?} in steps of {windows}");
        }
    }
}

#[test]
fn a_cursor_gives_each_match_once_however_it_is_cut_short() {
    let (haystack, needle) = (all_haystacks(6), b"abab");
    let expected = naive(&haystack, needle);
    for step in 1..100 {
        let mut cursor = Cursor::new(plan::<u8>(Cpu::fastest()), Overlap::Allowed);
        let mut offsets = Vec::new();
        for start in (0..haystack.len()).step_by(step) {
            cursor.skip_to(start);
            while let Some(mut block) = cursor.take_before(&haystack, needle, start + step) {
                offsets.extend(core::iter::from_fn(|| block.pop::<Forward>()));
            }
        }
        assert_eq!(offsets, expected, "in steps of {step}");
    }
}

/// Every set of scouts admits just the windows that hold its bytes, from every starting window.
#[test]
fn the_scout_filter_on_every_instruction_set() {
    fn admitted<D: Direction>(
        task: &Task,
        scouts: &Scouts,
        mut at: usize,
        is_dense: bool,
    ) -> Vec<usize> {
        let (mut batch, mut offsets) = (Batch::new(), Vec::new());
        batch.is_dense = is_dense;
        while at < task.windows {
            at = scouting::gather::<D>(task, scouts, at..task.windows, &mut batch);
            while let Some(mut block) = batch.pop() {
                offsets.extend(
                    core::iter::from_fn(|| block.pop::<D>())
                        .map(|window| D::mirror(window, 1, task.windows)),
                );
            }
        }
        offsets
    }
    let (text, needle) = (all_haystacks(7), b"abbab");
    for (cpu, set) in every_cpu().flat_map(|cpu| (1..32).map(move |set| (cpu, set))) {
        for len in (0..70).chain([text.len() - set]) {
            let task = Task::new(&text[set..][..len], needle, plan::<u8>(cpu), Overlap::Allowed);
            let mut scouts = Scouts::new();
            (0..5)
                .filter(|offset| set >> offset & 1 == 1)
                .for_each(|offset| scouts.push(5, task.needle.scout(offset)));
            let is_admitted = |&at: &usize| {
                scouts.as_slice().iter().all(|scout| scout.admits(&task.haystack[at..]))
            };
            for from in 0..task.windows.min(66) {
                let forward: Vec<_> = (from..task.windows).filter(is_admitted).collect();
                let reverse: Vec<_> = (0..task.windows - from).rev().filter(is_admitted).collect();
                assert_eq!(admitted::<Forward>(&task, &scouts, from, from % 2 == 0), forward);
                assert_eq!(admitted::<Reverse>(&task, &scouts, from, from % 2 == 1), reverse);
                assert_eq!(scouting::tally(&task, &scouts, from..task.windows), forward.len());
            }
        }
    }
}

/// Runs `skip` to the end. Asserts that it leaves `window` open, and returns how many it leaves.
fn open_windows(
    windows: usize,
    window: usize,
    skip: impl Fn(usize) -> core::ops::Range<usize>,
) -> usize {
    let (mut at, mut open, mut is_open) = (0, 0, false);
    while at < windows {
        let range = skip(at);
        assert!(range.start >= at && range.end > at, "{range:?} from {at}");
        is_open |= range.contains(&window);
        (open, at) = (open + range.end.min(windows).saturating_sub(range.start), range.end);
    }
    assert!(is_open, "the match at {window} was skipped");
    open
}

/// A needle of distinct units, at each place in a haystack that has none of them.
fn for_each_place<T: Sample>(needle_len: usize, len: usize, check: impl Fn(&[u8], &[u8], usize)) {
    let needle = widen::<T>(&(0..needle_len).map(|at| (at % 200 + 40) as u8).collect::<Vec<_>>());
    for at in 0..=len - needle_len {
        let mut haystack = vec![T::from_byte(1); len];
        haystack[at..][..needle_len].copy_from_slice(&needle);
        check(as_bytes(&haystack), as_bytes(&needle), at * size_of::<T>());
    }
}

#[test]
fn the_skip_filter_leaves_a_match_open_at_every_place() {
    fn test<T: Sample>(needle_len: usize, words: usize) {
        for_each_place::<T>(needle_len, 4 * needle_len + 100, |haystack, needle, offset| {
            let windows = haystack.len() + 1 - needle.len();
            for section_len in [8 * words, needle.len()] {
                let mut table = GramTable::new();
                table.fill(plan::<T>(Cpu::fastest()).needle(needle), section_len, words);
                let forward =
                    open_windows(windows, offset, |at| table.skip::<Forward>(haystack, at));
                let reverse = open_windows(windows, windows - 1 - offset, |at| {
                    table.skip::<Reverse>(haystack, at)
                });
                assert!(
                    forward.max(reverse) <= 3 * section_len,
                    "{forward} and {reverse} of {windows}"
                );
            }
        });
    }
    for needle_len in (16..=40).chain([134, 135, 136, 142, 143, 144]) {
        test::<u8>(needle_len, 1);
        test::<u8>(needle_len, 2);
        test::<u16>(needle_len, 2);
        test::<u32>(needle_len, 4);
    }
}

#[test]
fn the_word_filter_leaves_a_match_open_at_every_place() {
    for cpu in every_cpu().filter(|cpu| cpu.looks_up_words()) {
        for (needle_len, centre) in
            [(15, 0), (15, 14), (16, 7), (16, 8), (40, 0), (40, 20), (40, 39)]
        {
            for_each_place::<u8>(needle_len, 1400, |haystack, needle, offset| {
                let words = &Words::new(plan::<u8>(cpu).needle(needle), centre).unwrap();
                let windows = haystack.len() + 1 - needle.len();
                macro_rules! open {
                    ($direction:ty, $window:expr) => {
                        open_windows(windows, $window, |at| {
                            match_cpu!(cpu, |simd| words.skip::<_, $direction>(simd, haystack, at))
                        })
                    };
                }
                assert!(open!(Forward, offset).max(open!(Reverse, windows - 1 - offset)) <= 512);
            });
        }
    }
}

/// Both filters hand over to the scouts at each stop, and give up where stops are many.
#[test]
fn a_search_that_starts_by_skipping() {
    let haystack = all_haystacks(8);
    for cpu in every_cpu() {
        for (start, len) in (0..haystack.len() - 40).step_by(13).zip((15..40).cycle()) {
            let (needle, plan) = (&haystack[start..][..len], plan::<u8>(cpu));
            let expected = Expected::new(&haystack, needle);
            check_from_state!(&haystack, needle, plan, expected, |search, task, D| search
                .skip_by_words::<D>(task));
            check_from_state!(&haystack, needle, plan, expected, |search, task, D| search
                .skip_by_grams::<D>(task, len, 1 + len / 24));
        }
    }
}

#[test]
fn every_small_needle_is_split_at_a_critical_point_in_linear_time() {
    /// The shortest shift at which the word repeats itself across `split`.
    fn local_period(word: &[u8], split: usize) -> usize {
        let repeats = |&shift: &usize| {
            (split.saturating_sub(shift)..split)
                .all(|at| word.get(at + shift).is_none_or(|&unit| unit == word[at]))
        };
        (1..).find(repeats).unwrap()
    }
    for needle in [every_word(b"ab", 1..=13), every_word(b"abc", 1..=9)].concat() {
        meter::take();
        let task = Task::new(&[], &needle, plan::<u8>(Cpu::fastest()), Overlap::Allowed);
        let TwoWay { split, shift, known_len, .. } = TwoWay::new::<Forward>(&task);
        let (len, period) =
            (needle.len(), (1..).find(|&shift| needle.starts_with(&needle[shift..])).unwrap());
        assert!(meter::take()[Stage::Factorise as usize] <= 4 * len, "{needle:?}");
        assert!(split < period && local_period(&needle, split) == period, "{needle:?}");
        let is_periodic = split + period <= len;
        let expected =
            if is_periodic { (period, len - period) } else { (split.max(len - split) + 1, 0) };
        assert!((shift, known_len) == expected && shift <= period, "{needle:?}");
    }
}
