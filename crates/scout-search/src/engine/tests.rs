//! The states that a search enters only after kilobytes of hostile text. Here they are forced, so
//! that short texts can try them exhaustively.

use super::search::Search;
use super::sink::Batch;
use super::team::Gait;
use super::{Overlap, Plan, Task};
use crate::kernel::{Exact, Forward};
use crate::tests::oracle::{Expected, naive};
use crate::tests::texts::{every_word, periodic};

type ByteTask<'a> = Task<'a, u8, Forward, Exact>;

/// Checks every pair of words on a search that `force` has changed, and whose scouts come to cover
/// the needle after the first match if `covers_later`.
fn check_every_pair(force: impl Fn(&mut Search<u8>, &ByteTask), covers_later: bool) {
    for (alphabet, haystack_len, needle_len) in [(&b"ab"[..], 12, 6), (b"abc", 7, 4)] {
        let haystacks = every_word(alphabet, haystack_len..=haystack_len);
        for needle in every_word(alphabet, 1..=needle_len) {
            for haystack in &haystacks {
                let expected = Expected::new(haystack, &needle);
                for (overlap, expected) in [
                    (Overlap::Allowed, expected.overlapping),
                    (Overlap::Forbidden, expected.forward),
                ] {
                    let task = ByteTask::new(haystack, &needle, &Plan::quick(), Exact, overlap);
                    let mut search = Search::new(task.needle, &Plan::quick(), Exact, 0);
                    force(&mut search, &task);
                    let found = matches(search, &task, covers_later);
                    assert_eq!(found, expected, "{needle:?} in {haystack:?}, {overlap:?}");
                }
            }
        }
    }
}

fn matches(mut search: Search<u8>, task: &ByteTask, covers_later: bool) -> Vec<usize> {
    let (mut first, mut rest) = (None, Batch::new());
    search.run(task, &mut first);
    if covers_later {
        (0..task.needle.len()).for_each(|offset| search.team.scouts.enlist(task.scout(offset)));
    }
    search.run(task, &mut rest);
    first.into_iter().chain(core::iter::from_fn(|| rest.pop())).collect()
}

/// One scout lets the most candidates through to Two-Way.
fn march_under_two_way(search: &mut Search<u8>, task: &ByteTask) {
    (0..2).for_each(|_| search.team.scouts.dismiss_latest());
    search.team.gait = Gait::March;
    search.verifier.escalate(task);
}

#[test]
fn two_way_decides_every_pair() {
    check_every_pair(march_under_two_way, false);
}

/// What Two-Way knows about the next window does not make that window a candidate.
#[test]
fn scouts_may_come_to_cover_the_needle_under_two_way() {
    check_every_pair(march_under_two_way, true);
}

/// If a sample passed over the window that Two-Way remembers, the next one would be taken to start
/// as that did, and the needle's tail would count as a match.
#[test]
fn sampling_keeps_what_two_way_knows_with_its_window() {
    let needle = periodic(b"abcde", 200);
    // One run ends where a sample does, and one gap puts the next sample in step with the tail.
    for (run, gap) in (200..500).step_by(5).flat_map(|run| (100..105).map(move |gap| (run, gap))) {
        let (matching, filler) = (periodic(b"abcde", run), [b'e'; 24 << 10]);
        let haystack = [&matching[..], &filler[..gap], &needle[1..], &filler].concat();
        let task = ByteTask::new(&haystack, &needle, &Plan::quick(), Exact, Overlap::Allowed);
        let mut search = Search::new(task.needle, &Plan::quick(), Exact, 0);
        search.skipping.resume_at = 0;
        march_under_two_way(&mut search, &task);
        let mut count = 0;
        search.run(&task, &mut count);
        assert_eq!(count, naive(&haystack, &needle).len(), "a run of {run} and a gap of {gap}");
    }
}
