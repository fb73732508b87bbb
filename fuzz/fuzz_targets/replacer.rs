//! Many needles in a text that arrives in chunks, with every option: replacing, and the streams.
#![no_main]

use std::io::Write;

use scout_fuzz::lists::Case;
use scout_fuzz::lists::oracle::{disjoint, in_stream, replaced};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let case = Case::new(input);
    let Case { finder, haystack, replacements, .. } = &case;
    let all = case.occurrences(haystack);
    let apart = disjoint(&all, case.options.kind);
    let chunks: Vec<Box<[u8]>> = case.pieces().map(Box::from).collect();

    let expected = replaced(haystack, &apart, replacements);
    assert_eq!(finder.replace_all_bytes(haystack, replacements).unwrap(), expected);
    let (mut replacer, mut output) = (finder.replacer(replacements).unwrap(), Vec::new());
    chunks.iter().for_each(|chunk| replacer.push(chunk, &mut output).unwrap());
    replacer.finish(&mut output).unwrap();
    assert_eq!(output, expected);

    let mut writer = finder.replacer(&["*"]).unwrap().into_writer(Vec::new());
    writer.write_all(haystack).unwrap();
    let stars = vec!["*".to_owned(); case.needles.len()];
    assert_eq!(writer.finish().unwrap(), replaced(haystack, &apart, &stars));

    for (mut stream, expected) in [(finder.stream(), apart), (finder.stream_overlapping(), all)] {
        let mut found = Vec::new();
        chunks.iter().for_each(|chunk| found.extend(stream.push(chunk)));
        found.extend(stream.finish());
        assert_eq!(found, expected.into_iter().map(in_stream).collect::<Vec<_>>());
    }
});
