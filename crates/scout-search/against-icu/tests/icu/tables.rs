//! The generated tables themselves, for what no search shows, such as a class's number.

use std::collections::BTreeSet;

use icu_casemap::CaseMapper;
use icu_normalizer::DecomposingNormalizer;
use icu_normalizer::properties::{CanonicalCombiningClassMap, CanonicalDecomposition, Decomposed};
use icu_properties::CodePointMapData;
use icu_properties::props::Script;

use crate::EVERY_CHARACTER;
use crate::words::{is_mark, is_unspaced};

#[path = "../../../src/multi/fold/tables.rs"]
mod fold;
#[allow(dead_code, reason = "`is_word_char` shows the word characters")]
#[path = "../../../src/multi/words/tables.rs"]
mod words;

pub fn class(character: char) -> u8 {
    CanonicalCombiningClassMap::new().get_u8(character)
}

/// ICU4X has no names of characters, from which the strokes come. So this is the library's own table.
pub fn without_stroke(character: char) -> char {
    let row = fold::STROKES.binary_search_by_key(&character.into(), |row| row.0);
    row.map_or(character, |row| char::from_u32(fold::STROKES[row].1).unwrap())
}

/// Each character of class 0 that follows another in a decomposition of `characters`, and that other.
pub fn joined_pairs(characters: impl Iterator<Item = char>) -> BTreeSet<(char, char)> {
    let mut pairs = BTreeSet::new();
    for character in characters {
        let parts: Vec<char> =
            DecomposingNormalizer::new_nfd().normalize_iter([character].into_iter()).collect();
        pairs.extend(parts.windows(2).map(|it| (it[1], it[0])).filter(|it| class(it.0) == 0));
    }
    pairs
}

/// Hangul's syllables are decomposed by arithmetic, and are in no table.
fn all_but_syllables() -> impl Iterator<Item = char> {
    EVERY_CHARACTER.filter(|character| !('가'..='힣').contains(character))
}

/// The tables are searched by halves, so the order counts too.
#[track_caller]
fn assert_rows<T: PartialEq + std::fmt::Debug>(
    ours: impl IntoIterator<Item = T>,
    icu: impl Iterator<Item = T>,
) {
    let mut ours = ours.into_iter();
    icu.map(Some).chain([None]).for_each(|row| assert_eq!(ours.next(), row));
}

#[test]
fn the_expansions_are_those_of_icu() {
    let row = |character: char| {
        let text = character.to_string();
        let codes: Vec<u32> = CaseMapper::new().fold_string(&text).chars().map(u32::from).collect();
        Some((character.into(), codes[0], *codes.get(1)?, codes.get(2).copied().unwrap_or(0)))
    };
    assert_rows(fold::EXPANSIONS, EVERY_CHARACTER.filter_map(row));
}

#[test]
fn the_decompositions_are_those_of_icu() {
    let row = |character: char| match CanonicalDecomposition::new().decompose(character) {
        Decomposed::Default => None,
        Decomposed::Singleton(only) => Some((character.into(), only.into(), 0)),
        Decomposed::Expansion(one, other) => Some((character.into(), one.into(), other.into())),
    };
    assert_rows(fold::DECOMPOSITIONS, all_but_syllables().filter_map(row));
}

#[test]
fn the_combining_classes_are_those_of_icu() {
    let ours = fold::CLASSES.iter().flat_map(|row| (row.0..=row.1).map(|code| (code, row.2)));
    let icu = EVERY_CHARACTER.map(|character| (character.into(), class(character).into()));
    assert_rows(ours, icu.filter(|row| row.1 != 0));
}

#[test]
fn the_characters_that_compose_backwards_are_those_of_icu() {
    let pairs = joined_pairs(all_but_syllables()).into_iter();
    assert_rows(fold::JOINED, pairs.map(|(second, first)| (second.into(), first.into())));
}

#[test]
fn the_marks_and_the_unspaced_scripts_are_those_of_icu() {
    let codes = |ranges: &'static [(u32, u32)]| ranges.iter().flat_map(|range| range.0..=range.1);
    let icu = |test: fn(char) -> bool| EVERY_CHARACTER.filter(move |&it| test(it)).map(u32::from);
    assert_rows(codes(&words::MARK_RANGES), icu(is_mark));
    assert_rows(codes(&words::UNSPACED_RANGES), icu(is_unspaced));
}

/// Otherwise two cases of a letter would differ once accents were ignored as well as case.
#[test]
fn the_strokes_are_closed_under_case() {
    assert!(fold::STROKES.is_sorted());
    let fold = |character| CaseMapper::new().simple_fold(character);
    for character in EVERY_CHARACTER {
        let plain = without_stroke(character);
        assert_eq!(fold(plain), without_stroke(fold(character)), "{character:?}");
        if plain != character {
            let script = CodePointMapData::<Script>::new().get(character);
            assert!(script == Script::Latin && plain.is_ascii_alphabetic(), "{character:?}");
        }
    }
}
