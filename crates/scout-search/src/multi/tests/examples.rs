//! Single inputs whose answers are written out.

use core::iter::repeat;

use crate::multi::{
    BuildError, Builder, MatchKind, Matches, ReplaceError, Replacer, Rows, Stream, WordRule,
};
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
    let all: String = ('\u{80}'..=char::MAX).filter(|&it| it < '\u{20000}').collect();
    let folded: String = all.chars().map(fold_case).collect();
    let finder = MultiFinder::builder().ignore_case(true).build([&folded, "a"]).unwrap();
    assert_eq!(finder.find_str(&all).map(|found| found.range()), Some(0..all.len()));
}

/// The text of each match.
fn texts<'t>(builder: Builder, needles: &[&str], text: &'t str) -> Vec<&'t str> {
    builder.build(needles).unwrap().find_iter_str(text).map(|found| &text[found.range()]).collect()
}

#[test]
fn a_mark_belongs_to_the_character_before_it() {
    let builder = MultiFinder::builder().whole_words(true);
    assert_eq!(texts(builder, &["urgent"], "⚠\u{fe0f}urgent e\u{301}urgent"), ["urgent"]);
    assert_eq!(texts(builder, &["❤", "cafe"], "I ❤\u{fe0f} cafe\u{301}"), ["❤"]);
}

#[test]
fn each_word_rule_has_its_own_boundaries() {
    let found = |rule, text| {
        texts(MultiFinder::builder().word_rule(rule), &["10.0.0.1", "华为", "caf", "ก"], text)
    };
    let text = "来自10.0.0.1的华为P30 café กี กข";
    assert_eq!(found(WordRule::Unicode, text), [""; 0]);
    assert_eq!(found(WordRule::Ascii, text), ["10.0.0.1", "caf", "ก", "ก"]);
    assert_eq!(found(WordRule::Unspaced, text), ["10.0.0.1", "华为", "ก"]);
    let joined = MultiFinder::builder().word_rule(WordRule::Unspaced).mid_word(".");
    assert_eq!(matches(joined, &["a.b"], "见.a.b.见 a.b.c x.a.b a.b."), [(4, 7, 0), (24, 27, 0)]);
}

#[test]
fn normal_forms_are_equal_and_are_never_split() {
    let builder = MultiFinder::builder().normalize(true);
    let spellings = ["ệ", "e\u{323}\u{302}", "e\u{302}\u{323}", "ê\u{323}", "ẹ\u{302}"];
    let text = spellings.join(" ");
    for needle in spellings {
        assert_eq!(texts(builder, &[needle], &text), spellings);
    }
    assert_eq!(texts(builder, &["e", "ê", "ẹ", "\u{323}"], &text), [""; 0]);
    assert_eq!(
        texts(builder, &["가"], "각 \u{1100}\u{1161}\u{11a8} \u{1100}\u{1161}"),
        ["\u{1100}\u{1161}"]
    );
    assert_eq!(texts(builder, &["কর"], "করা"), ["কর"]);
}

#[test]
fn accents_and_strokes_are_ignored_but_no_other_marks() {
    let builder = MultiFinder::builder().ignore_accents(true);
    assert_eq!(
        texts(builder, &["cafe"], "café, cafe\u{301}\u{301}, Cafe"),
        ["café", "cafe\u{301}\u{301}"]
    );
    assert_eq!(texts(builder.ignore_case(true), &["søđł", "еж"], "SODL ЁЖ"), ["SODL", "ЁЖ"]);
    assert_eq!(texts(builder, &["か", "कि"], "が か\u{3099} कु"), [""; 0]);
    assert_eq!(builder.build(["a", "\u{301}"]).unwrap_err(), BuildError::OnlyAccents { index: 1 });
    // To drop the accent would leave the two bytes of `ж`.
    assert!(!builder.build(["ж"]).unwrap().contains(b"\xD0\xCC\x81\xB6"));
}

