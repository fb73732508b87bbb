//! Which characters make up words, as searches show it.

use icu_properties::props::{
    Alphabetic, GeneralCategory, GeneralCategoryGroup, JoinControl, Script,
};
use icu_properties::script::ScriptWithExtensions;
use icu_properties::{CodePointMapData, CodePointSetData};
use scout_search::MultiFinder;
use scout_search::multi::{WordRule, is_word_char};

use crate::EVERY_CHARACTER;

pub fn category(character: char) -> GeneralCategory {
    CodePointMapData::<GeneralCategory>::new().get(character)
}

pub fn is_mark(character: char) -> bool {
    GeneralCategoryGroup::Mark.contains(category(character))
        || CodePointSetData::new::<JoinControl>().contains(character)
}

fn is_word(character: char) -> bool {
    use GeneralCategory::{ConnectorPunctuation, DecimalNumber};
    CodePointSetData::new::<Alphabetic>().contains(character)
        || is_mark(character)
        || matches!(category(character), DecimalNumber | ConnectorPunctuation)
}

pub fn is_unspaced(character: char) -> bool {
    const EAST_ASIAN: [Script; 4] =
        [Script::Han, Script::Hiragana, Script::Katakana, Script::Hangul];
    const OTHERS: [Script; 4] = [Script::Thai, Script::Lao, Script::Khmer, Script::Myanmar];
    let scripts = ScriptWithExtensions::new();
    let own = scripts.get_script_val(character);
    let is_shared = || EAST_ASIAN.iter().any(|&script| scripts.has_script(character, script));
    (EAST_ASIAN.contains(&own) || OTHERS.contains(&own) || (is_word(character) && is_shared()))
        && !is_mark(character)
}

#[test]
fn the_word_characters_are_those_of_icu() {
    for character in EVERY_CHARACTER {
        assert_eq!(is_word_char(character), is_word(character), "{character:?}");
    }
}

/// A mark carries on the word before it, but begins none.
#[test]
fn each_rule_ends_words_where_icu_would() {
    for rule in [WordRule::Unicode, WordRule::Ascii, WordRule::Unspaced] {
        let finder = MultiFinder::builder().word_rule(rule).build(["a"]).unwrap();
        for character in EVERY_CHARACTER {
            let joins = is_word(character)
                && match rule {
                    WordRule::Ascii => character.is_ascii(),
                    WordRule::Unspaced => !is_unspaced(character),
                    _ => true,
                };
            let text = String::from_iter(['a', character, ' ', character, 'a']);
            let is_whole = |start| finder.find_anchored(text.as_bytes(), start).is_some();
            assert_eq!(
                (is_whole(0), is_whole(text.len() - 1)),
                (!joins, !joins || is_mark(character)),
                "{character:?}, {rule:?}"
            );
        }
    }
}
