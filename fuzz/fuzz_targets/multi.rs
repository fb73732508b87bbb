//! Many needles at once, with every option: in a slice, a stream and a column.
#![no_main]

use scout_fuzz::{Choices, Texts};
use scout_search::multi::{Builder, is_word_char};
use scout_search::{Match, MultiFinder, fold_case};

#[path = "../../crates/scout-search/src/multi/tests/oracle.rs"]
mod oracle;

/// Letters whose cases differ in length, a combining mark, and what ends a word.
const CHARACTERS: [&str; 12] =
    ["k", "K", "\u{212A}", "ⱥ", "Ⱥ", "я", "Я", "𐐀", "𐐨", "\u{301}", " ", "—"];
/// The naive search is slow, and this is more than the first stretch of the automaton.
const MAX_HAYSTACK: usize = 80_000;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut choices = Choices(input);
    let [ascii, unicode, words, spells_characters] = [(); 4].map(|()| choices.flag());
    let (options, backend) = (oracle::Options { ascii, unicode, words }, choices.backend());
    let (lengths, shortest) = (choices.lengths(), 1 + choices.size(6));
    let (count, seed) = (choices.size(8), choices.byte());
    let mut texts = Texts::new(&mut choices);
    if spells_characters {
        let spell = |byte: u8| {
            CHARACTERS.get(usize::from(byte)).map_or(vec![byte], |it| it.bytes().collect())
        };
        texts = texts.spelled(spell);
    }
    let haystack: Box<[u8]> = texts.haystack[..texts.haystack.len().min(MAX_HAYSTACK)].into();

    // The haystack holds likenesses of one needle. The others are pieces of either.
    let mut rng = fastrand::Rng::with_seed(seed.into());
    let mut needles = vec![texts.needle.to_vec()];
    for _ in 0..count.min(1_000_000 / (haystack.len() + 1)) {
        let source = if rng.bool() { &texts.needle } else { &haystack };
        let start = if rng.bool() { 0 } else { rng.usize(..=source.len()) };
        let most = shortest << rng.u8(..3);
        needles.push(source[start..].iter().take(rng.usize(shortest..=most)).copied().collect());
    }
    needles.retain(|needle| !needle.is_empty());
    let finder = options.builder().build(&needles).unwrap().with_backend(backend).unwrap();

    let all = oracle::occurrences(&needles, options, &haystack);
    let apart = oracle::disjoint(&all);
    assert_eq!(finder.find_overlapping_iter(&haystack).collect::<Vec<_>>(), all);
    assert_eq!(finder.find_iter(&haystack).collect::<Vec<_>>(), apart);

    let mut offsets = vec![0];
    for length in lengths.iter().cycle() {
        let end = haystack.len().min(offsets[offsets.len() - 1] + length);
        offsets.push(end);
        if end == haystack.len() {
            break;
        }
    }
    let pieces = || offsets.windows(2).map(|ends| &haystack[ends[0]..ends[1]]);
    for (mut stream, expected) in [(finder.stream(), apart), (finder.stream_overlapping(), all)] {
        let mut found = Vec::new();
        pieces().for_each(|chunk| found.extend(stream.push(chunk)));
        found.extend(stream.finish());
        assert_eq!(found, expected.into_iter().map(oracle::in_stream).collect::<Vec<_>>());
    }
    let rows = pieces().enumerate().filter(|(_, row)| finder.contains(row)).map(|(row, _)| row);
    assert!(finder.rows_containing(&haystack, &offsets).unwrap().eq(rows));
});