#[test]
fn full_folding_matches_no_half_of_a_character() {
    let builder = MultiFinder::builder().full_case_folding(true);
    assert_eq!(
        texts(builder, &["straße", "FIN"], "STRASSE Straẞe ﬁn"),
        ["STRASSE", "Straẞe", "ﬁn"]
    );
    assert_eq!(texts(builder, &["as", "se", "f"], "aße ﬁ"), [""; 0]);
}

#[test]
fn merged_matches_leave_nothing_of_any_occurrence() {
    let finder =
        MultiFinder::builder().match_kind(MatchKind::Merged).build(["1234", "3456", "12"]).unwrap();
    assert_eq!(finder.replace_all("123456 1212", &["a", "b", "c"]).unwrap(), "a cc");
}

#[test]
fn equal_needles_are_each_reported_only_if_they_are_kept() {
    for (keeps, expected) in [(true, &[0, 2, 3, 1][..]), (false, &[0, 1])] {
        let builder = MultiFinder::builder().ignore_ascii_case(true).keep_duplicates(keeps);
        let finder = builder.build(["ab", "a", "AB", "ab"]).unwrap();
        assert!(
            finder.find_overlapping_iter(b"ab").map(|it| it.needle).eq(expected.iter().copied())
        );
    }
}

#[test]
fn bad_options_and_replacements_are_refused_with_their_cause() {
    let error = MultiFinder::builder().mid_word("-’").build(["a"]).unwrap_err();
    assert_eq!(error.to_string(), "mid_word must be ASCII, but has '’'");
    let finder = MultiFinder::new(["a", "b", "a"]).unwrap();
    let error = ReplaceError::WrongCount { replacements: 2, needles: 3 };
    assert_eq!(finder.replace_all("", &["x", "y"]), Err(error));
    assert_eq!(finder.replacer(&["x", "y"]).unwrap_err(), error);
    assert!(finder.replace_all_bytes(b"a", &[""; 0]).is_err());
    assert_eq!(MultiFinder::new([""; 0]).unwrap().replace_all("a", &[""; 0]).unwrap(), "a");
}

#[test]
fn a_closure_can_stop_replacing() {
    let (finder, mut output) = (MultiFinder::new(["a", "b"]).unwrap(), b">".to_vec());
    finder.replace_all_with_bytes(b"a.b.a", &mut output, |found, text, output| {
        output.extend(text.to_ascii_uppercase());
        found.needle == 0
    });
    assert_eq!(output, b">A.B.a");
}

#[test]
fn the_types_can_be_shared_between_threads() {
    fn is_shared<T: Send + Sync>() {}
    is_shared::<(MultiFinder, Matches, Rows<i32>, Stream, Replacer)>();
}

#[test]
fn rows_that_are_searched_together_stay_apart() {
    let counts = |finder: MultiFinder, row: &str, rows: usize| {
        let (values, mut counts) = (row.repeat(rows), Vec::new());
        let offsets: Vec<usize> = (0..=rows).map(|index| index * row.len()).collect();
        finder.by_row(values.as_bytes(), &offsets).unwrap().count(&mut counts).unwrap();
        assert_eq!(counts.len(), rows);
        counts.dedup();
        counts
    };
    // A needle for each of the first few bytes that could stand between rows, and then for all.
    for controls in [1, 5, 32] {
        let needles = (0..controls).map(|byte| vec![b'a', byte]).chain([b"b".to_vec()]);
        assert_eq!(counts(MultiFinder::new(needles).unwrap(), "ba", 100), [1]);
    }
    let builder = MultiFinder::builder();
    assert_eq!(counts(builder.mid_word("\0").build(["a", "b"]).unwrap(), "a", 100), [1]);
    let marks = builder.normalize(true).build(["\u{301}", "b"]).unwrap();
    assert_eq!(counts(marks, "\u{301}b", 100), [2]);
    for (len, rows) in [(1, 10_000), (129, 2000), (200_000, 12)] {
        let row = "b".repeat(len - 1) + "a";
        assert_eq!(counts(MultiFinder::new(["a", "ab"]).unwrap(), &row, rows), [1]);
    }
}
