//! Which texts are equal under each mix of options, as searches show it.

use std::collections::{BTreeSet, HashMap};

use icu_casemap::CaseMapper;
use icu_normalizer::DecomposingNormalizer;
use icu_properties::props::GeneralCategory::{PrivateUse, Unassigned};
use scout_search::{Match, MultiFinder, fold_case};

use crate::EVERY_CHARACTER;
use crate::tables::{class, joined_pairs, without_stroke};
use crate::words::category;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Case {
    Kept,
    Simple,
    Full,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Marks {
    Kept,
    Normalized,
    Unaccented,
}

/// The text that ICU4X spells all equals of `text` as.
fn key(text: &str, case: Case, marks: Marks) -> String {
    let normal = |text: String| match marks {
        Marks::Kept => text,
        _ => DecomposingNormalizer::new_nfd().normalize(&text).into_owned(),
    };
    // Accents go before case is folded too, since U+0345 would fold to a letter.
    let without_accents = |mut text: String| {
        text.retain(|it| marks != Marks::Unaccented || !('\u{300}'..='\u{36F}').contains(&it));
        text
    };
    let text = without_accents(normal(text.into()));
    let text = without_accents(normal(match case {
        Case::Kept => text,
        Case::Simple => text.chars().map(|it| CaseMapper::new().simple_fold(it)).collect(),
        Case::Full => CaseMapper::new().fold_string(&text).into_owned(),
    }));
    if marks == Marks::Unaccented { text.chars().map(without_stroke).collect() } else { text }
}

/// Lists the key of every character, and searches a text of them all. Each must match its own key.
/// If the library took two keys for equal, the later would be reported as the earlier.
fn check_every_character(case: Case, marks: Marks) {
    let (mut text, mut keys, mut expected) = (String::new(), HashMap::new(), Vec::new());
    // Five in six code points are unassigned or private. One mix reads all the tables, and so is
    // enough to show that those are left alone.
    let reads_all_tables = (case, marks) == (Case::Full, Marks::Unaccented);
    let is_idle = |it| matches!(category(it), Unassigned | PrivateUse);
    for character in EVERY_CHARACTER.filter(|&it| reads_all_tables || !is_idle(it)) {
        let (start, next) = (text.len(), keys.len());
        text.extend(['[', character, ']']);
        let needle = *keys.entry(key(&text[start..], case, marks)).or_insert(next);
        expected.push(Match { start, end: text.len(), needle });
    }
    let mut needles = vec![""; keys.len()];
    keys.iter().for_each(|(key, &index)| needles[index] = key);
    let builder = MultiFinder::builder()
        .ignore_case(case == Case::Simple)
        .full_case_folding(case == Case::Full)
        .normalize(marks == Marks::Normalized)
        .ignore_accents(marks == Marks::Unaccented);
    let finder = builder.build(needles).unwrap();
    let mut matches = finder.find_iter_str(&text);
    for expected in expected {
        let record = &text[expected.range()];
        assert_eq!(matches.next(), Some(expected), "{record:?}, {case:?}, {marks:?}");
    }
}

#[test]
fn every_character_folds_as_in_icu() {
    for character in EVERY_CHARACTER {
        assert_eq!(fold_case(character), CaseMapper::new().simple_fold(character), "{character:?}");
    }
}

#[test]
fn every_character_matches_its_folding() {
    for case in [Case::Simple, Case::Full] {
        check_every_character(case, Marks::Kept);
    }
}

#[test]
fn every_character_matches_its_normal_form() {
    for case in [Case::Kept, Case::Simple, Case::Full] {
        check_every_character(case, Marks::Normalized);
    }
}

#[test]
fn every_character_matches_its_unaccented_form() {
    for case in [Case::Kept, Case::Simple, Case::Full] {
        check_every_character(case, Marks::Unaccented);
    }
}

#[test]
fn a_letter_keeps_just_the_marks_of_a_nonzero_class() {
    let finder = MultiFinder::builder().normalize(true).build(["a"]).unwrap();
    for character in EVERY_CHARACTER {
        let text = String::from_iter(['a', character]);
        let next = DecomposingNormalizer::new_nfd().normalize_iter(text.chars()).nth(1).unwrap();
        let is_parted = finder.find_anchored(text.as_bytes(), 0).is_some();
        assert_eq!(is_parted, class(next) == 0, "{character:?}");
    }
}

#[test]
fn two_marks_may_swap_just_if_their_classes_differ() {
    let nfd = DecomposingNormalizer::new_nfd();
    let is_plain_mark = |&mark: &char| class(mark) != 0 && nfd.is_normalized(&mark.to_string());
    let marks: Vec<char> = EVERY_CHARACTER.filter(is_plain_mark).collect();
    let one_of_each_class: HashMap<u8, char> = marks.iter().map(|&it| (class(it), it)).collect();
    for &other in one_of_each_class.values() {
        let needles = marks.iter().map(|&mark| String::from_iter(['a', mark, other]));
        let finder = MultiFinder::builder().normalize(true).build(needles).unwrap();
        for (index, &mark) in marks.iter().enumerate() {
            let found = finder.find_str(&String::from_iter(['a', other, mark]));
            let may_swap = class(mark) != class(other) || mark == other;
            assert_eq!(found.map(|it| it.needle), may_swap.then_some(index), "{mark:?}, {other:?}");
        }
    }
}

#[test]
fn no_match_parts_two_characters_that_compose() {
    let pairs = joined_pairs(EVERY_CHARACTER);
    // Hangul's old letters lie among those that compose.
    let members = pairs.iter().flat_map(|&(second, first)| [first, second]);
    let members: BTreeSet<char> = members.chain('\u{1100}'..='\u{11FF}').collect();
    let finder = MultiFinder::builder().normalize(true);
    let finder = finder.build(members.iter().map(char::to_string)).unwrap();
    for &first in &members {
        for &second in members.iter().filter(|&&second| class(second) == 0) {
            let text = String::from_iter([first, second]);
            let is_parted = finder.find_str(&text).is_some();
            assert_eq!(is_parted, !pairs.contains(&(second, first)), "{first:?}, {second:?}");
        }
    }
}
