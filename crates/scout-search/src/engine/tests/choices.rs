//! The choices of a search that its answers and its counted work hardly show: which scouts it
//! sends, how far, and what it takes them to prove.

use super::plan;
use crate::arch::Cpu;
use crate::engine::learner::Proof;
use crate::engine::search::Search;
use crate::engine::task::{Overlap, Task};
use crate::engine::{Plan, scouting};
use crate::kernel::{Forward, Scouts, as_bytes};
use crate::tests::oracle::{Sample, every_cpu, widen};
use crate::tests::texts::{every_word, periodic};

fn started(task: &Task, plan: Plan) -> Search {
    let mut search = Search::new();
    search.start::<Forward>(task, plan, 0);
    search
}

#[test]
fn covering_scouts_are_final_unless_the_needle_overlaps_itself() {
    fn test<T: Sample>(needle: &[u8]) {
        let overlaps = (1..needle.len()).any(|shift| needle.starts_with(&needle[shift..]));
        let (units, plan) = (widen::<T>(needle), plan::<T>(Cpu::fastest()));
        let task = Task::new(&[], as_bytes(&units), plan, Overlap::Forbidden);
        let mut learner = started(&task, plan).learner;
        learner.cover(&task);
        let expected = if overlaps { Proof::MayOverlap } else { Proof::Final };
        assert_eq!(learner.proof, expected, "{needle:?}");
    }
    for needle in every_word(b"ab", 1..=6) {
        test::<u8>(&needle);
        test::<u16>(&needle);
    }
}

#[test]
fn a_long_search_starts_with_the_rarest_bytes() {
    fn test<T: Sample>() {
        let (needle, plan) = (widen::<T>(b"the zoo is just an exit"), plan::<T>(Cpu::fastest()));
        // Any two scouts admit something here, so none leaves.
        let haystack = needle.repeat(1000);
        let task = Task::new(as_bytes(&haystack), as_bytes(&needle), plan, Overlap::Forbidden);
        let scouts = started(&task, plan).learner.scouts;
        let mut bytes: Vec<_> = scouts.as_slice().iter().map(|scout| scout.byte).collect();
        bytes.sort_unstable();
        assert_eq!(bytes, b"jxz");
    }
    test::<u8>();
    test::<u32>();
}

#[test]
fn scouts_leave_where_the_text_has_no_use_for_them() {
    for cpu in every_cpu() {
        let (needle, plan) = (b"scout", plan::<u8>(cpu));
        let mut haystack = vec![b' '; 300_000];
        let task = Task::new(&haystack, needle, plan, Overlap::Forbidden);
        assert_eq!(started(&task, plan).learner.scouts.len(), 2, "at the start, on {cpu:?}");

        haystack[..5].copy_from_slice(needle);
        let task = Task::new(&haystack, needle, plan, Overlap::Forbidden);
        let mut search = started(&task, plan);
        assert_eq!(search.learner.scouts.len(), 3, "{cpu:?}");
        while search.next_block::<Forward>(&task).is_some() {}
        assert_eq!(search.learner.scouts.len(), 1, "on the way, on {cpu:?}");
    }
}

#[test]
fn scouts_cover_the_needle_only_while_matches_are_dense() {
    // Where matches are sparse, each is followed by a text that differs from the needle in one byte.
    let mut haystack = b"struct ".repeat(2000);
    for index in 0..20 {
        let mut near_miss = *b"struct";
        near_miss[index % 6] = b'.';
        haystack.extend([&b"struct "[..], &near_miss, &[b' '; 8000]].concat());
    }
    for cpu in every_cpu() {
        let plan = plan::<u8>(cpu);
        let task = Task::new(&haystack, b"struct", plan, Overlap::Forbidden);
        let (mut search, mut matches, mut was_covered) = (started(&task, plan), 0, false);
        while let Some(block) = search.next_block::<Forward>(&task) {
            matches += block.mask.count_ones();
            was_covered |= search.learner.proof == Proof::Final;
        }
        assert!(was_covered && search.learner.scouts.len() <= 3, "{cpu:?}");
        assert_eq!(matches, 2020, "{cpu:?}");
        assert_eq!(crate::engine::count(&haystack, b"struct", plan), 2020, "{cpu:?}");
    }
}

#[test]
fn a_scout_that_has_left_rules_nothing_out() {
    let haystack = periodic(b".bca.cab.", 900);
    let task = Task::new(&haystack, b"abc", plan::<u8>(Cpu::fastest()), Overlap::Allowed);
    for index in 0..3 {
        let mut scouts = Scouts::new();
        (0..3).for_each(|offset| scouts.push(3, task.needle.scout(offset)));
        scouts.remove(index);
        assert_eq!(scouting::tally(&task, &scouts, 0..task.windows), 100, "without {index}");
    }
}

#[test]
fn batches_are_filled_just_where_matches_are_dense() {
    let mut haystack = periodic(b"one two ", 50_000);
    haystack.resize(200_000, b' ');
    for cpu in every_cpu() {
        let plan = plan::<u8>(cpu);
        let task = Task::new(&haystack, b"two", plan, Overlap::Forbidden);
        let (mut search, mut most_blocks) = (started(&task, plan), 0);
        while search.next_block::<Forward>(&task).is_some() {
            most_blocks = most_blocks.max(search.batch.len());
        }
        assert!(most_blocks > 16 && !search.learner.is_dense, "{most_blocks} on {cpu:?}");
    }
}

/// Otherwise the scouts would keep the text from a filter that has only stopped.
#[test]
fn a_step_passes_its_end_by_a_round_at_most() {
    let haystack = vec![b' '; 20_000];
    for (cpu, end) in every_cpu().flat_map(|cpu| [(cpu, 1), (cpu, 100), (cpu, 3000)]) {
        let plan = plan::<u8>(cpu);
        let task = Task::new(&haystack, b"scout", plan, Overlap::Forbidden);
        let mut search = started(&task, plan);
        search.step::<Forward>(&task, end);
        assert!((end..=end + 4 * cpu.vector_bytes()).contains(&search.at), "{cpu:?}");
    }
}
