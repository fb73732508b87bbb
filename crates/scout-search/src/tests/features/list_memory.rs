//! The memory that a list of needles takes, and what it does without.

use fastrand::Rng;
use scout_search::MultiFinder;
use scout_search::multi::{BuildError, ReplaceError};

use super::allocation::{LIMIT, bytes_allocated_by, with_bytes_held};
use crate::meter::{self, Stage};
use crate::multi::tests::inputs::{Input, input};

/// Runs `work`, in which allocations of over `most` bytes fail after the first `allowed`.
fn starved<R>(most: usize, allowed: usize, work: impl FnOnce() -> R) -> R {
    LIMIT.set((most, allowed));
    let result = work();
    LIMIT.set((usize::MAX, 0));
    result
}

fn random_needles(count: usize, len: usize) -> Vec<Vec<u8>> {
    let mut rng = Rng::with_seed(7);
    (0..count).map(|_| (0..len).map(|_| rng.u8(..)).collect()).collect()
}

/// All that is ever allocated counts here, the buffers that were outgrown too.
#[test]
fn many_needles_take_a_small_multiple_of_their_length() {
    let runs: Vec<_> = (1..500).chain([125_000]).map(|len| vec![b'a'; len]).collect();
    let text = vec![b'a'; 150_000];
    // Only the runs call for an automaton.
    for (needles, multiple) in
        [(random_needles(50_000, 32), 10), (random_needles(100, 10_000), 4), (runs, 60)]
    {
        let total_len: usize = needles.iter().map(Vec::len).sum();
        let search =
            || MultiFinder::new(&needles).unwrap().find_overlapping_iter(&text[..1000]).count();
        let allocated = bytes_allocated_by(search);
        assert!(allocated < multiple * total_len, "{allocated} bytes for {total_len}");
    }
}

#[test]
fn memory_usage_is_what_the_allocator_counts() {
    let mut awkward = random_needles(3000, 32);
    awkward.push([&b"ac".repeat(150)[..], b"x"].concat());
    let words = ["a", "an", "and", "the"].map(Vec::from).to_vec();
    for needles in [awkward, words, random_needles(1, 500), random_needles(9, 1)] {
        let rows = b"ac".repeat(1 << 19);
        let (finder, held) = with_bytes_held(|| {
            let finder = MultiFinder::builder().keep_duplicates(true).build(&needles).unwrap();
            rows.chunks(1000).for_each(|row| _ = finder.count(row));
            finder
        });
        // That leaves out only the counts of its clones.
        assert!((held - 32..=held).contains(&finder.memory_usage()), "{held}, {finder:?}");
    }
}

#[test]
fn a_short_search_allocates_nothing() {
    let text = "The Quick brown fox naïvely jumps over a lazy dog; the end. ".repeat(4);
    let plain = MultiFinder::builder();
    let lists =
        [&["the", "a", "e", "fox"][..], &["thunder", "lazy dog", "naive"], &["dog"], &["a", "e"]];
    for builder in [plain, plain.whole_words(true), plain.ignore_case(true).ignore_accents(true)] {
        for finder in lists.map(|needles| builder.build(needles).unwrap()) {
            let text = text.as_bytes();
            let search = || (finder.contains(text), finder.find(text), finder.count(text));
            assert_eq!(bytes_allocated_by(search), 0, "{finder:?}");
        }
    }
}

#[test]
fn a_search_copies_little_of_the_text() {
    let plain = MultiFinder::builder();
    for text in
        ["a".repeat(2 << 20), "É".repeat(1 << 20), "a".to_owned() + &"\u{301}".repeat(1 << 20)]
    {
        for builder in [plain, plain.ignore_case(true), plain.whole_words(true)] {
            let (finder, text) =
                (builder.build(["née", &"thread".repeat(100)]).unwrap(), text.as_bytes());
            assert!(bytes_allocated_by(|| finder.count(text)) < text.len() / 8);
            for chunk_len in [100, text.len()] {
                let mut stream = finder.stream();
                let search = || text.chunks(chunk_len).for_each(|chunk| drop(stream.push(chunk)));
                assert!(bytes_allocated_by(search) < text.len() / 8);
            }
        }
    }
}

#[test]
fn building_and_replacing_report_a_lack_of_memory() {
    let mut needles = random_needles(3000, 9);
    needles.extend(needles.clone().into_iter().map(|needle| needle[..2].to_vec()));
    let builder = MultiFinder::builder().ignore_case(true).keep_duplicates(true);
    // The finder's own kilobyte is the one allocation that Rust gives no way to fail.
    let mut outcomes = (0..).map(|allowed| starved(1500, allowed, || builder.build(&needles)));
    let errors: Vec<_> = outcomes.by_ref().map_while(Result::err).collect();
    assert!(errors.len() > 20 && errors.iter().all(|&error| error == BuildError::OutOfMemory));
    let (finder, text) = (MultiFinder::new(["a", "bc"]).unwrap(), [b'a'; 1000]);
    assert_eq!(
        starved(2000, 0, || finder.replace_all_bytes(&text, &["long"])),
        Err(ReplaceError::OutOfMemory)
    );
}

#[test]
fn a_search_without_memory_gives_the_same_answers() {
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let Input { needles, options, text } = input(rng);
        let [finder, twin] = [(); 2].map(|()| options.builder().build(&needles).unwrap());
        let expected: Vec<_> =
            twin.find_iter(&text).chain(twin.find_overlapping_iter(&text)).collect();
        let agrees = || {
            finder
                .find_iter(&text)
                .chain(finder.find_overlapping_iter(&text))
                .eq(expected.iter().copied())
        };
        assert!(starved(0, rng.usize(..12) * rng.usize(..2), agrees), "seed {seed}");
    }
}

#[test]
fn an_awkward_needle_stays_linear_without_memory() {
    let run = |len: usize| "ac".repeat(len / 2);
    let finder = MultiFinder::new([run(50_000) + "b" + &run(99), "z".into()]).unwrap();
    let text = run(400_000) + "b" + &run(99);
    meter::take();
    assert_eq!(starved(0, 0, || finder.find_overlapping_iter(text.as_bytes()).count()), 1);
    assert!(meter::take()[Stage::Compare as usize] < 50 * text.len());
}
