//! Compares the library's Unicode tables with ICU4X's, for every character.

use icu_casemap::CaseMapper;
use icu_properties::props::{Alphabetic, GeneralCategory, GeneralCategoryGroup, JoinControl};
use icu_properties::{CodePointMapData, CodePointSetData};
use scout_search::fold_case;
use scout_search::multi::is_word_char;

#[test]
fn every_character_folds_as_in_icu() {
    for character in '\0'..=char::MAX {
        assert_eq!(fold_case(character), CaseMapper::new().simple_fold(character), "{character:?}");
    }
}

#[test]
fn the_word_characters_are_those_of_icu() {
    let categories = GeneralCategoryGroup::Mark
        .union(GeneralCategoryGroup::DecimalNumber)
        .union(GeneralCategoryGroup::ConnectorPunctuation);
    for character in '\0'..=char::MAX {
        let is_word = CodePointSetData::new::<Alphabetic>().contains(character)
            || CodePointSetData::new::<JoinControl>().contains(character)
            || categories.contains(CodePointMapData::<GeneralCategory>::new().get(character));
        assert_eq!(is_word_char(character), is_word, "{character:?}");
    }
}
