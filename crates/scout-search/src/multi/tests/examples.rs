//! Single inputs whose answers are written out.

use core::iter::repeat;

use crate::multi::{BuildError, Builder, Matches, Rows, Stream, folded, is_word_char};
use crate::{MultiFinder, fold_case};

fn matches(builder: Builder, needles: &[&str], text: &str) -> Vec<(usize, usize, usize)> {
    let finder = builder.build(needles).unwrap();
    finder.find_iter(text.as_bytes()).map(|it| (it.start, it.end, it.needle)).collect()
}

#[test]
fn the_first_of_equal_needles_wins() {
    let exact = MultiFinder::builder();
    assert_eq!(matches(exact, &["b", "ab", "ab"], "abb"), [(0, 2, 1), (2, 3, 0)]);
    assert_eq!(matches(exact.ignore_ascii_case(true), &["AB", "ab"], "ab"), [(0, 2, 0)]);
    assert_eq!(matches(exact, &["same"; 500], "the same"), [(4, 8, 0)]);
}

#[test]
fn no_needles_match_nothing() {
    let finder = MultiFinder::builder().ignore_case(true).build([""; 0]).unwrap();
    assert_eq!(finder.find(b"text"), None);
    assert_eq!(finder.rows_containing(b"text", &[0, 4]).unwrap().count(), 0);
    let mut stream = finder.stream();
    assert_eq!(stream.push(b"some text").count() + stream.finish().count(), 0);
}

#[test]
fn bad_lists_and_offsets_are_refused_with_their_cause() {
    let error = MultiFinder::new(["a", "b", "", ""]).unwrap_err();
    assert_eq!(error, BuildError::EmptyNeedle { index: 2 });
    assert_eq!(error.to_string(), "the needle at index 2 is empty");
    // Memory that is never touched costs nothing.
    let huge = vec![0; MultiFinder::MAX_TOTAL_LEN];
    assert_eq!(MultiFinder::new([b"a", &huge[..]]).unwrap_err(), BuildError::TooLong { index: 1 });
    assert_eq!(MultiFinder::new(repeat("a")).unwrap_err(), BuildError::TooManyNeedles);
    let finder = MultiFinder::new(["a"]).unwrap();
    assert_eq!(finder.rows_containing(b"abc", &[0, 2, 1]).unwrap_err().index(), 2);
}

#[test]
fn offsets_are_those_of_the_unfolded_text() {
    let builder = MultiFinder::builder().ignore_case(true);
    let found = matches(builder, &["ok", "ⱥ", "straße"], "O\u{212a} Ⱥ STRAẞE");
    assert_eq!(found, [(0, 4, 0), (5, 7, 1), (8, 16, 2)]);
    let stray = builder.build([b"\xA9"]).unwrap();
    assert!(stray.find_iter(b"\xC3\xA9 \xA9").map(|it| it.start).eq([3]));
}

#[test]
fn a_skip_past_the_end_leaves_no_match() {
    let finder = MultiFinder::builder().ignore_case(true).build(["ⱥ"]).unwrap();
    // These are longer once folded.
    let mut matches = finder.find_iter("ȺȺȺ".as_bytes());
    assert_eq!(matches.next().map(|it| it.range()), Some(0..2));
    matches.skip_to(usize::MAX);
    assert_eq!(matches.next(), None);
}

#[test]
fn a_stream_holds_a_match_no_longer_than_its_docs_say() {
    for (longest, ignores_case, held) in
        [(6, false, 10), (6, true, 22), (252, false, 256), (1000, false, 2008)]
    {
        let builder = MultiFinder::builder().ignore_case(ignores_case);
        let finder = builder.build(["a", &"b".repeat(longest)]).unwrap();
        let (mut stream, mut given) = (finder.stream(), 0);
        for pushed in 1..5000 {
            given += stream.push(b"a").count();
            assert!(given + held > pushed, "{given} of {pushed}, {finder:?}");
        }
    }
}

#[test]
fn words_end_where_unicode_says() {
    let builder = MultiFinder::builder().whole_words(true);
    assert_eq!(matches(builder, &["new york", "new"], "new yorker"), [(0, 3, 1)]);
    assert_eq!(matches(builder, &["ber", "या", "u"], "u\u{308}ber क्या"), []);
    assert_eq!(matches(builder, &["кот"], "скот, «кот», кот_"), [(12, 18, 0)]);
    // Letters that are new in Unicode 17 and in 18.
    assert_eq!(matches(builder, &["a"], "a\u{16EA0} \u{1DF41}a a"), [(12, 13, 0)]);
}

#[test]
fn recent_case_pairs_match() {
    let builder = MultiFinder::builder().ignore_case(true);
    let expected = [(0, 2, 0), (3, 6, 0), (7, 9, 1), (10, 13, 1)];
    assert_eq!(matches(builder, &["ɤ", "Ƛ"], "ɤ Ɤ ƛ Ƛ"), expected);
    assert_eq!(matches(builder.whole_words(true), &["Ɤ", "ƛ"], "ɤ Ɤ ƛ Ƛ ꟋꟜ"), expected);
}

#[test]
fn every_character_folds_as_fold_case_says() {
    let all: String = ('\u{80}'..=char::MAX).collect();
    let mut out = Vec::new();
    folded::append(&mut out, all.as_bytes(), |_, _| {});
    assert!(out == all.chars().map(fold_case).collect::<String>().as_bytes());
    for (given, folded) in all.chars().map(|it| (it, fold_case(it))).filter(|it| it.0 != it.1) {
        assert!(given.len_utf8() <= folded::MAX_SHRINK * folded.len_utf8());
        assert!(is_word_char(folded) && is_word_char(given), "{given}");
    }
}

#[test]
fn the_types_can_be_shared_between_threads() {
    fn is_shared<T: Send + Sync>() {}
    is_shared::<(MultiFinder, Matches, Rows<i32>, Stream)>();
}
